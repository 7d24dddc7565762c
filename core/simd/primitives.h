/* Vector operations that compilers do not find by themselves. Each has its intrinsics, and a plain
 * form for other processors. */
#ifndef BB_PRIMITIVES_H
#define BB_PRIMITIVES_H

#include "base/common.h"
#include "simd/vector.h"

#include <stdbool.h>

#if defined(__SSE2__)
#include <immintrin.h>
#if LANES == 16
#define X86(name) _mm512_##name
typedef __m512i Native;
#elif LANES == 8
#define X86(name) _mm256_##name
typedef __m256i Native;
#else
#define X86(name) _mm_##name
typedef __m128i Native;
#endif
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

/* a × b + c, fused where the processor can. The compiler is told to fuse nothing by itself: it
 * might fuse one copy of a loop and not another, and a pixel would then depend on where a region
 * begins. */
INLINE Floats
mul_add (Floats a, Floats b, Floats c)
{
#if LANES > 4
  return X86 (fmadd_ps) (a, b, c);
#elif defined(__aarch64__)
  return vfmaq_f32 (c, a, b);
#else
  return a * b + c;
#endif
}

/* The maximum and the minimum. Both give `value` where either argument is NaN. */
INLINE Floats
at_least (Floats value, Floats low)
{
#if defined(X86)
  return X86 (max_ps) (low, value);
#else
  return choose (low > value, low, value);
#endif
}

INLINE Floats
at_most (Floats value, Floats high)
{
#if defined(X86)
  return X86 (min_ps) (high, value);
#else
  return choose (high < value, high, value);
#endif
}

/* A NaN becomes `low`. */
INLINE Floats
clamp_floats (Floats value, Floats low, Floats high)
{
  return at_most (at_least (low, value), high);
}

/* `yes` where a > b, else `no`. */
INLINE Floats
choose_above (Floats a, Floats b, Floats yes, Floats no)
{
#if LANES == 16
  return _mm512_mask_blend_ps (_mm512_cmp_ps_mask (a, b, _CMP_GT_OQ), no, yes);
#elif LANES == 8
  return _mm256_blendv_ps (no, yes, _mm256_cmp_ps (a, b, _CMP_GT_OQ));
#else
  return choose (a > b, yes, no);
#endif
}

INLINE Floats
square_root (Floats value)
{
#if defined(X86)
  return X86 (sqrt_ps) (value);
#elif defined(__aarch64__)
  return vsqrtq_f32 (value);
#else
  for (int i = 0; i < LANES; i++)
    value[i] = __builtin_sqrtf (value[i]);
  return value;
#endif
}

/* Rounds to the nearest integer, for magnitudes below 2^22. */
INLINE Ints
round_floats (Floats value)
{
#if defined(X86)
  return (Ints) X86 (cvtps_epi32) (value);
#elif defined(__aarch64__)
  return vcvtnq_s32_f32 (value);
#else
  return (Ints) (value + 0x1.8p23F) - (Ints) splat (0x1.8p23F);
#endif
}

/* value >> bits. From AVX2 on, the instruction that takes a count for each lane is faster than the
 * one with a single count, which GCC would choose. */
INLINE Words
shift_right (Words value, uint32_t bits)
{
#if LANES > 4
  return (Words) X86 (srlv_epi32) ((Native) value, X86 (set1_epi32) ((int) bits));
#else
  return value >> bits;
#endif
}

/* Looks up each lane in a table of 32-bit entries. */
INLINE Words
gather (const void *table, Words index)
{
#if LANES == 16
  return (Words) _mm512_i32gather_epi32 ((Native) index, table, 4);
#elif LANES == 8
  return (Words) _mm256_i32gather_epi32 (table, (Native) index, 4);
#else
  typedef uint32_t AnyWord __attribute__ ((may_alias));
  const AnyWord *words = table;
  return (Words){words[index[0]], words[index[1]], words[index[2]], words[index[3]]};
#endif
}

/* The same for a table of eight floats, by the low three bits of each index. It is much faster. */
INLINE Floats
look_up_eight (const float *table, Words index)
{
#if LANES == 16
  return _mm512_permutexvar_ps ((Native) index, _mm512_broadcast_f32x8 (_mm256_loadu_ps (table)));
#elif LANES == 8
  return _mm256_permutevar8x32_ps (_mm256_loadu_ps (table), (Native) index);
#else
  return (Floats) gather (table, index & 7);
#endif
}

/* Shifts `value` up by `distance` lanes, and fills the gap with the last lanes of `before`. The
 * distance is a constant below LANES, out of 1, 2, 3, 4, 6, 8 and 12. */
INLINE Words
lanes_before (Words value, Words before, int distance)
{
#if LANES == 16
#define ALIGNED(n) (Words) _mm512_alignr_epi32 ((Native) value, (Native) before, LANES - (n))
#elif LANES == 8
  const Native middle = _mm256_permute2x128_si256 ((Native) before, (Native) value, 0x21);
#define ALIGNED(n)                                                                                 \
  (Words) ((n) == 4  ? middle                                                                      \
           : (n) < 4 ? _mm256_alignr_epi8 ((Native) value, middle, (16 - 4 * (n)) & 15)            \
                     : _mm256_alignr_epi8 (middle, (Native) before, (32 - 4 * (n)) & 15))
#else
#define ALIGNED(n) SHUFFLE (before, value, COUNTING, LANES - (n) % LANES)
#endif
  return distance == 1   ? ALIGNED (1)
         : distance == 2 ? ALIGNED (2)
         : distance == 3 ? ALIGNED (3)
         : distance == 4 ? ALIGNED (4)
         : distance == 6 ? ALIGNED (6)
         : distance == 8 ? ALIGNED (8)
                         : ALIGNED (12);
}

/* Bit i is set where lane i of the mask is. */
INLINE unsigned
mask_bits (Ints mask)
{
#if LANES == 16
  return _mm512_movepi32_mask ((Native) mask);
#elif defined(X86)
  return (unsigned) X86 (movemask_ps) ((Floats) mask);
#else
  return (unsigned) ((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8));
#endif
}

typedef uint16_t LaneHalves __attribute__ ((vector_size (2 * LANES)));

/* Loads LANES bytes, one to a word. */
INLINE Words
load_bytes (const uint8_t *from)
{
#if LANES == 16
  return (Words) _mm512_cvtepu8_epi32 (_mm_loadu_si128 ((const void *) from));
#elif LANES == 8
  return (Words) _mm256_cvtepu8_epi32 (_mm_loadl_epi64 ((const void *) from));
#elif defined(X86)
  int32_t word;
  memcpy (&word, from, sizeof word);
  const Native zero = _mm_setzero_si128 ();
  return (Words) _mm_unpacklo_epi16 (_mm_unpacklo_epi8 (_mm_cvtsi32_si128 (word), zero), zero);
#else
  return (Words){from[0], from[1], from[2], from[3]};
#endif
}

/* Loads LANES 16-bit values, one to a word. */
INLINE Words
load_halves (const uint8_t *from)
{
#if LANES == 16
  return (Words) _mm512_cvtepu16_epi32 (_mm256_loadu_si256 ((const void *) from));
#elif LANES == 8
  return (Words) _mm256_cvtepu16_epi32 (_mm_loadu_si128 ((const void *) from));
#else
  LaneHalves halves;
  memcpy (&halves, from, sizeof halves);
  return __builtin_convertvector(halves, Words);
#endif
}

INLINE void
store_halves (uint8_t *to, Words value)
{
  LaneHalves halves = __builtin_convertvector(value, LaneHalves);
  memcpy (to, &halves, sizeof halves);
}

#if LANES > 4
/* Byte shuffles within each 128 bits: from four packed pixels of `bytes` bytes to one pixel in each
 * word, and back. */
#define SPREAD_BYTES(i, bytes) (0x03020100U + 0x01010101U * ((i) % 4 * (bytes)))
#define PACKED_BYTE(n, bytes) ((uint32_t) (((n) / (bytes) *4 + (n) % (bytes)) & 15) << (n) % 4 * 8)
#define PACK_BYTES(i, bytes)                                                                       \
  (PACKED_BYTE ((i) % 4 * 4, bytes) | PACKED_BYTE ((i) % 4 * 4 + 1, bytes) |                       \
   PACKED_BYTE ((i) % 4 * 4 + 2, bytes) | PACKED_BYTE ((i) % 4 * 4 + 3, bytes))
/* Word shuffles that move each group of four packed pixels to 128 bits of its own, and back. */
#define SPREAD_WORDS(i, bytes) ((i) / 4 * (bytes) + (i) % 4)
#define PACK_WORDS(i, bytes) (((i) / (bytes) *4 + (i) % (bytes)) % LANES)

INLINE Native
permute_words (Native value, Words order)
{
#if LANES == 16
  return _mm512_permutexvar_epi32 ((Native) order, value);
#else
  return _mm256_permutevar8x32_epi32 (value, (Native) order);
#endif
}
#endif

/* Byte `index` of each word. */
INLINE Words
byte_of (Words words, int index)
{
#if LANES > 4
#define ONE_BYTE(i, index) (0x80808000U + (i) % 4 * 4 + (index))
  if (index == 1 || index == 2)
    return (Words) X86 (shuffle_epi8) ((Native) words,
                                       (Native) (Words){EACH_LANE (ONE_BYTE, index)});
#endif
  return index == 3 ? words >> 24 : words >> 8 * index & UINT8_MAX;
}

/* Word shuffles that undo the order in which x86 packs 128 bits at a time. */
#define BYTES_IN_ORDER(i, unused) ((i) % (LANES / 4) * 4 + (i) / (LANES / 4))
#define HALVES_IN_ORDER(i, unused) ((i) % (LANES / 2) / 2 * 4 + (i) / (LANES / 2) * 2 + (i) % 2)

#if defined(X86)
INLINE Native
pack_bytes (const Words *v)
{
  return X86 (packus_epi16) (X86 (packs_epi32) ((Native) v[0], (Native) v[1]),
                             X86 (packs_epi32) ((Native) v[2], (Native) v[3]));
}
#endif

/* Packs four vectors of integers, in order, into one of bytes, clamping each to 0…255. */
INLINE Words
narrow_to_bytes (const Words *v)
{
#if defined(X86)
  Native bytes = pack_bytes (v);
#if LANES > 4
  bytes = permute_words (bytes, (Words){EACH_LANE (BYTES_IN_ORDER, 0)});
#endif
  return (Words) bytes;
#else
  uint8_t bytes[VECTOR_BYTES];
  for (int i = 0; i < VECTOR_BYTES; i++)
    bytes[i] = (uint8_t) bb_clamp ((int32_t) v[i / LANES][i % LANES], 0, UINT8_MAX);
  return load_words (bytes);
#endif
}

/* The same, but vector i gives byte i of each word. */
INLINE Words
narrow_to_pixels (const Words *v)
{
#if LANES > 4
#define FOURTH_BYTES(i, unused) (0x0c080400U + 0x01010101U * ((i) % 4))
  return (Words) X86 (shuffle_epi8) (pack_bytes (v), (Native) (Words){EACH_LANE (FOURTH_BYTES, 0)});
#else
  Words pixels = {0};
  UNROLL
  for (int i = 0; i < 4; i++) {
    const Words positive = v[i] & (Words) ((Ints) v[i] > 0);
    pixels |= ((positive | (Words) (positive > UINT8_MAX)) & UINT8_MAX) << 8 * i;
  }
  return pixels;
#endif
}

/* Packs two vectors of integers from 0 to 65535, in order, into one of 16-bit values. */
INLINE Words
narrow_to_halves (const Words *v)
{
#if LANES > 4
  return (Words) permute_words (X86 (packus_epi32) ((Native) v[0], (Native) v[1]),
                                (Words){EACH_LANE (HALVES_IN_ORDER, 0)});
#else
  return SHUFFLE (v[0], v[1], UNZIP, 0) | SHUFFLE (v[0], v[1], UNZIP, 1) << 16;
#endif
}

/* Loads LANES pixels of 1 to 4 bytes, one to a word, whose further bytes are undefined. */
INLINE Words
load_small_pixels (const uint8_t *from, int bytes)
{
  if (bytes == 4)
    return load_words (from);
#if LANES > 4
#if LANES == 16
  Native packed = _mm512_maskz_loadu_epi32 ((1U << 4 * bytes) - 1, from);
#else
  Native packed = _mm256_maskload_epi32 ((const void *) from,
                                         (Native) ((Ints){EACH_LANE (COUNTING, 0)} < 2 * bytes));
#endif
  return (Words) X86 (shuffle_epi8) (
      permute_words (packed, (Words){EACH_LANE (SPREAD_WORDS, bytes)}),
      (Native) (Words){EACH_LANE (SPREAD_BYTES, bytes)});
#else
  Words pixels = {0};
  UNROLL
  for (int i = 0; i < LANES; i++, from += bytes)
    pixels[i] = from[0] | (bytes > 1 ? from[1] << 8 : 0) | (bytes > 2 ? from[2] << 16 : 0);
  return pixels;
#endif
}

INLINE void
store_small_pixels (uint8_t *to, Words pixels, int bytes)
{
#if LANES > 4
  if (bytes < 4)
    pixels = (Words) permute_words (
        X86 (shuffle_epi8) ((Native) pixels, (Native) (Words){EACH_LANE (PACK_BYTES, bytes)}),
        (Words){EACH_LANE (PACK_WORDS, bytes)});
#endif
  if (bytes == 4) {
    store_words (to, pixels);
    return;
  }
#if LANES == 16
  _mm512_mask_storeu_epi32 (to, (1U << 4 * bytes) - 1, (Native) pixels);
#elif LANES == 8
  memcpy (to, &pixels, (size_t) bytes * LANES);
#else
  UNROLL
  for (int i = 0; i < LANES; i++, to += bytes) {
    uint32_t pixel = pixels[i];
    memcpy (to, &pixel, bytes);
  }
#endif
}

/* Loads or stores the first `bytes` of a vector, and touches no memory past them. */
INLINE Words
load_part (const uint8_t *from, int bytes)
{
#if LANES == 16
  return (Words) _mm512_maskz_loadu_epi8 (UINT64_MAX >> (64 - bytes), from);
#else
  if (bytes == VECTOR_BYTES)
    return load_words (from);
  Words value = {0};
  memcpy (&value, from, bytes);
  return value;
#endif
}

INLINE void
store_part (uint8_t *to, Words value, int bytes)
{
#if LANES == 16
  _mm512_mask_storeu_epi8 (to, UINT64_MAX >> (64 - bytes), (Native) value);
#else
  if (bytes == VECTOR_BYTES)
    store_words (to, value);
  else
    memcpy (to, &value, bytes);
#endif
}

/* Prefetches into the second-level cache. The address may lie outside any object, so it is computed
 * as an integer. */
INLINE void
prefetch (const void *base, ptrdiff_t offset)
{
  __builtin_prefetch ((const void *) ((uintptr_t) base + offset), 0, 2);
}

#endif
