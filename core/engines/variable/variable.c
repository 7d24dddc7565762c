/* The engine for a box whose size differs from pixel to pixel.
 *
 * A task streams the rows of one strip, with its halo, through a chain of passes. Each pass keeps
 * summed-area tables (area-tables.h) and uses up its own part of the halo. */
#include "base/system.h"
#include "engines/engine.h"
#include "engines/variable/area-tables.h"
#include "job/output.h"
#include "job/values.h"

/* A strip's tables may be this many times the second-level cache. Their rows are read in order, so
 * they come quickly from the third level, and narrower strips lose more to their halos. */
enum { STRIP_CACHES = 8 };

/* Where each worker has tables, there are no more workers than keep them within this. */
#define MOST_WORKER_BYTES 768e6

/* One worker's buffers, each for a row of a strip with its halo. */
typedef struct {
  float *elements; /* as they are decoded and encoded */
  float *results;  /* of the last pass, as pixels of four floats */
  float *amounts;
} Buffers;

typedef struct {
  BbAreaPass passes[BB_MAX_PASSES];
  float *factors; /* a ring buffer: each row has its gains, and then its centre shares */
} Chain;

typedef struct {
  int strips;
  /* A chain belongs to a strip, and carries its rows from one slab to the next. If the
   * region is one slab it belongs to a worker instead, and serves strip after strip. */
  bool one_slab;
  Chain *chains;
  Buffers *buffers;
} Variable;

/* Decodes the columns of `span` in row `y`. Beyond the image, its edge pixels repeat. */
static void
read_pixels (const BbJob *job, BbRange span, int y, float *elements, float *pixels)
{
  const BbRange inside = bb_distinct_range (BB_EDGE_CLAMP, span, job->length[BB_X]);
  const int count = inside.end - inside.first;
  const ptrdiff_t first = inside.first - span.first, last = first + count - 1;
  const uint8_t *row = bb_window_pixel (&job->image.rows, inside.first, y);
  job->kernels.decode_rows (&job->image.codec, &row, count, 1, job->image.rows.stride, elements);
  job->kernels.to_pixels (elements, job->planes, bb_div_up (count, job->kernels.lanes),
                          pixels + 4 * first);
  for (ptrdiff_t x = 0; x < first; x++)
    memcpy (pixels + 4 * x, pixels + 4 * first, 4 * sizeof *pixels);
  for (ptrdiff_t x = last + 1; x < span.end - span.first; x++)
    memcpy (pixels + 4 * x, pixels + 4 * last, 4 * sizeof *pixels);
}

/* Counted without branches, so that the compiler vectorises it. */
static int
count_sharp (const float *amounts, int count)
{
  int sharp = 0;
  for (int x = 0; x < count; x++)
    sharp += amounts[x] == 0;
  return sharp;
}

/* Encodes the buffers' results as row `y` of the strip. Sharp pixels keep the source's bytes. */
static void
write_pixels (const BbJob *job, BbRange strip, int y, const Buffers *buffers)
{
  const int width = strip.end - strip.first, sharp = count_sharp (buffers->amounts, width);
  const size_t pixel = job->pixel_bytes;
  const uint8_t *source = bb_window_pixel (&job->image.rows, strip.first, y);
  const BbTarget target = bb_target_at (job, (BbRect){strip.first, y, width, 1});
  if (sharp == width) {
    memcpy (target.pixels, source, width * pixel);
    return;
  }
  job->kernels.from_pixels (buffers->results, job->planes, bb_div_up (width, job->kernels.lanes),
                            buffers->elements);
  job->kernels.encode_rows (&job->image.codec, buffers->elements, &target);
  for (int x = 0; sharp > 0 && x < width; x++) {
    const int first = x;
    while (x < width && buffers->amounts[x] == 0)
      x++;
    if (x > first)
      memcpy (target.pixels + first * pixel, source + first * pixel, (x - first) * pixel);
  }
}

/* The factors for row `y`, from the column at which this pass's results start. */
static BbAreaFactors
factors_at (const BbJob *job, const Chain *chain, int pass, int y)
{
  const ptrdiff_t room = chain->passes[0].room + BB_AREA_OVERRUN;
  const ptrdiff_t row = bb_mod (y, bb_area_factor_rows (job));
  float *gains = chain->factors + 2 * row * room + (ptrdiff_t) pass * job->box[BB_X].half;
  return (BbAreaFactors){gains, gains + room};
}

/* Feeds the source's row `y` to the first pass, and each pass's result to the next, as far as they
 * have enough rows to give one. Returns false when memory runs out. */
static bool
feed_row (const BbJob *job, BbRange strip, Chain *chain, const Buffers *buffers, int y)
{
  const int half = job->box[BB_X].half;
  BbAreaPass *pass = chain->passes;
  int x = strip.first - job->box[BB_X].reach;
  read_pixels (job, (BbRange){x, x + pass->width}, y, buffers->elements,
               bb_area_next_input (job, pass));
  bb_amounts_read (job, x, y, pass->width, buffers->amounts);
  for (int i = 0; i < job->passes; i++, pass++) {
    if (!bb_area_add (job, pass, buffers->amounts))
      return false;
    if (pass->rows_added <= 2 * half)
      return true;
    x += half;
    y -= half;
    bb_amounts_read (job, x, y, pass->width - 2 * half, buffers->amounts);
    bb_area_blur (job, pass, buffers->amounts, factors_at (job, chain, i, y),
                  i + 1 < job->passes ? bb_area_next_input (job, pass + 1) : buffers->results);
  }
  write_pixels (job, strip, y, buffers);
  return true;
}

static void
run_strip (const BbJob *job, int task, int worker)
{
  const Variable *engine = job->state;
  const BbRange strip = bb_strip_at (job, task, engine->strips);
  const int reach = job->box[BB_Y].reach;
  const bool is_first_slab = job->slab.y == job->region.y;
  Chain *chain = &engine->chains[engine->one_slab ? worker : task];
  for (int i = 0; is_first_slab && i < job->passes; i++)
    bb_area_start (job, &chain->passes[i],
                   strip.end - strip.first + 2 * (job->passes - i) * job->box[BB_X].half);
  /* The input runs one reach ahead of the results, and starts one reach above the region. */
  int y = job->slab.y + (is_first_slab ? -reach : reach);
  while (y < bb_slab_end (job) + reach && !job->arena->failed &&
         feed_row (job, strip, chain, &engine->buffers[worker], y))
    y++;
}

/* Slabs keep few rows of the picture in memory, but tables for its whole width. A flat picture is
 * far smaller than those, so it is taken as one slab, in strips narrow enough for small tables. */
static void
choose_strips (BbJob *job, Variable *engine)
{
  const int width = job->region.width, height = job->region.height;
  const int halos = 2 * job->box[BB_X].reach;
  const double table_bytes = (double) bb_area_column_bytes (job);
  const double picture_bytes = height * (double) (2 * job->pixel_bytes + sizeof (float));
  const int cached_width = (int) (STRIP_CACHES * (double) bb_cache_bytes () / table_bytes);
  engine->strips = bb_strip_count (job, cached_width);
  engine->one_slab = height <= job->slab_rows || picture_bytes < table_bytes / 4;
  if (!engine->one_slab)
    return;
  job->slab_rows = height;
  const int widest = bb_max (bb_max (cached_width - halos, halos), BB_STRIP_ALIGNMENT);
  engine->strips = bb_max (engine->strips, bb_div_up (width, widest));
  const double worker_bytes = table_bytes * bb_strip_room (job, engine->strips);
  job->threads = bb_clamp ((int) (MOST_WORKER_BYTES / worker_bytes), 1, job->threads);
}

/* For strips of up to `room` columns, with their halo. */
static Chain
new_chain (const BbJob *job, int room)
{
  Chain chain = {.factors = bb_arena_zeros (job->arena, bb_area_factor_rows (job),
                                            2 * sizeof (float) * (room + BB_AREA_OVERRUN))};
  for (int i = 0; i < job->passes; i++)
    chain.passes[i] = bb_area_pass_new (job, room - 2 * i * job->box[BB_X].half, i == 0);
  return chain;
}

static void
start (BbJob *job)
{
  Variable *engine = job->state = bb_arena_alloc (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  choose_strips (job, engine);
  const int chains = engine->one_slab ? bb_min (job->threads, engine->strips) : engine->strips;
  job->threads = bb_min (job->threads, chains);
  engine->chains = bb_arena_alloc (job->arena, chains, sizeof (Chain));
  for (int i = 0; engine->chains && i < chains && !job->arena->failed; i++)
    engine->chains[i] = new_chain (job, bb_strip_room (job, engine->strips));
  engine->buffers = bb_arena_alloc (job->arena, job->threads, sizeof (Buffers));
  /* The kernels work in whole vectors, which run past a row's end. */
  const int room = bb_strip_room (job, engine->strips) + 4 * BB_MOST_LANES;
  for (int i = 0; engine->buffers && i < job->threads; i++)
    engine->buffers[i] = (Buffers){bb_arena_zeros (job->arena, room, 4 * sizeof (float)),
                                   bb_arena_zeros (job->arena, room, 4 * sizeof (float)),
                                   bb_arena_zeros (job->arena, room, sizeof (float))};
  job->phases[0] = (BbPhase){run_strip, engine->strips};
}

const BbEngine bb_variable_engine = {"variable", 1U << BB_PLAN_VARIABLE, NULL, start};
