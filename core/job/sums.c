#include "job/sums.h"

#include <math.h>

/* A float's rounding, relative to its size. */
#define ROUNDING 0x1p-24

/* Compensation does nothing for a sum of up to this many terms. */
enum { UNCOMPENSATED_TERMS = 16 };

/* The error that block sums may have without compensation, relative to the result. */
static const double drift_allowed[] = {[BB_U8] = 4e-5, [BB_U16] = 2e-6, [BB_F32] = 2e-5};

BbSummation
bb_summation_for (const BbBox *box)
{
  BbSummation summation = {.passes = box->half > 0 ? box->passes : 0,
                           .whole = box->end_weight == 1};
  summation.period = 2 * box->half + summation.whole;
  summation.inner_weight = (float) (1 / box->size);
  summation.end_weight = (float) (box->end_weight / box->size);
  return summation;
}

BbSummation
bb_compensated_summation (const BbBox *box)
{
  BbSummation summation = bb_summation_for (box);
  summation.compensated = summation.period > UNCOMPENSATED_TERMS;
  return summation;
}

/* Turns an error in the blurred light, where white is 1, into the most levels that it can move a
 * result. */
static double
levels_per_error (const BbCodec *codec)
{
  if (codec->alpha == BB_ALPHA_NONE)
    return codec->steepest;
  /* Colour is light / alpha, so alpha's error adds to the light's. It adds in proportion to the
   * colour, so it matters near white, where twice the mean slope covers both. */
  const double slope = fmaxf (codec->steepest, 2 * bb_white_level (codec->sample));
  /* Dividing by alpha magnifies an error, up to 8 times; below an alpha of 1/8 the promised
   * accuracy widens as fast as the error does. */
  return codec->alpha == BB_ALPHA_STRAIGHT ? 8 * slope : 2 * slope;
}

static bool
is_accurate (const BbCodec *codec, double error, double drift)
{
  return error + drift * bb_white_level (codec->sample) <= bb_error_budget (codec->sample);
}

/* The worst case of all the roundings of running sums together, in fixed-point units. */
static double
units_of_error (const BbJob *job, const BbSums *sums)
{
  /* Decoding rounds twice, by half a unit each time. So does each shear of a slanted blur. */
  double units = job->plan.kind == BB_PLAN_SLANTED ? 3 : 1, gain = 1;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    const BbSummation *summation = &sums->summation[axis];
    /* A whole pass rounds once. In a long box, the two of three passes that end in a shift may
     * round to two units instead of one. */
    const double whole_error = summation->period > 128 && summation->passes > 1 ? 1 - 0.5 / 3 : 0.5;
    units += summation->passes * (summation->whole ? whole_error : 1 + 3.0 * summation->end_weight);
    /* Shrinking divides by the weight inside, which is at least a half unless the image is short.
     */
    if (job->image.edge[axis] == BB_EDGE_SHRINK && summation->passes > 0)
      gain *= job->length[axis] > job->box[axis].reach ? 2 : INFINITY;
  }
  return units * gain + 0.5;
}

void
bb_summation_use_bias (BbSummation *summation, double span)
{
  if (!summation->whole) {
    /* With an end weight that is a multiple of 2^-24, the two biases of the end taps add up to
     * whole units, so black stays exact. */
    summation->end_weight = rintf (summation->end_weight * 0x1p24F) * 0x1p-24F;
    summation->inner_weight = (float) ((1 - 2.0 * summation->end_weight) / (summation->period - 1));
    return;
  }
  double gain = summation->period;
  for (int pass = 0; pass < 3; pass++, gain *= summation->period) {
    summation->weights_after_shifts[pass] = (float) (1 / gain);
    for (; pass < 2 && span * gain * summation->period > 0.9995 * 0x1p31; gain /= 2)
      summation->shifts[pass]++;
  }
}

static bool
try_running_sums (BbJob *job, BbSums *sums)
{
  BbInput *image = &job->image;
  BbCodec *codec = &image->codec;
  if (codec->sample == BB_F32 || !bb_job_is_plain (job))
    return false;
  /* The span must fit below twice the bias, and a window's sum in 31 bits, with room for values
   * that rounding has left a little above white. */
  const int period = bb_max (sums->summation[BB_X].period, sums->summation[BB_Y].period);
  const double span = floor (0.999 * fmin (BB_BIAS, 0x1p31 / period));
  const double error = codec->error + units_of_error (job, sums) / span * levels_per_error (codec);
  /* Each pass also rounds its weight, and a large sum as it becomes a float. */
  const double drift = (4 + 4 * job->passes) * ROUNDING;
  if (!is_accurate (codec, error, drift))
    return false;

  codec->bias = BB_BIAS;
  codec->span = (float) span;
  codec->error = (float) error;
  codec->drift = (float) drift;
  for (int c = 0; c < codec->channels; c++) {
    image->color[c] = (float) (BB_BIAS + span * image->color[c]);
    image->nothing[c] = BB_BIAS;
  }
  for (int axis = BB_X; axis <= BB_Y; axis++)
    bb_summation_use_bias (&sums->summation[axis], span);
  sums->slide = job->kernels.running_sums;
  return true;
}

bool
bb_sums_narrow_span (BbJob *job, double largest)
{
  BbCodec *codec = &job->image.codec;
  const double span = floor (fmin (codec->span, largest));
  if (!is_accurate (codec, codec->error + levels_per_error (codec) / span, codec->drift))
    return false;
  codec->span = (float) span;
  return true;
}

static void
use_block_sums (BbJob *job, BbSums *sums)
{
  BbCodec *codec = &job->image.codec;
  double drift = 0;
  for (int axis = BB_X; axis <= BB_Y; axis++)
    drift += sums->summation[axis].passes * sums->summation[axis].period * ROUNDING;
  /* An effect may subtract the blur from the image, which leaves the blur's rounding error beside a
   * much smaller result. */
  const bool compensated =
      drift > drift_allowed[codec->sample] || job->plan.kind == BB_PLAN_COMBINED;
  codec->drift = 5e-7F + 4e-7F * (float) job->passes;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    BbSummation *summation = &sums->summation[axis];
    summation->compensated = compensated && summation->period > UNCOMPENSATED_TERMS;
    if (!summation->compensated && summation->period > UNCOMPENSATED_TERMS)
      codec->drift += (float) (2 * ROUNDING * summation->passes * summation->period);
  }
  sums->slide = job->kernels.block_sums;
}

/* On a coarse grid, a result is off by at most GRID_ERROR × (spacing / size)³ of white. */
#define GRID_ERROR 0.85

/* The coarse engine keeps whole bands of nodes as wide as the image, however few rows that has. */
enum { MOST_BAND_BYTES = 16 << 20 };

/* Whether a grid of this spacing is better than none. Columns are read in whole cells, which should
 * nearly fill a tile. And under a very tall kernel the buffered engine needs less memory, since the
 * coarse one has ring buffers of two reaches for every node across the image. */
static bool
is_worth_it (const BbJob *job, int spacing)
{
  const double nodes = (double) job->length[BB_X] / spacing;
  return BB_TILE_WIDTH % spacing <= 4 &&
         job->box[BB_Y].reach <= fmin (spacing / 4.0, 2) * job->length[BB_Y] &&
         nodes * job->planes * BB_MOST_LANES * sizeof (float) <= MOST_BAND_BYTES;
}

static bool
try_coarse_grid (BbJob *job)
{
  const BbBox *box = &job->box[BB_X];
  const bool shrinks = job->image.edge[BB_X] == BB_EDGE_SHRINK;
  if (bb_plan_grid_spacing (&job->plan) == 0 || job->image.codec.sample == BB_F32 || job->masked ||
      (shrinks && job->length[BB_X] <= box->reach))
    return false;
  const BbCodec before = job->image.codec;
  BbCodec *codec = &job->image.codec;
  BbSums sums = job->sums;
  use_block_sums (job, &sums);
  codec->drift += BB_MOST_GRID_SPACING * ROUNDING;
  for (int spacing = bb_plan_grid_spacing (&job->plan); spacing >= BB_LEAST_GRID_SPACING;
       spacing--) {
    const double error = before.error + GRID_ERROR * pow (spacing / box->size, 3) *
                                            levels_per_error (codec) * (shrinks ? 2 : 1);
    if (is_worth_it (job, spacing) && is_accurate (codec, error, codec->drift)) {
      codec->error = (float) error;
      job->sums = sums;
      job->sums.grid_spacing = spacing;
      return true;
    }
  }
  *codec = before;
  return false;
}

void
bb_sums_choose (BbJob *job)
{
  job->sums = (BbSums){
      .summation = {bb_summation_for (&job->box[BB_X]), bb_summation_for (&job->box[BB_Y])}};
  /* These kinds sum by themselves, and round several times more than one blur does. */
  if (job->plan.kind == BB_PLAN_PIPELINE || job->plan.kind == BB_PLAN_SPIRAL)
    job->image.codec.drift = 4e-6F;
  else if (!try_coarse_grid (job) && !try_running_sums (job, &job->sums))
    use_block_sums (job, &job->sums);
}
