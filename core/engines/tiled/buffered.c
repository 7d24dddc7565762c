/* The engine for kernels that are tall beside the image. There the ring buffers of all columns
 * would take more memory than the picture, and most of the rows that are fed lie beyond the edges
 * and repeat others.
 *
 * So the first phase blurs each distinct row along once, into a buffer of floats. In the second,
 * each column of tiles slides down that buffer. */
#include "engines/engine.h"
#include "engines/tiled/tile-blur.h"

enum { MOST_DOWN_BYTES = 4 << 20, MOST_STREAMED_BYTES = 32 << 20 };

typedef struct {
  BbTileBlur blur;
  int tile_width;
  BbRange distinct; /* the rows in the buffer */
  float *buffer;    /* for each column of tiles, `tile_floats` with all of those rows */
  size_t tile_floats;
  float *states; /* for each worker: its state along in the first phase, and down in the second */
  size_t state_floats;
} Buffered;

/* It gives the same bytes as the streamed engine. */
static bool
takes (const BbJob *job)
{
  const int halos = 2 * job->box[BB_Y].reach, height = job->length[BB_Y];
  if (halos > bb_max (height / 2, 256))
    return true;
  /* On a flat picture, even a shorter kernel's ring buffers can be taller than the picture. */
  const double row_bytes = (double) job->region.width * job->planes * sizeof (float);
  return halos > height && halos * row_bytes > MOST_STREAMED_BYTES;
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
  float *state = engine->states + worker * engine->state_floats;
  const int height = bb_min (lanes, engine->distinct.end - y);
  const BbScratch *scratch = &engine->blur.scratch[worker];
  BbBand band;
  bb_band_aim (job, y, height, &band);
  for (int i = 0; i < job->phases[1].tasks; i++) {
    const BbRange tile = tile_at (job, i);
    float *rows = engine->buffer + i * engine->tile_floats + row * row_floats (job, tile);
    /* A row comes out for every lane, and the buffer has no room for those past its end. */
    bb_blur_along (job, &engine->blur, &band, state, job->region.x, tile, scratch,
                   height < lanes ? scratch->rows : rows);
    if (height < lanes)
      memcpy (rows, scratch->rows, height * row_floats (job, tile) * sizeof *rows);
  }
}

static void
run_tile (const BbJob *job, int task, int worker)
{
  const Buffered *engine = job->state;
  const BbScratch *scratch = &engine->blur.scratch[worker];
  const BbRange tile = tile_at (job, task);
  const ptrdiff_t floats = row_floats (job, tile);
  const float *rows = engine->buffer + task * engine->tile_floats;
  float *state = engine->states + worker * engine->state_floats;
  const int first = job->slab.y;
  for (int y = first - 2 * job->box[BB_Y].reach, height; y < bb_slab_end (job); y += height) {
    height = bb_band_height (job, y, first);
    for (int i = 0; i < height; i++) {
      const int row = bb_row_that_stands_for (job, engine->distinct, bb_leading_row (job, y + i));
      memcpy (scratch->rows + i * floats, rows + (row - engine->distinct.first) * floats,
              floats * sizeof (float));
    }
    bb_blur_down (job, &engine->blur, state, first,
                  (BbRect){tile.first, y, tile.end - tile.first, height}, scratch);
  }
}

/* Where the edge wraps, rows a picture's height apart are the same. */
static BbRange
distinct_rows (const BbJob *job)
{
  const BbRange rows = bb_rows_to_blur (job);
  return job->image.edge[BB_Y] == BB_EDGE_WRAP
             ? bb_distinct_range (BB_EDGE_WRAP, rows, job->length[BB_Y])
             : rows;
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
  /* Narrower tiles keep their ring buffers within the last-level cache. */
  engine->tile_width = BB_TILE_WIDTH;
  while (engine->tile_width > BB_MOST_LANES &&
         bb_down_state (job, blur, engine->tile_width) * sizeof (float) > MOST_DOWN_BYTES)
    engine->tile_width /= 2;
  const int lanes = job->kernels.lanes, tiles = bb_div_up (job->region.width, engine->tile_width);
  const int bands = bb_div_up (engine->distinct.end - engine->distinct.first, lanes);
  engine->tile_floats =
      (size_t) (engine->distinct.end - engine->distinct.first) * row_floats (job, tile_at (job, 0));
  engine->buffer = bb_arena_alloc (job->arena, tiles, engine->tile_floats * sizeof (float));
  const size_t along = bb_along_state (job), down = bb_down_state (job, blur, engine->tile_width);
  engine->state_floats = along > down ? along : down;
  engine->states = bb_arena_alloc (job->arena, job->threads, engine->state_floats * sizeof (float));
  job->slab_rows = job->region.height;
  job->phases[0] = (BbPhase){run_band, bands};
  job->phases[1] = (BbPhase){run_tile, tiles};
}

const BbEngine bb_buffered_engine = {"buffered", 1U << BB_PLAN_BOX | 1U << BB_PLAN_COMBINED, takes,
                                     start};
