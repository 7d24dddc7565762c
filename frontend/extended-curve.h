/* A profile's transfer curve runs from black to white, but float images go past both. */
#ifndef BOXBLUR_EXTENDED_CURVE_H
#define BOXBLUR_EXTENDED_CURVE_H

#include <boxblur.h>

/* The light of any stored value. Below 0 the curve is mirrored about its own black. Above 1 a
 * formula goes on by itself, and a table along its tangent.
 * `to_linear` is asked about no NaN and nothing below 0; if `is_table`, about nothing above 1. */
double extended_curve (BbToLinear to_linear, bool is_table, double stored, int channel, void *user);

#endif
