/* The block sums of block-sums.c in double precision, for planes that will be subtracted from one
 * another. Each two streams are a precise plane, as simd/doubles.h stores it. */
#include "kernels/table.h"
#include "simd/doubles.h"

/* The lanes of one precise plane. */
typedef struct {
  Doubles half[2];
} Value;

/* Replaces each of a block's values by what the block gives to the window one period later. */
INLINE void
sum_backwards (Value *ring, int period, Doubles inner, Doubles end, bool whole)
{
  Value sum = {0};
  for (int phase = period - 1; phase >= 0; phase--) {
    UNROLL
    for (int h = 0; h < 2; h++) {
      const Doubles own = ring[phase].half[h];
      ring[phase].half[h] = whole ? sum.half[h] : mul_add_doubles (own, end, sum.half[h]);
      sum.half[h] += own * inner;
    }
  }
}

/* One pass over one plane. `state` is the sum of the current block so far, and then the ring. */
INLINE void
run_pass (BbSummation summation, Value *state, int phase, const float *in, float *out, int count,
          ptrdiff_t stride)
{
  const Doubles inner = splat_double (summation.inner_weight);
  const Doubles end = splat_double (summation.end_weight), newest = summation.whole ? inner : end;
  Value sum = state[0], *ring = state + 1;
  for (int step = 0; step < count; step++, in += stride, out += stride) {
    UNROLL
    for (ptrdiff_t h = 0; h < 2; h++) {
      const Doubles value = load_precise (in + h * DOUBLE_LANES);
      store_precise (out + h * DOUBLE_LANES,
                     mul_add_doubles (value, newest, sum.half[h]) + ring[phase].half[h]);
      ring[phase].half[h] = value;
      sum.half[h] += value * inner;
    }
    if (++phase == summation.period) {
      sum_backwards (ring, summation.period, inner, end, summation.whole);
      sum = (Value){0};
      phase = 0;
    }
  }
  state[0] = sum;
}

static void
precise_sums (const BbSummation *summation, float *state, int position, int fed, const float *in,
              float *out, int count, int streams)
{
  const ptrdiff_t stride = (ptrdiff_t) streams * LANES;
  const int phase = bb_mod (position, summation->period);
  if (fed == 0)
    memset (state, 0, sizeof (Floats) * bb_summation_state (summation) * streams);
  Value *own = (Value *) state;
  for (ptrdiff_t plane = 0; plane < stride; plane += (ptrdiff_t) 2 * LANES)
    for (int pass = 0; pass < summation->passes; pass++, own += summation->period + 1)
      run_pass (*summation, own, phase, (pass == 0 ? in : out) + plane, out + plane, count, stride);
}

void
ADD_KERNELS (precise_sums) (BbKernels *kernels)
{
  kernels->precise_sums = precise_sums;
}
