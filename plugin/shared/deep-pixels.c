#include "deep-pixels.h"

#include <string.h>

#define SCRATCH_ROWS 2

bool
format_loses_bits (const Babl *format, const Babl *stored)
{
  const Babl *type = stored ? babl_format_get_type (stored, 0) : NULL;

  return (type == babl_type ("u32") || type == babl_type ("double")) &&
         babl_get_model_flags (stored) == babl_get_model_flags (format);
}

/* `kept` holds a row of the original, and takes the result's pixels where they differ from it. */
static void
take_changed_pixels (guchar *kept, const Babl *stored, const guchar *result, const Babl *format,
                     int width, guchar *scratch)
{
  size_t deep = babl_format_get_bytes_per_pixel (stored);
  size_t shallow = babl_format_get_bytes_per_pixel (format);
  guchar *result_as_stored = scratch, *original_as_read = scratch + width * deep;

  babl_process (babl_fish (format, stored), result, result_as_stored, width);
  babl_process (babl_fish (stored, format), kept, original_as_read, width);
  for (int x = 0; x < width; x++)
    if (memcmp (result + x * shallow, original_as_read + x * shallow, shallow) != 0)
      memcpy (kept + x * deep, result_as_stored + x * deep, deep);
}

bool
deep_pixels_set (GeglBuffer *target, GeglBuffer *original, const GeglRectangle *area,
                 const Babl *format, const guchar *pixels, ptrdiff_t stride)
{
  const Babl *stored = gegl_buffer_get_format (original);

  if (!format_loses_bits (format, stored)) {
    gegl_buffer_set (target, area, 0, format, pixels, stride);
    return true;
  }

  size_t row_size = (size_t) area->width * babl_format_get_bytes_per_pixel (stored);
  guchar *kept = g_try_malloc_n (area->height + SCRATCH_ROWS, row_size);

  if (!kept)
    return false;
  gegl_buffer_get (original, area, 1, stored, kept, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  for (int y = 0; y < area->height; y++)
    take_changed_pixels (kept + y * row_size, stored, pixels + y * stride, format, area->width,
                         kept + area->height * row_size);
  gegl_buffer_set (target, area, 0, stored, kept, GEGL_AUTO_ROWSTRIDE);
  g_free (kept);
  return true;
}
