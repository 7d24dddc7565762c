/* The engine for 8-bit levels as stored: up to three passes of odd whole sizes, or one small box of
 * any size. kernels/differences.c has the method, which needs no ring buffer, but only a few sums
 * for each column.
 *
 * A band of 2 × lanes rows is blurred down into a transposed padded row of fixed-point numbers.
 * That is blurred along in chunks, which are transposed back as they are stored. */
#include "base/system.h"
#include "engines/engine.h"
#include "engines/row-wise/padded-row.h"
#include "job/output.h"
#include "job/sums.h"

#include <math.h>

enum {
  /* Of the fixed-point numbers between the axes. With fewer, their rounding exceeds the budget. */
  LEAST_FRACTION_BITS = 3,
  MOST_FRACTION_BITS = 7,
  MOST_BOOST = INT8_MAX,
  CHUNK = 64, /* columns that are blurred along before they are stored */
  CHUNK_WORDS = CHUNK * BB_MAX_CHANNELS * BB_MOST_LANES
};

/* How the sums of a job fit into integers. */
typedef struct {
  BbBytesAxis axis[2];
  float scale[2]; /* turns an axis's last sum into its result */
  double
      error[2]; /* the most that an axis's result is off before it is rounded, in its own units */
  int fraction_bits;
} Fit;

typedef struct {
  Fit fit;
  BbPaddedRow *padded_rows; /* for each strip */
  const float *inside[2];   /* the kernel's weight inside the image, where the edges need it */
  uint32_t *states;         /* the sums down, `state_words` for each strip */
  /* For each worker, `padded_words`: an element for the edge's constant, and then a padded row. */
  uint32_t *columns;
  size_t state_words, padded_words;
  const uint8_t *zero_row, *edge_row;
} Bytes;

/* Fits whole boxes into 32-bit sums, if it can. Their inputs go up to `largest`, and their result
 * is the mean times `gain`. */
static bool
fit_wide_axis (Fit *fit, const BbJob *job, int axis, double largest, double gain)
{
  const BbBox *box = &job->box[axis];
  const double total = largest * pow (box->size, box->passes), room = 0x1p31;
  const int carry_bits = total < room ? 0 : 1 + (int) log2 (total / room);
  fit->axis[axis] = (BbBytesAxis){.passes = box->passes, .carry_bits = carry_bits};
  fit->scale[axis] = (float) (gain * ldexp (largest / total, carry_bits));
  /* The sum and its scale are rounded to floats. The low bits of a sum that carries are dropped,
   * which counts for more where an edge shrinks, since a single pixel may be all that is inside. */
  const double least_inside = job->image.edge[axis] == BB_EDGE_SHRINK ? 0.5 / box->size : 1;
  fit->error[axis] = largest * gain * 0x1p-22 + (carry_bits ? fit->scale[axis] / least_inside : 0);
  /* What the last sum gains in one step must fit beside its low bits. */
  return job->sums.summation[axis].whole && total / box->size + ldexp (1, carry_bits) < room;
}

/* The same for one box of any size and 16-bit sums. BbBytesAxis has the formula. */
static bool
fit_narrow_axis (Fit *fit, const BbJob *job, int axis, double largest, double gain)
{
  const BbBox *box = &job->box[axis];
  const bool whole = job->sums.summation[axis].whole;
  /* On the way down, levels are multiplied to fill the 16 bits, which makes the roundings finer. */
  const int boost =
      axis == BB_X ? 1 : bb_clamp ((int) (UINT16_MAX / (largest * (box->size + 1))), 1, MOST_BOOST);
  const double scale = gain / (box->size * boost);
  /* Half a unit of the result, and half a unit of the total for the end taps' rounding down. */
  const double rounding = floor (0.5 / scale + (whole ? 0.5 : 0.999));
  const double largest_total = largest * box->size * boost + rounding;
  const int shift = (int) floor (-log2 (scale * 1.001));
  if (box->passes > 1 || job->image.edge[axis] == BB_EDGE_SHRINK || shift < 0 || box->size < 2 ||
      largest_total > UINT16_MAX)
    return false;
  const double factor = rint (ldexp (scale, 16 + shift));
  const double end_weight = whole ? 0 : fmax (1, fmin (rint (box->end_weight * 65536), UINT16_MAX));
  fit->axis[axis] = (BbBytesAxis){.passes = 1,
                                  .narrow = true,
                                  .boost = (uint16_t) boost,
                                  .end_weight = (uint16_t) end_weight,
                                  .rounding = (uint16_t) rounding,
                                  .factor = (uint16_t) factor,
                                  .shift = (uint16_t) shift};

  /* The rounding is not quite a half. The end taps then lose up to one unit of the total, and their
   * weight is rounded, as the factor is. */
  const double offset = rounding * scale - 0.5, lost = whole ? 0 : scale;
  const double end_error = whole ? 0 : fabs (end_weight / 65536 - box->end_weight);
  fit->error[axis] = fmax (fabs (offset), fabs (offset - lost)) +
                     2 * largest * boost * end_error * scale +
                     largest_total * fabs (ldexp (factor, -16 - shift) - scale);
  return true;
}

/* Whether the job fits with so many bits of fraction between the axes, and keeps its accuracy. */
static bool
fits_with (const BbJob *job, Fit *fit, int bits, bool narrow_along)
{
  const double one = 1 << bits;
  fit->fraction_bits = bits;
  /* At this size every other mean down lies halfway between two units, and all of those round the
   * same way. With so few bits, that would move the whole picture by 1/32 of a level. */
  if (bits == LEAST_FRACTION_BITS && job->box[BB_Y].size == one)
    return false;
  if (!fit_narrow_axis (fit, job, BB_Y, UINT8_MAX, one) &&
      !fit_wide_axis (fit, job, BB_Y, UINT8_MAX, one))
    return false;
  if (!(narrow_along ? fit_narrow_axis : fit_wide_axis) (fit, job, BB_X, UINT8_MAX * one, 1 / one))
    return false;
  return (fit->error[BB_Y] + 0.5) / one + fit->error[BB_X] <= bb_error_budget (BB_U8);
}

/* Prefers narrow sums along, which are the faster, and then as many bits of fraction as fit. */
static bool
fits (const BbJob *job, Fit *fit)
{
  for (int bits = MOST_FRACTION_BITS; bits >= LEAST_FRACTION_BITS; bits--)
    if (fits_with (job, fit, bits, true))
      return true;
  /* The difference must fit 16 bits with its sign, and each pass doubles its range. */
  for (int bits = 8 - job->passes; bits >= LEAST_FRACTION_BITS; bits--)
    if (fits_with (job, fit, bits, false))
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
  /* Rows above and below the image are fed as bytes, so their colour must be whole levels. */
  for (int c = 0; job->image.edge[BB_Y] == BB_EDGE_COLOR && c < job->planes; c++)
    if (fabsf (edge_level (job, c) - rintf (edge_level (job, c))) >= 1e-3F)
      return false;
  return fits (job, &fit);
}

/* The scale for the region's column or row number `index`, or for none if that is negative. */
static float
scale_at (const BbJob *job, int axis, int index)
{
  const Bytes *engine = job->state;
  const bool shrinks = job->image.edge[axis] == BB_EDGE_SHRINK && index >= 0;
  return shrinks ? engine->fit.scale[axis] / engine->inside[axis][index] : engine->fit.scale[axis];
}

/* Finds the source rows for the band whose first result is row `y`. Rows from before the slide
 * began count as zeros. */
static void
aim_band (const BbJob *job, const BbSegment *segment, int y, BbTapRows *band)
{
  const Bytes *engine = job->state;
  const int reach = job->box[BB_Y].reach, top = job->region.y;
  for (int i = 0; i < band->height; i++) {
    for (int tap = 0; tap <= job->passes; tap++) {
      const int row = y + i + reach - tap * job->sums.summation[BB_Y].period;
      band->taps[i][tap] = row < top - reach
                               ? engine->zero_row
                               : bb_segment_in_row (job, segment, row, engine->edge_row);
    }
    band->scales[i] = scale_at (job, BB_Y, y + i - top);
  }
}

/* Slides down a band, in groups of 4 × lanes samples without regard to pixels. `columns` is NULL
 * while the window fills. */
static void
feed_down (const BbJob *job, const BbPaddedRow *padded, int y, int height, uint32_t *state,
           uint32_t *columns)
{
  const Bytes *engine = job->state;
  const ptrdiff_t channels = job->planes, lanes = job->kernels.lanes;
  for (const BbSegment *segment = padded->segments;
       segment < padded->segments + 2 && segment->count > 0; segment++) {
    BbTapRows band = {.height = height};
    aim_band (job, segment, y, &band);
    const int samples = (int) (segment->count * channels),
              count = bb_min (samples, 4 * (int) lanes);
    for (int done = 0; done < samples; done += count, state += lanes * 4 * BB_INTEGRAL_VECTORS) {
      const int at = bb_min (done, samples - count); /* the last group overlaps */
      job->kernels.differences_down (&engine->fit.axis[BB_Y], &band, at, count, state,
                                     columns ? columns + (segment->position * channels + at) * lanes
                                             : NULL);
    }
  }
}

static void
fill_halo (const BbJob *job, const BbPaddedRow *padded, int y, int height, uint32_t *columns)
{
  const Bytes *engine = job->state;
  const ptrdiff_t lanes = job->kernels.lanes;
  for (int c = 0; job->image.edge[BB_X] == BB_EDGE_COLOR && c < job->planes; c++) {
    uint16_t beside[2 * BB_MOST_LANES] = {0};
    for (int i = 0; i < height; i++) {
      /* The colour beside the image is blurred down too, so it fades near corners that are zero. */
      const bool fades = job->image.edge[BB_Y] == BB_EDGE_ZERO;
      const float strength = fades ? engine->inside[BB_Y][y + i - job->region.y] : 1;
      beside[i] =
          (uint16_t) lrintf (ldexpf (edge_level (job, c), engine->fit.fraction_bits) * strength);
    }
    memcpy (columns + (c - job->planes) * lanes, beside, lanes * sizeof *columns);
  }
  bb_fill_halo (padded, columns, job->planes * lanes * sizeof *columns);
}

/* Slides along `count` columns from `position` in the padded row. A tap that still lies before the
 * row reads zeros, so the columns go in runs that end where a tap reaches the row. */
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
blur_along (const BbJob *job, const BbPaddedRow *padded, const uint32_t *columns, int y, int height)
{
  _Alignas(64) uint32_t state[2 * BB_MAX_CHANNELS * BB_INTEGRAL_VECTORS * BB_MOST_LANES] = {0};
  _Alignas(64) uint32_t results[CHUNK_WORDS];
  float scales[CHUNK];
  const int first = padded->strip.first, start = first - 2 * job->box[BB_X].reach;
  memset (results, 0, sizeof *results * CHUNK * job->planes * job->kernels.lanes);
  for (int x = start, count; x < padded->strip.end; x += count) {
    count = bb_min (CHUNK, (x < first ? first : padded->strip.end) - x);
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
  const BbPaddedRow *padded = &engine->padded_rows[task];
  uint32_t *state = engine->states + task * engine->state_words;
  uint32_t *columns = engine->columns + worker * engine->padded_words +
                      (ptrdiff_t) job->planes * job->kernels.lanes;
  const int first = job->region.y;
  const int top = job->slab.y == first ? first - 2 * job->box[BB_Y].reach : job->slab.y;
  for (int y = top, height; y < bb_slab_end (job); y += height) {
    height = bb_min (2 * job->kernels.lanes, (y < first ? first : bb_slab_end (job)) - y);
    feed_down (job, padded, y, height, state, y < first ? NULL : columns);
    if (y >= first) {
      fill_halo (job, padded, y, height, columns);
      blur_along (job, padded, columns, y, height);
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
  engine->padded_rows = bb_padded_rows_new (job, strips);
  engine->state_words =
      (size_t) (room * job->planes / (4 * lanes) + 2) * 4 * BB_INTEGRAL_VECTORS * lanes;
  engine->states = bb_arena_zeros (job->arena, strips, engine->state_words * sizeof (uint32_t));
  engine->padded_words = (size_t) (room + 1) * element;
  engine->columns =
      bb_arena_alloc (job->arena, job->threads, engine->padded_words * sizeof (uint32_t));
  for (int i = 0; engine->columns && i < job->threads; i++)
    memset (engine->columns + i * engine->padded_words, 0, element * sizeof (uint32_t));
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
