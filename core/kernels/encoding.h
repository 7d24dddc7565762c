/* From a vector of light to levels, not yet rounded. */
#ifndef BB_ENCODING_H
#define BB_ENCODING_H

#include "kernels/transfer.h"

/* The least alpha to divide by. Its reciprocal is finite, and it rounds to level 0. */
#define LEAST_ALPHA 1e-30F
/* The light at BB_DARKEST_KNOT. */
#define DARKEST_LIGHT 0x1p-64F

/* Minimax fits of sRGB from the knee to white, which give levels. For 8 bits it is
 * even (t) + √t × odd (t), within 0.019 of a level, where t is the level that the straight part
 * would give. Above the knee the curve lies below that line, so the smaller of the two is right. */
static const float srgb_even[] = {-11.1646749F, -0.187754631F, -0.00027751247F, -5.3891062e-08F};
static const float srgb_odd[] = {7.21447973F, 0.00880311271F, 5.25683041e-06F, 2.29080013e-10F};
/* For 16 bits it is a polynomial in the fourth root of light, within 0.03 of a level. */
static const float srgb_16_bit[] = {
    65535 * -0.0584465601F, 65535 * 0.123575494F,  65535 * 1.46152782F,  65535 * -1.15590167F,
    65535 * 1.20915985F,    65535 * -0.898421705F, 65535 * 0.394717485F, 65535 * -0.0762111098F};

/* A local copy of the codec, as a Decoder is. */
typedef struct {
  BbCodec codec;
  BbPower power;
} Encoder;

INLINE Encoder
encoder_for (const BbCodec *codec)
{
  Encoder encoder = {.codec = *codec};
  if (codec->encoding == BB_TRANSFER_POWER)
    encoder.power = codec->powers->encode;
  return encoder;
}

/* Whether levels_of leaves it to the caller to clamp the levels, which packing into bytes does at
 * no cost. */
INLINE bool
is_unbounded (Variant is)
{
  return is.sample == BB_U8 &&
         (is.transfer == BB_TRANSFER_NONE || is.transfer == BB_TRANSFER_SRGB_8_BIT);
}

/* The number that stands for white in the light that levels_of takes. */
INLINE float
white_light (Variant is)
{
  if (is.transfer == BB_TRANSFER_NONE)
    return bb_white_level (is.sample);
  return is_unbounded (is) ? SRGB_SLOPE * UINT8_MAX : 1;
}

/* Applies the curve of channel `c`. */
INLINE Floats
levels_of (const Encoder *encoder, int c, Floats light, Variant is)
{
  const void *table = encoder->codec.encode_tables[c];
  if (is.sample == BB_F32)
    return is.transfer == BB_TRANSFER_NONE ? light : map_floats (table, light);
  if (is.sample == BB_U8 && is.transfer == BB_TRANSFER_POWER) {
    light = clamp_floats (light, splat (2 * DARKEST_LIGHT), splat (1));
    return power_within_eight_octaves (&encoder->power, light) *
           look_up_eight (encoder->power.of_eight_octaves, (Words) light >> 26);
  }
  if (!is_unbounded (is))
    light = clamp_floats (light, splat (0), splat (white_light (is)));
  if (is.transfer == BB_TRANSFER_NONE)
    return light;
  if (is_unbounded (is)) {
    /* The two polynomials do not wait for the square root. */
    const Floats t = at_least (light, splat (SRGB_KNEE * UINT8_MAX));
    return at_most (light, mul_add (polynomial (srgb_odd, BB_COUNT (srgb_odd), t), square_root (t),
                                    polynomial (srgb_even, BB_COUNT (srgb_even), t)));
  }
  if (is.sample == BB_U16 && is.transfer != BB_TRANSFER_TABLE) {
    const Floats root =
        square_root (square_root (at_least (light, splat (SRGB_KNEE / SRGB_SLOPE))));
    return at_most (polynomial (srgb_16_bit, BB_COUNT (srgb_16_bit), root),
                    light * (SRGB_SLOPE * UINT16_MAX));
  }
  light = at_least (light, splat (DARKEST_LIGHT));
  const Words entry = knot_of (light) - BB_DARKEST_KNOT;
  if (is.sample == BB_U16)
    return interpolate (table, entry, light);
  const Words packed = gather (table, entry);
  const Floats rise = to_floats ((Ints) packed & UINT16_MAX) * to_floats (past_knot (light));
  return mul_add (rise, splat (0x1p-8F / (1 << BB_KNOT_SHIFT)),
                  to_floats ((Ints) (packed >> 16)) * 0x1p-8F);
}

/* The light of the colours of an element of integer samples with straight alpha, for levels_of. The
 * span cancels in the division by alpha. `light` may be `element`. */
INLINE void
unpremultiply (const Floats *element, float bias, Floats *light, Variant is)
{
  const int last = is.channels - 1;
  const Floats gain = white_light (is) / at_least (element[last] - bias, splat (LEAST_ALPHA));
  UNROLL
  for (int c = 0; c < last; c++)
    light[c] = (element[c] - bias) * gain;
}

#endif
