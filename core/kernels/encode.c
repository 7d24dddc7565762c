/* From values to stored pixels. */
#include "kernels/transfer.h"
#include "simd/planes.h"

/* Below this, 1 / alpha could overflow, and an integer's alpha is zero many times over. */
#define LEAST_ALPHA 1e-30F
#define DARKEST_LIGHT 0x1p-64F

/* Minimax fits from the knee to white, which give levels. This one takes the square root of the
 * light, and is within 0.019 of a level. */
static const float srgb_8_bit[] = {255 * -0.0437830389F, 255 * 1.62392581F,  255 * -2.42578983F,
                                   255 * 6.52830029F,    255 * -11.8126602F, 255 * 12.8437109F,
                                   255 * -7.5576129F,    255 * 1.84398103F};
/* This takes the fourth root, and is within 0.03 of a level. */
static const float srgb_16_bit[] = {
    65535 * -0.0584465601F, 65535 * 0.123575494F,  65535 * 1.46152782F,  65535 * -1.15590167F,
    65535 * 1.20915985F,    65535 * -0.898421705F, 65535 * 0.394717485F, 65535 * -0.0762111098F};

/* For light from 0 to 1, unless the samples are floats. */
INLINE Floats
levels_of (const void *table, Floats light, Variant is)
{
  const float white = bb_white_level (is.sample);
  if (is.transfer == BB_TRANSFER_NONE)
    return is.sample == BB_F32 ? light : light * white;
  if (is.sample == BB_F32)
    return map_floats (table, light);
  if (is.transfer != BB_TRANSFER_TABLE) {
    const Floats root = square_root (at_least (light, splat (SRGB_KNEE / SRGB_SLOPE)));
    const Floats curved =
        is.sample == BB_U8 ? polynomial (srgb_8_bit, BB_COUNT (srgb_8_bit), root)
                           : polynomial (srgb_16_bit, BB_COUNT (srgb_16_bit), square_root (root));
    return at_most (curved, light * (SRGB_SLOPE * white));
  }
  light = at_least (light, splat (DARKEST_LIGHT));
  const Words entry = node_of (light) - BB_DARKEST_NODE;
  if (is.sample == BB_U16)
    return interpolate (table, entry, light);
  const Words packed = gather (table, entry);
  const Floats step = to_floats ((Ints) packed & UINT16_MAX) * to_floats (past_node (light));
  return mul_add (step, splat (0x1p-8F / (1 << BB_NODE_SHIFT)),
                  to_floats ((Ints) (packed >> 16)) * 0x1p-8F);
}

/* A value as a share of `white`. */
INLINE Floats
unscaled (const BbCodec *codec, Floats value, float white, BbSample sample)
{
  const float scale = white / codec->span;
  return sample == BB_F32 ? value : mul_add (value, splat (scale), splat (-codec->black * scale));
}

INLINE Floats
in_range (Floats light, BbSample sample)
{
  return sample == BB_F32 ? light : clamp_floats (light, splat (0), splat (1));
}

INLINE void
element_to_levels (const BbCodec *codec, const Floats *element, Floats *levels, Variant is)
{
  const int last = is.channels - 1;
  if (is.channels == 1 || is.alpha == BB_ALPHA_NONE) {
    UNROLL
    for (int c = 0; c < is.channels; c++)
      levels[c] = levels_of (codec->encode_tables[c],
                             in_range (unscaled (codec, element[c], 1, is.sample), is.sample), is);
    return;
  }
  const bool premultiplied = is.alpha == BB_ALPHA_PREMULTIPLIED;
  const Floats alpha = unscaled (codec, element[last], 1, is.sample);
  const Floats inverse = choose_above (alpha, splat (LEAST_ALPHA), 1 / alpha, splat (0));
  UNROLL
  for (int c = 0; c < last; c++) {
    Floats light = unscaled (codec, element[c], 1, is.sample);
    const Floats cover = premultiplied ? cover_of (light, in_range (alpha, is.sample)) : alpha;
    light = premultiplied || is.sample == BB_F32 ? ratio (light, cover) : light * inverse;
    levels[c] = levels_of (codec->encode_tables[c], in_range (light, is.sample), is);
    if (premultiplied)
      levels[c] *= cover;
  }
  levels[last] = in_range (alpha, is.sample) * bb_white_level (is.sample);
}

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
    const Floats margin = mul_add (levels[c], splat (codec->drift), splat (codec->error));
    stored[c] = (Words) truncate_floats (levels[c] + clamp_floats (thresholds, margin, 1 - margin));
  }
}

INLINE void
encode_pixels (const BbCodec *codec, const Floats *element, const BbTarget *target, Variant is)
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
      for (size_t line = 0; line < LANES * pixel; line += 64)
        prefetch (pixels + line, target->ahead);
      element_to_levels (codec, element, levels, is);
      round_levels (codec, levels, lane_phases + phase, stored, is);
      store_planes (left < LANES ? padded : pixels, is.sample, is.channels, stored);
      if (left < LANES)
        memcpy (pixels, padded, left * pixel);
      else
        pixels += LANES * pixel;
      phase += LANES * target->dither_per_column;
    }
  }
}

/* One channel without dither: a whole vector of bytes at a time. */
INLINE void
encode_samples (const BbCodec *codec, const Floats *row, const BbTarget *target, Variant is)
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
        /* Narrowing keeps these in range. */
        if (is.transfer == BB_TRANSFER_NONE && is.sample == BB_U8)
          levels = unscaled (codec, *value, UINT8_MAX, BB_U8);
        else
          element_to_levels (codec, value, &levels, is);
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
  /* Copies, which the stores cannot be taken to change. */
  const BbCodec codec = *shared;
  const BbTarget target = *place;
  if (is.channels == 1 && !codec.dither)
    encode_samples (&codec, (const Floats *) elements, &target, is);
  else
    encode_pixels (&codec, (const Floats *) elements, &target, is);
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
