#include "render/job.h"

#include "base/pool.h"
#include "base/system.h"
#include "stages/sums.h"

#include <math.h>

double bb_samples_per_thread = 5e6;

static bool
init_image (BbJob *job, const BbSource *source)
{
  const BbCurve *curve = source->curve ? source->curve : bb_curve_srgb ();
  BbPlan *plan = &job->plan;
  BbInput *image = &job->image;
  if (!bb_codec_init (&image->codec, source, plan->linear_light ? curve : bb_curve_linear (),
                      plan->combine != BB_COMBINE_NONE))
    return false;
  image->codec.dither = plan->dither && source->sample != BB_F32;
  memcpy (image->edge, plan->edge, sizeof image->edge);

  const int colors = source->channels - source->alpha;
  const double alpha = source->alpha ? plan->color.alpha : 1;
  for (int c = 0; c < colors; c++) {
    double value = plan->color.channel[c];
    if (source->sample != BB_F32)
      value = fmax (0, fmin (value, 1));
    if (image->codec.decoding != BB_TRANSFER_NONE)
      value = bb_curve_to_linear (curve, value, c);
    image->color[c] = (float) (alpha * value);
  }
  if (source->alpha)
    image->color[colors] = (float) alpha;
  plan->step.colors = colors;
  plan->step.alpha = source->alpha;
  memcpy (plan->step.color, image->color, sizeof image->color);
  return true;
}

/* A mask decodes to its levels. It is clamped where the image has a constant that counts. */
static void
init_mask (BbJob *job, const BbSource *source)
{
  BbInput *mask = &job->mask;
  job->masked = true;
  job->masking.white = bb_white_level (source->sample);
  mask->codec = (BbCodec){.sample = source->sample, .channels = 1, .span = job->masking.white};
  mask->nothing[0] = job->masking.inverted ? job->masking.white : 0;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    const BbEdge edge = job->plan.edge[axis];
    mask->edge[axis] = edge == BB_EDGE_ZERO || edge == BB_EDGE_COLOR ? BB_EDGE_CLAMP : edge;
  }
}

static int
useful_threads (const BbJob *job, int asked)
{
  const BbCodec *codec = &job->image.codec;
  const double samples = ((double) job->region.width + job->box[BB_X].reach) *
                         ((double) job->region.height + job->box[BB_Y].reach) * codec->channels;
  /* Decoding and encoding weigh as much as a pass, and three times that through a curve. */
  double passes = job->plan.passes + (codec->decoding == BB_TRANSFER_NONE ? 1 : 3);
  if (job->plan.read_amounts)
    passes *= 8;
  const int most = (int) fmin (BB_MAX_THREADS, 1 + samples * passes / bb_samples_per_thread);
  return most == 1 ? 1 : bb_min (most, asked > 0 ? asked : bb_core_count ());
}

bool
bb_job_init (BbJob *job, const BbSource *source, const BbSource *mask, int threads)
{
  job->kernels = bb_kernels ();
  job->pixel_bytes = bb_pixel_bytes (source->channels, source->sample);
  job->length[BB_X] = source->width;
  job->length[BB_Y] = source->height;
  for (int axis = BB_X; axis <= BB_Y; axis++)
    job->box[axis] = bb_box (job->plan.size[axis], job->plan.passes);
  if (!init_image (job, source))
    return false;
  if (mask)
    init_mask (job, mask);
  job->planes = job->plan.alpha_only ? 1 : source->channels + job->masked;
  bb_sums_choose (job);
  job->threads = useful_threads (job, threads);
  return true;
}

BbRange
bb_job_needs (const BbJob *job, int axis)
{
  const BbRect region = job->region;
  const BbReach reach = bb_plan_reach (&job->plan);
  return axis == BB_X ? (BbRange){region.x - reach.left, region.x + region.width + reach.right}
                      : (BbRange){region.y - reach.top, region.y + region.height + reach.bottom};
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
  const int64_t steps = bb_div_up (job->region.width, BB_STRIP_STEP);
  return job->region.x + bb_min ((int) (steps * index / count) * BB_STRIP_STEP, job->region.width);
}

BbRange
bb_strip_at (const BbJob *job, int index, int count)
{
  return (BbRange){cut_at (job, index, count), cut_at (job, index + 1, count)};
}
