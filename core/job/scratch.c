#include "job/scratch.h"

BbScratch *
bb_scratch_new (const BbJob *job, int elements)
{
  /* A transposition writes `lanes` vectors at a time, and other kernels overrun by two elements. */
  const int lanes = job->kernels.lanes, planes = bb_max (job->planes, job->image.codec.channels);
  const size_t floats = (size_t) ((elements + 2) * planes + lanes) * lanes;
  BbScratch *scratch = bb_arena_alloc (job->arena, job->threads, sizeof *scratch);
  for (int i = 0; scratch && i < job->threads; i++) {
    float *memory = bb_arena_zeros (job->arena, 7 * floats, sizeof (float));
    if (!memory)
      return NULL;
    scratch[i] = (BbScratch){.columns = memory,
                             .rows = memory + floats,
                             .words = (uint32_t *) (memory + 2 * floats),
                             .source = memory + 3 * floats,
                             .mask = memory + 4 * floats,
                             .result = memory + 5 * floats,
                             .kept = (uint16_t *) (memory + 6 * floats)};
  }
  return scratch;
}
