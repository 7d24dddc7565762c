/* The engine for most blurs: each tile is decoded, blurred along, blurred down and encoded while it
 * is in the first-level cache.
 *
 * A strip is cut into blocks of columns. Each block is worked through from the top of the slab to
 * its bottom, so that its states down stay in cache. The state along of every band is therefore
 * kept until the next block continues it:
 *
 *            block 0     block 1
 *   band 0   1  2  3  →  7  8  9       the order of the tiles
 *   band 1   4  5  6  →  10 11 12 */
#include "base/system.h"
#include "engines/engine.h"
#include "engines/tiled/tile-blur.h"

enum { MOST_BYTES_OF_ALL_BLOCKS = 10 << 20, MOST_ALONG_BYTES = 32 << 20 };

typedef struct {
  BbTileBlur blur;
  int strips, block_width;
  /* If the states down must last from slab to slab, there is one for each tile across the region.
   * Otherwise each worker has those for one block. */
  bool down_lasts;
  float *down;
  float *along; /* for each worker, `along_states`: one for each band, or just one if a strip is one
                   block */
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

/* Each strip feeds two reaches of columns before its first result, so there should be few. But more
 * strips than threads let the caller's thread, which also reads and writes, take a smaller share.
 */
static int
strip_count (const BbJob *job)
{
  const int halos = 2 * job->box[BB_X].reach, width = job->region.width;
  const int spare_strips = job->threads > 1 && job->copies_rows ? width / (8 * halos + 512) : 0;
  return bb_min (bb_clamp (spare_strips, job->threads, 4 * job->threads),
                 bb_div_up (width, bb_max (halos / 2, BB_STRIP_ALIGNMENT)));
}

/* Sets the width of a block, and the number of states along. `down_bytes` is a tile's state. */
static void
cut_into_blocks (BbJob *job, Streamed *engine, size_t down_bytes)
{
  const int lanes = job->kernels.lanes;
  const size_t along_bytes = bb_along_state (job) * sizeof (float);
  const size_t tile_bytes = job->pixel_bytes * BB_TILE_WIDTH * lanes;
  const int strip_tiles = bb_div_up (job->region.width, BB_TILE_WIDTH * bb_max (engine->strips, 1));
  /* A block may outgrow the second-level cache, into the third that the threads share. With fewer
   * than 8 tiles, fetching the states along would cost more than that. And the source is read
   * fastest in runs of a memory page or so. */
  const int page_tiles = (int) (4096 / (BB_TILE_WIDTH * job->pixel_bytes));
  const int shared_tiles = (int) (MOST_BYTES_OF_ALL_BLOCKS / (job->threads * down_bytes + 1));
  const int block_tiles = bb_max ((int) (bb_cache_bytes () / 2 / (down_bytes + 3 * tile_bytes)),
                                  bb_clamp (bb_min (page_tiles, shared_tiles), 8, 16));
  const int blocks = bb_div_up (strip_tiles, block_tiles);
  const int most_bands = (int) (MOST_ALONG_BYTES / bb_min (job->threads, 4) / (along_bytes + 64));
  const int slab_rows = bb_min (job->slab_rows, bb_round_up (most_bands * lanes + 1, 128));
  const int bands = bb_div_up (bb_min (slab_rows, job->region.height), lanes) +
                    bb_div_up (2 * job->box[BB_Y].reach, lanes);
  /* A very wide kernel's states along can outweigh the states down of the whole strip. */
  const bool has_blocks =
      blocks > 1 && (bands <= 2 * most_bands || bands * along_bytes < strip_tiles * down_bytes);
  engine->block_width = bb_div_up (strip_tiles, has_blocks ? blocks : 1) * BB_TILE_WIDTH;
  engine->along_states = has_blocks ? bands : 1;
  job->slab_rows = has_blocks ? slab_rows : job->slab_rows;
}

static void
start (BbJob *job)
{
  Streamed *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  bb_tile_blur_init (&engine->blur, job);
  engine->strips = strip_count (job);
  job->threads = bb_min (job->threads, engine->strips);
  const int width = job->region.width;
  const size_t down_bytes =
      bb_down_state (job, &engine->blur, bb_min (BB_TILE_WIDTH, width)) * sizeof (float);
  cut_into_blocks (job, engine, down_bytes);
  engine->down_lasts = job->slab_rows < job->region.height;
  const int down_columns = engine->down_lasts ? width : job->threads * engine->block_width;
  engine->down = bb_arena_alloc (job->arena, bb_div_up (down_columns, BB_TILE_WIDTH), down_bytes);
  engine->along = bb_arena_alloc (job->arena, (size_t) job->threads * engine->along_states,
                                  bb_along_state (job) * sizeof (float));
  job->phases[0] = (BbPhase){run_strip, engine->strips};
}

const BbEngine bb_streamed_engine = {"streamed", 1U << BB_PLAN_BOX | 1U << BB_PLAN_COMBINED, NULL,
                                     start};
