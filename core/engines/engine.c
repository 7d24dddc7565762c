#include "engines/engine.h"

#include "stages/finish.h"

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
  static const BbEngine *const special[] = {
      &copy_engine,     &bb_variable_engine, &bb_slanted_engine, &bb_short_engine,
      &bb_bytes_engine, &bb_one_pass_engine, &bb_coarse_engine,  &bb_buffered_engine};
  for (int i = 0; i < BB_COUNT (special); i++)
    if (special[i]->takes (job))
      return special[i];
  return &bb_streamed_engine;
}

bool
bb_job_sums_bytes (const BbJob *job)
{
  const BbCodec *codec = &job->image.codec;
  return codec->sample == BB_U8 && codec->decoding == BB_TRANSFER_NONE &&
         codec->alpha == BB_ALPHA_NONE && !codec->dither && !bb_finish_needs_source (job);
}

bool
bb_edges_are_pixels (const BbJob *job)
{
  for (int axis = BB_X; axis <= BB_Y; axis++)
    if (job->plan.edge[axis] == BB_EDGE_SHRINK || job->plan.edge[axis] == BB_EDGE_COLOR)
      return false;
  return true;
}
