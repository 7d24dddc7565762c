/* Vectors of doubles, for the few places where a float's digits are too few. */
#ifndef BB_DOUBLES_H
#define BB_DOUBLES_H

#include "simd/primitives.h"

/* ---- As wide as a register, with half as many lanes as Floats ---- */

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
  return (Doubles) ((mask & (DoubleBits) yes) | (~mask & (DoubleBits) no));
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

/* A whole number n with n ≤ value ≤ n + 1. Doubles near 1.5 × 2^52 have no fraction, so adding that
 * rounds. */
INLINE Doubles
whole_below (Doubles value)
{
  return value - 0.5 + 0x1.8p52 - 0x1.8p52;
}

/* ---- As many lanes as Floats, in two registers ---- */

typedef double Precise __attribute__ ((vector_size (2 * VECTOR_BYTES), aligned (VECTOR_BYTES)));

#define TO_PRECISE(floats) __builtin_convertvector(floats, Precise)
#define FROM_PRECISE(precise) __builtin_convertvector(precise, Floats)

/* In an element, a precise plane takes two: the nearest float, and what is left over. */
#define LOAD_PRECISE(pair) (TO_PRECISE ((pair)[0]) + TO_PRECISE ((pair)[1]))

INLINE void
store_precise (Floats *pair, const Precise *value)
{
  const Floats nearest = FROM_PRECISE (*value);
  pair[0] = nearest;
  pair[1] = FROM_PRECISE (*value - TO_PRECISE (nearest));
}

#endif
