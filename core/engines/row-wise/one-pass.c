/* The engine for a single pass over the common integer formats: row by row, down and then along. */
#include "engines/engine.h"
#include "engines/row-wise/padded-row.h"
#include "job/output.h"
#include "job/sums.h"

/* The kernels run past a span's end, and start before a line. */
enum { OVERRUN = 4 * BB_MOST_LANES };

typedef struct {
  /* Whole boxes that are small enough go along as their sums down, which then are the line. */
  bool keeps_sums;
  BbCodec line_codec;
  BbPaddedRow *lines;
  size_t row_words; /* of a strip's sums, and of each row of its ring */
  int ring_rows;    /* none where levels are summed as they are */
  bool state_lasts; /* from slab to slab, for each strip; else each worker has one */
  uint32_t *states; /* each a line, sums and a ring */
  size_t line_words, state_words;
  const uint8_t *zero_row;
} OnePass;

static bool
takes (const BbJob *job)
{
  const BbCodec *codec = &job->image.codec;
  bool suited = job->passes == 1 && job->sums.slide == job->kernels.running_sums &&
                !codec->dither && codec->decoding == codec->encoding;
  if (codec->sample == BB_U16)
    suited &= codec->alpha == BB_ALPHA_NONE && codec->decoding == BB_TRANSFER_NONE;
  else
    suited &= codec->decoding != BB_TRANSFER_TABLE &&
              (codec->alpha == BB_ALPHA_NONE ||
               (codec->alpha == BB_ALPHA_STRAIGHT && codec->channels == 4));
  return suited && bb_edges_are_pixels (job);
}

/* Feeds the source's row `y`. */
static void
feed_row (const BbJob *job, const BbPaddedRow *line, uint32_t *state, int y, float *values)
{
  const OnePass *engine = job->state;
  const BbSummation *summation = &job->sums.summation[BB_Y];
  const ptrdiff_t channels = job->image.codec.channels;
  const bool was_fed = y - summation->period >= job->region.y - job->box[BB_Y].reach;
  const size_t ring = (1 + bb_mod (y, summation->period)) * engine->row_words;
  for (const BbSpan *span = line->spans; span < line->spans + 2 && span->count > 0; span++) {
    float *in_line = values + span->position * channels;
    const BbRowFeed feed = {
        .entering = bb_span_in_row (job, span, y, engine->zero_row),
        .leaving = was_fed ? bb_span_in_row (job, span, y - summation->period, engine->zero_row)
                           : engine->zero_row,
        .count = (int) (span->count * channels),
        .ahead = job->image.rows.stride,
        .sums = engine->keeps_sums ? (uint32_t *) in_line : state,
        .ring = engine->ring_rows ? state + ring : NULL,
        .line = engine->keeps_sums ? NULL : in_line};
    job->kernels.row_down (&job->image.codec, summation, &feed);
    state += bb_round_up (feed.count, OVERRUN);
  }
}

static void
fill (uint32_t *words, size_t count, float value)
{
  for (size_t i = 0; i < count; i++)
    words[i] = bb_bits_of_float (value);
}

static void
run_strip (const BbJob *job, int task, int worker)
{
  const OnePass *engine = job->state;
  const BbPaddedRow *line = &engine->lines[task];
  const int channels = job->image.codec.channels, reach = job->box[BB_Y].reach;
  uint32_t *own = engine->states + (engine->state_lasts ? task : worker) * engine->state_words;
  uint32_t *state = own + engine->line_words;
  /* The distinct columns start on a vector. */
  float *values =
      (float *) own + OVERRUN + bb_mod (-line->distinct.first * channels, BB_MOST_LANES);
  int y = job->slab.y;
  if (y == job->region.y) {
    fill (own, engine->line_words, engine->line_codec.bias);
    fill (state, engine->row_words, 0);
    fill (state + engine->row_words, engine->ring_rows * engine->row_words, BB_BIAS);
    y -= 2 * reach;
  }
  for (; y < bb_slab_end (job); y++) {
    feed_row (job, line, state, y + reach, values);
    if (y < job->region.y)
      continue;
    bb_fill_halo (line, values, channels * sizeof *values);
    const BbTarget target =
        bb_target_at (job, (BbRect){line->strip.first, y, line->strip.end - line->strip.first, 1});
    job->kernels.row_along (&engine->line_codec, &job->sums.summation[BB_X], values, &target);
  }
}

static void
try_keeping_sums (BbJob *job, OnePass *engine)
{
  const BbSummation *summation = job->sums.summation;
  const BbCodec *codec = &job->image.codec;
  const double largest =
      0.999 * 0x1p31 / ((double) summation[BB_X].period * summation[BB_Y].period);
  const bool sums_levels = engine->ring_rows == 0;
  engine->keeps_sums = summation[BB_X].whole && summation[BB_Y].whole &&
                       (sums_levels ? bb_white_level (codec->sample) <= largest
                                    : bb_sums_narrow_span (job, largest));
  engine->line_codec = *codec;
  if (!engine->keeps_sums)
    return;
  engine->line_codec.bias = 0;
  engine->line_codec.span =
      (sums_levels ? bb_white_level (codec->sample) : codec->span) * (float) summation[BB_Y].period;
}

static void
start (BbJob *job)
{
  OnePass *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  const BbCodec *codec = &job->image.codec;
  if (codec->decoding != BB_TRANSFER_NONE || codec->alpha != BB_ALPHA_NONE)
    engine->ring_rows = job->sums.summation[BB_Y].period;
  try_keeping_sums (job, engine);
  /* A short line stays in the nearest cache. A ring cannot, and is fetched best in long runs. */
  const int strips = bb_strip_count (job, (engine->ring_rows ? 32768 : 2048) / codec->channels);
  const int room = bb_strip_room (job, strips);
  job->threads = bb_min (job->threads, strips);
  engine->lines = bb_padded_rows_new (job, strips);
  engine->row_words =
      bb_round_up (bb_min (room, job->length[BB_X]) * codec->channels, OVERRUN) + OVERRUN;
  engine->state_lasts = job->slab_rows < job->region.height;
  engine->line_words = bb_round_up (room * codec->channels + 4 * OVERRUN, OVERRUN);
  engine->state_words = engine->line_words + (1 + engine->ring_rows) * engine->row_words;
  engine->states = bb_arena_alloc (job->arena, engine->state_lasts ? strips : job->threads,
                                   engine->state_words * sizeof (uint32_t));
  engine->zero_row = bb_arena_zeros (job->arena, room, job->pixel_bytes);
  job->phases[0] = (BbPhase){run_strip, strips};
}

const BbEngine bb_one_pass_engine = {"one-pass", 1U << BB_PLAN_BOX, takes, start};
