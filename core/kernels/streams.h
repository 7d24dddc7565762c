/* What running sums and block sums share. They cut the work into batches of a few streams and
 * passes, whose sums fit the registers. The state holds one batch after another:
 *
 *   sums   2 × passes × streams vectors
 *   ring   period × passes × streams vectors, with the input of step i in slot i mod period */
#ifndef BB_STREAMS_H
#define BB_STREAMS_H

#include "kernels/table.h"

enum { MOST_PASSES_AT_ONCE = 3, MOST_SUMS = LANES == 16 ? 12 : 9 };

typedef struct {
  Floats *sums, *ring;
  const Floats *in;
  Floats *out;
  ptrdiff_t stride; /* the vectors of `in` and `out` from one step to the next */
  int phase;        /* the first step's slot in the ring buffer */
  int count;        /* of steps */
  bool fresh;       /* the state is to be initialised */
} Batch;

/* How many vectors beyond its current slot a batch of `width` sums should prefetch. A slide down
 * takes only a band of steps, and then turns to the next batch, whose ring buffer follows this one.
 * A longer slide goes on in its own. */
INLINE ptrdiff_t
prefetch_distance (const BbSummation *summation, Batch batch, ptrdiff_t width)
{
  return batch.count <= LANES ? (summation->period + 2) * width : 4 * width;
}

/* The ring buffers of a strip outgrow the first-level cache, and are used in pieces too short for
 * the processor to foresee. The address may lie outside any object. */
INLINE void
prefetch_slot (const Floats *slot, ptrdiff_t distance, ptrdiff_t width)
{
  UNROLL
  for (ptrdiff_t at = 0; at < width * VECTOR_BYTES; at += 64)
    __builtin_prefetch ((const void *) ((uintptr_t) slot + distance * VECTOR_BYTES + at));
}

typedef void RunBatch (const BbSummation *summation, Batch batch, int passes, int streams);

/* Does the work of a BbSumPasses by calling `run` for each batch. */
INLINE void
run_batches (const BbSummation *summation, float *state, int position, int fed, const float *in,
             float *out, int count, int streams, int passes_at_once, RunBatch *run)
{
  Batch batch = {.sums = (Floats *) state,
                 .stride = streams,
                 .phase = bb_mod (position, summation->period),
                 .count = count};
  const int taps_apart = summation->period - summation->whole;
  for (int pass = 0; pass < summation->passes; pass += passes_at_once, in = out) {
    /* A pass is skipped until the passes before it give valid results. */
    if (fed + count <= pass * taps_apart)
      return;
    batch.fresh = fed <= pass * taps_apart;
    const int passes = bb_min (passes_at_once, summation->passes - pass);
    const int most = passes * 4 <= MOST_SUMS ? 4 : 3;
    for (int first = 0, width; first < streams; first += width) {
      const int left = streams - first;
      width = left <= most ? left : left < 2 * most ? (left + 1) / 2 : most;
      batch.ring = batch.sums + (ptrdiff_t) 2 * passes * width;
      batch.in = (const Floats *) in + first;
      batch.out = (Floats *) out + first;
      run (summation, batch, passes, width);
      batch.sums = batch.ring + (ptrdiff_t) summation->period * passes * width;
    }
  }
}

/* Calls FUNCTION with the given arguments, then the passes and streams as constants. */
#define WITH_BATCH(passes, streams, FUNCTION, ...)                                                 \
  ((passes) == 1   ? WITH_COUNT (streams, FUNCTION, __VA_ARGS__, 1)                                \
   : (passes) == 2 ? WITH_COUNT (streams, FUNCTION, __VA_ARGS__, 2)                                \
                   : WITH_COUNT (streams, FUNCTION, __VA_ARGS__, MOST_PASSES_AT_ONCE))

#endif
