/* Amounts of blur from a depth map, for the effects that take one. */
#ifndef BB_DISTANCE_H
#define BB_DISTANCE_H

#include "plan/plan.h"

typedef struct {
  const BbSource *map;
  bool inverted;      /* white is near */
  double focus;       /* the distance that is sharp */
  double range;       /* distances this close to it are sharp too */
  bool near_is_minus; /* amounts before the focus are negative */
} BbDepthMap;

/* As a BbReadAmounts. The amount rises evenly from the end of the range to 1, at whichever end of
 * the scale lies further from the focus. */
BbStatus bb_depth_map_amounts (const BbDepthMap *depth, int width, int height, const BbRect *rect,
                               float *amounts, ptrdiff_t stride);

#endif
