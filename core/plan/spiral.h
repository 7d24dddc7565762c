/* The geometry of spin and zoom.
 *
 * A place is written as its log-radius u and its angle θ round the centre, anticlockwise from the
 * right. In those coordinates every path is the same straight line, from (u, θ) - (zoom, spin) / 2
 * to (u, θ) + (zoom, spin) / 2. */
#ifndef BB_SPIRAL_H
#define BB_SPIRAL_H

#include "plan/plan.h"

/* In the coordinates of pixels, where the top left pixel's middle is 0, 0. */
typedef struct {
  double x, y;
} BbPoint;

/* A part of a ring round the centre. */
typedef struct {
  double radius[2], angle[2]; /* least and greatest */
} BbSector;

BbPoint bb_spiral_center (const BbSpiralPlan *spiral, int width, int height);

/* The sector that holds the middles of the rectangle's pixels, with angles from -π to π. */
BbSector bb_sector_of_rect (BbPoint center, BbRect rect);

/* A rectangle that holds `rect` and all of the image that is sampled for the paths through it. */
BbRect bb_spiral_sweep (const BbSpiralPlan *spiral, int width, int height, BbRect rect);

#endif
