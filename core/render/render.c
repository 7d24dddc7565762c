#include "render/render.h"

#include "base/pool.h"
#include "engines/engine.h"
#include "input/mask.h"
#include "input/source.h"

typedef struct {
  BbJob job;
  BbArena arena;
  BbPool pool;
  const BbPhase *phase;
  const BbCall *call;
  uint8_t *buffers[2]; /* for the sink: one is filled while the other is written */
  ptrdiff_t buffer_stride;
  int rows_ahead; /* how far below a result row its source reaches */
  double progress;
  BbMaskReader mask;
  BbSource amounts;
  BbStatus amounts_status;
} Render;

static BbStatus
report (Render *render, double progress)
{
  const BbRun *run = render->call->run;
  render->progress = progress;
  return !run->progress || run->progress (run->user, progress) ? BB_OK : BB_CANCELLED;
}

static bool
read_amounts (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  Render *render = user;
  const BbJob *job = &render->job;
  render->amounts_status =
      bb_plan_amounts (&job->plan) (job->plan.settings, job->length[BB_X], job->length[BB_Y], rect,
                                    pixels, stride / (int) sizeof (float));
  return render->amounts_status == BB_OK;
}

/* Reads what the result rows above `end` need. */
static BbStatus
read_for (Render *render, int end)
{
  BbJob *job = &render->job;
  BbStatus status = BB_OK;
  while (status == BB_OK && bb_window_lacking (&job->image.rows, end + render->rows_ahead))
    if ((status = bb_window_read (&job->image.rows)) == BB_OK)
      status = report (render, render->progress);
  while (status == BB_OK && bb_window_lacking (&job->mask.rows, end + render->rows_ahead))
    if (bb_window_read (&job->mask.rows) != BB_OK)
      status = render->mask.failure;
  while (status == BB_OK && bb_window_lacking (&job->amounts, end + render->rows_ahead))
    if (bb_window_read (&job->amounts) != BB_OK)
      status = render->amounts_status;
  return status;
}

static BbStatus
write_slab (const Render *render, const BbSlab *slab)
{
  const BbSink *sink = render->call->sink;
  BbRect rect = {render->job.region.x, slab->y, render->job.region.width, slab->height};
  if (!sink || slab->height == 0 || sink->write (sink->user, &rect, slab->pixels, slab->stride))
    return BB_OK;
  return BB_ERROR_SINK;
}

static BbStatus
open_rows (Render *render, int slab_rows_in_use, int granule)
{
  BbJob *job = &render->job;
  const BbSource *source = render->call->source;
  const BbRange *needed = job->needed;
  render->rows_ahead = needed[BB_Y].end - (job->region.y + job->region.height);
  /* The window holds the slabs in use and the halo above and below them. The engine that takes
   * differences also needs the row that has just left each pass's box. */
  const int window = bb_round_up (job->region.y - needed[BB_Y].first + BB_MOST_DIFFERENCES +
                                      slab_rows_in_use + render->rows_ahead,
                                  granule);
  BbStatus status = bb_window_open (&job->image.rows, job->arena, source, render->call->in_place,
                                    job->image.edge, needed, window, granule);
  if (status == BB_OK && job->masked) {
    status = bb_window_open (&job->mask.rows, job->arena, render->mask.source, false,
                             job->mask.edge, needed, window, granule);
    status = status == BB_ERROR_SOURCE ? render->mask.failure : status;
  }
  if (status != BB_OK || !bb_plan_amounts (&job->plan))
    return status;
  render->amounts = (BbSource){.width = source->width,
                               .height = source->height,
                               .channels = 1,
                               .sample = BB_F32,
                               .read = read_amounts,
                               .user = render};
  return bb_window_open (&job->amounts, job->arena, &render->amounts, false,
                         (BbEdge[]){BB_EDGE_CLAMP, BB_EDGE_CLAMP}, needed, window, granule);
}

static void
open_mask (BbMaskReader *reader, const BbCall *call)
{
  const BbBoxPlan box = bb_plan_box (&call->plan);
  const bool shrinks = box.edge[BB_X] == BB_EDGE_SHRINK || box.edge[BB_Y] == BB_EDGE_SHRINK;
  /* A slanted line's weight inside the image is not a product of one for each axis. A white mask
   * makes the engine blur that weight along with the pixels. */
  if (call->run->mask && call->plan.kind != BB_PLAN_COPY)
    bb_mask_open (reader, call->run->mask, call->source, box.edge);
  else if (call->plan.kind == BB_PLAN_SLANTED && shrinks)
    bb_mask_open_white (reader, call->source);
}

static BbStatus
open_job (Render *render)
{
  BbJob *job = &render->job;
  const BbCall *call = render->call;
  open_mask (&render->mask, call);
  const BbSource *mask = render->mask.source;
  job->masking = render->mask.masking;
  if (!bb_job_init (job, call->source, mask, call->run->threads))
    return BB_ERROR_MEMORY;

  /* Slabs and reads are multiples of a granule: the 128 rows of a GIMP tile, or fewer where rows
   * are very long. When nothing is copied, a slab needs no memory and can be tall, which saves the
   * engines from reloading their sums into the cache. */
  const size_t row_bytes = job->region.width * job->pixel_bytes;
  const int granule = row_bytes > 1 << 18 ? 32 : 128;
  const int copied_granules = row_bytes < 4096 ? 16 : row_bytes < 16384 ? 2 : 1;
  job->copies_rows = !call->image || call->in_place || !bb_source_image (call->source) ||
                     (mask && !bb_source_image (mask)) || bb_plan_amounts (&job->plan);
  job->slab_rows = granule * (job->copies_rows ? copied_granules : 64);
  bb_engine_for (job)->start (job);
  job->threads = bb_min (job->threads, bb_max (job->phases[0].tasks, job->phases[1].tasks));

  const int slab_rows = bb_min (job->slab_rows, job->region.height);
  const int slabs_in_use = job->threads > 1 && slab_rows < job->region.height ? 2 : 1;
  render->buffer_stride = bb_spread_stride (row_bytes);
  for (int i = 0; call->sink && i < 2; i++)
    render->buffers[i] = i < slabs_in_use
                             ? bb_arena_alloc (job->arena, slab_rows, render->buffer_stride)
                             : render->buffers[0];
  if (job->arena->failed)
    return BB_ERROR_MEMORY;
  return open_rows (render, slabs_in_use * slab_rows, granule);
}

/* The slab that starts at `y`; it has no rows past the region's end. */
static BbSlab
slab_at (const Render *render, int y, int number)
{
  const BbJob *job = &render->job;
  const BbImage *image = render->call->image;
  int height = bb_min (job->slab_rows, job->region.y + job->region.height - y);
  if (!image || height == 0)
    return (BbSlab){y, height, render->buffers[number % 2], render->buffer_stride};
  return (BbSlab){y, height, (uint8_t *) image->pixels + (y - job->region.y) * image->stride,
                  image->stride};
}

static void
run_task (void *context, int task, int worker)
{
  const Render *render = context;
  render->phase->run (&render->job, task, worker);
}

static void
post_phase (Render *render, int phase)
{
  render->phase = &render->job.phases[phase];
  bb_pool_post (&render->pool, run_task, render, render->phase->tasks);
}

/* Works on the posted phase until it is done, unless `status` or a later one says to stop. */
static BbStatus
finish_phase (Render *render, int phase, BbStatus status)
{
  const BbJob *job = &render->job;
  double phases = job->phases[1].tasks > 0 ? 2 : 1;
  int task;
  while (status == BB_OK && (task = bb_pool_help (&render->pool)) >= 0) {
    double of_slab = (phase + (double) task / render->phase->tasks) / phases;
    status = report (render, (job->slab.y - job->region.y + of_slab * job->slab.height) /
                                 job->region.height);
  }
  bb_pool_wait (&render->pool);
  return status == BB_OK && job->arena->failed ? BB_ERROR_MEMORY : status;
}

/* While the helpers compute a slab, the caller writes the one before and reads for the one after,
 * and then joins them. */
static BbStatus
run_slabs (Render *render)
{
  BbJob *job = &render->job;
  BbSlab unwritten = {.height = 0};
  BbStatus status = BB_OK;
  job->slab = slab_at (render, job->region.y, 0);
  for (int number = 1; status == BB_OK && job->slab.height > 0; number++) {
    BbSlab next = slab_at (render, job->slab.y + job->slab.height, number);
    /* With a slow source or sink the helpers take every task, and finish_phase reports nothing. */
    status = report (render, (double) (job->slab.y - job->region.y) / job->region.height);
    if (status != BB_OK || (status = read_for (render, next.y)) != BB_OK)
      return status;
    post_phase (render, 0);
    status = write_slab (render, &unwritten);
    if (status == BB_OK && job->threads > 1)
      status = read_for (render, next.y + next.height);
    status = finish_phase (render, 0, status);
    if (status == BB_OK && job->phases[1].tasks > 0) {
      post_phase (render, 1);
      status = finish_phase (render, 1, status);
    }
    unwritten = job->slab;
    job->slab = next;
  }
  if (status == BB_OK)
    status = write_slab (render, &unwritten);
  if (status == BB_OK)
    report (render, 1); /* too late to cancel */
  return status;
}

BbStatus
bb_render_call (const BbCall *call)
{
  Render render = {.job = {.plan = call->plan, .region = call->region}, .call = call};
  render.job.arena = &render.arena;
  BbStatus status = open_job (&render);
  if (status == BB_OK) {
    bb_pool_open (&render.pool, render.job.threads);
    status = run_slabs (&render);
    bb_pool_close (&render.pool);
  }
  bb_arena_free (&render.arena);
  return status == BB_OK ? BB_OK : bb_fail (call->run->error, status);
}
