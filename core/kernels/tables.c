/* The engine for sizes that differ from pixel to pixel: feeds rows through summed-area tables. */
#include "engines.h"
#include "planes.h"
#include "steps.h"
#include "strips.h"
#include "summed.h"
#include "system.h"

typedef struct {
  Pixel *row;
  float *amounts;
} Scratch;

typedef struct {
  BbStrip *strips;
  Summed *passes;   /* for each strip, one for each pass */
  Scratch *scratch; /* for each worker */
} Tables;

/* Fills a strip's whole line with the amounts of row `y`. */
static void
line_amounts (const BbJob *job, const BbStrip *strip, int y, float *amounts)
{
  const BbRange distinct = strip->distinct;
  const uint8_t *stored = bb_rows_at (&job->amounts, y) +
                          bb_rows_offset (&job->amounts, strip->line_x + distinct.first);
  memcpy (amounts + distinct.first, stored, (distinct.end - distinct.first) * sizeof *amounts);
  for (int i = 0; i < distinct.first; i++)
    amounts[i] = amounts[distinct.first];
  for (int i = distinct.end; i < strip->line_length; i++)
    amounts[i] = amounts[distinct.end - 1];
  for (int i = 0; i < strip->line_length; i += LANES) {
    Floats amount = clamp_floats ((Floats) load_words (amounts + i), splat (0), splat (1));
    store_words (amounts + i, (Words) keep_where (amount >= BB_LEAST_AMOUNT, amount));
  }
}

static void
decode_line (const BbJob *job, const BbStrip *strip, int y, Pixel *row)
{
  const uint8_t *stored = bb_rows_at (&job->rows, y);
  for (int i = 0; i < strip->group_count; i++) {
    const BbGroup *group = &strip->groups[i];
    Floats planes[BB_MAX_CHANNELS] = {{0}};
    bb_prepare_tile (job,
                     &(StoredTile){&stored, bb_rows_offset (&job->rows, group->x), group->count, 1},
                     planes);
    store_planes ((uint8_t *) (row + group->position), BB_F32, BB_MAX_CHANNELS, (Words *) planes);
  }
  for (int i = 0; i < strip->distinct.first; i++)
    row[i] = row[strip->distinct.first];
  for (int i = strip->distinct.end; i < strip->line_length; i++)
    row[i] = row[strip->distinct.end - 1];
}

static void
encode_line (const BbJob *job, const BbStrip *strip, int y, const Pixel *row, const float *amounts)
{
  for (int x = 0; x < strip->width; x += LANES) {
    const int count = bb_min (LANES, strip->width - x);
    const unsigned all = (1U << count) - 1;
    const unsigned sharp = mask_bits ((Floats) load_words (amounts + x) == 0) & all;
    if (sharp != all) {
      Floats planes[BB_MAX_CHANNELS];
      load_planes ((const uint8_t *) (row + x), BB_F32, BB_MAX_CHANNELS, (Words *) planes);
      bb_finish_tile (job, planes, (BbRect){strip->x + x, y, count, 1});
    }
    if (sharp)
      bb_keep_source (job, strip->x + x, y, sharp);
  }
}

/* Takes the source's row `y` as far through the passes as they have filled. */
static bool
feed_row (const BbJob *job, const BbStrip *strip, Summed *passes, const Scratch *scratch, int y)
{
  const int half = job->box[BB_Y].half;
  const float *amounts = scratch->amounts;
  decode_line (job, strip, y, scratch->row);
  line_amounts (job, strip, y, scratch->amounts);
  for (int pass = 0; pass < job->plan.passes; pass++) {
    if (!bb_summed_add (&passes[pass], job->arena, scratch->row, amounts))
      return false;
    if (passes[pass].rows_added <= 2 * half)
      return true;
    y -= half;
    amounts += half;
    line_amounts (job, strip, y, scratch->amounts);
    bb_summed_blur (&passes[pass], amounts, scratch->row);
  }
  encode_line (job, strip, y, scratch->row, amounts);
  return true;
}

static void
run_strip (const BbJob *job, int task, int worker)
{
  const Tables *tables = job->state;
  const BbStrip *strip = &tables->strips[task];
  const int reach = job->box[BB_Y].reach, end = job->slab.y + job->slab.height + reach;
  Summed *passes = tables->passes + (ptrdiff_t) task * job->plan.passes;
  int y = job->slab.y + reach;
  if (job->slab.y == job->region.y) {
    y -= 2 * reach;
    for (int pass = 0; pass < job->plan.passes; pass++)
      bb_summed_open (&passes[pass], job, strip->line_length - 2 * pass * job->box[BB_X].half);
  }
  while (y < end && !job->arena->failed &&
         feed_row (job, strip, passes, &tables->scratch[worker], y))
    y++;
}

void
bb_start_tables (BbJob *job)
{
  const size_t column_bytes =
      (sizeof (PixelSum) + sizeof (uint64_t)) * 2 * (job->box[BB_Y].reach + job->plan.passes);
  const int count = bb_strip_count (job, (int) (bb_cache_bytes () * 3 / 4 / column_bytes));
  Tables *tables = job->state = bb_arena_alloc (job->arena, 1, sizeof *tables);
  if (!tables)
    return;
  tables->strips = bb_strips_cut (job, count, LANES);
  tables->passes = bb_arena_alloc (job->arena, count, job->plan.passes * sizeof (Summed));
  tables->scratch = bb_arena_alloc (job->arena, job->threads, sizeof (Scratch));
  if (job->arena->failed)
    return;
  int room = 0; /* whole vectors run past a line's end */
  for (int i = 0; i < count; i++)
    room = bb_max (room, tables->strips[i].line_length + LANES);
  for (int i = 0; i < job->threads; i++)
    tables->scratch[i] = (Scratch){bb_arena_zeros (job->arena, room, sizeof (Pixel)),
                                   bb_arena_zeros (job->arena, room, sizeof (float))};
  job->phases[0] = (BbPhase){run_strip, count};
}
