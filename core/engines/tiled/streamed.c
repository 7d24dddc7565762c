/* The engine for most blurs: each tile goes along, down and out while it is in the nearest cache.
 *
 * A strip is worked through in blocks of columns, each from the slab's top to its bottom, so that
 * the sums down a block stay in cache. The sums along each band wait for the next block. */
#include "base/system.h"
#include "engines/engine.h"
#include "engines/tiled/tile-blur.h"

enum { FEWEST_BLOCK_TILES = 8, MOST_ALONG_BYTES = 32 << 20 };

typedef struct {
  BbTileBlur blur;
  int strips, block_width;
  bool down_lasts; /* from slab to slab */
  float *down;     /* for each tile of the region if it lasts, else of each worker's block */
  float *along;    /* for each worker, `along_states` of them */
  int along_states;
} Streamed;

static void
run_strip (const BbJob *job, int task, int worker)
{
  const Streamed *engine = job->state;
  const BbTileBlur *blur = &engine->blur;
  const BbScratch *scratch = &blur->scratch[worker];
  const BbRange strip = bb_strip_at (job, task, engine->strips);
  const size_t along_floats = bb_along_state (job);
  const size_t down_floats = bb_down_state (job, blur, bb_min (BB_TILE_WIDTH, job->region.width));
  const int first = job->region.y;
  const int top = job->slab.y == first ? first - 2 * job->box[BB_Y].reach : job->slab.y;

  for (int left = strip.first; left < strip.end; left += engine->block_width) {
    const int right = bb_min (left + engine->block_width, strip.end);
    const int column = engine->down_lasts ? left - job->region.x : worker * engine->block_width;
    float *along = engine->along + along_floats * engine->along_states * worker;
    for (int y = top, height; y < bb_slab_end (job); y += height) {
      BbBand band;
      float *down = engine->down + column / BB_TILE_WIDTH * down_floats;
      height = bb_band_height (job, y, first);
      bb_band_aim (job, bb_leading_row (job, y), height, &band);
      for (int x = left; x < right; x += BB_TILE_WIDTH, down += down_floats) {
        const int width = bb_min (BB_TILE_WIDTH, right - x);
        bb_blur_along (job, blur, &band, along, strip.first, (BbRange){x, x + width}, scratch,
                       scratch->rows);
        bb_blur_down (job, blur, down, first, (BbRect){x, y, width, height}, scratch);
      }
      along += engine->along_states > 1 ? along_floats : 0;
    }
  }
}

static void
start (BbJob *job)
{
  Streamed *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  bb_tile_blur_init (&engine->blur, job);
  const int lanes = job->kernels.lanes, width = job->region.width;
  const size_t along_bytes = bb_along_state (job) * sizeof (float);
  const size_t down_bytes =
      bb_down_state (job, &engine->blur, bb_min (BB_TILE_WIDTH, width)) * sizeof (float);
  const size_t tile_bytes = job->pixel_bytes * BB_TILE_WIDTH * lanes;

  /* A strip pays for two reaches of columns before its first result. More strips than threads let
   * the caller, which also reads and writes, take a smaller share. */
  const int margins = 2 * job->box[BB_X].reach;
  const int spare_strips = job->threads > 1 && job->copies_rows ? width / (8 * margins + 512) : 0;
  engine->strips = bb_min (bb_clamp (spare_strips, job->threads, 4 * job->threads),
                           bb_div_up (width, bb_max (margins / 2, BB_STRIP_ALIGNMENT)));
  job->threads = bb_min (job->threads, engine->strips);

  const int strip_tiles = bb_div_up (width, BB_TILE_WIDTH * bb_max (engine->strips, 1));
  /* Narrower blocks would spend more on fetching the sums along than they save on those down. */
  const int block_tiles =
      bb_max ((int) (bb_cache_bytes () / 2 / (down_bytes + 3 * tile_bytes)), FEWEST_BLOCK_TILES);
  const int blocks = bb_div_up (strip_tiles, block_tiles);
  engine->block_width = bb_div_up (strip_tiles, blocks) * BB_TILE_WIDTH;
  engine->along_states = 1;
  if (blocks > 1) {
    const int most_rows =
        (int) (MOST_ALONG_BYTES / bb_min (job->threads, 4) / (along_bytes + 64)) * lanes;
    job->slab_rows = bb_min (job->slab_rows, bb_round_up (most_rows + 1, 128));
    engine->along_states = bb_div_up (bb_min (job->slab_rows, job->region.height), lanes) +
                           bb_div_up (2 * job->box[BB_Y].reach, lanes);
  }
  engine->down_lasts = job->slab_rows < job->region.height;
  const int down_columns = engine->down_lasts ? width : job->threads * engine->block_width;
  engine->down = bb_arena_alloc (job->arena, bb_div_up (down_columns, BB_TILE_WIDTH), down_bytes);
  engine->along =
      bb_arena_alloc (job->arena, (size_t) job->threads * engine->along_states, along_bytes);
  job->phases[0] = (BbPhase){run_strip, engine->strips};
}

const BbEngine bb_streamed_engine = {"streamed", 1U << BB_PLAN_BOX | 1U << BB_PLAN_COMBINED, NULL,
                                     start};
