/* The guided filter, as its formula stands. */
#ifndef SMOOTH_H
#define SMOOTH_H

#include "picture.h"

/* `picture` is premultiplied, and so is the result. */
Picture guided_filter (Picture picture, bool has_alpha, Picture weights, const BbSmooth *smooth);

#endif
