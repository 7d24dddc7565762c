/* Maps and masks at a picture's size, and the blur in which only the mask counts. */
#ifndef MASK_H
#define MASK_H

#include "picture.h"

/* From 0 to 1: the luma of the stored values, scaled bilinearly. */
Picture map_scaled (const BbImage *map, int width, int height);

/* An amount of blur is defined as a 32-bit float from 0 to 1, and a tiny one as 0. */
double stored_amount (double amount);

/* How much each pixel counts under a mask with this margin. */
Picture mask_weights (Picture mask, int margin, BbEdge edge_x, BbEdge edge_y);

/* blur(m × P) / blur(m) */
Picture masked_blur (Picture picture, Picture mask, const BbBlur *blur, const double *color);

#endif
