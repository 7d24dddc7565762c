/* What decoding and encoding share: curves on vectors, and the choice of a loop for each format. */
#ifndef BB_TRANSFER_H
#define BB_TRANSFER_H

#include "kernels/table.h"

/* The format that a loop is compiled for. Where these are constants, the tests on them fold away.
 */
typedef struct {
  BbAlpha alpha;
  BbTransfer transfer;
  BbSample sample;
  int channels;
} Variant;

#define IS_COMMON(alpha_, channels_)                                                               \
  (codec->sample == BB_U8 && codec->alpha == (alpha_) && codec->channels == (channels_) &&         \
   transfer != BB_TRANSFER_TABLE && transfer != BB_TRANSFER_SRGB_16_BIT)
#define AS_COMMON(alpha, channels, FUNCTION, ...)                                                  \
  (transfer == BB_TRANSFER_NONE ? FUNCTION (__VA_ARGS__, alpha, BB_TRANSFER_NONE, BB_U8, channels) \
   : transfer == BB_TRANSFER_POWER                                                                 \
       ? FUNCTION (__VA_ARGS__, alpha, BB_TRANSFER_POWER, BB_U8, channels)                         \
       : FUNCTION (__VA_ARGS__, alpha, BB_TRANSFER_SRGB_8_BIT, BB_U8, channels))

/* Calls a function with the given arguments and then the fields of a Variant, from the caller's
 * `codec` and `transfer`. The sample and channels are always constants, and for the common 8-bit
 * formats all four are. */
#define WITH_VARIANT(...)                                                                          \
  (IS_COMMON (BB_ALPHA_NONE, 1)   ? AS_COMMON (BB_ALPHA_NONE, 1, __VA_ARGS__)                      \
   : IS_COMMON (BB_ALPHA_NONE, 3) ? AS_COMMON (BB_ALPHA_NONE, 3, __VA_ARGS__)                      \
   : IS_COMMON (BB_ALPHA_STRAIGHT, 4)                                                              \
       ? AS_COMMON (BB_ALPHA_STRAIGHT, 4, __VA_ARGS__)                                             \
       : WITH_FORMAT (codec->sample, codec->channels, __VA_ARGS__, codec->alpha, transfer))

/* Where sRGB's straight part ends, and its slope. */
#define SRGB_KNEE 0.04045F
#define SRGB_SLOPE 12.92F

/* Evaluates terms[0] + terms[1] × x + terms[2] × x² + … */
INLINE Floats
polynomial (const float *terms, int count, Floats x)
{
  Floats value = splat (terms[count - 1]);
  UNROLL
  for (int i = count - 2; i >= 0; i--)
    value = mul_add (value, x, splat (terms[i]));
  return value;
}

/* The first two factors of a BbPower. */
INLINE Floats
power_within_eight_octaves (const BbPower *power, Floats x)
{
  const Floats mantissa = (Floats) (((Words) x & 0x007fffff) | (Words) splat (1));
  return polynomial (power->of_mantissa, BB_COUNT (power->of_mantissa), mantissa) *
         look_up_eight (power->of_octave, (Words) x >> 23);
}

/* The last knot of a table over floats that is not beyond `value`: see color/curve.h. */
INLINE Words
knot_of (Floats value)
{
  return (Words) value >> BB_KNOT_SHIFT;
}

/* How far `value` is past its knot, from 0 up to 2^BB_KNOT_SHIFT. */
INLINE Ints
past_knot (Floats value)
{
  return (Ints) value & ((1 << BB_KNOT_SHIFT) - 1);
}

INLINE Floats
interpolate (const float *table, Words entry, Floats value)
{
  Floats low = (Floats) gather (table, entry), high = (Floats) gather (table + 1, entry);
  return mul_add (high - low, to_floats (past_knot (value)) * (1.0F / (1 << BB_KNOT_SHIFT)), low);
}

/* Maps floats through a curve's table. NaN and infinity stay as they are. */
INLINE Floats
map_floats (const float *table, Floats value)
{
  return choose (is_finite (value), interpolate (table, knot_of (value), value), value);
}

/* What premultiplied colour is divided by before a curve applies to it, and multiplied by
 * afterwards. That is alpha, unless the colour exceeds alpha: then it is the colour itself, up
 * to 1. So light that has no alpha, such as a flame's, survives the round trip. */
INLINE Floats
cover_of (Floats color, Floats alpha)
{
  return at_least (at_most (magnitude (color), splat (1)), alpha);
}

#endif
