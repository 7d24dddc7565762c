/* The general engine: any sample type, size and effect, in floats.
 *
 * Tiles slide down the columns and are transposed into a line, where each lane is one row of a
 * band. The line slides along, and is transposed back into tiles. */
#include "engines.h"
#include "fixed.h"
#include "steps.h"
#include "strips.h"
#include "system.h"

/* Elements that go through all passes along a line while they are in the first-level cache. */
enum { CHUNK = 64 };
/* Neighbouring groups that one task of a tall slab takes, so that it uses whole cache lines. */
enum { GROUPS_PER_TASK = 128 / LANES };

typedef struct {
  Floats *down;  /* the state of every group's columns, or of one in a tall slab */
  Floats *along; /* the state of a line */
  Floats *line;
} Scratch;

typedef struct {
  Slider slider[2];
  BbStrip *strips;
  Floats *strip_states; /* `strip_vectors` for each strip, where they outlast a slab */
  size_t strip_vectors;
  Scratch *scratch; /* one for each worker */
  Floats *lines;    /* one for each band of a tall slab */
  size_t line_vectors;
} Blocks;

/* The source row that is fed when the result's row `y` comes out. */
static int
leading_row (const BbJob *job, int y)
{
  return y - job->plan.shift[BB_Y] + job->box[BB_Y].reach;
}

/* Up to LANES source rows on their way down. */
typedef struct {
  const uint8_t *rows[LANES];
  int y, height; /* of the result rows that come out; above `first_y` there are none yet */
  int first_y;
} Band;

/* The band from `y`, for streams whose first result is `first_y`. */
static Band
band_at (const BbJob *job, int y, int first_y)
{
  int end = y < first_y ? first_y : job->slab.y + job->slab.height;
  Band band = {.y = y, .height = bb_min (LANES, end - y), .first_y = first_y};
  for (int i = 0; i < band.height; i++)
    band.rows[i] = bb_rows_at (&job->rows, leading_row (job, y + i));
  return band;
}

static const Floats *
slide (const Slider *slider, Floats *state, int position, int fed, const Floats *in, Floats *out,
       int count)
{
  return (slider->steps > 0 ? bb_slide_fixed : bb_slide) (slider, state, position, fed, in, out,
                                                          count);
}

static void
transpose_planes (const Floats *from, Floats *to, int planes)
{
  for (int c = 0; c < planes; c++)
    transpose ((const Words *) from + c, planes, (Words *) to + c, planes);
}

static void
slide_down (const BbJob *job, const BbStrip *strip, const BbGroup *group, const Band *band,
            Floats *state, Floats *line)
{
  const Slider *slider = &((const Blocks *) job->state)->slider[BB_Y];
  const ptrdiff_t planes = slider->planes;
  Floats tile[TILE_VECTORS];
  StoredTile stored = {band->rows, bb_rows_offset (&job->rows, group->x), group->count,
                       band->height};
  bb_prepare_tile (job, &stored, tile);
  slide (slider, state, leading_row (job, band->y),
         band->y - band->first_y + 2 * job->box[BB_Y].reach, tile, tile, band->height);
  if (band->y < band->first_y)
    return;

  if (band->height < LANES)
    memset (tile + band->height * planes, 0, (LANES - band->height) * planes * sizeof *tile);
  for (int y = 0; job->plan.edge[BB_Y] == BB_EDGE_SHRINK && y < band->height; y++) {
    float gain = bb_job_gain (job, BB_Y, band->y + y - job->region.y);
    for (int c = 0; c < planes; c++)
      tile[y * planes + c] *= gain;
  }
  line += (group->position - strip->distinct.first) * planes;
  transpose_planes (tile, group->count < LANES ? tile : line, (int) planes);
  if (group->count < LANES)
    memcpy (line, tile, group->count * planes * sizeof *tile);
}

/* The line's `count` elements from `position`: in place if they are distinct, else in `chunk`. */
static const Floats *
line_elements (const BbStrip *strip, const Floats *line, const Floats *side, ptrdiff_t planes,
               int position, int count, Floats *chunk)
{
  if (position >= strip->distinct.first && position + count <= strip->distinct.end)
    return line + (position - strip->distinct.first) * planes;
  for (int i = 0; i < count; i++) {
    int origin = strip->origin[position + i];
    const Floats *element = origin < 0 ? side : line + (origin - strip->distinct.first) * planes;
    for (int c = 0; c < planes; c++)
      chunk[i * planes + c] = element[c];
  }
  return chunk;
}

static void
finish_elements (const BbJob *job, const Floats *elements, BbRect place)
{
  const int planes = blurred_planes (job);
  Floats tile[TILE_VECTORS];
  if (place.width < LANES) {
    memset (tile, 0, sizeof tile);
    elements = memcpy (tile, elements, sizeof *tile * planes * place.width);
  }
  transpose_planes (elements, tile, planes);
  if (job->plan.edge[BB_X] == BB_EDGE_SHRINK) {
    Floats inside = splat (1);
    memcpy (&inside, job->inside[BB_X] + (place.x - job->region.x), sizeof (float) * place.width);
    Floats gain = 1 / inside;
    for (int i = 0; i < place.height * planes; i++)
      tile[i] *= gain;
  }
  bb_finish_tile (job, tile, place);
}

static void
slide_along (const BbJob *job, const BbStrip *strip, const Floats *line, Floats *state, int y)
{
  const Slider *slider = &((const Blocks *) job->state)->slider[BB_X];
  const ptrdiff_t planes = slider->planes;
  const int height = bb_min (LANES, job->slab.y + job->slab.height - y);
  const int margins = 2 * job->box[BB_X].reach;
  Floats chunk[CHUNK * BB_MAX_CHANNELS], side[BB_MAX_CHANNELS], strength = splat (0);
  for (int i = 0; i < height; i++)
    strength[i] = bb_job_side_strength (job, y + i - job->region.y);
  for (int c = 0; c < planes; c++)
    side[c] = keep_where (strength != 0, strength * job->color[c]);

  for (int position = 0, count; position < strip->line_length; position += count) {
    count = bb_min (CHUNK, (position < margins ? margins : strip->line_length) - position);
    const Floats *elements = line_elements (strip, line, side, planes, position, count, chunk);
    elements = slide (slider, state, strip->line_x + position, position, elements, chunk, count);
    for (int i = 0; position >= margins && i < count; i += LANES)
      finish_elements (
          job, elements + i * planes,
          (BbRect){strip->x + position - margins + i, y, bb_min (LANES, count - i), height});
  }
}

/* Short kernels: a strip's columns keep their state, in cache, from band to band. */
static void
run_strip (const BbJob *job, int task, int worker)
{
  const Blocks *blocks = job->state;
  const BbStrip *strip = &blocks->strips[task];
  const Scratch *scratch = &blocks->scratch[worker];
  const size_t state_vectors = slider_state_vectors (&blocks->slider[BB_Y]);
  Floats *states =
      blocks->strip_states ? blocks->strip_states + task * blocks->strip_vectors : scratch->down;
  int y = job->slab.y;
  if (y == job->region.y) {
    memset (states, 0, strip->group_count * state_vectors * sizeof *states);
    y -= 2 * job->box[BB_Y].reach;
  }
  while (y < job->slab.y + job->slab.height) {
    Band band = band_at (job, y, job->region.y);
    for (int i = 0; i < strip->group_count; i++)
      slide_down (job, strip, &strip->groups[i], &band, states + i * state_vectors, scratch->line);
    if (y >= job->region.y)
      slide_along (job, strip, scratch->line, scratch->along, y);
    y += band.height;
  }
}

static void
prefetch_tile (const BbJob *job, const Floats *line, ptrdiff_t element)
{
  const ptrdiff_t element_bytes = blurred_planes (job) * (ptrdiff_t) sizeof (Floats);
  for (ptrdiff_t at = 0; at < LANES * element_bytes; at += 64)
    prefetch_to_write (line, element * element_bytes + at);
}

/* Long kernels, whose state would not stay in cache: each group runs down a whole tall slab from a
 * fresh start, and then each band runs along. */
static void
run_tall_columns (const BbJob *job, int task, int worker)
{
  const Blocks *blocks = job->state;
  const BbStrip *strip = blocks->strips;
  const BbSlab *slab = &job->slab;
  int first = task * GROUPS_PER_TASK, end = first + GROUPS_PER_TASK;
  /* Groups that overlap write the same elements, so one task takes both. */
  while (first > 0 && first < strip->group_count && strip->groups[first].overlaps)
    first++;
  while (end < strip->group_count && strip->groups[end].overlaps)
    end++;
  for (int i = first; i < bb_min (end, strip->group_count); i++) {
    for (int y = slab->y - 2 * job->box[BB_Y].reach; y < slab->y + slab->height;) {
      Band band = band_at (job, y, slab->y);
      Floats *line = blocks->lines + bb_max (y - slab->y, 0) / LANES * blocks->line_vectors;
      if (y >= slab->y)
        prefetch_tile (job, line + blocks->line_vectors,
                       strip->groups[i].position - strip->distinct.first);
      slide_down (job, strip, &strip->groups[i], &band, blocks->scratch[worker].down, line);
      y += band.height;
    }
  }
}

static void
run_tall_band (const BbJob *job, int task, int worker)
{
  const Blocks *blocks = job->state;
  if (task * LANES < job->slab.height)
    slide_along (job, blocks->strips, blocks->lines + task * blocks->line_vectors,
                 blocks->scratch[worker].along, job->slab.y + task * LANES);
}

static void
start_tall (BbJob *job, Blocks *blocks)
{
  const BbStrip *strip = blocks->strips = bb_strips_cut (job, 1, LANES);
  if (!strip)
    return;
  /* Each slab feeds two reaches of rows again, so it is made several reaches tall. */
  int slabs = bb_div_up (job->region.height, bb_max (4 * job->box[BB_Y].reach, 256));
  job->slab_rows = bb_round_up (bb_div_up (job->region.height, slabs), 128);
  int bands = bb_div_up (bb_min (job->slab_rows, job->region.height), LANES);
  blocks->line_vectors =
      (size_t) (strip->distinct.end - strip->distinct.first) * blurred_planes (job);
  blocks->lines = bb_arena_alloc (job->arena, bands, blocks->line_vectors * sizeof (Floats));
  for (int i = 0; i < job->threads; i++)
    blocks->scratch[i].down =
        bb_arena_zeros (job->arena, slider_state_vectors (&blocks->slider[BB_Y]), sizeof (Floats));
  job->phases[0] = (BbPhase){run_tall_columns, bb_div_up (strip->group_count, GROUPS_PER_TASK)};
  job->phases[1] = (BbPhase){run_tall_band, bands};
}

static void
start_strips (BbJob *job, Blocks *blocks, int best_line)
{
  const size_t state_bytes = slider_state_vectors (&blocks->slider[BB_Y]) * sizeof (Floats);
  const int count = bb_strip_count (job, best_line);
  if (!(blocks->strips = bb_strips_cut (job, count, LANES)))
    return;
  int most_groups = 0;
  for (int i = 0; i < count; i++)
    most_groups = bb_max (most_groups, blocks->strips[i].group_count);
  /* With one slab no state has to last, and a worker can use the same for all its strips. */
  blocks->strip_vectors = most_groups * state_bytes / sizeof (Floats);
  if (job->slab_rows < job->region.height)
    blocks->strip_states = bb_arena_alloc (job->arena, count, most_groups * state_bytes);
  for (int i = 0; i < bb_min (job->threads, count); i++) {
    if (!blocks->strip_states)
      blocks->scratch[i].down = bb_arena_alloc (job->arena, most_groups, state_bytes);
    blocks->scratch[i].line =
        bb_arena_alloc (job->arena, most_groups, sizeof (Floats) * LANES * blurred_planes (job));
  }
  job->phases[0] = (BbPhase){run_strip, count};
}

void
bb_start_blocks (BbJob *job)
{
  Blocks *blocks = job->state = bb_arena_zeros (job->arena, 1, sizeof *blocks);
  if (!blocks || !(blocks->scratch = bb_arena_zeros (job->arena, job->threads, sizeof (Scratch))))
    return;
  for (int axis = BB_X; axis <= BB_Y; axis++)
    blocks->slider[axis] = slider_for (&job->box[axis], blurred_planes (job));
  bb_fix_sliders (job, blocks->slider);
  for (int i = 0; i < job->threads; i++)
    blocks->scratch[i].along =
        bb_arena_zeros (job->arena, slider_state_vectors (&blocks->slider[BB_X]), sizeof (Floats));

  size_t column_bytes = sizeof (float) * (slider_state_vectors (&blocks->slider[BB_Y]) +
                                          (size_t) LANES * blurred_planes (job));
  int best_line = (int) (bb_cache_bytes () * 5 / 8 / column_bytes);
  if (best_line >= 2 * job->box[BB_Y].reach)
    start_strips (job, blocks, best_line);
  else
    start_tall (job, blocks);
}
