/* The lens blur with the sampling of docs/effects.md, by direct summation. */
#ifndef LENS_H
#define LENS_H

#include "picture.h"

/* The part of the unit square round x, y that the aperture covers, with y upwards. */
double aperture_cover (const BbLens *lens, double diameter, double x, double y);

/* By how much the lens makes a picture grow on each side. */
int lens_reach (const BbLens *lens);

/* How much each pixel counts: `weights` with the highlights' gain. */
Picture lens_weights (Picture picture, int colors, Picture weights, const BbLens *lens);

/* From -1 to 1, and negative before the focus. `map` is needed only if the focus is a map. */
Picture lens_amounts (const BbLens *lens, int width, int height, const BbImage *map);

/* The result includes what grows. */
Picture lens_blur (Picture picture, Picture weights, Picture amounts, const BbLens *lens);

#endif
