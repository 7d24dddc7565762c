/* The engine for 8-bit levels as stored: up to three passes of odd whole sizes, or one small box of
 * any size.
 *
 * P boxes are one P-th difference, of values a kernel apart, followed by P running sums. In
 * integers that is exact, and needs no ring of earlier results: only P sums for each column. */
#include "base/system.h"
#include "engines/engine.h"
#include "engines/row-wise/padded-row.h"
#include "job/output.h"

#include <math.h>

enum {
  LEAST_FRACTION_BITS = 3, /* between the axes: 1/16 of a level at worst */
  CHUNK = 64,              /* columns that are blurred along before they are stored */
  CHUNK_WORDS = CHUNK * BB_MAX_CHANNELS * BB_MOST_LANES
};

typedef struct {
  BbBytesAxis axis[2];
  float scale[2]; /* from an axis' last sum to its result */
  int fraction_bits;
} Fit;

typedef struct {
  Fit fit;
  BbPaddedRow *lines;
  const float *inside[2]; /* the kernel's weight inside the image, where the edges need it */
  uint32_t *states;       /* for each strip */
  uint32_t *columns;      /* a line for each worker, after one element for the edge's constant */
  size_t state_words, line_words;
  const uint8_t *zero_row, *edge_row;
} Bytes;

/* Fits the sums of values up to `largest` into 32 bits, if they can be. */
static bool
fit_axis (Fit *fit, const BbBox *box, int axis, double largest, double result_scale)
{
  const double total = largest * pow (box->size, box->passes), room = 0x1p31;
  const int carry_bits = total < room ? 0 : 1 + (int) log2 (total / room);
  fit->axis[axis] = (BbBytesAxis){.passes = box->passes, .carry_bits = carry_bits};
  fit->scale[axis] = (float) (result_scale * ldexp (largest / total, carry_bits));
  /* What the last sum takes in one step must fit beside its low bits. */
  return total / box->size + ldexp (1, carry_bits) < room;
}

/* The same into 16 bits, for one pass. */
static bool
fit_narrow_axis (Fit *fit, const BbJob *job, int axis, double largest, double result_scale)
{
  const BbBox *box = &job->box[axis];
  const bool whole = job->sums.summation[axis].whole;
  /* Levels are boosted so that the end taps' product keeps some fraction. */
  const int boost = whole || axis == BB_X ? 1 : (int) (UINT16_MAX / (largest * (box->size + 1)));
  const double scale = result_scale / (box->size * bb_max (boost, 1));
  const double rounding = floor (0.5 / scale + (whole ? 0.5 : 1));
  const int shift = (int) floor (-log2 (scale * 1.001));
  if (box->passes > 1 || job->image.edge[axis] == BB_EDGE_SHRINK || boost < 1 || shift < 0 ||
      box->size < 2 || largest * box->size * boost + rounding > UINT16_MAX)
    return false;
  fit->axis[axis] = (BbBytesAxis){
      .passes = 1,
      .narrow = true,
      .boost = (uint16_t) boost,
      .end_weight =
          whole ? 0 : (uint16_t) bb_clamp ((int) lrint (box->end_weight * 65536), 1, UINT16_MAX),
      .rounding = (uint16_t) rounding,
      .factor = (uint16_t) lrint (ldexp (scale, 16 + shift)),
      .shift = (uint16_t) shift};
  return true;
}

static bool
fits_with (const BbJob *job, Fit *fit, int bits)
{
  const BbSummation *summation = job->sums.summation;
  fit->fraction_bits = bits;
  return (fit_narrow_axis (fit, job, BB_Y, UINT8_MAX, 1 << bits) ||
          (summation[BB_Y].whole && fit_axis (fit, &job->box[BB_Y], BB_Y, UINT8_MAX, 1 << bits))) &&
         (fit_narrow_axis (fit, job, BB_X, UINT8_MAX << bits, 1.0 / (1 << bits)) ||
          (summation[BB_X].whole &&
           fit_axis (fit, &job->box[BB_X], BB_X, UINT8_MAX << bits, 1.0 / (1 << bits))));
}

static bool
fits (const BbJob *job, Fit *fit)
{
  if (fits_with (job, fit, LEAST_FRACTION_BITS) && fit->axis[BB_X].narrow)
    return true;
  /* The P-th difference of the values between the axes must fit 16 bits. */
  for (int bits = job->passes == 1 ? 4 : 8 - job->passes; bits >= LEAST_FRACTION_BITS; bits--)
    if (fits_with (job, fit, bits))
      return true;
  return false;
}

static float
edge_level (const BbJob *job, int channel)
{
  return job->color[channel] * UINT8_MAX;
}

static bool
takes (const BbJob *job)
{
  Fit fit;
  if (!bb_job_sums_bytes (job) || job->passes > BB_MOST_DIFFERENCES)
    return false;
  for (int c = 0; job->image.edge[BB_Y] == BB_EDGE_COLOR && c < job->planes; c++)
    if (fabsf (edge_level (job, c) - rintf (edge_level (job, c))) >= 1e-3F)
      return false;
  return fits (job, &fit);
}

static float
scale_at (const BbJob *job, int axis, int index)
{
  const Bytes *engine = job->state;
  const bool shrinks = job->image.edge[axis] == BB_EDGE_SHRINK && index >= 0;
  return shrinks ? engine->fit.scale[axis] / engine->inside[axis][index] : engine->fit.scale[axis];
}

static void
aim_band (const BbJob *job, const BbSpan *span, int y, BbTapRows *band)
{
  const Bytes *engine = job->state;
  const int reach = job->box[BB_Y].reach, top = job->region.y;
  for (int i = 0; i < band->height; i++) {
    for (int tap = 0; tap <= job->passes; tap++) {
      const int row = y + i + reach - tap * job->sums.summation[BB_Y].period;
      band->taps[i][tap] =
          row < top - reach ? engine->zero_row : bb_span_in_row (job, span, row, engine->edge_row);
    }
    band->scales[i] = scale_at (job, BB_Y, y + i - top);
  }
}

/* A span is one array of samples here, whatever its pixels. `columns` may be NULL. */
static void
feed_down (const BbJob *job, const BbPaddedRow *line, int y, int height, uint32_t *state,
           uint32_t *columns)
{
  const Bytes *engine = job->state;
  const ptrdiff_t channels = job->planes, lanes = job->kernels.lanes;
  for (const BbSpan *span = line->spans; span < line->spans + 2 && span->count > 0; span++) {
    BbTapRows band = {.height = height};
    aim_band (job, span, y, &band);
    const int samples = (int) (span->count * channels), count = bb_min (samples, 4 * (int) lanes);
    for (int done = 0; done < samples; done += count, state += lanes * 4 * BB_INTEGRAL_VECTORS) {
      const int at = bb_min (done, samples - count); /* the last group steps back */
      job->kernels.differences_down (&engine->fit.axis[BB_Y], &band, at, count, state,
                                     columns ? columns + (span->position * channels + at) * lanes
                                             : NULL);
    }
  }
}

static void
fill_margins (const BbJob *job, const BbPaddedRow *line, int y, int height, uint32_t *columns)
{
  const Bytes *engine = job->state;
  const ptrdiff_t lanes = job->kernels.lanes;
  for (int c = 0; job->image.edge[BB_X] == BB_EDGE_COLOR && c < job->planes; c++) {
    uint16_t beside[2 * BB_MOST_LANES] = {0};
    for (int i = 0; i < height; i++) {
      /* The colour has been blurred down too, and the corners may be zero. */
      const bool fades = job->image.edge[BB_Y] == BB_EDGE_ZERO;
      const float strength = fades ? engine->inside[BB_Y][y + i - job->region.y] : 1;
      beside[i] =
          (uint16_t) lrintf (ldexpf (edge_level (job, c), engine->fit.fraction_bits) * strength);
    }
    memcpy (columns + (c - job->planes) * lanes, beside, lanes * sizeof *columns);
  }
  bb_fill_halo (line, columns, job->planes * lanes * sizeof *columns);
}

/* Feeds `count` columns from `position`, in runs over which no tap enters the line. */
static void
feed_along (const BbJob *job, const uint32_t *columns, int position, int count, const float *scales,
            uint32_t *state, uint32_t *results)
{
  static const _Alignas(64) uint32_t nothing[CHUNK_WORDS];
  const Bytes *engine = job->state;
  const ptrdiff_t element = (ptrdiff_t) job->planes * job->kernels.lanes;
  for (int done = 0, run; done < count; done += run) {
    const uint32_t *taps[BB_MOST_DIFFERENCES + 1];
    run = count - done;
    for (int tap = 0; tap <= job->passes; tap++) {
      const int at = position + done - tap * job->sums.summation[BB_X].period;
      taps[tap] = at < 0 ? nothing : columns + at * element;
      run = at < 0 ? bb_min (run, -at) : run;
    }
    job->kernels.differences_along (&engine->fit.axis[BB_X], taps, scales + done, run, job->planes,
                                    state, results + done * element);
  }
}

static void
blur_along (const BbJob *job, const BbPaddedRow *line, const uint32_t *columns, int y, int height)
{
  _Alignas(64) uint32_t state[2 * BB_MAX_CHANNELS * BB_INTEGRAL_VECTORS * BB_MOST_LANES] = {0};
  _Alignas(64) uint32_t results[CHUNK_WORDS];
  float scales[CHUNK];
  const int first = line->strip.first, start = first - 2 * job->box[BB_X].reach;
  memset (results, 0, sizeof *results * CHUNK * job->planes * job->kernels.lanes);
  for (int x = start, count; x < line->strip.end; x += count) {
    count = bb_min (CHUNK, (x < first ? first : line->strip.end) - x);
    for (int i = 0; i < CHUNK && (x == start || job->image.edge[BB_X] == BB_EDGE_SHRINK); i++)
      scales[i] = scale_at (job, BB_X, i < count ? x + i - job->region.x : -1);
    feed_along (job, columns, x - start, count, scales, state, results);
    if (x < first)
      continue;
    BbTarget target = bb_target_at (job, (BbRect){x, y, count, height});
    target.width *= job->planes;
    job->kernels.store_columns (results, &target);
  }
}

static void
run_strip (const BbJob *job, int task, int worker)
{
  const Bytes *engine = job->state;
  const BbPaddedRow *line = &engine->lines[task];
  uint32_t *state = engine->states + task * engine->state_words;
  uint32_t *columns =
      engine->columns + worker * engine->line_words + (ptrdiff_t) job->planes * job->kernels.lanes;
  const int first = job->region.y;
  const int top = job->slab.y == first ? first - 2 * job->box[BB_Y].reach : job->slab.y;
  for (int y = top, height; y < bb_slab_end (job); y += height) {
    height = bb_min (2 * job->kernels.lanes, (y < first ? first : bb_slab_end (job)) - y);
    feed_down (job, line, y, height, state, y < first ? NULL : columns);
    if (y >= first) {
      fill_margins (job, line, y, height, columns);
      blur_along (job, line, columns, y, height);
    }
  }
}

static const uint8_t *
new_edge_row (const BbJob *job, int pixels)
{
  uint8_t *row = bb_arena_alloc (job->arena, pixels, job->planes);
  for (ptrdiff_t i = 0; row && i < (ptrdiff_t) pixels * job->planes; i++)
    row[i] = i < job->planes ? (uint8_t) lrintf (edge_level (job, (int) i)) : row[i - job->planes];
  return row;
}

static void
start (BbJob *job)
{
  Bytes *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  fits (job, &engine->fit);
  const BbRect region = job->region;
  const int lanes = job->kernels.lanes, element = job->planes * lanes;
  const int strips =
      bb_strip_count (job, (int) (bb_cache_bytes () / (element * sizeof (uint32_t))));
  const int room = bb_strip_room (job, strips);
  job->threads = bb_min (job->threads, strips);
  engine->lines = bb_padded_rows_new (job, strips);
  engine->state_words =
      (size_t) (room * job->planes / (4 * lanes) + 2) * 4 * BB_INTEGRAL_VECTORS * lanes;
  engine->states = bb_arena_zeros (job->arena, strips, engine->state_words * sizeof (uint32_t));
  engine->line_words = (size_t) (room + 1) * element;
  engine->columns =
      bb_arena_alloc (job->arena, job->threads, engine->line_words * sizeof (uint32_t));
  for (int i = 0; engine->columns && i < job->threads; i++)
    memset (engine->columns + i * engine->line_words, 0, element * sizeof (uint32_t));
  engine->edge_row = engine->zero_row = bb_arena_zeros (job->arena, room, job->planes);
  if (job->image.edge[BB_Y] == BB_EDGE_COLOR)
    engine->edge_row = new_edge_row (job, room);
  for (int axis = BB_X; axis <= BB_Y && !bb_edges_are_pixels (job); axis++)
    engine->inside[axis] = bb_box_weight_inside (job->arena, &job->box[axis], job->length[axis],
                                                 axis == BB_X ? region.x : region.y,
                                                 axis == BB_X ? region.width : region.height);
  job->phases[0] = (BbPhase){run_strip, strips};
}

const BbEngine bb_bytes_engine = {"bytes", 1U << BB_PLAN_BOX, takes, start};
