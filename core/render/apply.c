/* The two ways in, bb_render and bb_apply: their checks, and images that share memory. */
#include "base/arena.h"
#include "input/mask.h"
#include "input/source.h"
#include "render/render.h"

static const BbRun plain_run;

static BbStatus
check_mask (const BbEffect *effect, const BbPlan *plan, const BbMask *mask, BbError *error)
{
  if (!effect->takes_mask || !bb_plan_takes_mask (plan))
    return BB_REFUSE (error, "%s takes no mask", effect->name);
  if (plan->grows)
    return BB_REFUSE (error, "grow cannot be used with a mask");
  if (mask->margin < 0 || mask->margin > BB_MAX_MASK_MARGIN)
    return BB_REFUSE (error, "the mask's margin must be from 0 to %d, not %d", BB_MAX_MASK_MARGIN,
                      mask->margin);
  return bb_source_check (mask->source, "the mask", error);
}

static BbStatus
plan_call (const BbEffect *effect, const void *settings, const BbSource *source, const BbRun *run,
           BbPlan *plan)
{
  BbError *error = run->error;
  if (bb_effect_plan (effect, settings, plan, error) != BB_OK ||
      bb_source_check (source, "the input", error) != BB_OK || !source ||
      (run->mask && check_mask (effect, plan, run->mask, error) != BB_OK) ||
      bb_effect_check_map (effect, settings, error) != BB_OK)
    return BB_ERROR_ARGUMENT;
  if (run->threads < 0)
    return BB_REFUSE (error, "threads must be 0 or more, not %d", run->threads);
  if (plan->grows && !source->alpha)
    return BB_REFUSE (error, "%s needs an input with alpha", effect->grows ? effect->name : "grow");
  /* Its time and memory go with the length of the circles, however little of them is inside. */
  if (plan->kind == BB_PLAN_SPIRAL &&
      bb_max (source->width, source->height) > BB_MAX_RADIAL_DIMENSION)
    return BB_REFUSE (error, "%s takes images of up to %d pixels a side, not %dx%d", effect->name,
                      BB_MAX_RADIAL_DIMENSION, source->width, source->height);
  return BB_OK;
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
  BbRect bounds = bb_plan_bounds (&plan, source->width, source->height);
  region = region ? region : &bounds;
  if (!bb_rect_contains (bounds, *region))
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

/* Whether writing straight to the output could spoil it. Maps, adapted masks and the summed-area
 * tables of samples beyond 8 bits take memory as they go, and so can fail midway; and the output
 * may overlap what is still to be read. */
static bool
must_render_aside (const BbEffect *effect, const BbCall *call)
{
  const BbMask *mask = call->run->mask;
  return bb_effect_reads_map (effect, call->plan.settings) ||
         (call->plan.kind == BB_PLAN_VARIABLE && call->source->sample != BB_U8) ||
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

  const BbRect image = {0, 0, in->width, in->height};
  const BbRect bounds = bb_plan_bounds (&plan, in->width, in->height);
  const BbRect region = out->width == bounds.width && out->height == bounds.height ? bounds : image;
  if (out->width != region.width || out->height != region.height)
    return BB_REFUSE (run->error, "the output must be %dx%d, not %dx%d", bounds.width,
                      bounds.height, out->width, out->height);

  const BbCall call = {.plan = plan,
                       .source = &source,
                       .region = region,
                       .image = out,
                       .in_place = memcmp (&region, &image, sizeof region) == 0 &&
                                   out->pixels == in->pixels && out->stride == in->stride,
                       .run = run};
  return must_render_aside (effect, &call) ? render_aside (call) : bb_render_call (&call);
}
