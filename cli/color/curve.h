/* The transfer curve that linear light decodes a page through. */
#ifndef CLI_CURVE_H
#define CLI_CURVE_H

#include "color/layout.h"

typedef struct Curve Curve;

/* Whether the profile can be read and is one for this colour model. */
bool profile_fits (const void *profile, size_t size, Model model);

/* NULL when memory runs out. */
Curve *curve_new (const Layout *layout);
const BbCurve *curve_get (const Curve *curve);
void curve_free (Curve *curve);

/* Both continue past 0 and 1. */
double srgb_to_linear (double stored);
double linear_to_srgb (double light);

#endif
