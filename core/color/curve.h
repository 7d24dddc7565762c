/* Transfer curves as tables that vector code can look up. */
#ifndef BB_CURVE_H
#define BB_CURVE_H

#include "base/common.h"

/* A table over floats has a knot at each float whose low BB_KNOT_SHIFT bits are zero, which makes
 * 256 knots to the octave. The other bits are its index. It is interpolated linearly between knots,
 * so its error is relative at any magnitude. */
enum {
  BB_KNOT_SHIFT = 15,
  /* The first and last knot of the tables that encode integers: light 2^-64 and 1. */
  BB_DARKEST_KNOT = (127 - 64) << (23 - BB_KNOT_SHIFT),
  BB_WHITE_KNOT = 127 << (23 - BB_KNOT_SHIFT)
};

/* A power of the float x = m × 2^(e − 127), whose mantissa m is from 1 to 2, as the product
 *
 *   cubic (m) × of_octave[e % 8] × of_eight_octaves[e / 8 % 8]
 */
typedef struct {
  float of_mantissa[4]; /* the cubic's terms, the constant first */
  float of_octave[8], of_eight_octaves[8];
} BbPower;

/* A curve that is light = stored^gamma, for 8 bits. */
typedef struct {
  BbPower decode; /* light / level, for levels from 1 to 255; it needs only the first two factors */
  BbPower encode; /* the level, for light from 2^-63 to 1 */
} BbPowers;

typedef struct {
  /* Light, for each level of integers or each knot of floats. Its allocation holds all that
   * follows. */
  float *decode;
  /* The stored number for each knot of light, as a float. For 8 bits an entry is a uint32_t
   * instead, with the level in its upper half and the rise to the next knot in its lower half, in
   * 256ths. */
  const void *encode;

  /* The rest is for integers. */
  float steepest;         /* as in BbCodec; infinite if the curve's light leaves 0…1 */
  const BbPowers *powers; /* for 8 bits: the power that meets the curve at mid-grey, or NULL */
  /* The most levels by which a result moves if sRGB, or that power, stands in for the curve. */
  float srgb_distance, power_distance;
} BbCurveTables;

/* Makes new tables, which are NULL when memory runs out. */
BbCurveTables bb_curve_tabulate (const BbCurve *curve, BbSample sample, int channel);

/* Gives the tables that the curve keeps, and makes them at the first call. Returns false when
 * memory runs out. */
bool bb_curve_tables (const BbCurve *curve, BbSample sample, int channel, BbCurveTables *tables);

/* The caller's curve, made finite: a NaN becomes 0. */
double bb_curve_to_linear (const BbCurve *curve, double stored, int channel);

double bb_srgb_from_linear (double light);

#endif
