/* From values to stored pixels. */
#include "kernels/encoding.h"
#include "simd/planes.h"

/* The light of a value, scaled so that white is `white`. */
INLINE Floats
unscaled (const BbCodec *codec, Floats value, float white, BbSample sample)
{
  const float scale = white / codec->span;
  return sample == BB_F32 ? value : mul_add (value, splat (scale), splat (-codec->bias * scale));
}

INLINE void
element_to_levels (const Encoder *encoder, const Floats *element, Floats *levels, Variant is)
{
  const BbCodec *codec = &encoder->codec;
  const int last = is.channels - 1;
  const float white = white_light (is);
  if (is.channels == 1 || is.alpha == BB_ALPHA_NONE) {
    UNROLL
    for (int c = 0; c < is.channels; c++)
      levels[c] = levels_of (encoder, c, unscaled (codec, element[c], white, is.sample), is);
    return;
  }
  Floats alpha = unscaled (codec, element[last], 1, is.sample);
  if (is.sample != BB_F32 && is.alpha == BB_ALPHA_STRAIGHT) {
    unpremultiply (element, codec->bias, levels, is);
    UNROLL
    for (int c = 0; c < last; c++)
      levels[c] = levels_of (encoder, c, levels[c], is);
  } else {
    UNROLL
    for (int c = 0; c < last; c++) {
      const Floats light = unscaled (codec, element[c], 1, is.sample);
      const Floats cover = is.alpha == BB_ALPHA_STRAIGHT ? alpha : cover_of (light, alpha);
      levels[c] = levels_of (encoder, c, ratio (light, cover) * white, is);
      if (is.alpha == BB_ALPHA_PREMULTIPLIED)
        levels[c] *= cover;
    }
  }
  levels[last] = levels_of (encoder, last,
                            unscaled (codec, element[last], bb_white_level (is.sample), is.sample),
                            (Variant){.sample = is.sample});
}

/* Rounds to the nearest level, or with a dither down after adding a threshold. `phases` has the
 * thresholds in 2^-32. They keep clear of 0 and 1 by the error that a level may have. */
INLINE void
round_levels (const BbCodec *codec, const Floats *levels, Words phases, Words *stored, Variant is)
{
  if (is.sample == BB_F32 || !codec->dither) {
    UNROLL
    for (int c = 0; c < is.channels; c++)
      stored[c] = is.sample == BB_F32 ? (Words) levels[c] : (Words) round_floats (levels[c]);
    return;
  }
  const Floats thresholds = to_floats ((Ints) (phases >> 8)) * 0x1p-24F;
  UNROLL
  for (int c = 0; c < is.channels; c++) {
    const Floats error = mul_add (levels[c], splat (codec->drift), splat (codec->error));
    stored[c] = (Words) truncate_floats (levels[c] + clamp_floats (thresholds, error, 1 - error));
  }
}

INLINE void
encode_pixels (const Encoder *encoder, const Floats *element, const BbTarget *target, Variant is)
{
  const size_t pixel = bb_pixel_bytes (is.channels, is.sample);
  const Words lane_phases = (Words){EACH_LANE (COUNTING, 0)} * target->dither_per_column;
  uint8_t padded[LANES * BB_MOST_PIXEL_BYTES];
  for (int y = 0; y < target->height; y++) {
    uint8_t *pixels = target->pixels + y * target->stride;
    uint32_t phase = target->dither + y * target->dither_per_row;
    for (int left = target->width; left > 0; left -= LANES, element += is.channels) {
      Floats levels[BB_MAX_CHANNELS];
      Words stored[BB_MAX_CHANNELS];
      UNROLL
      for (size_t at = 0; at < LANES * pixel; at += 64)
        prefetch (pixels + at, target->ahead);
      element_to_levels (encoder, element, levels, is);
      round_levels (&encoder->codec, levels, lane_phases + phase, stored, is);
      store_planes (left < LANES ? padded : pixels, is.sample, is.channels, stored);
      if (left < LANES)
        memcpy (pixels, padded, left * pixel);
      else
        pixels += LANES * pixel;
      phase += LANES * target->dither_per_column;
    }
  }
}

/* One channel without dither, which fills a whole vector of stored bytes at a time. */
INLINE void
encode_samples (const Encoder *encoder, const Floats *row, const BbTarget *target, Variant is)
{
  const int per_vector = 4 / bb_sample_bytes (is.sample);
  const int bytes = target->width * bb_sample_bytes (is.sample);
  for (int y = 0; y < target->height; y++, row += bb_div_up (target->width, LANES)) {
    uint8_t *pixels = target->pixels + y * target->stride;
    const Floats *value = row;
    for (int at = 0; at < bytes; at += VECTOR_BYTES) {
      Words stored[4];
      UNROLL
      for (int i = 0; i < per_vector; i++, value++) {
        Floats levels;
        element_to_levels (encoder, value, &levels, is);
        stored[i] = is.sample == BB_F32 ? (Words) levels : (Words) round_floats (levels);
      }
      const Words packed = is.sample == BB_U8    ? narrow_to_bytes (stored)
                           : is.sample == BB_U16 ? narrow_to_halves (stored)
                                                 : stored[0];
      prefetch (pixels + at, target->ahead);
      if (at + VECTOR_BYTES <= bytes)
        store_words (pixels + at, packed);
      else
        store_part (pixels + at, packed, bytes - at);
    }
  }
}

INLINE void
encode_variant (const BbCodec *shared, const float *elements, const BbTarget *place, BbAlpha alpha,
                BbTransfer transfer, BbSample sample, int channels)
{
  const Variant is = {alpha, transfer, sample, channels};
  /* Local copies, so that the compiler need not reload them after each store. */
  const Encoder encoder = encoder_for (shared);
  const BbTarget target = *place;
  if (is.channels == 1 && !encoder.codec.dither)
    encode_samples (&encoder, (const Floats *) elements, &target, is);
  else
    encode_pixels (&encoder, (const Floats *) elements, &target, is);
}

static void
encode_rows (const BbCodec *codec, const float *elements, const BbTarget *target)
{
  const BbTransfer transfer = codec->encoding;
  WITH_VARIANT (encode_variant, codec, elements, target);
}

static void
undo_round_trip (const uint8_t *stored, const float *trips, int count, uint8_t *results)
{
  const int total = count * (int) sizeof (float);
  for (int at = 0; at < total; at += VECTOR_BYTES) {
    const int bytes = bb_min (VECTOR_BYTES, total - at);
    const Floats trip = (Floats) load_part ((const uint8_t *) trips + at, bytes);
    const Floats own = (Floats) load_part (stored + at, bytes);
    const Floats result = (Floats) load_part (results + at, bytes);
    const Ints between = ((result >= trip) & (result < own)) | ((result <= trip) & (result > own));
    /* Colour under zero alpha does not come back at all. */
    const Ints came_back = magnitude (trip - own) < 2e-5F * magnitude (own);
    store_part (results + at, (Words) choose (between & came_back, own, result), bytes);
  }
}

void
ADD_KERNELS (encode) (BbKernels *kernels)
{
  kernels->encode_rows = encode_rows;
  kernels->undo_round_trip = undo_round_trip;
}
