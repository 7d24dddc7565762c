/* Box passes that add the value that enters the window and subtract the one that leaves it.
 *
 * Values are fixed-point numbers: see BB_BIAS. The sums are of their bits, as wrapping integers, so
 * a value leaves a sum exactly as it entered it, and the two biases cancel. Turning a sum into a
 * mean, with the bias added, rounds it to a unit. Between whole passes of one batch, a shift stands
 * in for that division. */
#include "kernels/streams.h"

INLINE void
run_passes (const BbSummation *summation, Batch batch, bool whole, int passes, int streams)
{
  const ptrdiff_t width = (ptrdiff_t) passes * streams;
  const Floats inner_weight = splat (summation->inner_weight),
               end_weight = splat (summation->end_weight);
  /* The bias of a mean. The two end taps of a fractional box are added as floats, so their own
   * biases already supply 2 × end_weight of it. */
  const Floats base = splat (BB_BIAS * (whole ? 1 : 1 - 2 * summation->end_weight));
  const uint32_t shifts[] = {summation->shifts[0], summation->shifts[1]};
  const Floats last_weight = splat (summation->weights_after_shifts[passes - 1]);
  const ptrdiff_t ahead = prefetch_distance (summation, batch, width);
  Words sums[MOST_PASSES_AT_ONCE * 4];
  UNROLL
  for (int i = 0; i < width; i++)
    sums[i] = (Words) batch.sums[i];

  for (int left = batch.count, phase = batch.phase; left > 0; phase = 0) {
    const int run = bb_min (left, summation->period - phase);
    Floats *ring = batch.ring + phase * width;
    for (const Floats *end = ring + run * width; ring < end; ring += width) {
      prefetch_slot (ring, ahead, width);
      UNROLL
      for (int stream = 0; stream < streams; stream++) {
        Floats value = batch.in[stream];
        UNROLL
        for (int i = stream; i < width; i += streams) {
          const Floats entering = value, leaving = ring[i];
          ring[i] = entering;
          if (whole) {
            sums[i] += (Words) entering - (Words) leaving;
            value = i + streams < width ? (Floats) shift_right (sums[i], shifts[i / streams])
                                        : mul_add (to_floats ((Ints) sums[i]), last_weight, base);
          } else {
            const Words inner = sums[i] - (Words) leaving;
            sums[i] = inner + (Words) entering;
            /* `entering` comes from the pass before, so it is used last, to keep the chain of
             * dependent instructions short. */
            value = mul_add (entering + leaving, end_weight,
                             mul_add (to_floats ((Ints) inner), inner_weight, base));
          }
        }
        batch.out[stream] = value;
      }
      batch.in += batch.stride;
      batch.out += batch.stride;
    }
    left -= run;
  }
  UNROLL
  for (int i = 0; i < width; i++)
    batch.sums[i] = (Floats) sums[i];
}

/* Initialises the state as if only black had been fed. */
static void
start_empty (const BbSummation *summation, Batch batch, int passes, int streams)
{
  const ptrdiff_t width = (ptrdiff_t) passes * streams;
  const Floats bias = splat (BB_BIAS);
  for (int i = 0; i < width; i++) {
    /* A fractional box's sum starts with one bias, which cancels that of `leaving` when the inner
     * taps are taken from it. A sum that is to be shifted starts with the half that rounds it, and
     * the pass after it gets plain integers, without a bias. */
    const int pass = i / streams;
    const uint32_t half = pass < passes - 1 ? 1U << summation->shifts[pass] >> 1 : 0;
    batch.sums[i] = summation->whole ? (Floats) ((Words){0} + half) : bias;
    batch.ring[i] = summation->whole && pass > 0 ? splat (0) : bias;
  }
  for (ptrdiff_t i = width; i < summation->period * width; i++)
    batch.ring[i] = batch.ring[i - width];
}

INLINE void
run_batch (const BbSummation *summation, Batch batch, int passes, int streams)
{
  if (batch.fresh)
    start_empty (summation, batch, passes, streams);
  if (summation->whole)
    WITH_BATCH (passes, streams, run_passes, summation, batch, true);
  else
    WITH_BATCH (passes, streams, run_passes, summation, batch, false);
}

static void
running_sums (const BbSummation *summation, float *state, int position, int fed, const float *in,
              float *out, int count, int streams)
{
  run_batches (summation, state, position, fed, in, out, count, streams, MOST_PASSES_AT_ONCE,
               run_batch);
}

void
ADD_KERNELS (running_sums) (BbKernels *kernels)
{
  kernels->running_sums = running_sums;
}
