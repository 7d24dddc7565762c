/* The block sums of block-sums.c in double precision, for planes that will be subtracted from one
 * another. A stream here is a pair of vectors, as simd/doubles.h stores it. */
#include "kernels/table.h"
#include "simd/doubles.h"

/* One pass over one stream. `state` is the sum of the current block so far, and then the ring. */
INLINE void
run_pass (const BbSummation *summation, Precise *state, int phase, const Floats *in, Floats *out,
          int count, ptrdiff_t stride)
{
  const double inner = summation->inner_weight, end = summation->end_weight;
  /* The weight of a window's newest value, and of the value one period before that. */
  const double newest = summation->whole ? inner : end;
  Precise sum = state[0], *ring = state + 1;
  for (int step = 0; step < count; step++, in += stride, out += stride) {
    const Precise value = LOAD_PRECISE (in), window = sum + value * newest + ring[phase];
    store_precise (out, &window);
    ring[phase] = value;
    sum += value * inner;
    if (++phase < summation->period)
      continue;
    sum = (Precise){0};
    while (phase-- > 0) {
      const Precise own = ring[phase];
      ring[phase] = summation->whole ? sum : sum + own * end;
      sum += own * inner;
    }
    sum = (Precise){0};
    phase = 0;
  }
  state[0] = sum;
}

static void
precise_sums (const BbSummation *summation, float *state, int position, int fed, const float *in,
              float *out, int count, int streams)
{
  if (fed == 0)
    memset (state, 0, sizeof (Floats) * bb_summation_state (summation) * streams);
  Precise *own = (Precise *) state;
  for (int stream = 0; stream < streams; stream += 2)
    for (int pass = 0; pass < summation->passes; pass++, own += summation->period + 1)
      run_pass (summation, own, bb_mod (position, summation->period),
                (const Floats *) (pass == 0 ? in : out) + stream, (Floats *) out + stream, count,
                streams);
}

void
ADD_KERNELS (precise_sums) (BbKernels *kernels)
{
  kernels->precise_sums = precise_sums;
}
