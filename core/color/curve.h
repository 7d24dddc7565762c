/* Transfer curves as tables that vector code can look up. */
#ifndef BB_CURVE_H
#define BB_CURVE_H

#include "base/common.h"

/* A table over floats has a node at each value whose low BB_NODE_SHIFT bits are zero, which is 256
 * to the octave, and is read by linear interpolation. So its error is relative at any magnitude. */
enum {
  BB_NODE_SHIFT = 15,
  /* Tables that encode integers cover light from 2^-64 to 1, and start at the first of these. */
  BB_DARKEST_NODE = (127 - 64) << (23 - BB_NODE_SHIFT),
  BB_WHITE_NODE = 127 << (23 - BB_NODE_SHIFT)
};

typedef struct {
  float *decode; /* by level for integers, by node for floats; its memory holds both tables */
  /* By node. Floats in the samples' own scale, but for 8-bit: there a uint32_t holds the level in
   * its upper half and the step to the next node in its lower half, both in 256ths. */
  const void *encode;
  /* For integers: the most levels to a unit of light; infinite if light leaves 0 to 1. */
  float steepest;
  float srgb_distance; /* the levels by which a result moves if the curve is taken for sRGB */
} BbCurveTables;

/* Makes new tables, which are NULL when memory runs out. */
BbCurveTables bb_curve_tabulate (const BbCurve *curve, BbSample sample, int channel);

/* The tables that the curve keeps. Returns false when memory runs out. */
bool bb_curve_tables (const BbCurve *curve, BbSample sample, int channel, BbCurveTables *tables);

double bb_curve_to_linear (const BbCurve *curve, double stored, int channel);

double bb_srgb_from_linear (double light);

#endif
