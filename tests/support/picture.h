/* Images in doubles, and the naive convolution that every expected value comes from. */
#ifndef PICTURE_H
#define PICTURE_H

#include <boxblur.h>

/* Stands for the sRGB curve where a gamma is asked for. */
#define GAMMA_SRGB 0.0

typedef struct {
  int width, height, channels;
  double *values;
} Picture;

/* Aborts when memory runs out. */
void *zeros (size_t count, size_t size);

Picture picture_new (int width, int height, int channels);
Picture picture_copy (Picture picture);
Picture picture_abs (Picture picture);
size_t picture_count (Picture picture);
double *picture_at (Picture picture, int x, int y);

double to_linear (double stored, double gamma);
double from_linear (double light, double gamma);

/* Either of those for premultiplied colour. */
double through_cover (double (*curve) (double, double), double color, double alpha, double gamma);

/* 255, 65535 or 1. */
double white_of (BbSample sample);
size_t pixel_bytes_of (const BbImage *image);
uint8_t *pixel_address (const BbImage *image, int x, int y);
double sample_get (const BbImage *image, int x, int y, int channel);
void sample_set (const BbImage *image, int x, int y, int channel, double value);

/* In linear light and premultiplied, with white at 1. */
Picture picture_decode (const BbImage *image, double gamma);

/* The weight of the tap `distance` from the centre, before it is divided by the size. */
double tap_weight (double size, int distance);
int half_of (double size);

/* Of one pass, and the reverse by bisection. */
double variance_of (double size);
double size_for_variance (double variance);

/* The weights of all passes together, from -passes × half. */
double *kernel_of (double size, int passes);

/* The pixel at `position`, or -1 where there is none. */
int extended (BbEdge edge, int position, int length);

/* `color` lies beyond the edges whose mode is BB_EDGE_COLOR. */
Picture picture_blur (Picture picture, const BbBlur *blur, const double *color);

#endif
