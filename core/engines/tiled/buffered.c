/* The engine for kernels that are tall beside the image. The sums down all columns at once would
 * take more memory than the picture, and most rows that are fed would be repeats.
 *
 * So each distinct row is first blurred along into a buffer, and then each tile runs down it. */
#include "engines/engine.h"
#include "engines/tiled/tile-blur.h"

enum { MOST_DOWN_BYTES = 4 << 20 };

typedef struct {
  BbTileBlur blur;
  int tile_width;
  BbRange distinct; /* the rows in the buffer */
  float *buffer;    /* for each tile, all of those rows */
  size_t tile_floats;
  float *along, *down; /* for each worker */
} Buffered;

static bool
takes (const BbJob *job)
{
  return 2 * job->box[BB_Y].reach > bb_max (job->length[BB_Y] / 2, 256);
}

static BbRange
tile_at (const BbJob *job, int index)
{
  const Buffered *engine = job->state;
  const int x = job->region.x + index * engine->tile_width;
  return (BbRange){x, bb_min (x + engine->tile_width, job->region.x + job->region.width)};
}

static ptrdiff_t
row_floats (const BbJob *job, BbRange tile)
{
  const Buffered *engine = job->state;
  return (ptrdiff_t) bb_tile_streams (job, &engine->blur, tile.end - tile.first) *
         job->kernels.lanes;
}

static void
run_band (const BbJob *job, int task, int worker)
{
  const Buffered *engine = job->state;
  const int lanes = job->kernels.lanes, row = task * lanes, y = engine->distinct.first + row;
  float *state = engine->along + worker * bb_along_state (job);
  BbBand band;
  bb_band_aim (job, y, bb_min (lanes, engine->distinct.end - y), &band);
  for (int i = 0; i < job->phases[1].tasks; i++) {
    const BbRange tile = tile_at (job, i);
    bb_blur_along (job, &engine->blur, &band, state, job->region.x, tile,
                   &engine->blur.scratch[worker],
                   engine->buffer + i * engine->tile_floats + row * row_floats (job, tile));
  }
}

/* Which of the buffer's rows stands at `y`. */
static int
buffered_row (const BbJob *job, BbRange distinct, int y)
{
  const int height = job->length[BB_Y];
  if (y >= distinct.first && y < distinct.end)
    return y - distinct.first;
  if (job->image.edge[BB_Y] == BB_EDGE_WRAP)
    return bb_mod (y - distinct.first, height);
  const int row = bb_edge_pixel (job->image.edge[BB_Y], y, height);
  return (row < 0 ? bb_clamp (y, -1, height) : row) - distinct.first;
}

static void
run_tile (const BbJob *job, int task, int worker)
{
  const Buffered *engine = job->state;
  const BbScratch *scratch = &engine->blur.scratch[worker];
  const BbRange tile = tile_at (job, task);
  const ptrdiff_t floats = row_floats (job, tile);
  const float *rows = engine->buffer + task * engine->tile_floats;
  float *state = engine->down + worker * bb_down_state (job, &engine->blur, engine->tile_width);
  const int first = job->slab.y;
  for (int y = first - 2 * job->box[BB_Y].reach, height; y < bb_slab_end (job); y += height) {
    height = bb_band_height (job, y, first);
    for (int i = 0; i < height; i++)
      memcpy (scratch->rows + i * floats,
              rows + buffered_row (job, engine->distinct, bb_leading_row (job, y + i)) * floats,
              floats * sizeof (float));
    bb_blur_down (job, &engine->blur, state, first,
                  (BbRect){tile.first, y, tile.end - tile.first, height}, scratch);
  }
}

/* Beyond an edge that supplies a constant, one row stands for all. */
static BbRange
distinct_rows (const BbJob *job)
{
  const int height = job->length[BB_Y], first = bb_leading_row (job, job->region.y);
  const BbRange fed = {first - 2 * job->box[BB_Y].reach, first + job->region.height};
  if (job->image.edge[BB_Y] == BB_EDGE_WRAP)
    return bb_distinct_range (BB_EDGE_WRAP, fed, height);
  return (BbRange){bb_clamp (fed.first, -1, height), bb_clamp (fed.end - 1, -1, height) + 1};
}

static void
start (BbJob *job)
{
  Buffered *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  BbTileBlur *blur = &engine->blur;
  bb_tile_blur_init (blur, job);
  engine->distinct = distinct_rows (job);
  /* Narrower tiles keep the sums down them in the last cache. */
  engine->tile_width = BB_TILE_WIDTH;
  while (engine->tile_width > BB_MOST_LANES &&
         bb_down_state (job, blur, engine->tile_width) * sizeof (float) > MOST_DOWN_BYTES)
    engine->tile_width /= 2;
  const int lanes = job->kernels.lanes, tiles = bb_div_up (job->region.width, engine->tile_width);
  const int bands = bb_div_up (engine->distinct.end - engine->distinct.first, lanes);
  engine->tile_floats = (size_t) bands * lanes * row_floats (job, tile_at (job, 0));
  engine->buffer = bb_arena_alloc (job->arena, tiles, engine->tile_floats * sizeof (float));
  engine->along = bb_arena_alloc (job->arena, job->threads, bb_along_state (job) * sizeof (float));
  engine->down = bb_arena_alloc (job->arena, job->threads,
                                 bb_down_state (job, blur, engine->tile_width) * sizeof (float));
  job->slab_rows = job->region.height;
  job->phases[0] = (BbPhase){run_band, bands};
  job->phases[1] = (BbPhase){run_tile, tiles};
}

const BbEngine bb_buffered_engine = {"buffered", 1U << BB_PLAN_BOX | 1U << BB_PLAN_COMBINED, takes,
                                     start};
