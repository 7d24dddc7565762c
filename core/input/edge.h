/* What lies beyond the ends of an axis. */
#ifndef BB_EDGE_H
#define BB_EDGE_H

#include "base/common.h"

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
