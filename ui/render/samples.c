#include "samples.h"

#include <string.h>

/* Where red, green and blue are in a pixel of this many channels. */
#define COLOR_INDEX(channels, c) ((channels) < 3 ? 0 : (c))

static inline float
sample_at (const void *pixels, BbSample sample, ptrdiff_t index)
{
  if (sample == BB_U8)
    return ((const uint8_t *) pixels)[index];
  if (sample == BB_U16)
    return ((const uint16_t *) pixels)[index];
  return ((const float *) pixels)[index];
}

static inline float
white_of (BbSample sample)
{
  return sample == BB_U8 ? UINT8_MAX : sample == BB_U16 ? UINT16_MAX : 1;
}

float
bb_samples_value (const BbSource *source, const void *pixels, ptrdiff_t index)
{
  return sample_at (pixels, source->sample, index) / white_of (source->sample);
}

/* Inlined with constants, this is several times as fast. */
static inline void
widen_as (BbSample sample, int channels, const void *pixels, float *restrict widened, int count)
{
  float white = white_of (sample);

  for (ptrdiff_t i = 0; i < count; i++) {
    float *pixel = widened + i * BB_COMPONENTS;

    for (int c = 0; c < BB_ALPHA; c++)
      pixel[c] = sample_at (pixels, sample, i * channels + COLOR_INDEX (channels, c));
    pixel[BB_ALPHA] = channels % 2 ? white : sample_at (pixels, sample, (i + 1) * channels - 1);
  }
  for (ptrdiff_t i = 0; i < (ptrdiff_t) count * BB_COMPONENTS; i++)
    widened[i] /= white;
}

void
bb_samples_widen (const BbSource *source, const void *pixels, float *widened, int count)
{
  if (source->sample == BB_U8 && source->channels == 3)
    widen_as (BB_U8, 3, pixels, widened, count);
  else if (source->sample == BB_U8 && source->channels == 4)
    widen_as (BB_U8, 4, pixels, widened, count);
  else
    widen_as (source->sample, source->channels, pixels, widened, count);
}

void
bb_samples_widen_bytes (int channels, const uint8_t *pixels, uint8_t *widened, int count)
{
  if (channels == BB_COMPONENTS) {
    memcpy (widened, pixels, (size_t) count * BB_COMPONENTS);
    return;
  }
  for (int i = 0; i < count; i++, pixels += channels, widened += BB_COMPONENTS) {
    for (int c = 0; c < BB_ALPHA; c++)
      widened[c] = pixels[COLOR_INDEX (channels, c)];
    widened[BB_ALPHA] = channels % 2 ? UINT8_MAX : pixels[channels - 1];
  }
}

const Babl *
bb_samples_widened_format (const Babl *format, const Babl *space)
{
  BablModelFlag flags = babl_get_model_flags (format);
  const char *name = flags & BABL_MODEL_FLAG_PERCEPTUAL  ? "R~G~B~A float"
                     : flags & BABL_MODEL_FLAG_NONLINEAR ? "R'G'B'A float"
                                                         : "RGBA float";

  return babl_format_with_space (name, space);
}
