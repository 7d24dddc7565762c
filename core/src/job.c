#include "job.h"

#include "pool.h"
#include "source.h"
#include "system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Starting a thread costs about as much as blurring this many samples. */
#define SAMPLES_PER_THREAD 2e5

static BbStatus
init_format (BbJob *job, const BbSource *source)
{
  const BbCurve *curve = source->curve ? source->curve : bb_curve_srgb ();
  BbFormat *format = &job->format;
  format->channels = source->channels;
  format->alpha = source->alpha;
  format->colors = source->channels - source->alpha;
  format->sample = source->sample;
  format->pixel_bytes = bb_pixel_bytes (source->channels, source->sample);
  format->curved = job->plan.linear_light && curve != bb_curve_linear () && format->colors > 0;
  format->dither = job->plan.dither && source->sample != BB_F32;
  format->drift = 5e-7F + 4e-7F * (float) job->plan.passes;

  const BbColor *color = &job->plan.color;
  double alpha = source->alpha ? color->alpha : 1;
  for (int c = 0; c < format->colors; c++) {
    double value = color->channel[c];
    if (source->sample != BB_F32)
      value = fmax (0, fmin (value, 1));
    if (format->curved && !bb_curve_tables (curve, source->sample, c, &format->tables[c]))
      return BB_ERROR_MEMORY;
    job->color[c] =
        (float) (alpha * (format->curved ? bb_curve_to_linear (curve, value, c) : value));
  }
  if (source->alpha)
    job->color[format->colors] = (float) alpha;
  return BB_OK;
}

static int
useful_threads (const BbJob *job, int asked)
{
  double samples = ((double) job->region.width + job->box[BB_X].reach) *
                   ((double) job->region.height + job->box[BB_Y].reach) * job->format.channels;
  int most = (int) fmin (BB_MAX_THREADS, 1 + samples * job->plan.passes / SAMPLES_PER_THREAD);
  return most == 1 ? 1 : bb_min (most, asked > 0 ? asked : bb_core_count ());
}

BbStatus
bb_job_init (BbJob *job, const BbSource *source, int threads)
{
  const BbPlan *plan = &job->plan;
  const int first[] = {job->region.x, job->region.y};
  const int count[] = {job->region.width, job->region.height};
  job->length[BB_X] = source->width;
  job->length[BB_Y] = source->height;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    job->box[axis] = bb_box (plan->size[axis], plan->passes);
    bool zero_corners = plan->edge[BB_X] == BB_EDGE_COLOR && plan->edge[axis] == BB_EDGE_ZERO;
    if (plan->edge[axis] == BB_EDGE_SHRINK || zero_corners)
      job->inside[axis] = bb_box_weight_inside (job->arena, &job->box[axis], job->length[axis],
                                                first[axis], count[axis]);
  }
  const int needed = job->region.width + 2 * job->box[BB_X].reach + abs (plan->shift[BB_X]);
  job->row_columns = bb_source_image (source) ? source->width : bb_min (source->width, needed);
  if (job->arena->failed || init_format (job, source) != BB_OK)
    return BB_ERROR_MEMORY;
  job->threads = useful_threads (job, threads);
  return BB_OK;
}

static void
copy_slab (const BbJob *job, int task, int worker)
{
  (void) task;
  (void) worker;
  const BbSlab *slab = &job->slab;
  size_t offset = bb_rows_offset (&job->rows, job->region.x);
  for (int y = 0; y < slab->height; y++)
    memcpy (slab->pixels + y * slab->stride, bb_rows_at (&job->rows, slab->y + y) + offset,
            job->region.width * job->format.pixel_bytes);
}

BbStatus
bb_job_start (BbJob *job)
{
  const BbEngines *engines = bb_engines ();
  if (job->plan.unchanged)
    job->phases[0] = (BbPhase){copy_slab, 1};
  else if (job->plan.read_amounts)
    engines->start_tables (job);
  else if (!engines->start_fused (job))
    engines->start_blocks (job);
  job->threads = bb_min (job->threads, bb_max (job->phases[0].tasks, job->phases[1].tasks));
  return job->arena->failed ? BB_ERROR_MEMORY : BB_OK;
}
