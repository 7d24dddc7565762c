/* Converts pixels from one layout to another, for a format that cannot hold the input's. */
#ifndef CLI_CONVERT_H
#define CLI_CONVERT_H

#include "color/layout.h"

typedef struct Converter Converter;

/* NULL when the two are the same. Alpha that `to` lacks is laid over white. */
Converter *converter_new (const Layout *from, const Layout *to);
void converter_run (const Converter *converter, const void *in, void *out, int count);
void converter_free (Converter *converter);

/* An sRGB colour as an image of this layout would store it. */
BbColor convert_color (const BbColor *srgb, const Layout *layout);

#endif
