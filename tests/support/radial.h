/* Spin and zoom: with the sampling of docs/effects.md, and as the exact mean along each path. */
#ifndef RADIAL_H
#define RADIAL_H

#include "picture.h"

Picture radial_blur (Picture picture, Picture weights, const BbRadial *radial);

/* The mean of the bilinear picture along what lies inside of each path. It ignores `protect`. */
Picture mean_along_paths (Picture picture, const BbRadial *radial);

#endif
