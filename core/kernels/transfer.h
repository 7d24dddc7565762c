/* What decoding and encoding share: the curves on vectors, and the choice of a special loop. */
#ifndef BB_TRANSFER_H
#define BB_TRANSFER_H

#include "kernels/table.h"

/* What a loop is made for. Where these are constants, the tests on them fold away. */
typedef struct {
  BbAlpha alpha;
  BbTransfer transfer;
  BbSample sample;
  int channels;
} Variant;

#define IS_COMMON(alpha_, channels_)                                                               \
  (codec->sample == BB_U8 && codec->alpha == (alpha_) && codec->channels == (channels_) &&         \
   (transfer == BB_TRANSFER_NONE || transfer == BB_TRANSFER_SRGB_8_BIT))
#define AS_COMMON(alpha, channels, FUNCTION, ...)                                                  \
  (transfer == BB_TRANSFER_NONE                                                                    \
       ? FUNCTION (__VA_ARGS__, alpha, BB_TRANSFER_NONE, BB_U8, channels)                          \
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

/* The terms come with the constant first. */
INLINE Floats
polynomial (const float *terms, int count, Floats x)
{
  Floats value = splat (terms[count - 1]);
  UNROLL
  for (int i = count - 2; i >= 0; i--)
    value = mul_add (value, x, splat (terms[i]));
  return value;
}

INLINE Words
node_of (Floats value)
{
  return (Words) value >> BB_NODE_SHIFT;
}

/* How far `value` is past its node, from 0 up to 2^BB_NODE_SHIFT. */
INLINE Ints
past_node (Floats value)
{
  return (Ints) value & ((1 << BB_NODE_SHIFT) - 1);
}

INLINE Floats
interpolate (const float *table, Words entry, Floats value)
{
  Floats low = (Floats) gather (table, entry), high = (Floats) gather (table + 1, entry);
  return mul_add (high - low, to_floats (past_node (value)) * (1.0F / (1 << BB_NODE_SHIFT)), low);
}

/* Maps floats through a curve's table. NaN and infinity stay as they are. */
INLINE Floats
map_floats (const float *table, Floats value)
{
  return choose (is_finite (value), interpolate (table, node_of (value), value), value);
}

/* A curve applies to premultiplied colour once that is divided by this. It is alpha, unless the
 * colour is more than alpha can carry. That way light at alpha 0 is kept, and comes back. */
INLINE Floats
cover_of (Floats color, Floats alpha)
{
  return at_least (at_most (magnitude (color), splat (1)), alpha);
}

#endif
