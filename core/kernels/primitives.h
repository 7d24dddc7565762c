/* The operations that compilers do not find by themselves: intrinsics, each beside its plain form.
 */
#ifndef BB_PRIMITIVES_H
#define BB_PRIMITIVES_H

#include "vector.h"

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

/* Fusing is spelled out, and the compiler is told to do none of its own: it might fuse one copy of
 * a loop and not another, and a pixel would then depend on where a region begins. */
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

/* Both are for values that are not NaN. */
INLINE Floats
at_least (Floats value, Floats low)
{
#if defined(X86)
  return X86 (max_ps) (value, low);
#elif defined(__aarch64__)
  return vmaxq_f32 (value, low);
#else
  return choose (value > low, value, low);
#endif
}

INLINE Floats
clamp_floats (Floats value, Floats low, Floats high)
{
#if defined(X86)
  return X86 (min_ps) (at_least (value, low), high);
#elif defined(__aarch64__)
  return vminq_f32 (at_least (value, low), high);
#else
  return choose (value > high, high, at_least (value, low));
#endif
}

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

/* Takes the index modulo 32. */
INLINE Floats
pick_of_32 (const float *table, Words index)
{
#if LANES == 16
  return _mm512_permutex2var_ps (_mm512_load_ps (table), (Native) index,
                                 _mm512_load_ps (table + LANES));
#else
  return (Floats) gather (table, index % 32);
#endif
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

/* Each word's low or high half, with its sign. */
INLINE Words
signed_half (Halves halves, bool high)
{
  if (high)
    return (Words) ((Ints) halves >> 16);
#if defined(X86)
  return (Words) X86 (madd_epi16) ((Native) halves, X86 (set1_epi32) (1));
#else
  return (Words) ((Ints) ((Words) halves << 16) >> 16);
#endif
}

/* The low halves of `low` with the high halves of `high`. */
INLINE Words
blend_halves (Words low, Words high)
{
#if LANES == 16
  return (Words) _mm512_mask_blend_epi16 (0xaaaaaaaa, (Native) low, (Native) high);
#elif LANES == 8
  return (Words) _mm256_blend_epi16 ((Native) low, (Native) high, 0xaa);
#else
  return (low & UINT16_MAX) | (high & ~(uint32_t) UINT16_MAX);
#endif
}

/* Each half times `factor` / 65536, rounded down. */
INLINE Halves
scale_halves (Halves halves, uint16_t factor)
{
#if defined(X86)
  return (Halves) X86 (mulhi_epu16) ((Native) halves, X86 (set1_epi16) ((int16_t) factor));
#else
  return (Halves) blend_halves (((Words) halves & UINT16_MAX) * factor >> 16,
                                ((Words) halves >> 16) * factor);
#endif
}

typedef uint16_t LaneHalves __attribute__ ((vector_size (2 * LANES)));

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
/* Byte shuffles within four words: packed pixels of `bytes` bytes to one a word, and back. */
#define SPREAD_BYTES(i, bytes) (0x03020100U + 0x01010101U * ((i) % 4 * (bytes)))
#define PACKED_BYTE(n, bytes) ((uint32_t) (((n) / (bytes) *4 + (n) % (bytes)) & 15) << (n) % 4 * 8)
#define PACK_BYTES(i, bytes)                                                                       \
  (PACKED_BYTE ((i) % 4 * 4, bytes) | PACKED_BYTE ((i) % 4 * 4 + 1, bytes) |                       \
   PACKED_BYTE ((i) % 4 * 4 + 2, bytes) | PACKED_BYTE ((i) % 4 * 4 + 3, bytes))
/* Word shuffles that bring each four pixels' words to their own four lanes, and back. */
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
  memcpy (to, &value, bytes);
#endif
}

/* The address need not be valid, so it is worked out as a number. */
INLINE void
prefetch (const void *base, ptrdiff_t offset)
{
  __builtin_prefetch ((const void *) ((uintptr_t) base + offset), 0, 2);
}

INLINE void
prefetch_to_write (const void *base, ptrdiff_t offset)
{
  __builtin_prefetch ((const void *) ((uintptr_t) base + offset), 1, 3);
}

#endif
