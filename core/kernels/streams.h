/* What both kinds of sums share: cutting the work into batches whose sums fit the registers. */
#ifndef BB_STREAMS_H
#define BB_STREAMS_H

#include "kernels/table.h"

enum { MOST_PASSES_AT_ONCE = 3, MOST_SUMS = LANES == 16 ? 12 : 9 };

/* Some neighbouring streams on their way through some passes. */
typedef struct {
  Floats *sums; /* two for each pass and stream */
  Floats *ring; /* the last period of inputs, each for all passes and streams */
  const Floats *in;
  Floats *out;
  ptrdiff_t stride; /* from a step to the next */
  int phase, count;
  bool fresh;
} Batch;

typedef void RunBatch (const BbSummation *summation, Batch batch, int passes, int streams);

/* The work of a BbSumPasses. */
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
    /* A pass rests until the one before it has valid results. */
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
