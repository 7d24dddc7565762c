/* The kernel along one axis, and what lies beyond the axis' ends. */
#ifndef BB_BOX_H
#define BB_BOX_H

#include "base/arena.h"
#include "base/common.h"

typedef struct {
  double size;
  int passes;
  int half;  /* one pass has taps from -half to half */
  int reach; /* passes × half */
  /* The weight of the two outermost taps, from above 0 to 1, where the others weigh 1. */
  double end_weight;
} BbBox;

BbBox bb_box (double size, int passes);

/* The weight that falls inside an axis of `length`, for `count` positions from `first`. */
float *bb_box_weight_inside (BbArena *arena, const BbBox *box, int length, int first, int count);

/* The pixel that stands at `position`, or -1 where the edge supplies a constant. */
static inline int
bb_edge_pixel (BbEdge edge, int position, int length)
{
  if (position >= 0 && position < length)
    return position;
  if (edge == BB_EDGE_WRAP)
    return bb_mod (position, length);
  if (edge == BB_EDGE_CLAMP || (edge == BB_EDGE_MIRROR && length == 1))
    return bb_clamp (position, 0, length - 1);
  if (edge != BB_EDGE_MIRROR)
    return -1;
  int folded = position < 0 ? -position : position;
  if (folded >= 2 * (length - 1))
    folded %= 2 * (length - 1);
  return folded < length ? folded : 2 * (length - 1) - folded;
}

#endif
