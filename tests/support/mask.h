/* Maps and masks at a picture's size, and the blur in which only the mask counts. */
#ifndef MASK_H
#define MASK_H

#include "picture.h"

/* From 0 to 1: the luma of the stored values, scaled bilinearly. */
Picture map_scaled (const BbImage *map, int width, int height);

/* blur(m × P) / blur(m) */
Picture masked_blur (Picture picture, Picture mask, const BbBlur *blur, const double *color);

#endif
