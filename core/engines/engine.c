#include "engines/engine.h"

static void
copy_slab (const BbJob *job, int task, int worker)
{
  (void) task;
  (void) worker;
  const BbRowWindow *rows = &job->image.rows;
  for (int y = job->slab.y; y < bb_slab_end (job); y++)
    memcpy (bb_slab_pixel (job, job->region.x, y), bb_window_pixel (rows, job->region.x, y),
            job->region.width * rows->pixel_bytes);
}

static void
start_copy (BbJob *job)
{
  job->phases[0] = (BbPhase){copy_slab, 1};
}

static const BbEngine copy_engine = {"copy", 1U << BB_PLAN_COPY, NULL, start_copy};

const BbEngine *
bb_engine_for (const BbJob *job)
{
  /* The fastest come first. For every kind, the last one takes any job. */
  static const BbEngine *const engines[] = {
      &copy_engine,      &bb_variable_engine, &bb_slanted_engine, &bb_pipeline_engine,
      &bb_spiral_engine, &bb_short_engine,    &bb_bytes_engine,   &bb_one_pass_engine,
      &bb_coarse_engine, &bb_buffered_engine, &bb_streamed_engine};
  const BbEngine *const *engine = engines;
  while (!((*engine)->kinds >> job->plan.kind & 1) || ((*engine)->takes && !(*engine)->takes (job)))
    engine++;
  return *engine;
}

bool
bb_job_sums_bytes (const BbJob *job)
{
  const BbCodec *codec = &job->image.codec;
  return codec->sample == BB_U8 && codec->decoding == BB_TRANSFER_NONE &&
         codec->alpha == BB_ALPHA_NONE && !codec->dither && bb_job_is_plain (job);
}

bool
bb_edges_are_pixels (const BbJob *job)
{
  for (int axis = BB_X; axis <= BB_Y; axis++)
    if (job->image.edge[axis] == BB_EDGE_SHRINK || job->image.edge[axis] == BB_EDGE_COLOR)
      return false;
  return true;
}
