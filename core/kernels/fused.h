/* The engine for 8-bit values as stored, at odd whole sizes and up to three passes.
 *
 * P boxes are one P-th difference, of values a kernel apart, followed by P running sums. In
 * integers that is exact, needs no intermediate image, and keeps only P sums for each column.
 * A band has two rows for each lane: between the axes, a word holds two 16-bit values. */
#ifndef BB_FUSED_H
#define BB_FUSED_H

#include "primitives.h"
#include "strips.h"

#define bb_fused_down BB_PER_ISA (bb_fused_down)
#define bb_fused_along BB_PER_ISA (bb_fused_along)

enum { MOST_FUSED_PASSES = 3, BAND_ROWS = 2 * LANES, GROUP_SAMPLES = VECTOR_BYTES };

/* A scale for 16-bit sums: (sum × boost + bias) × factor / 65536, rounded down. */
typedef struct {
  uint16_t boost, bias, factor;
} NarrowScale;

typedef struct {
  int size;
  bool narrow; /* there is one pass, whose sums fit 16 bits */
  /* Where the last sum would overflow, it is kept as its low `carry_bits` and the rest. */
  int carry_bits;
  float scale; /* from the last sum to this axis' result */
} FusedAxis;

/* The running sums of one vector of values, and what the last of them has carried. */
typedef struct {
  Words sums[MOST_FUSED_PASSES], carried;
} Integral;

typedef struct {
  /* For each row, the source rows that are 0 to P kernels behind the leading one. */
  const uint8_t *taps[BAND_ROWS][MOST_FUSED_PASSES + 1];
  float scale[BAND_ROWS];
  NarrowScale narrow_scale[BAND_ROWS];
  int height;
} FusedBand;

/* Feeds a band to the `count` samples at `offset` in its rows, whose state is four integrals.
 * Unless `line` is NULL, it gets one vector for each sample. */
void bb_fused_down (const FusedAxis *axis, int passes, const FusedBand *band, size_t offset,
                    int count, Integral *state, Words *line);

/* Blurs a strip's line, margins filled, into the slab's rows from `y`. */
void bb_fused_along (const BbJob *job, const FusedAxis *axis, const BbStrip *strip,
                     const Words *line, int y, int height);

/* Calls FUNCTION with the given arguments, then the passes and the need to carry as constants. */
#define WITH_PASSES(passes, axis, FUNCTION, ...)                                                   \
  ((passes) == 1 ? FUNCTION (__VA_ARGS__, 1, false)                                                \
   : (passes) == 2                                                                                 \
       ? ((axis)->carry_bits ? FUNCTION (__VA_ARGS__, 2, true) : FUNCTION (__VA_ARGS__, 2, false)) \
       : ((axis)->carry_bits ? FUNCTION (__VA_ARGS__, 3, true)                                     \
                             : FUNCTION (__VA_ARGS__, 3, false)))

INLINE Halves
difference (const Halves *taps, int passes)
{
  if (passes == 1)
    return taps[0] - taps[1];
  if (passes == 2)
    return (taps[0] - taps[1]) + (taps[2] - taps[1]);
  return (taps[0] - taps[3]) + (taps[2] - taps[1]) * 3;
}

/* Adds a difference, and returns the result, rounded, in the low half of each word. */
INLINE Words
integrate (Integral *integral, Words step, Floats scale, int carry_bits, int passes, bool carries)
{
  UNROLL
  for (int pass = 0; pass < passes; pass++)
    step = integral->sums[pass] += step;
  if (carries) {
    integral->sums[passes - 1] &= (1U << carry_bits) - 1;
    step = integral->carried += (Words) ((Ints) step >> carry_bits);
  }
  /* A float of this size has no fraction, so its low bits are the rounded integer. */
  return (Words) mul_add (to_floats ((Ints) step), scale, splat (0x1p23F));
}

INLINE Words
pair_halves (Words low, Words high)
{
  return blend_halves (low, high << 16);
}

#endif
