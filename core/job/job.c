#include "job/job.h"

#include "base/pool.h"
#include "base/system.h"
#include "job/sums.h"

#include <math.h>

double bb_samples_per_thread = 5e6;

static bool
init_image (BbJob *job, const BbSource *source, const BbBoxPlan *box)
{
  const BbCurve *curve = source->curve ? source->curve : bb_curve_srgb ();
  const BbPlan *plan = &job->plan;
  BbInput *image = &job->image;
  const bool magnifies = plan->kind == BB_PLAN_COMBINED ||
                         (plan->kind == BB_PLAN_PIPELINE && plan->pipeline.magnifies_errors);
  if (!bb_codec_init (&image->codec, source, plan->linear_light ? curve : bb_curve_linear (),
                      magnifies))
    return false;
  image->codec.dither = plan->dither && source->sample != BB_F32;
  memcpy (image->edge, box->edge, sizeof image->edge);
  return true;
}

/* Leaves a colour that nothing uses at zero, so that the caller's curve is not asked about it. */
static void
init_color (BbJob *job, const BbSource *source, BbColor color)
{
  const BbCurve *curve = source->curve ? source->curve : bb_curve_srgb ();
  const bool is_cast =
      job->plan.kind == BB_PLAN_COMBINED && job->plan.combined.combine == BB_COMBINE_BENEATH;
  if (!is_cast && job->image.edge[BB_X] != BB_EDGE_COLOR && job->image.edge[BB_Y] != BB_EDGE_COLOR)
    return;
  const int colors = source->channels - source->alpha;
  const double alpha = source->alpha ? color.alpha : 1;
  for (int c = 0; c < colors && c < BB_MAX_CHANNELS; c++) {
    double value = color.channel[c];
    if (source->sample != BB_F32)
      value = fmax (0, fmin (value, 1));
    if (job->image.codec.decoding != BB_TRANSFER_NONE)
      value = bb_curve_to_linear (curve, value, c);
    job->color[c] = (float) (alpha * value);
  }
  if (source->alpha)
    job->color[colors] = (float) alpha;
  memcpy (job->image.color, job->color, sizeof job->color);
}

static void
init_combining (BbJob *job, const BbSource *source)
{
  BbCombinedPlan *combined = &job->plan.combined;
  combined->args.colors = source->channels - source->alpha;
  combined->args.alpha = source->alpha;
  memcpy (combined->args.color, job->color, sizeof job->color);
  memcpy (job->shift, combined->shift, sizeof job->shift);
  if (combined->alpha_only)
    job->planes = 1;
}

/* A mask's values are its stored levels. Beyond an edge it continues as the image does, but by
 * clamping where the image has zeros or a colour, so that those count. */
static void
init_mask (BbJob *job, const BbSource *source)
{
  BbInput *mask = &job->mask;
  job->masked = true;
  job->masking.white = bb_white_level (source->sample);
  mask->codec = (BbCodec){.sample = source->sample, .channels = 1, .span = job->masking.white};
  mask->nothing[0] = job->masking.inverted ? job->masking.white : 0;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    const BbEdge edge = job->image.edge[axis];
    mask->edge[axis] = edge == BB_EDGE_ZERO || edge == BB_EDGE_COLOR ? BB_EDGE_CLAMP : edge;
  }
}

static int
useful_threads (const BbJob *job, int asked)
{
  const BbCodec *codec = &job->image.codec;
  const double samples = ((double) job->region.width + job->box[BB_X].reach) *
                         ((double) job->region.height + job->box[BB_Y].reach) * codec->channels;
  /* Decoding and encoding take about as long as one pass, or as three through a curve. */
  double passes = job->passes + (codec->decoding == BB_TRANSFER_NONE ? 1 : 3);
  const BbPlanKind kind = job->plan.kind;
  if (kind == BB_PLAN_VARIABLE || kind == BB_PLAN_PIPELINE || kind == BB_PLAN_SPIRAL)
    passes *= 8;
  const int most = (int) fmin (BB_MAX_THREADS, 1 + samples * passes / bb_samples_per_thread);
  return most == 1 ? 1 : bb_min (most, asked > 0 ? asked : bb_core_count ());
}

bool
bb_job_init (BbJob *job, const BbSource *source, const BbSource *mask, int threads)
{
  job->kernels = bb_kernels ();
  job->pixel_bytes = bb_pixel_bytes (source->channels, source->sample);
  job->has_alpha = source->alpha;
  job->length[BB_X] = source->width;
  job->length[BB_Y] = source->height;
  const BbRect needed = bb_plan_needs (&job->plan, source->width, source->height, job->region);
  job->needed[BB_X] = (BbRange){needed.x, needed.x + needed.width};
  job->needed[BB_Y] = (BbRange){needed.y, needed.y + needed.height};
  const BbBoxPlan box = bb_plan_box (&job->plan);
  job->passes = box.passes;
  for (int axis = BB_X; axis <= BB_Y; axis++)
    job->box[axis] = bb_box (box.size[axis], box.passes);
  if (!init_image (job, source, &box))
    return false;
  init_color (job, source, box.color);
  if (mask)
    init_mask (job, mask);
  const BbPlanKind kind = job->plan.kind;
  job->weighted = mask || kind == BB_PLAN_PIPELINE || kind == BB_PLAN_SPIRAL;
  job->planes = source->channels + job->weighted;
  if (kind == BB_PLAN_COMBINED)
    init_combining (job, source);
  bb_sums_choose (job);
  job->threads = useful_threads (job, threads);
  return true;
}

const uint8_t *
bb_input_span (const BbInput *input, BbRect bounds, int x, int y, int count, uint8_t *spare)
{
  const size_t pixel = input->rows.pixel_bytes;
  const BbRect held = bb_rect_intersect ((BbRect){x, y, count, 1}, bounds);
  if (held.width == count && held.height == 1)
    return bb_window_pixel (&input->rows, x, y);
  memset (spare, 0, count * pixel);
  if (!bb_rect_is_empty (held))
    memcpy (spare + (held.x - x) * pixel, bb_window_pixel (&input->rows, held.x, y),
            held.width * pixel);
  return spare;
}

const float *
bb_input_constant (const BbInput *input, bool beyond_x, bool beyond_y)
{
  const bool beyond[] = {beyond_x, beyond_y};
  const float *constant = NULL;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    const BbEdge edge = beyond[axis] ? input->edge[axis] : BB_EDGE_CLAMP;
    if (edge == BB_EDGE_ZERO || edge == BB_EDGE_SHRINK)
      return input->nothing;
    if (edge == BB_EDGE_COLOR)
      constant = input->color;
  }
  return constant;
}

bool
bb_mask_is_full (const BbJob *job, const uint8_t *const *rows, size_t offset, int width, int height)
{
  const BbSample sample = job->mask.codec.sample;
  const uint64_t full = job->masking.inverted ? 0
                        : sample == BB_F32    ? bb_bits_of_float (1) * 0x100000001U
                                              : UINT64_MAX;
  const size_t bytes = (size_t) width * bb_sample_bytes (sample);
  uint64_t differences = bytes % sizeof full;
  for (int y = 0; y < height && !differences; y++) {
    for (size_t i = 0; i < bytes; i += sizeof full) {
      uint64_t word;
      memcpy (&word, rows[y] + offset + i, sizeof word);
      differences |= word ^ full;
    }
  }
  return !differences;
}

static int
cut_at (const BbJob *job, int index, int count)
{
  const int64_t tiles = bb_div_up (job->region.width, BB_STRIP_ALIGNMENT);
  return job->region.x +
         bb_min ((int) (tiles * index / count) * BB_STRIP_ALIGNMENT, job->region.width);
}

BbRange
bb_strip_at (const BbJob *job, int index, int count)
{
  return (BbRange){cut_at (job, index, count), cut_at (job, index + 1, count)};
}

int
bb_strip_count (const BbJob *job, int best_width)
{
  const int halos = 2 * job->box[BB_X].reach, width = job->region.width;
  const int for_cache =
      bb_div_up (width, bb_max (best_width - halos, bb_max (3 * halos, BB_STRIP_ALIGNMENT)));
  return bb_min (bb_round_up (for_cache, job->threads),
                 bb_div_up (width, bb_max (halos / 2, BB_STRIP_ALIGNMENT)));
}

int
bb_strip_room (const BbJob *job, int count)
{
  const int tiles = bb_div_up (bb_div_up (job->region.width, BB_STRIP_ALIGNMENT), count);
  return bb_min (tiles * BB_STRIP_ALIGNMENT, job->region.width) + 2 * job->box[BB_X].reach;
}
