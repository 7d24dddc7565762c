/* Between stored pixels and the values that are averaged: floats, premultiplied, with white at 1,
 * in linear light where asked.
 *
 * A tile is up to LANES rows of LANES pixels. Each of its rows is one vector for each channel. */
#ifndef BB_CODEC_H
#define BB_CODEC_H

#include "job.h"
#include "primitives.h"

#define bb_decode_tile BB_PER_ISA (bb_decode_tile)
#define bb_encode_tile BB_PER_ISA (bb_encode_tile)

enum { TILE_VECTORS = LANES * BB_MAX_CHANNELS, MOST_PIXEL_BYTES = 16 };

/* Where a tile's stored pixels are. */
typedef struct {
  const uint8_t *const *rows; /* NULL stands for a row of the constant */
  size_t offset;              /* from a row's start */
  int width, height;
} StoredTile;

/* Lanes past the width hold what zero bytes decode to. */
void bb_decode_tile (const BbFormat *format, const StoredTile *stored, const float *constant,
                     Floats *tile);

/* `place` is the tile's rectangle in the image, which the dither follows. */
void bb_encode_tile (const BbFormat *format, const Floats *tile, BbRect place, uint8_t *pixels,
                     ptrdiff_t stride);

/* Calls FUNCTION with the given arguments, then the sample type and channels as constants. */
#define WITH_CHANNELS(channels, FUNCTION, ...)                                                     \
  ((channels) == 1   ? FUNCTION (__VA_ARGS__, 1)                                                   \
   : (channels) == 2 ? FUNCTION (__VA_ARGS__, 2)                                                   \
   : (channels) == 3 ? FUNCTION (__VA_ARGS__, 3)                                                   \
                     : FUNCTION (__VA_ARGS__, 4))
#define WITH_FORMAT(format, FUNCTION, ...)                                                         \
  ((format)->sample == BB_U8 ? WITH_CHANNELS ((format)->channels, FUNCTION, __VA_ARGS__, BB_U8)    \
   : (format)->sample == BB_U16                                                                    \
       ? WITH_CHANNELS ((format)->channels, FUNCTION, __VA_ARGS__, BB_U16)                         \
       : WITH_CHANNELS ((format)->channels, FUNCTION, __VA_ARGS__, BB_F32))

INLINE float
white_level (BbSample sample)
{
  return sample == BB_U8 ? UINT8_MAX : sample == BB_U16 ? UINT16_MAX : 1;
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

/* Only AVX-512 can pick from 32 floats in one step. */
enum { USES_CUBICS = LANES == 16 };

INLINE Floats
evaluate_cubics (const BbCubics *cubics, Floats x)
{
  const Words piece = (Words) at_least (x, splat (cubics->least)) >> cubics->shift;
  Floats value = pick_of_32 (cubics->terms[BB_TERMS - 1], piece);
  UNROLL
  for (int i = BB_TERMS - 2; i >= 0; i--)
    value = mul_add (value, x, pick_of_32 (cubics->terms[i], piece));
  return value;
}

/* Maps floats through a curve's table. NaN and infinity stay as they are. */
INLINE Floats
map_floats (const float *table, Floats value)
{
  return choose (is_finite (value), interpolate (table, node_of (value), value), value);
}

#endif
