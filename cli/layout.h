/* How a page's pixels are stored, and what their values mean. */
#ifndef CLI_LAYOUT_H
#define CLI_LAYOUT_H

#include "options/formats.h"

#include <boxblur.h>
#include <vips/vips.h>

#if VIPS_MAJOR_VERSION == 8 && VIPS_MINOR_VERSION < 16
G_DEFINE_AUTOPTR_CLEANUP_FUNC (VipsImage, g_object_unref)
#endif

/* Each is its number of colour channels. */
typedef enum { MODEL_GREY = 1, MODEL_RGB = 3, MODEL_CMYK = 4 } Model;

typedef struct {
  Model model;
  BbSample sample;
  bool alpha;
  const void *profile; /* ICC; NULL if there is none. It belongs to the page's image. */
  size_t profile_size;
  bool linear; /* without a profile: the values are light, not sRGB */
} Layout;

int layout_channels (const Layout *layout);
size_t layout_sample_size (const Layout *layout);
size_t layout_pixel_size (const Layout *layout);
VipsBandFormat layout_band_format (const Layout *layout);

/* The nearest to `layout` that `format` can hold. */
Layout layout_for_format (const Layout *layout, const Format *format);

/* NULL if the image has no such metadata. */
const void *image_find_blob (VipsImage *image, const char *name, size_t *size);

/* The value that means white in a file's samples: 1 for floats. */
double band_format_white (VipsBandFormat format);

#endif
