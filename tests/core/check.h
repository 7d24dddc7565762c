/* What the core's GLib tests share. */
#ifndef CHECK_H
#define CHECK_H

#include "dice.h"
#include "picture.h"

#include <glib.h>

#define COUNT(array) ((int) G_N_ELEMENTS (array))

/* Adds the test once for each instruction set that this processor has. */
void add_for_each_isa (const char *path, void (*test) (void));

/* Zeroed images, which are freed when the test ends. */
BbImage new_image (int width, int height, int channels, BbSample sample, bool alpha);
BbImage new_like (BbImage image);
BbImage copy_of (BbImage image);

/* In the samples' own scale. */
void fill_rect (BbImage image, BbRect rect, const double *pixel);
void fill (BbImage image, const double *pixel);
void fill_with_noise (BbImage image, uint64_t seed);

bool same_pixel (BbImage a, int a_x, int a_y, BbImage b, int b_x, int b_y);
void assert_same (BbImage a, BbImage b);

/* Holds `out` against the reference's blur of `in`, whose curve has that gamma. */
void assert_is_blur (BbImage out, BbImage in, const BbSettings *blur, double gamma);

/* An effect's defaults. */
BbSettings defaults_of (const char *effect);

/* The whole result, which must succeed. */
BbImage applied (const char *effect, const void *settings, BbImage in);

#endif
