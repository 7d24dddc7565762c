#include "engines/engine.h"

static bool
changes_nothing (const BbJob *job)
{
  return job->plan.unchanged;
}

static void
copy_slab (const BbJob *job, int task, int worker)
{
  (void) task;
  (void) worker;
  const BbRows *rows = &job->image.rows;
  for (int y = job->slab.y; y < bb_slab_end (job); y++)
    memcpy (bb_slab_pixel (job, job->region.x, y), bb_rows_pixel (rows, job->region.x, y),
            job->region.width * rows->pixel_bytes);
}

static void
start_copy (BbJob *job)
{
  job->phases[0] = (BbPhase){copy_slab, 1};
}

static const BbEngine copy_engine = {"copy", changes_nothing, start_copy};

const BbEngine *
bb_engine_for (const BbJob *job)
{
  static const BbEngine *const special[] = {&copy_engine, &bb_variable_engine, &bb_slanted_engine,
                                            &bb_buffered_engine};
  for (int i = 0; i < BB_COUNT (special); i++)
    if (special[i]->takes (job))
      return special[i];
  return &bb_streamed_engine;
}

static int
cut_at (const BbJob *job, int index, int count)
{
  const int64_t steps = bb_div_up (job->region.width, BB_STRIP_STEP);
  return job->region.x + bb_min ((int) (steps * index / count) * BB_STRIP_STEP, job->region.width);
}

BbRange
bb_strip_at (const BbJob *job, int index, int count)
{
  return (BbRange){cut_at (job, index, count), cut_at (job, index + 1, count)};
}
