/* Vectors of doubles, for the few places where a float's digits are too few. */
#ifndef BB_DOUBLES_H
#define BB_DOUBLES_H

#include "simd/primitives.h"

/* A vector of them has half as many lanes as Floats. */
enum { DOUBLE_LANES = LANES / 2 };

typedef double Doubles __attribute__ ((vector_size (VECTOR_BYTES)));
typedef uint64_t DoubleBits __attribute__ ((vector_size (VECTOR_BYTES)));

INLINE Doubles
splat_double (double value)
{
  return value - (Doubles){0};
}

/* `mask` is the result of a comparison. */
#define CHOOSE_DOUBLES(mask, yes, no) choose_double_bits ((DoubleBits) (mask), yes, no)

INLINE Doubles
choose_double_bits (DoubleBits mask, Doubles yes, Doubles no)
{
#if LANES == 8
  return _mm256_blendv_pd (no, yes, (Doubles) mask);
#else
  return (Doubles) ((mask & (DoubleBits) yes) | (~mask & (DoubleBits) no));
#endif
}

/* Neither of these takes a NaN. */
INLINE Doubles
least_doubles (Doubles a, Doubles b)
{
#if defined(X86)
  return X86 (min_pd) (a, b);
#else
  return CHOOSE_DOUBLES (a < b, a, b);
#endif
}

INLINE Doubles
greatest_doubles (Doubles a, Doubles b)
{
#if defined(X86)
  return X86 (max_pd) (a, b);
#else
  return CHOOSE_DOUBLES (a > b, a, b);
#endif
}

INLINE Doubles
mul_add_doubles (Doubles a, Doubles b, Doubles c)
{
#if LANES > 4
  return X86 (fmadd_pd) (a, b, c);
#else
  return a * b + c;
#endif
}

/* A whole number n with n ≤ value ≤ n + 1. */
INLINE Doubles
whole_below (Doubles value)
{
#if LANES == 16
  return _mm512_floor_pd (value);
#elif LANES == 8
  return _mm256_floor_pd (value);
#else
  /* Doubles near 1.5 × 2^52 have no fraction, so adding that rounds. */
  return value - 0.5 + 0x1.8p52 - 0x1.8p52;
#endif
}

typedef float HalfFloats __attribute__ ((vector_size (VECTOR_BYTES / 2)));

/* Between doubles and DOUBLE_LANES floats in memory. */
INLINE Doubles
load_as_doubles (const float *from)
{
  HalfFloats floats;
  memcpy (&floats, from, sizeof floats);
#if LANES > 4
  return X86 (cvtps_pd) (floats);
#else
  return __builtin_convertvector(floats, Doubles);
#endif
}

INLINE void
store_as_floats (float *to, Doubles values)
{
  const HalfFloats floats = __builtin_convertvector(values, HalfFloats);
  memcpy (to, &floats, sizeof floats);
}

/* A precise plane takes two vectors of an element: the nearest floats, and then what is left over.
 * These move DOUBLE_LANES of its values, from the lane that `pair` points to in the first. */
INLINE Doubles
load_precise (const float *pair)
{
  return load_as_doubles (pair) + load_as_doubles (pair + LANES);
}

INLINE void
store_precise (float *pair, Doubles values)
{
  store_as_floats (pair, values);
  store_as_floats (pair + LANES, values - load_as_doubles (pair));
}

#endif
