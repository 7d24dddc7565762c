/* From a vector of levels to values. */
#ifndef BB_DECODING_H
#define BB_DECODING_H

#include "kernels/transfer.h"

#define PER_LEVEL(term, power) (float) ((term) / (power))

/* Minimax fits of sRGB from the knee to white. For 8 bits it is a polynomial in the level, within
 * 0.012 of a level. */
static const float srgb_light[] = {0.000924230146F,
                                   PER_LEVEL (0.0325716995, 255.0),
                                   PER_LEVEL (0.520617604, 255.0 * 255),
                                   PER_LEVEL (0.663699925, 255.0 * 255 * 255),
                                   PER_LEVEL (-0.303304076, 255.0 * 255 * 255 * 255),
                                   PER_LEVEL (0.0855951905, 255.0 * 255 * 255 * 255 * 255)};
/* For 16 bits it is t^2.4 = t² × t^0.4, and this gives t^0.4 from √t, within 6e-7 of its size. */
static const float srgb_root[] = {0.027668111F, 1.43472564F, -1.29403949F,  2.06731129F,
                                  -2.43437052F, 1.85928679F, -0.816616952F, 0.156035721F};

/* A local copy of the codec, so that the compiler need not reload it after each store, and
 * constants that follow from it. */
typedef struct {
  BbCodec codec;
  float scaled_srgb[BB_COUNT (srgb_light)]; /* with the span and the bias in it */
  BbPower power;
} Decoder;

INLINE Decoder
decoder_for (const BbCodec *codec)
{
  Decoder decoder = {.codec = *codec};
  if (codec->decoding == BB_TRANSFER_POWER)
    decoder.power = codec->powers->decode;
  UNROLL
  for (int i = 0; i < BB_COUNT (srgb_light); i++)
    decoder.scaled_srgb[i] = srgb_light[i] * codec->span + (i == 0 ? codec->bias : 0);
  return decoder;
}

/* Light from 0 to 1 for channel `c`, before alpha. `levels` are whole unless the colour was
 * premultiplied. */
INLINE Floats
light_of (const Decoder *decoder, int c, Floats levels, Variant is)
{
  const float *table = decoder->codec.decode_tables[c];
  const float white = bb_white_level (is.sample);
  if (is.transfer == BB_TRANSFER_NONE)
    return is.sample == BB_F32 ? levels : levels * (1 / white);
  if (is.sample == BB_F32)
    return map_floats (table, levels);
  if (is.transfer == BB_TRANSFER_TABLE && is.alpha != BB_ALPHA_PREMULTIPLIED)
    return (Floats) gather (table, (Words) truncate_floats (levels));
  if (is.transfer == BB_TRANSFER_TABLE) {
    const Ints below = truncate_floats (at_most (levels, splat (white - 1)));
    const Floats low = (Floats) gather (table, (Words) below);
    return mul_add ((Floats) gather (table + 1, (Words) below) - low, levels - to_floats (below),
                    low);
  }
  if (is.sample == BB_U8 && is.transfer == BB_TRANSFER_POWER)
    return power_within_eight_octaves (&decoder->power, levels) * levels;
  Floats curved;
  if (is.sample == BB_U8 && is.transfer == BB_TRANSFER_SRGB_8_BIT) {
    curved = polynomial (srgb_light, BB_COUNT (srgb_light), levels);
  } else {
    const Floats t = mul_add (levels, splat (1 / (1.055F * white)), splat (0.055F / 1.055F));
    curved = polynomial (srgb_root, BB_COUNT (srgb_root), square_root (t)) * (t * t);
    curved = at_most (curved, splat (1));
  }
  return choose_above (levels, splat (SRGB_KNEE * white), curved,
                       levels * (1 / (SRGB_SLOPE * white)));
}

/* The values of a channel that alpha does not weigh. */
INLINE Floats
decode_alone (const Decoder *decoder, int c, Floats levels, Variant is)
{
  const float span = decoder->codec.span, per_level = span / bb_white_level (is.sample);
  const Floats bias = splat (decoder->codec.bias);
  if (is.sample == BB_F32)
    return light_of (decoder, c, levels, is);
  if (is.transfer == BB_TRANSFER_NONE)
    return mul_add (levels, splat (per_level), bias);
  if (is.sample == BB_U8 && is.transfer == BB_TRANSFER_SRGB_8_BIT)
    return choose_above (levels, splat (SRGB_KNEE * UINT8_MAX),
                         polynomial (decoder->scaled_srgb, BB_COUNT (srgb_light), levels),
                         mul_add (levels, splat (per_level / SRGB_SLOPE), bias));
  return mul_add (light_of (decoder, c, levels, is), splat (span), bias);
}

/* Makes one element of values from a vector for each channel, which has levels or the bits of
 * floats. */
INLINE void
decode_element (const Decoder *decoder, const Words *stored, Floats *element, Variant is)
{
  const BbCodec *codec = &decoder->codec;
  const float white = bb_white_level (is.sample);
  const int last = is.channels - 1;
  Floats levels[BB_MAX_CHANNELS];
  UNROLL
  for (int c = 0; c < is.channels; c++)
    levels[c] = is.sample == BB_F32 ? (Floats) stored[c] : to_floats ((Ints) stored[c]);
  if (is.channels == 1 || is.alpha == BB_ALPHA_NONE) {
    UNROLL
    for (int c = 0; c < is.channels; c++)
      element[c] = decode_alone (decoder, c, levels[c], is);
    return;
  }
  const Floats alpha = levels[last] * (codec->span / white), bias = splat (codec->bias);
  UNROLL
  for (int c = 0; c < last; c++) {
    Floats cover = alpha;
    if (is.alpha == BB_ALPHA_PREMULTIPLIED) {
      cover =
          is.sample == BB_F32 ? cover_of (levels[c], alpha) : at_least (levels[c], levels[last]);
      levels[c] = ratio (levels[c], cover) * white;
      cover *= codec->span / white;
    }
    const Floats light = light_of (decoder, c, levels[c], is);
    /* Colour under zero alpha does not count, even if it is a NaN. */
    element[c] =
        is.sample == BB_F32 ? keep_where (cover != 0, light * cover) : mul_add (light, cover, bias);
  }
  element[last] = is.sample == BB_F32 ? levels[last] : alpha + bias;
}

#endif
