/* Decides whether the fused engine can take a job, and feeds it bands. */
#include "fused.h"

#include "engines.h"
#include "system.h"

#include <math.h>

/* Values between the axes keep at least this many bits of fraction: 1/16 of a level at worst. */
enum { LEAST_FRACTION_BITS = 3 };

typedef struct {
  FusedAxis axis[2];
  int fraction_bits;
  BbStrip *strips;
  Integral **states; /* for each strip */
  Words **lines;     /* for each worker */
  const uint8_t *zero_row, *edge_row;
} Fused;

/* Fits the sums of values up to `largest` into 32 bits, if they can be. */
static bool
fit_axis (FusedAxis *axis, const BbJob *job, int direction, double largest, double result_scale)
{
  const double size = job->box[direction].size, room = 0x1p31;
  const double total = largest * pow (size, job->plan.passes);
  axis->size = (int) size;
  axis->carry_bits = total < room ? 0 : 1 + (int) log2 (total / room);
  axis->scale = (float) (result_scale * ldexp (largest / total, axis->carry_bits));
  /* What the last sum takes in one step must fit beside its low bits. */
  return total / size + ldexp (1, axis->carry_bits) < room;
}

static bool
fit (Fused *fused, const BbJob *job)
{
  /* The P-th difference of the values between the axes must fit 16 bits. */
  int most_bits = 8 - job->plan.passes;
  if (job->plan.passes == 1) {
    const int width = (int) job->box[BB_X].size, narrow_bits = (int) log2 (256.0 / width);
    fused->axis[BB_Y].narrow = job->box[BB_Y].size < 256;
    fused->axis[BB_X].narrow =
        width > 1 && narrow_bits >= LEAST_FRACTION_BITS && job->plan.edge[BB_X] != BB_EDGE_SHRINK;
    most_bits = fused->axis[BB_X].narrow ? narrow_bits : most_bits;
  }
  for (int bits = most_bits; bits >= LEAST_FRACTION_BITS; bits--) {
    fused->fraction_bits = bits;
    if (fit_axis (&fused->axis[BB_Y], job, BB_Y, UINT8_MAX, 1 << bits) &&
        fit_axis (&fused->axis[BB_X], job, BB_X, UINT8_MAX << bits, 1.0 / (1 << bits)))
      return true;
  }
  return false;
}

static bool
is_suited (const BbJob *job)
{
  const BbFormat *format = &job->format;
  const BbPlan *plan = &job->plan;
  bool suited = format->sample == BB_U8 && !format->curved && !format->dither &&
                (!format->alpha || format->colors == 0) && !plan->prepare && !plan->combine &&
                plan->passes <= MOST_FUSED_PASSES;
  for (int axis = BB_X; axis <= BB_Y; axis++)
    suited = suited && fmod (plan->size[axis], 2) == 1;
  for (int c = 0; plan->edge[BB_Y] == BB_EDGE_COLOR && c < format->channels; c++)
    suited = suited && fabsf (remainderf (job->color[c] * UINT8_MAX, 1)) < 1e-3F;
  return suited;
}

static NarrowScale
to_narrow (float scale)
{
  uint16_t boost = 1;
  while (scale > 0.998F) {
    scale /= 2;
    boost *= 2;
  }
  return (NarrowScale){boost, (uint16_t) (0.5F / scale + 0.5F), (uint16_t) (scale * 65536 + 0.5F)};
}

static void
aim_band (const BbJob *job, int y, FusedBand *band)
{
  const Fused *fused = job->state;
  const int reach = job->box[BB_Y].reach, top = job->region.y;
  band->height = bb_min (BAND_ROWS, (y < top ? top : job->slab.y + job->slab.height) - y);
  for (int i = 0; i < band->height; i++) {
    for (int tap = 0; tap <= job->plan.passes; tap++) {
      int row = y + i + reach - tap * fused->axis[BB_Y].size;
      const uint8_t *pixels = row < top - reach ? fused->zero_row : bb_rows_at (&job->rows, row);
      band->taps[i][tap] = pixels ? pixels : fused->edge_row;
    }
    band->scale[i] = fused->axis[BB_Y].scale * (y < top ? 1 : bb_job_gain (job, BB_Y, y + i - top));
    if (fused->axis[BB_Y].narrow)
      band->narrow_scale[i] = to_narrow (band->scale[i]);
  }
}

static void
fill_margins (const BbJob *job, const BbStrip *strip, int y, int height, Words *line)
{
  const ptrdiff_t channels = job->format.channels;
  const float white = (float) (UINT8_MAX << ((const Fused *) job->state)->fraction_bits);
  Halves side[BB_MAX_CHANNELS] = {{0}};
  for (int i = 0; job->plan.edge[BB_X] == BB_EDGE_COLOR && i < height; i++)
    for (int c = 0; c < channels; c++)
      side[c][i] = (uint16_t) lrintf (white * job->color[c] *
                                      bb_job_side_strength (job, y + i - job->region.y));
  const BbRange margins[] = {{0, strip->distinct.first}, {strip->distinct.end, strip->line_length}};
  for (int m = 0; m < BB_COUNT (margins); m++) {
    for (int i = margins[m].first; i < margins[m].end; i++) {
      const Words *from =
          strip->origin[i] < 0 ? (Words *) side : line + strip->origin[i] * channels;
      for (int c = 0; c < channels; c++)
        line[i * channels + c] = from[c];
    }
  }
}

/* Each span of columns is one array of samples here, whatever its pixels. */
static void
feed_spans (const BbJob *job, const BbStrip *strip, const FusedBand *band, Integral *state,
            Words *line)
{
  const Fused *fused = job->state;
  const ptrdiff_t channels = job->format.channels;
  for (int i = 0; i < strip->group_count; i++) {
    const BbGroup *span = &strip->groups[i];
    const int samples = (int) (span->count * channels), count = bb_min (samples, GROUP_SAMPLES);
    for (int done = 0; done < samples; done += count, state += 4) {
      int start = bb_min (done, samples - count);
      bb_fused_down (&fused->axis[BB_Y], job->plan.passes, band,
                     bb_rows_offset (&job->rows, span->x) + start, count, state,
                     line ? line + span->position * channels + start : NULL);
    }
  }
}

static size_t
state_bytes (const BbJob *job, const BbStrip *strip)
{
  size_t samples = (size_t) (strip->distinct.end - strip->distinct.first) * job->format.channels;
  return (samples / GROUP_SAMPLES + 2) * 4 * sizeof (Integral);
}

static void
run_strip (const BbJob *job, int task, int worker)
{
  const Fused *fused = job->state;
  const BbStrip *strip = &fused->strips[task];
  Words *line = fused->lines[worker];
  FusedBand band;
  int y = job->slab.y;
  if (y == job->region.y) {
    memset (fused->states[task], 0, state_bytes (job, strip));
    y -= 2 * job->box[BB_Y].reach;
  }
  for (; y < job->slab.y + job->slab.height; y += band.height) {
    aim_band (job, y, &band);
    feed_spans (job, strip, &band, fused->states[task], y < job->region.y ? NULL : line);
    if (y >= job->region.y) {
      fill_margins (job, strip, y, band.height, line);
      bb_fused_along (job, &fused->axis[BB_X], strip, line, y, band.height);
    }
  }
}

static void
make_constant_rows (const BbJob *job, Fused *fused)
{
  const size_t channels = job->format.channels, samples = job->row_columns * channels;
  fused->edge_row = fused->zero_row = bb_arena_zeros (job->arena, samples, 1);
  if (job->plan.edge[BB_Y] != BB_EDGE_COLOR)
    return;
  uint8_t *row = bb_arena_alloc (job->arena, samples, 1);
  for (size_t i = 0; row && i < samples; i++)
    row[i] = i < channels ? (uint8_t) lrintf (job->color[i] * UINT8_MAX) : row[i - channels];
  fused->edge_row = row;
}

bool
bb_start_fused (BbJob *job)
{
  Fused fitted = {.strips = NULL};
  if (!is_suited (job) || !fit (&fitted, job))
    return false;
  Fused *fused = job->state = bb_arena_alloc (job->arena, 1, sizeof *fused);
  if (!fused)
    return true;
  *fused = fitted;
  const size_t pixel_bytes = job->format.channels * sizeof (Words);
  const int count = bb_strip_count (job, (int) (bb_cache_bytes () / 4 / pixel_bytes));
  fused->strips = bb_strips_cut (job, count, BB_MAX_DIMENSION);
  fused->states = bb_arena_alloc (job->arena, count, sizeof (Integral *));
  fused->lines = bb_arena_alloc (job->arena, job->threads, sizeof (Words *));
  make_constant_rows (job, fused);
  if (job->arena->failed)
    return true;

  int longest = 0;
  for (int i = 0; i < count; i++) {
    fused->states[i] = bb_arena_alloc (job->arena, 1, state_bytes (job, &fused->strips[i]));
    longest = bb_max (longest, fused->strips[i].line_length);
  }
  for (int i = 0; i < bb_min (job->threads, count); i++)
    fused->lines[i] = bb_arena_alloc (job->arena, longest, pixel_bytes);
  job->phases[0] = (BbPhase){run_strip, count};
  return true;
}
