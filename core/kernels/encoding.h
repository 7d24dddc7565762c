/* From a vector of light to levels, not yet rounded. */
#ifndef BB_ENCODING_H
#define BB_ENCODING_H

#include "kernels/transfer.h"

/* Below this, 1 / alpha could overflow, and an integer's alpha is zero many times over. */
#define LEAST_ALPHA 1e-30F
#define DARKEST_LIGHT 0x1p-64F

/* Minimax fits from the knee to white, which give levels. The one for 8 bits is within 0.019 of a
 * level. It is even(t) + √t × odd(t), where t is the level on sRGB's straight part. */
static const float srgb_even[] = {-11.1646749F, -0.187754631F, -0.00027751247F, -5.3891062e-08F};
static const float srgb_odd[] = {7.21447973F, 0.00880311271F, 5.25683041e-06F, 2.29080013e-10F};
/* This takes the fourth root, and is within 0.03 of a level. */
static const float srgb_16_bit[] = {
    65535 * -0.0584465601F, 65535 * 0.123575494F,  65535 * 1.46152782F,  65535 * -1.15590167F,
    65535 * 1.20915985F,    65535 * -0.898421705F, 65535 * 0.394717485F, 65535 * -0.0762111098F};

/* Whether levels are found for any light, so that only narrowing has to keep them in range. */
INLINE bool
is_unbounded (Variant is)
{
  return is.sample == BB_U8 &&
         (is.transfer == BB_TRANSFER_NONE || is.transfer == BB_TRANSFER_SRGB_8_BIT);
}

/* The scale in which levels_of takes light. */
INLINE float
white_light (Variant is)
{
  if (is.transfer == BB_TRANSFER_NONE)
    return bb_white_level (is.sample);
  return is_unbounded (is) ? SRGB_SLOPE * UINT8_MAX : 1;
}

INLINE Floats
levels_of (const void *table, Floats light, Variant is)
{
  if (is.sample == BB_F32)
    return is.transfer == BB_TRANSFER_NONE ? light : map_floats (table, light);
  if (!is_unbounded (is))
    light = clamp_floats (light, splat (0), splat (white_light (is)));
  if (is.transfer == BB_TRANSFER_NONE)
    return light;
  if (is_unbounded (is)) {
    /* Both halves run beside the root, which keeps the chain short. */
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
  const Words entry = node_of (light) - BB_DARKEST_NODE;
  if (is.sample == BB_U16)
    return interpolate (table, entry, light);
  const Words packed = gather (table, entry);
  const Floats step = to_floats ((Ints) packed & UINT16_MAX) * to_floats (past_node (light));
  return mul_add (step, splat (0x1p-8F / (1 << BB_NODE_SHIFT)),
                  to_floats ((Ints) (packed >> 16)) * 0x1p-8F);
}

/* The levels of an integer element's colours, under straight alpha. Its scale cancels. */
INLINE void
unpremultiply (const BbCodec *codec, const Floats *element, float bias, Floats *levels, Variant is)
{
  const int last = is.channels - 1;
  const Floats gain = white_light (is) / at_least (element[last] - bias, splat (LEAST_ALPHA));
  UNROLL
  for (int c = 0; c < last; c++)
    levels[c] = levels_of (codec->encode_tables[c], (element[c] - bias) * gain, is);
}

#endif
