/* The engine for sizes that differ from pixel to pixel: feeds rows through summed-area tables. */
#include "base/system.h"
#include "engines/engine.h"
#include "engines/variable/area-tables.h"
#include "job/output.h"

/* A strip's row with the reach added on both sides. */
typedef struct {
  float *pixels; /* four floats each */
  float *elements;
  float *amounts;
} Line;

typedef struct {
  int strips;
  BbAreaPass *passes; /* for each strip, one for each pass */
  Line *lines;        /* for each worker */
} Variable;

static BbRange
within_image (const BbJob *job, BbRange span)
{
  return bb_distinct_range (BB_EDGE_CLAMP, span, job->length[BB_X]);
}

/* Repeats the first and last of the values `inside` out to the ends of the span. */
static inline void
clamp_ends (float *values, ptrdiff_t size, BbRange span, BbRange inside)
{
  const ptrdiff_t first = inside.first - span.first, last = inside.end - 1 - span.first;
  for (ptrdiff_t i = 0; i < first; i++)
    memcpy (values + i * size, values + first * size, size * sizeof *values);
  for (ptrdiff_t i = last + 1; i < span.end - span.first; i++)
    memcpy (values + i * size, values + last * size, size * sizeof *values);
}

static void
read_amounts (const BbJob *job, BbRange span, int y, const Line *line)
{
  const BbRange inside = within_image (job, span);
  memcpy (line->amounts + (inside.first - span.first),
          bb_window_pixel (&job->amounts, inside.first, y),
          (inside.end - inside.first) * sizeof (float));
  clamp_ends (line->amounts, 1, span, inside);
}

static void
read_pixels (const BbJob *job, BbRange span, int y, const Line *line)
{
  const BbRange inside = within_image (job, span);
  const int count = inside.end - inside.first;
  const uint8_t *row = bb_window_pixel (&job->image.rows, inside.first, y);
  job->kernels.decode_rows (&job->image.codec, &row, count, 1, line->elements);
  job->kernels.to_pixels (line->elements, job->planes, bb_div_up (count, job->kernels.lanes),
                          line->pixels + (ptrdiff_t) 4 * (inside.first - span.first));
  clamp_ends (line->pixels, 4, span, inside);
}

/* Sharp pixels keep their bytes. */
static void
write_pixels (const BbJob *job, BbRange strip, int y, const Line *line, const float *amounts)
{
  const int width = strip.end - strip.first;
  const size_t pixel = job->pixel_bytes;
  const uint8_t *source = bb_window_pixel (&job->image.rows, strip.first, y);
  const BbTarget target = bb_target_at (job, (BbRect){strip.first, y, width, 1});
  job->kernels.from_pixels (line->pixels, job->planes, bb_div_up (width, job->kernels.lanes),
                            line->elements);
  job->kernels.encode_rows (&job->image.codec, line->elements, &target);
  for (int x = 0; x < width; x++) {
    const int first = x;
    while (x < width && amounts[x] == 0)
      x++;
    if (x > first)
      memcpy (target.pixels + first * pixel, source + first * pixel, (x - first) * pixel);
  }
}

/* Takes the source's row `y` as far through the passes as they have filled. */
static bool
feed_row (const BbJob *job, BbRange strip, BbAreaPass *passes, const Line *line, int y)
{
  const int half = job->box[BB_Y].half, reach = job->box[BB_X].reach;
  const BbRange span = {strip.first - reach, strip.end + reach};
  const float *amounts = line->amounts;
  read_pixels (job, span, y, line);
  read_amounts (job, span, y, line);
  for (int pass = 0; pass < job->passes; pass++) {
    passes[pass].width = span.end - span.first - 2 * pass * half;
    if (!bb_area_add (job, &passes[pass], line->pixels, amounts))
      return false;
    if (passes[pass].rows_added <= 2 * half)
      return true;
    y -= half;
    amounts += half;
    read_amounts (job, span, y, line);
    bb_area_blur (job, &passes[pass], amounts, line->pixels);
  }
  write_pixels (job, strip, y, line, amounts);
  return true;
}

static void
run_strip (const BbJob *job, int task, int worker)
{
  const Variable *engine = job->state;
  const BbRange strip = bb_strip_at (job, task, engine->strips);
  const int reach = job->box[BB_Y].reach;
  BbAreaPass *passes = engine->passes + (ptrdiff_t) task * job->passes;
  int y = job->slab.y + (job->slab.y == job->region.y ? -reach : reach);
  while (y < bb_slab_end (job) + reach && !job->arena->failed &&
         feed_row (job, strip, passes, &engine->lines[worker], y))
    y++;
}

static void
start (BbJob *job)
{
  Variable *engine = job->state = bb_arena_alloc (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  const size_t column_bytes = 5 * sizeof (uint64_t) * 2 * (job->box[BB_Y].reach + job->passes);
  engine->strips = bb_strip_count (job, (int) (3 * bb_cache_bytes () / column_bytes));
  engine->passes = bb_arena_zeros (job->arena, engine->strips, job->passes * sizeof (BbAreaPass));
  engine->lines = bb_arena_alloc (job->arena, job->threads, sizeof (Line));
  /* Whole vectors run past a line's end. */
  const int room = bb_strip_room (job, engine->strips) + 4 * BB_MOST_LANES;
  for (int i = 0; engine->lines && i < job->threads; i++)
    engine->lines[i] = (Line){bb_arena_zeros (job->arena, room, 4 * sizeof (float)),
                              bb_arena_zeros (job->arena, room, 4 * sizeof (float)),
                              bb_arena_zeros (job->arena, room, sizeof (float))};
  job->phases[0] = (BbPhase){run_strip, engine->strips};
}

const BbEngine bb_variable_engine = {"variable", 1U << BB_PLAN_VARIABLE, NULL, start};
