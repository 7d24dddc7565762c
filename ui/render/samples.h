/* Converts a drawable's pixels for the preview, by way of four floats: red, green, blue, alpha.
 * A drawable has alpha if, and only if, it has two or four channels. */
#ifndef BB_UI_SAMPLES_H
#define BB_UI_SAMPLES_H

#include <babl/babl.h>
#include <boxblur.h>

enum { BB_ALPHA = 3, BB_COMPONENTS = 4 };

/* Leaves the values as they are stored, with white at 1.
 * babl could do this, but its first conversion from integers spends a second and 256 MB on timing
 * its lookup tables. So it is only ever given floats. */
void bb_samples_widen (const BbSource *source, const void *pixels, float *widened, int count);

/* One sample of a row, from 0 to 1. */
float bb_samples_value (const BbSource *source, const void *pixels, ptrdiff_t index);

/* Widens from bytes to bytes. */
void bb_samples_widen_bytes (int channels, const uint8_t *pixels, uint8_t *widened, int count);

/* What bb_samples_widen makes of pixels in `format`, taken to be in that space. */
const Babl *bb_samples_widened_format (const Babl *format, const Babl *space);

#endif
