/* Operations on halves, which are 16-bit lanes. Each has its intrinsics, and a plain form. */
#ifndef BB_HALVES_H
#define BB_HALVES_H

#include "simd/primitives.h"

/* Each word's low or high half, sign-extended to 32 bits. */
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

/* Each half times its factor / 65536, rounded down. */
INLINE Halves
multiply_high (Halves halves, Halves factors)
{
#if defined(X86)
  return (Halves) X86 (mulhi_epu16) ((Native) halves, (Native) factors);
#else
  return (Halves) blend_halves (((Words) halves & UINT16_MAX) * ((Words) factors & UINT16_MAX) >>
                                    16,
                                ((Words) halves >> 16) * ((Words) factors >> 16));
#endif
}

/* The same with one factor for all. */
INLINE Halves
scale_halves (Halves halves, uint16_t factor)
{
  return multiply_high (halves, (Halves){0} + factor);
}

/* Each half's low or high byte, times a factor of at most 127. */
INLINE Halves
byte_times (Halves pairs, bool high, uint16_t factor)
{
#if LANES > 4
  return (Halves) X86 (maddubs_epi16) ((Native) pairs,
                                       X86 (set1_epi16) ((int16_t) (factor << 8 * high)));
#else
  return (high ? pairs >> 8 : pairs & UINT8_MAX) * factor;
#endif
}

/* The mean, rounded up. */
INLINE Halves
average_halves (Halves a, Halves b)
{
#if defined(X86)
  return (Halves) X86 (avg_epu16) ((Native) a, (Native) b);
#else
  return (a | b) - ((a ^ b) >> 1);
#endif
}

#define ZIP_FOURS(i, high) ((high) *LANES / 2 + (i) / 8 * 4 + (i) % 4 + (i) / 4 % 2 * LANES)

/* Takes the even and the odd values of a sequence, and gives its first and second half. */
INLINE void
zip_halves (Halves *first, Halves *second)
{
#if defined(X86)
  const Words low = (Words) X86 (unpacklo_epi16) ((Native) *first, (Native) *second);
  const Words high = (Words) X86 (unpackhi_epi16) ((Native) *first, (Native) *second);
  *first = (Halves) SHUFFLE (low, high, ZIP_FOURS, 0);
  *second = (Halves) (LANES == 4 ? high : SHUFFLE (low, high, ZIP_FOURS, 1));
#else
  const Halves even = *first, odd = *second;
  for (int i = 0; i < 2 * LANES; i++) {
    (*first)[i] = (i % 2 ? odd : even)[i / 2];
    (*second)[i] = (i % 2 ? odd : even)[LANES + i / 2];
  }
#endif
}

/* Packs two vectors of halves from 0 to 255, in order, into one of bytes. */
INLINE Words
narrow_halves (Halves first, Halves second)
{
#if defined(X86)
  const Words bytes = (Words) X86 (packus_epi16) ((Native) first, (Native) second);
  return SHUFFLE (bytes, bytes, HALVES_IN_ORDER, 0);
#else
  uint8_t bytes[VECTOR_BYTES];
  for (int i = 0; i < VECTOR_BYTES; i++)
    bytes[i] = (uint8_t) (i < 2 * LANES ? first : second)[i % (2 * LANES)];
  return load_words (bytes);
#endif
}

#endif
