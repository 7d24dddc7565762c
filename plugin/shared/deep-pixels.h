/* 32-bit integers and doubles lose bits on their way through the core's floats. A pixel that an
 * effect leaves alone must get them back. */
#ifndef BOXBLUR_DEEP_PIXELS_H
#define BOXBLUR_DEEP_PIXELS_H

#include <gegl.h>
#include <stdbool.h>

/* Whether `format` is `stored` with fewer bits. `stored` may be NULL. */
bool format_loses_bits (const Babl *format, const Babl *stored);

/* gegl_buffer_set for a result that was computed from `original`. Returns false when memory runs
 * out. */
bool deep_pixels_set (GeglBuffer *target, GeglBuffer *original, const GeglRectangle *area,
                      const Babl *format, const guchar *pixels, ptrdiff_t stride);

#endif
