/* A mask with a margin: a rim that is blurred but hardly counts. */
#ifndef BB_MARGIN_H
#define BB_MARGIN_H

#include "base/common.h"

/* Writes a float for each pixel of `rect`, in an image of `length[BB_X]` by `length[BB_Y]` with
 * these edges. It is the mask's value m in the core, where every m within the margin is at least
 * 7/8, and -m elsewhere. */
BbStatus bb_margin_read (const BbMask *mask, const int length[2], const BbEdge edge[2],
                         const BbRect *rect, void *pixels, ptrdiff_t stride);

#endif
