/* The motion blur's sampling, as docs/effects.md gives it, by direct summation. */
#ifndef MOTION_H
#define MOTION_H

#include "picture.h"

/* The weighted mean along each pixel's line. `color` lies beyond the edges of colour. */
Picture motion_blur (Picture picture, Picture mask, const BbMotion *motion, const double *color);

/* By how much the line makes a picture grow, along x and y. */
void motion_reach (const BbMotion *motion, int reach[2]);

#endif
