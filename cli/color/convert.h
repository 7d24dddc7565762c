/* Converts pixels from one layout to another, for a format that cannot hold the input's. */
#ifndef CLI_CONVERT_H
#define CLI_CONVERT_H

#include "color/layout.h"

typedef struct Converter Converter;

/* NULL when the two are the same. Alpha that `to` lacks is laid over white. */
Converter *converter_new (const Layout *from, const Layout *to);
void converter_run (const Converter *converter, const void *in, void *out, int count);
void converter_free (Converter *converter);
/* False if the profile of `to` cannot be converted into, and sRGB stands in. */
bool converter_is_exact (const Converter *converter);

/* Turns CIELAB, relative to D50, into sRGB. It comes as 8 or 16 bits read as fractions of their
 * maximum, with a* and b* signed or else counted from -128. */
void convert_lab (float *colour, unsigned bits, bool is_signed);

/* An sRGB colour as an image of this layout would store it. */
BbColor convert_color (const BbColor *srgb, const Layout *layout);

#endif
