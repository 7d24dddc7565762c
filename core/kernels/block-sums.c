/* Box passes over any floats, without subtraction.
 *
 * The axis is cut into blocks one period long, fixed to the image's coordinates. A window is then a
 * suffix of one block plus a prefix of the next:
 *
 *   | a b c d e | f g h i j |        window d…h = (d + e) + (f + g + h)
 *
 * So a NaN or a huge value counts only in the windows that hold it, and a sum has the same terms in
 * the same order wherever the slide began.
 *
 * The prefix sum is kept in a register. Slots of the ring buffer before the phase hold the inputs
 * of this block, and the others hold the suffix sums of the block before. */
#include "kernels/streams.h"

/* A compensated sum has two parts. Terms are added to the small one, which is folded into the large
 * one after this many, and keeps what that addition rounded away (Kahan's method). The error then
 * stays near one rounding, however long the block is. */
enum { TERMS_PER_FOLD = 16 };

typedef struct {
  Floats small[MOST_PASSES_AT_ONCE * 4], large[4];
} Sums;

typedef struct {
  Floats inner, end;
  bool whole, compensated;
  int width; /* the sums in the batch: passes × streams */
} Taps;

INLINE void
fold (Sums *sums, Taps taps)
{
  UNROLL
  for (int i = 0; i < taps.width; i++) {
    const Floats total = sums->large[i] + sums->small[i];
    const Floats lost = sums->small[i] - (total - sums->large[i]);
    sums->small[i] = keep_where (is_finite (total), lost);
    sums->large[i] = total;
  }
}

INLINE void
clear (Sums *sums, Taps taps)
{
  UNROLL
  for (int i = 0; i < taps.width; i++) {
    sums->small[i] = splat (0);
    if (taps.compensated)
      sums->large[i] = splat (0);
  }
}

/* Replaces each input of a finished block by the weighted suffix sum that the window needs one
 * period later, when that input leaves it or is its end tap. */
INLINE void
sum_backwards (Floats *ring, int period, Taps taps)
{
  Sums sums;
  clear (&sums, taps);
  Floats *value = ring + (ptrdiff_t) period * taps.width;
  for (int left = period, run; left > 0; left -= run) {
    run = taps.compensated ? bb_min (left, TERMS_PER_FOLD) : left;
    for (int step = 0; step < run; step++) {
      value -= taps.width;
      UNROLL
      for (int i = 0; i < taps.width; i++) {
        const Floats own = value[i];
        const Floats share = taps.whole ? sums.small[i] : mul_add (own, taps.end, sums.small[i]);
        value[i] = taps.compensated ? share + sums.large[i] : share;
        sums.small[i] = mul_add (own, taps.inner, sums.small[i]);
      }
    }
    if (taps.compensated)
      fold (&sums, taps);
  }
}

INLINE void
run_passes (const BbSummation *summation, Batch batch, bool whole, bool compensated, int passes,
            int streams)
{
  const Taps taps = {splat (summation->inner_weight), splat (summation->end_weight), whole,
                     compensated, passes * streams};
  const int period = summation->period;
  const ptrdiff_t ahead = prefetch_distance (summation, batch, taps.width);
  Sums sums;
  UNROLL
  for (int i = 0; i < taps.width; i++) {
    sums.small[i] = batch.sums[i];
    if (compensated)
      sums.large[i] = batch.sums[taps.width + i];
  }
  for (int left = batch.count, phase = batch.phase; left > 0;) {
    const int stop = compensated ? bb_min (period, (phase | (TERMS_PER_FOLD - 1)) + 1) : period;
    const int run = bb_min (left, stop - phase);
    Floats *ring = batch.ring + (ptrdiff_t) phase * taps.width;
    for (int step = 0; step < run; step++, ring += taps.width) {
      prefetch_slot (ring, ahead, taps.width);
      UNROLL
      for (int stream = 0; stream < streams; stream++) {
        Floats value = batch.in[stream];
        UNROLL
        for (int i = stream; i < taps.width; i += streams) {
          const Floats behind = compensated ? ring[i] + sums.large[i] : ring[i];
          const Floats with_own = mul_add (value, taps.inner, sums.small[i]);
          ring[i] = value;
          value = (whole ? with_own : mul_add (value, taps.end, sums.small[i])) + behind;
          sums.small[i] = with_own;
        }
        batch.out[stream] = value;
      }
      batch.in += batch.stride;
      batch.out += batch.stride;
    }
    left -= run;
    phase += run;
    if (phase == period) {
      sum_backwards (batch.ring, period, taps);
      clear (&sums, taps);
      phase = 0;
    } else if (compensated && phase == stop) {
      fold (&sums, taps);
    }
  }
  UNROLL
  for (int i = 0; i < taps.width; i++) {
    batch.sums[i] = sums.small[i];
    if (compensated)
      batch.sums[taps.width + i] = sums.large[i];
  }
}

INLINE void
run_batch (const BbSummation *summation, Batch batch, int passes, int streams)
{
  if (batch.fresh)
    memset (batch.sums, 0, sizeof (Floats) * (summation->period + 2) * passes * streams);
  if (summation->compensated && summation->whole)
    WITH_COUNT (streams, run_passes, summation, batch, true, true, 1);
  else if (summation->compensated)
    WITH_COUNT (streams, run_passes, summation, batch, false, true, 1);
  else if (summation->whole)
    WITH_BATCH (passes, streams, run_passes, summation, batch, true, false);
  else
    WITH_BATCH (passes, streams, run_passes, summation, batch, false, false);
}

static void
block_sums (const BbSummation *summation, float *state, int position, int fed, const float *in,
            float *out, int count, int streams)
{
  run_batches (summation, state, position, fed, in, out, count, streams,
               summation->compensated ? 1 : MOST_PASSES_AT_ONCE, run_batch);
}

void
ADD_KERNELS (block_sums) (BbKernels *kernels)
{
  kernels->block_sums = block_sums;
}
