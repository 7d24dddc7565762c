/* Vectors of exactly four lanes on every instruction set: for the channels of one pixel, or for
 * four neighbouring pixels. */
#ifndef BB_QUADS_H
#define BB_QUADS_H

#include "simd/primitives.h"

typedef float QuadFloats __attribute__ ((vector_size (16), aligned (4)));
typedef int32_t QuadInts __attribute__ ((vector_size (16), aligned (4)));
typedef double QuadDoubles __attribute__ ((vector_size (32), aligned (8)));
typedef int64_t QuadLongs __attribute__ ((vector_size (32)));
typedef uint64_t QuadSums __attribute__ ((vector_size (32), aligned (8))); /* they wrap */

INLINE QuadDoubles
splat_quad (double value)
{
  return (QuadDoubles){value, value, value, value};
}

INLINE QuadDoubles
widen_quad (QuadFloats value)
{
#if LANES > 4
  return _mm256_cvtps_pd (value);
#else
  return __builtin_convertvector(value, QuadDoubles);
#endif
}

INLINE QuadDoubles
widen_quad_ints (QuadInts value)
{
#if LANES > 4
  return _mm256_cvtepi32_pd ((__m128i) value);
#else
  return __builtin_convertvector(value, QuadDoubles);
#endif
}

INLINE QuadDoubles
mul_add_quad (QuadDoubles a, QuadDoubles b, QuadDoubles c)
{
#if LANES > 4
  return _mm256_fmadd_pd (a, b, c);
#else
  return a * b + c;
#endif
}

/* Neither of these takes a NaN. */
INLINE QuadDoubles
least_quad (QuadDoubles a, QuadDoubles b)
{
#if LANES > 4
  return _mm256_min_pd (a, b);
#else
  for (int i = 0; i < 4; i++)
    a[i] = a[i] < b[i] ? a[i] : b[i];
  return a;
#endif
}

INLINE QuadDoubles
greatest_quad (QuadDoubles a, QuadDoubles b)
{
#if LANES > 4
  return _mm256_max_pd (a, b);
#else
  for (int i = 0; i < 4; i++)
    a[i] = a[i] > b[i] ? a[i] : b[i];
  return a;
#endif
}

/* The nearest integers, for magnitudes below 2^51. Doubles near 1.5 × 2^52 have no fraction, so
 * adding that rounds, and leaves the integer in the low bits. */
INLINE QuadSums
round_product (QuadDoubles value, double factor)
{
  const QuadDoubles bias = splat_quad (0x1.8p52);
  return (QuadSums) mul_add_quad (value, splat_quad (factor), bias) - (QuadSums) bias;
}

/* The nearest doubles to signed 64-bit integers. x86 has no such instruction before AVX-512, so
 * each half goes into the low bits of a large double, and one addition joins and rounds them. */
INLINE QuadDoubles
sums_to_doubles (QuadSums sums)
{
#if defined(X86) && LANES < 16
  const QuadSums high = (sums >> 32) ^ (QuadSums) splat_quad (0x1p84 + 0x1p63);
#if LANES == 8
  const QuadSums low =
      (QuadSums) _mm256_blend_epi32 ((Native) sums, (Native) splat_quad (0x1p52), 0xaa);
#else
  const QuadSums low = (sums & UINT32_MAX) | (QuadSums) splat_quad (0x1p52);
#endif
  return (QuadDoubles) high - (0x1p84 + 0x1p63 + 0x1p52) + (QuadDoubles) low;
#else
  return __builtin_convertvector((QuadLongs) sums, QuadDoubles);
#endif
}

/* The same for sums from 0 to below 2^(52 + shift), rounded down to a multiple of 2^shift. What is
 * left of them fits the low bits of one double, `bias`, which must be 2^(52 + shift). */
INLINE QuadDoubles
short_sums_to_doubles (QuadSums sums, int shift, QuadDoubles bias)
{
#if LANES > 4
  const QuadSums kept = (QuadSums) _mm256_srlv_epi64 ((__m256i) sums, _mm256_set1_epi64x (shift));
#else
  const QuadSums kept = sums >> shift;
#endif
  return (QuadDoubles) (kept | (QuadSums) bias) - bias;
}

#endif
