/* Moves LANES interleaved pixels between memory and one vector for each channel. */
#ifndef BB_PLANES_H
#define BB_PLANES_H

#include "base/common.h"
#include "simd/primitives.h"

#define ZIP(i, high) ((high) *LANES / 2 + (i) / 2 + (i) % 2 * LANES)
/* Three channels take two shuffles each way, since a shuffle draws on two vectors. */
#define THIRDS_OF_TWO(i, c) ((3 * (i) + (c)) % (2 * LANES))
#define THIRDS_OF_LAST(i, c) (3 * (i) + (c) < 2 * LANES ? (i) : 3 * (i) + (c) -LANES)
#define WEAVE_TWO(i, v) (((v) *LANES + (i)) / 3 + (((v) *LANES + (i)) % 3 == 1) * LANES)
#define WEAVE_LAST(i, v) (((v) *LANES + (i)) % 3 == 2 ? LANES + ((v) *LANES + (i)) / 3 : (i))
#define THIRD(a, b, c, n) SHUFFLE (SHUFFLE (a, b, THIRDS_OF_TWO, n), c, THIRDS_OF_LAST, n)
#define WOVEN(a, b, c, n) SHUFFLE (SHUFFLE (a, b, WEAVE_TWO, n), c, WEAVE_LAST, n)

INLINE void
unzip (Words a, Words b, Words *even, Words *odd)
{
  *even = SHUFFLE (a, b, UNZIP, 0);
  *odd = SHUFFLE (a, b, UNZIP, 1);
}

INLINE void
zip (Words even, Words odd, Words *a, Words *b)
{
  *a = SHUFFLE (even, odd, ZIP, 0);
  *b = SHUFFLE (even, odd, ZIP, 1);
}

INLINE void
deinterleave (Words *v, int channels)
{
  if (channels == 2) {
    unzip (v[0], v[1], &v[0], &v[1]);
  } else if (channels == 3) {
    Words a = v[0], b = v[1], c = v[2];
    v[0] = THIRD (a, b, c, 0);
    v[1] = THIRD (a, b, c, 1);
    v[2] = THIRD (a, b, c, 2);
  } else if (channels == 4) {
    unzip (v[0], v[1], &v[0], &v[1]);
    unzip (v[2], v[3], &v[2], &v[3]);
    unzip (v[0], v[2], &v[0], &v[2]);
    unzip (v[1], v[3], &v[1], &v[3]);
  }
}

INLINE void
interleave (Words *v, int channels)
{
  if (channels == 2) {
    zip (v[0], v[1], &v[0], &v[1]);
  } else if (channels == 3) {
    Words a = v[0], b = v[1], c = v[2];
    v[0] = WOVEN (a, b, c, 0);
    v[1] = WOVEN (a, b, c, 1);
    v[2] = WOVEN (a, b, c, 2);
  } else if (channels == 4) {
    zip (v[0], v[2], &v[0], &v[2]);
    zip (v[1], v[3], &v[1], &v[3]);
    zip (v[0], v[1], &v[0], &v[1]);
    zip (v[2], v[3], &v[2], &v[3]);
  }
}

/* Loads LANES stored pixels as one vector for each channel, of levels or of the bits of floats. */
INLINE void
load_planes (const uint8_t *from, BbSample sample, int channels, Words *planes)
{
  if (sample == BB_U8) {
    Words pixels = load_small_pixels (from, channels);
    UNROLL
    for (int c = 0; c < channels; c++)
      planes[c] = byte_of (pixels, c);
  } else if (sample == BB_U16 && channels % 2 == 0) {
    Words pairs[2] = {load_words (from)};
    if (channels == 4)
      unzip (pairs[0], load_words (from + VECTOR_BYTES), &pairs[0], &pairs[1]);
    UNROLL
    for (int c = 0; c < channels; c++)
      planes[c] = pairs[c / 2] >> c % 2 * 16 & UINT16_MAX;
  } else {
    UNROLL
    for (int c = 0; c < channels; c++, from += (ptrdiff_t) LANES * bb_sample_bytes (sample))
      planes[c] = sample == BB_U16 ? load_halves (from) : load_words (from);
    deinterleave (planes, channels);
  }
}

/* The reverse. `planes` must have room for four vectors, and is overwritten. 8-bit levels are
 * clamped to 0…255. */
INLINE void
store_planes (uint8_t *to, BbSample sample, int channels, Words *planes)
{
  if (sample == BB_U8) {
    UNROLL
    for (int c = channels; c < 4; c++)
      planes[c] = planes[0];
    store_small_pixels (to, narrow_to_pixels (planes), channels);
    return;
  }
  if (sample == BB_U16 && channels % 2 == 0) {
    /* Two levels make one word, and words are stored as floats are. */
    channels /= 2;
    sample = BB_F32;
    UNROLL
    for (ptrdiff_t c = 0; c < channels; c++)
      planes[c] = planes[2 * c] | planes[2 * c + 1] << 16;
  }
  interleave (planes, channels);
  UNROLL
  for (int c = 0; c < channels; c++, to += (ptrdiff_t) LANES * bb_sample_bytes (sample)) {
    if (sample == BB_U16)
      store_halves (to, planes[c]);
    else
      store_words (to, planes[c]);
  }
}

#endif
