/* A box along one axis: its taps, and how far its passes reach. */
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

/* The share of the kernel's weight that falls inside an axis of `length`, at each of `count`
 * positions from `first`. Returns NULL when memory runs out. */
float *bb_box_weight_inside (BbArena *arena, const BbBox *box, int length, int first, int count);

#endif
