/* Vectors as wide as the instruction set that this file is compiled for.
 *
 * The kernels are compiled once for each set, with BB_ISA naming it. Only the headers in this
 * folder differ between the sets. A lane has 32 bits, which is called a word. */
#ifndef BB_VECTOR_H
#define BB_VECTOR_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define BB_JOIN_(name, isa) name##_##isa
#define BB_JOIN(name, isa) BB_JOIN_ (name, isa)
#define BB_PER_ISA(name) BB_JOIN (name, BB_ISA)

/* For functions whose constant arguments, such as a channel count, must fold away. */
#define INLINE static inline __attribute__ ((always_inline))
#define UNROLL _Pragma ("GCC unroll 16")

#define FOUR_LANES(F, a, i) F (i, a), F ((i) + 1, a), F ((i) + 2, a), F ((i) + 3, a)

#if defined(__AVX512BW__) && defined(__AVX512DQ__) && defined(__AVX512VL__) && defined(__FMA__)
#define ISA_NAME "avx512"
#define LANES 16
#define EACH_LANE(F, a)                                                                            \
  FOUR_LANES (F, a, 0), FOUR_LANES (F, a, 4), FOUR_LANES (F, a, 8), FOUR_LANES (F, a, 12)
#elif defined(__AVX2__) && defined(__FMA__)
#define ISA_NAME "avx2"
#define LANES 8
#define EACH_LANE(F, a) FOUR_LANES (F, a, 0), FOUR_LANES (F, a, 4)
#else
#if defined(__SSE2__)
#define ISA_NAME "sse2"
#elif defined(__ARM_NEON)
#define ISA_NAME "neon"
#else
#define ISA_NAME "generic"
#endif
#define LANES 4
#define EACH_LANE(F, a) FOUR_LANES (F, a, 0)
#endif

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The kernels unpack bytes from words in little-endian order."
#endif

enum { VECTOR_BYTES = 4 * LANES };

typedef float Floats __attribute__ ((vector_size (4 * LANES)));
typedef int32_t Ints __attribute__ ((vector_size (4 * LANES)));
typedef uint32_t Words __attribute__ ((vector_size (4 * LANES)));
typedef uint16_t Halves __attribute__ ((vector_size (4 * LANES)));

/* Lane i of the result is lane F (i, argument) of `a` followed by `b`. */
#ifdef __clang__
#define SHUFFLE(a, b, F, argument) __builtin_shufflevector (a, b, EACH_LANE (F, argument))
#else
#define SHUFFLE(a, b, F, argument) __builtin_shuffle (a, b, (Ints){EACH_LANE (F, argument)})
#endif

#define UNZIP(i, odd) (2 * (i) + (odd))
#define SAME(i, value) (value)
#define COUNTING(i, first) ((first) + (i))

INLINE Floats
splat (float value)
{
  return (Floats){EACH_LANE (SAME, value)};
}

INLINE Floats
to_floats (Ints value)
{
  return __builtin_convertvector(value, Floats);
}

INLINE Ints
truncate_floats (Floats value)
{
  return __builtin_convertvector(value, Ints);
}

INLINE Floats
keep_where (Ints mask, Floats value)
{
  return (Floats) (mask & (Ints) value);
}

INLINE Floats
choose (Ints mask, Floats yes, Floats no)
{
  return (Floats) ((mask & (Ints) yes) | (~mask & (Ints) no));
}

/* The quotient, or 0 where the divisor is 0. */
INLINE Floats
ratio (Floats dividend, Floats divisor)
{
  return keep_where (divisor != 0, dividend / divisor);
}

INLINE Floats
magnitude (Floats value)
{
  return (Floats) ((Ints) value & INT32_MAX);
}

INLINE Ints
is_finite (Floats value)
{
  return magnitude (value) < __builtin_inff ();
}

INLINE Words
load_words (const void *from)
{
  Words value;
  memcpy (&value, from, sizeof value);
  return value;
}

INLINE void
store_words (void *to, Words value)
{
  memcpy (to, &value, sizeof value);
}

/* Shuffles within each group of four lanes: they interleave the low or high halves of `a` and `b`,
 * one or two lanes at a time. */
#define ZIP_ONES(i, high) ((i) / 4 * 4 + 2 * (high) + (i) % 4 / 2 + (i) % 2 * LANES)
#define ZIP_TWOS(i, high) ((i) / 4 * 4 + 2 * (high) + (i) % 2 + (i) % 4 / 2 * LANES)
/* The even or odd groups of four lanes of `a`, then those of `b`. */
#define UNZIP_FOURS(i, odd) ((i) / 4 * 8 + 4 * (odd) + (i) % 4)

/* Transposes 4×4 words in each group of four lanes of four vectors. */
INLINE void
transpose_fours (Words *v)
{
  Words ab_low = SHUFFLE (v[0], v[1], ZIP_ONES, 0), ab_high = SHUFFLE (v[0], v[1], ZIP_ONES, 1);
  Words cd_low = SHUFFLE (v[2], v[3], ZIP_ONES, 0), cd_high = SHUFFLE (v[2], v[3], ZIP_ONES, 1);
  v[0] = SHUFFLE (ab_low, cd_low, ZIP_TWOS, 0);
  v[1] = SHUFFLE (ab_low, cd_low, ZIP_TWOS, 1);
  v[2] = SHUFFLE (ab_high, cd_high, ZIP_TWOS, 0);
  v[3] = SHUFFLE (ab_high, cd_high, ZIP_TWOS, 1);
}

/* Transposes a square of LANES vectors, which lie `from_stride` and `to_stride` vectors apart. */
INLINE void
transpose (const Words *from, ptrdiff_t from_stride, Words *to, ptrdiff_t to_stride)
{
  Words v[LANES];
  UNROLL
  for (int i = 0; i < LANES; i++) {
    v[i] = from[i * from_stride];
    if (i % 4 == 3)
      transpose_fours (v + i - 3);
  }
  UNROLL
  for (int distance = 4; distance < LANES; distance *= 2) {
    UNROLL
    for (int pair = 0; pair < LANES / 2; pair++) {
      int i = pair / distance * 2 * distance + pair % distance;
      Words a = v[i], b = v[i + distance];
      v[i] = SHUFFLE (a, b, UNZIP_FOURS, 0);
      v[i + distance] = SHUFFLE (a, b, UNZIP_FOURS, 1);
    }
  }
  UNROLL
  for (int i = 0; i < LANES; i++)
    to[i * to_stride] = v[i];
}

#endif
