/* The engine for short kernels on 8-bit levels as stored: all passes are convolved into one kernel,
 * which is applied directly, row by row. */
#include "engines/engine.h"
#include "engines/row-wise/padded-row.h"
#include "job/output.h"
#include "job/sums.h"

#include <math.h>

enum {
  OVERRUN = 8 * BB_MOST_LANES, /* the values that the kernels may touch past a row */
  BEST_STRIP_SAMPLES = 32768
};

typedef struct {
  BbTaps taps[2];
  BbPaddedRow *padded_rows; /* for each strip */
  uint16_t *values;         /* a padded row for each worker */
  size_t row_values;
  const uint8_t *zero_row;
} Short;

/* Rounds the weights of all passes to 65536ths. Returns how many levels that and the roundings of
 * the kernels can move a result. */
static double
fit_taps (const BbBox *box, BbTaps *taps)
{
  double weights[2 * BB_MOST_SHORT_REACH + 1], exact = 0, error = 0;
  bb_kernel_weights (box->size, box->passes, weights);
  /* Rounding the running total keeps the sum at 1, and drops the taps that are next to nothing. */
  int rounded = 0;
  *taps = (BbTaps){.reach = 0};
  for (int distance = box->reach; distance >= 0; distance--) {
    const double weight = weights[box->reach + distance] * (distance > 0 ? 2 : 1) * 65536;
    exact += weight;
    const int own = bb_min ((int) (exact + 0.5) - rounded, UINT16_MAX);
    taps->weights[distance] = (uint16_t) own;
    taps->reach = own > 0 ? bb_max (taps->reach, distance) : taps->reach;
    rounded += own;
    error += fabs (own - weight);
  }
  /* The weights' errors cancel in sum, so at worst the positive half of them meets white and the
   * other half black. */
  return (error / 2 + 65536 - rounded) * UINT8_MAX / 65536 + (taps->reach + 5) / 512.0;
}

static bool
takes (const BbJob *job)
{
  /* Beyond this reach, sums are faster. That is sooner where the bytes engine can take the job. */
  const int passes = job->passes;
  const bool is_whole = job->sums.summation[BB_X].whole && job->sums.summation[BB_Y].whole;
  const int most_reach = is_whole && passes <= BB_MOST_DIFFERENCES ? passes + 1 : 4 * passes - 2;
  double error = 0;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    const BbBox *box = &job->box[axis];
    BbTaps taps;
    if (box->reach > bb_min (most_reach, BB_MOST_SHORT_REACH))
      return false;
    error += fit_taps (box, &taps);
  }
  return bb_job_sums_bytes (job) && bb_edges_are_pixels (job) && error <= bb_error_budget (BB_U8);
}

static void
run_strip (const BbJob *job, int task, int worker)
{
  const Short *engine = job->state;
  const BbPaddedRow *padded = &engine->padded_rows[task];
  const BbRowWindow *source = &job->image.rows;
  const ptrdiff_t channels = job->image.codec.channels;
  const int reach = engine->taps[BB_Y].reach;
  uint16_t *values = engine->values + worker * engine->row_values + OVERRUN;
  const uint16_t *first_tap = values + (job->box[BB_X].reach - engine->taps[BB_X].reach) * channels;
  for (int y = job->slab.y; y < bb_slab_end (job); y++) {
    for (const BbSegment *segment = padded->segments;
         segment < padded->segments + 2 && segment->count > 0; segment++) {
      const uint8_t *rows[2 * BB_MOST_SHORT_REACH + 1];
      for (int i = 0; i <= 2 * reach; i++)
        rows[i] = bb_segment_in_row (job, segment, y - reach + i, engine->zero_row);
      job->kernels.convolve_down (&engine->taps[BB_Y], rows, (int) (segment->count * channels),
                                  source->stride, values + segment->position * channels);
    }
    bb_fill_halo (padded, values, channels * sizeof *values);
    const BbTarget target = bb_target_at (
        job, (BbRect){padded->strip.first, y, padded->strip.end - padded->strip.first, 1});
    job->kernels.convolve_along (&engine->taps[BB_X], first_tap, (int) channels, &target);
  }
}

static void
start (BbJob *job)
{
  Short *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  for (int axis = BB_X; axis <= BB_Y; axis++)
    fit_taps (&job->box[axis], &engine->taps[axis]);
  const int channels = job->image.codec.channels;
  const int strips = bb_strip_count (job, BEST_STRIP_SAMPLES / channels);
  const int room = bb_strip_room (job, strips);
  engine->padded_rows = bb_padded_rows_new (job, strips);
  engine->row_values = bb_round_up (room * channels + 2 * OVERRUN, OVERRUN);
  engine->values =
      bb_arena_zeros (job->arena, job->threads, engine->row_values * sizeof (uint16_t));
  engine->zero_row = bb_arena_zeros (job->arena, room, channels);
  job->phases[0] = (BbPhase){run_strip, strips};
}

const BbEngine bb_short_engine = {"short", 1U << BB_PLAN_BOX, takes, start};
