/* The two ways in, bb_render and bb_apply: their checks, and images that share memory. */
#include "base/arena.h"
#include "render/mask.h"
#include "render/render.h"
#include "render/source.h"

static const BbRun plain_run;

static BbStatus
plan_call (const BbEffect *effect, const void *settings, const BbSource *source, const BbRun *run,
           BbPlan *plan)
{
  BbError *error = run->error;
  if (bb_effect_plan (effect, settings, plan, error) != BB_OK ||
      bb_source_check (source, "the input", error) != BB_OK || !source)
    return BB_ERROR_ARGUMENT;
  if (run->threads < 0)
    return BB_REFUSE (error, "threads must be 0 or more, not %d", run->threads);
  if (effect->grows && !source->alpha)
    return BB_REFUSE (error, "%s needs an input with alpha", effect->name);
  if (run->mask && !effect->takes_mask)
    return BB_REFUSE (error, "%s takes no mask", effect->name);
  if (run->mask && bb_source_check (run->mask->source, "the mask", error) != BB_OK)
    return BB_ERROR_ARGUMENT;
  const BbParam *param;
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (param->type == BB_PARAM_MAP &&
        bb_source_check (bb_param_get_map (param, settings), "the map", error) != BB_OK)
      return BB_ERROR_ARGUMENT;
  return BB_OK;
}

static bool
lies_within (int64_t first, int64_t count, int64_t outer_first, int64_t outer_count)
{
  return count > 0 && first >= outer_first && first + count <= outer_first + outer_count;
}

BbStatus
bb_render (const BbEffect *effect, const void *settings, const BbSource *source,
           const BbRect *region, const BbSink *sink, const BbRun *run)
{
  BbPlan plan;
  run = run ? run : &plain_run;
  if (plan_call (effect, settings, source, run, &plan) != BB_OK)
    return BB_ERROR_ARGUMENT;
  if (!sink || !sink->write)
    return BB_REFUSE (run->error, "the sink is missing or has no write function");
  BbRect bounds = bb_plan_bounds (effect, &plan, source->width, source->height);
  region = region ? region : &bounds;
  if (!lies_within (region->x, region->width, bounds.x, bounds.width) ||
      !lies_within (region->y, region->height, bounds.y, bounds.height))
    return BB_REFUSE (run->error,
                      "the region must have pixels and lie within %dx%d at %d,%d, but is %dx%d at "
                      "%d,%d",
                      bounds.width, bounds.height, bounds.x, bounds.y, region->width,
                      region->height, region->x, region->y);
  return bb_render_call (
      &(BbCall){.plan = plan, .source = source, .region = *region, .sink = sink, .run = run});
}

static size_t
row_bytes (const BbImage *image)
{
  return image->width * bb_pixel_bytes (image->channels, image->sample);
}

static bool
starts_before_end (const BbImage *a, const BbImage *b)
{
  ptrdiff_t a_last = (a->height - 1) * a->stride, b_last = (b->height - 1) * b->stride;
  return (uintptr_t) a->pixels + (a_last < 0 ? a_last : 0) <
         (uintptr_t) b->pixels + (b_last > 0 ? b_last : 0) + row_bytes (b);
}

static bool
share_memory (const BbImage *a, const BbImage *b)
{
  return a && starts_before_end (a, b) && starts_before_end (b, a);
}

/* Sizes for each pixel and adapted masks take memory as they go, and so can fail midway. */
static bool
must_render_aside (const BbCall *call)
{
  const BbMask *mask = call->run->mask;
  return call->plan.read_amounts ||
         (!call->in_place && share_memory (bb_source_image (call->source), call->image)) ||
         (mask && (bb_mask_needs_adapting (mask, call->source) ||
                   share_memory (bb_source_image (mask->source), call->image)));
}

/* Computes the whole result aside, and touches the output only once that has succeeded. */
static BbStatus
render_aside (BbCall call)
{
  BbArena arena = {.failed = false};
  const BbImage *out = call.image;
  BbImage aside = *out;
  aside.stride = (ptrdiff_t) row_bytes (out);
  aside.pixels = bb_arena_alloc (&arena, out->height, aside.stride);
  if (!aside.pixels)
    return bb_fail (call.run->error, BB_ERROR_MEMORY);
  call.image = &aside;
  call.in_place = false;
  BbStatus status = bb_render_call (&call);
  if (status == BB_OK)
    bb_copy_rows (out->pixels, out->stride, aside.pixels, aside.stride, aside.stride, out->height);
  bb_arena_free (&arena);
  return status;
}

BbStatus
bb_apply (const BbEffect *effect, const void *settings, const BbImage *in, const BbImage *out,
          const BbRun *run)
{
  BbPlan plan;
  BbSource source;
  run = run ? run : &plain_run;
  if (in)
    bb_source_from_image (&source, in);
  if (plan_call (effect, settings, in ? &source : NULL, run, &plan) != BB_OK || !in ||
      bb_image_check (out, "the output", run->error) != BB_OK)
    return BB_ERROR_ARGUMENT;
  if (out->channels != in->channels || out->sample != in->sample || out->alpha != in->alpha ||
      (in->alpha && !out->premultiplied != !in->premultiplied))
    return BB_REFUSE (run->error, "the output must have the input's channels, sample and alpha");

  BbRect region = {0, 0, in->width, in->height};
  bool same_size = out->width == in->width && out->height == in->height;
  if (!same_size)
    region = bb_plan_bounds (effect, &plan, in->width, in->height);
  if (out->width != region.width || out->height != region.height)
    return BB_REFUSE (run->error, "the output must be %dx%d, not %dx%d", region.width,
                      region.height, out->width, out->height);

  const BbCall call = {.plan = plan,
                       .source = &source,
                       .region = region,
                       .image = out,
                       .in_place =
                           same_size && out->pixels == in->pixels && out->stride == in->stride,
                       .run = run};
  return must_render_aside (&call) ? render_aside (call) : bb_render_call (&call);
}
