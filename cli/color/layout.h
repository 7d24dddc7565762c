/* How a page's pixels are stored, and what their values mean. */
#ifndef CLI_LAYOUT_H
#define CLI_LAYOUT_H

#include "color/tag.h"
#include "options/formats.h"

#include <boxblur.h>
#include <math.h>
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
  bool premultiplied;
  const void *profile; /* ICC; NULL if there is none. It belongs to the page's image. */
  size_t profile_size;
  ColorTag tag; /* if set, the profile was made from it */
  bool linear;  /* without a profile: the values are light, not sRGB */
} Layout;

int layout_channels (const Layout *layout);
size_t layout_sample_size (const Layout *layout);
size_t layout_pixel_size (const Layout *layout);
VipsBandFormat layout_band_format (const Layout *layout);

/* Integers run from 0 to 1, and are clipped to that. */
static inline float
layout_load_sample (const Layout *layout, const void *samples, size_t index)
{
  if (layout->sample == BB_F32)
    return ((const float *) samples)[index];
  if (layout->sample == BB_U16)
    return ((const uint16_t *) samples)[index] / 65535.0F;
  return ((const uint8_t *) samples)[index] / 255.0F;
}

static inline void
layout_store_sample (const Layout *layout, void *samples, size_t index, float value)
{
  float clamped = value > 0 ? MIN (value, 1) : 0;
  if (layout->sample == BB_F32)
    ((float *) samples)[index] = value;
  else if (layout->sample == BB_U16)
    ((uint16_t *) samples)[index] = lrintf (clamped * 65535);
  else
    ((uint8_t *) samples)[index] = lrintf (clamped * 255);
}

/* The nearest to `layout` that `format` can hold. */
Layout layout_for_format (const Layout *layout, const Format *format);

/* The value that means white in a file's samples: 1 for floats. */
double band_format_white (VipsBandFormat format);

#endif
