/* Random formats of stored pixels, and the plain forms of decoding and encoding them. */
#ifndef FORMAT_H
#define FORMAT_H

#include "case.h"

typedef struct {
  BbImage shape;
  double gamma;
  BbCodec codec;
} Format;

/* The usual one is 8-bit sRGB with straight alpha. */
Format any_format (Case *test);

/* One that the kernels for whole rows take. */
Format row_format (Case *test);

BbImage new_pixels (Case *test, const Format *format, int width, int height);

/* In the codec's scale, in row order. They are freed with the case. */
Picture values_of (Case *test, const Format *format, const BbImage *image);

/* How far a decoded value may be from `exact`. */
double decoding_tolerance (const Format *format, double exact);

/* Holds a stored pixel against the values that it was made from. */
void expect_encoded (Case *test, const Format *format, const BbImage *image, int x, int y,
                     const double *values);

#endif
