/* Depth and tilt-shift, as docs/effects.md gives them, by direct summation. */
#ifndef DEPTH_H
#define DEPTH_H

#include "formulas.h"

Outcome depth_blur (Picture source, const BbDepth *settings, const BbImage *map);
Outcome tilt_shift_blur (Picture source, const BbTiltShift *settings);

#endif
