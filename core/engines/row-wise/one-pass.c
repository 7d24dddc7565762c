/* The engine for a single pass over the common integer formats. Each source row updates the window
 * sums down the columns, and those are then blurred along and encoded. */
#include "engines/engine.h"
#include "engines/row-wise/padded-row.h"
#include "job/output.h"
#include "job/sums.h"

enum {
  OVERRUN = 4 * BB_MOST_LANES, /* the words that the kernels may touch past a segment */
  /* Without a ring buffer, a strip's sums fit the first-level cache. A ring buffer cannot, and is
   * fetched best in long runs. */
  BEST_STRIP_SAMPLES = 2048,
  BEST_RING_SAMPLES = 32768,
  /* Beyond these, decoding each row a second time, as it leaves the window, costs less. */
  MOST_RING_BYTES = 8 << 20,
  MOST_BYTES_OF_ALL_RINGS = 32 << 20,
  LEAST_HALOS_IN_STRIP = 5
};

typedef struct {
  /* For small whole boxes, the sums down are not divided: they lie in the padded row itself, and go
   * along as they are. */
  bool keeps_sums;
  BbCodec row_codec;        /* the scale of what the padded row holds */
  BbPaddedRow *padded_rows; /* for each strip */
  int ring_rows;            /* the decoded rows that are kept until they leave the window, or 0 */
  /* A state is a padded row of `padded_words`, then the sums and each row of the ring buffer, of
   * `row_words` each. If it must last from slab to slab, each strip has one; else each worker. */
  bool state_lasts;
  uint32_t *states;
  size_t padded_words, row_words, state_words;
  const uint8_t *zero_row;
} OnePass;

/* Whether the levels are summed as they are, without decoding. */
static bool
sums_levels (const BbCodec *codec)
{
  return codec->decoding == BB_TRANSFER_NONE && codec->alpha == BB_ALPHA_NONE;
}

static bool
takes (const BbJob *job)
{
  const BbCodec *codec = &job->image.codec;
  bool suited = job->passes == 1 && job->sums.slide == job->kernels.running_sums &&
                !codec->dither && codec->decoding == codec->encoding;
  if (codec->sample == BB_U16)
    suited &= sums_levels (codec);
  else
    suited &= (codec->decoding == BB_TRANSFER_NONE || codec->decoding == BB_TRANSFER_SRGB_8_BIT) &&
              (codec->alpha == BB_ALPHA_NONE ||
               (codec->alpha == BB_ALPHA_STRAIGHT && codec->channels == 4));
  return suited && bb_edges_are_pixels (job);
}

/* Moves the window down, so that the source's row `y` enters it. `values` is the padded row. */
static void
feed_row (const BbJob *job, const BbPaddedRow *padded, uint32_t *state, int y, float *values)
{
  const OnePass *engine = job->state;
  const BbSummation *summation = &job->sums.summation[BB_Y];
  const ptrdiff_t channels = job->image.codec.channels;
  const int reach = job->box[BB_Y].reach, leaving = y - summation->period;
  const size_t ring = (1 + bb_mod (y, summation->period)) * engine->row_words;
  for (const BbSegment *segment = padded->segments;
       segment < padded->segments + 2 && segment->count > 0; segment++) {
    float *in_row = values + segment->position * channels;
    BbRowFeed feed = {.entering = bb_segment_in_row (job, segment, y, engine->zero_row),
                      .count = (int) (segment->count * channels),
                      .ahead = job->image.rows.stride,
                      .sums = engine->keeps_sums ? (uint32_t *) in_row : state,
                      .ring = engine->ring_rows ? state + ring : NULL};
    if (y - reach >= job->region.y) {
      const bool was_fed = leaving >= job->region.y - reach;
      feed.leaving =
          was_fed ? bb_segment_in_row (job, segment, leaving, engine->zero_row) : engine->zero_row;
      feed.means = engine->keeps_sums ? NULL : in_row;
    }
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
  const BbPaddedRow *padded = &engine->padded_rows[task];
  const int channels = job->image.codec.channels, reach = job->box[BB_Y].reach;
  uint32_t *own = engine->states + (engine->state_lasts ? task : worker) * engine->state_words;
  uint32_t *state = own + engine->padded_words;
  /* The padded row is placed so that its distinct columns are aligned to a vector. */
  float *values =
      (float *) own + OVERRUN + bb_mod (-padded->distinct.first * channels, BB_MOST_LANES);
  int y = job->slab.y;
  if (y == job->region.y) {
    fill (own, engine->padded_words, engine->row_codec.bias);
    fill (state, engine->row_words, 0);
    fill (state + engine->row_words, engine->ring_rows * engine->row_words, BB_BIAS);
    y -= 2 * reach;
  }
  for (; y < bb_slab_end (job); y++) {
    feed_row (job, padded, state, y + reach, values);
    if (y < job->region.y)
      continue;
    bb_fill_halo (padded, values, channels * sizeof *values);
    const BbTarget target = bb_target_at (
        job, (BbRect){padded->strip.first, y, padded->strip.end - padded->strip.first, 1});
    job->kernels.row_along (&engine->row_codec, &job->sums.summation[BB_X], values, &target);
  }
}

/* The sum over the whole square of the box must fit 31 bits. */
static void
try_keeping_sums (BbJob *job, OnePass *engine)
{
  const BbSummation *summation = job->sums.summation;
  const BbCodec *codec = &job->image.codec;
  const double largest =
      0.999 * 0x1p31 / ((double) summation[BB_X].period * summation[BB_Y].period);

  engine->keeps_sums = summation[BB_X].whole && summation[BB_Y].whole &&
                       (sums_levels (codec) ? bb_white_level (codec->sample) <= largest
                                            : bb_sums_narrow_span (job, largest));
  engine->row_codec = *codec;
  if (!engine->keeps_sums)
    return;
  engine->row_codec.bias = 0;
  engine->row_codec.span = (sums_levels (codec) ? bb_white_level (codec->sample) : codec->span) *
                           (float) summation[BB_Y].period;
}

/* The number of strips if decoded rows are worth keeping in ring buffers, else 0. A row decodes to
 * the same values each time, so the result does not depend on this choice. */
static int
strips_with_rings (const BbJob *job, bool state_lasts)
{
  const BbCodec *codec = &job->image.codec;
  const int column_bytes =
      job->sums.summation[BB_Y].period * codec->channels * (int) sizeof (float);
  const int fitting = MOST_RING_BYTES / column_bytes;
  const int strips = bb_strip_count (job, bb_min (fitting, BEST_RING_SAMPLES / codec->channels));
  const int least = bb_min (LEAST_HALOS_IN_STRIP * 2 * job->box[BB_X].reach, job->length[BB_X]);
  const double all_bytes = (double) column_bytes * bb_strip_room (job, strips) * strips;
  if (sums_levels (codec) || fitting < bb_max (least, BB_STRIP_ALIGNMENT) ||
      (state_lasts && all_bytes > MOST_BYTES_OF_ALL_RINGS))
    return 0;
  return strips;
}

static void
start (BbJob *job)
{
  OnePass *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  const BbCodec *codec = &job->image.codec;
  engine->state_lasts = job->slab_rows < job->region.height;
  const int ring_strips = strips_with_rings (job, engine->state_lasts);
  engine->ring_rows = ring_strips ? job->sums.summation[BB_Y].period : 0;
  try_keeping_sums (job, engine);
  const int best_samples = sums_levels (codec) ? BEST_STRIP_SAMPLES : BEST_RING_SAMPLES;
  const int strips =
      ring_strips ? ring_strips : bb_strip_count (job, best_samples / codec->channels);
  const int room = bb_strip_room (job, strips);
  job->threads = bb_min (job->threads, strips);
  engine->padded_rows = bb_padded_rows_new (job, strips);
  engine->row_words =
      bb_round_up (bb_min (room, job->length[BB_X]) * codec->channels, OVERRUN) + OVERRUN;
  engine->padded_words = bb_round_up (room * codec->channels + 4 * OVERRUN, OVERRUN);
  engine->state_words = engine->padded_words + (1 + engine->ring_rows) * engine->row_words;
  engine->states = bb_arena_alloc (job->arena, engine->state_lasts ? strips : job->threads,
                                   engine->state_words * sizeof (uint32_t));
  engine->zero_row = bb_arena_zeros (job->arena, room, job->pixel_bytes);
  job->phases[0] = (BbPhase){run_strip, strips};
}

const BbEngine bb_one_pass_engine = {"one-pass", 1U << BB_PLAN_BOX, takes, start};
