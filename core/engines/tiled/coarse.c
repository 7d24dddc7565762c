/* The engine for wide kernels of three passes or more on integer samples. Their result is so smooth
 * that one node for every few columns represents it within the error budget. The sums then have
 * that many times fewer values to add and to remember.
 *
 * The first phase reduces the slab's new source rows to nodes, and blurs those along. The second
 * blurs each tile of nodes down, and expands it to pixels. In between, the rows of nodes wait in a
 * ring buffer, which also supplies those that the edges repeat. */
#include "engines/engine.h"
#include "engines/tiled/tile-blur.h"
#include "job/sums.h"

#include <math.h>

enum {
  SLAB_ROWS = 256,
  NEIGHBOURS = 2, /* the nodes on each side that expanding a cell needs */
  TILE_NODES = 32,
  TILE_CELLS = TILE_NODES - 2 * NEIGHBOURS
};

typedef struct {
  BbTileBlur blur;
  BbGrid grid;
  BbSummation along;
  int reach;       /* in nodes */
  BbRange cells;   /* that the region touches */
  BbRange rows;    /* that are reduced to nodes, over all slabs */
  int second_band; /* its first row */
  int ring_rows;   /* a multiple of the lanes */
  size_t element, band_floats, along_floats, down_floats;
  float *band_nodes; /* for each worker: a band's nodes, and then their state along */
  /* A ring buffer for each `lanes` nodes of each tile, with an element for each row. */
  float *rings;
  float *down; /* the state for each of those */
} Coarse;

static bool
takes (const BbJob *job)
{
  return job->sums.grid_spacing > 0;
}

static int
cell_of (const Coarse *engine, int x)
{
  return bb_div_down (x, engine->grid.spacing);
}

/* Rows are reduced in bands, of which the first may be short, so that each slab after the first
 * begins with a band. This is where band number `index` begins. */
static int
band_start (const BbJob *job, int index)
{
  const Coarse *engine = job->state;
  return index == 0 ? engine->rows.first : engine->second_band + (index - 1) * job->kernels.lanes;
}

static int
band_of (const BbJob *job, int row)
{
  return (row - band_start (job, 1) + job->kernels.lanes) / job->kernels.lanes;
}

/* Where a row lies in the ring buffers. Each band begins at a multiple of the lanes. */
static int
slot_of (const BbJob *job, int row)
{
  const Coarse *engine = job->state;
  if (row < engine->second_band)
    return row - engine->rows.first;
  return (row - engine->second_band + job->kernels.lanes) % engine->ring_rows;
}

static float *
ring_at (const BbJob *job, int tile, int node)
{
  const Coarse *engine = job->state;
  const size_t ring = (tile * TILE_NODES + node) / job->kernels.lanes;
  return engine->rings + ring * engine->ring_rows * engine->element;
}

/* Returns the band's blurred nodes, which begin NEIGHBOURS before the region's first cell. */
static const float *
blur_along (const BbJob *job, BbRange rows, int worker)
{
  const Coarse *engine = job->state;
  const BbScratch *scratch = &engine->blur.scratch[worker];
  const int spacing = engine->grid.spacing, halo = NEIGHBOURS + engine->reach;
  const BbRange nodes = {engine->cells.first - halo, engine->cells.end + halo};
  float *row = engine->band_nodes + worker * (engine->band_floats + engine->along_floats);
  BbBand band;
  bb_band_aim (job, rows.first, rows.end - rows.first, &band);
  /* A node draws on its own cell and on both neighbours. So one more cell is read on each side, and
   * the first two nodes that it writes are incomplete and unused. */
  memset (row, 0, 2 * engine->element * sizeof *row);
  for (int cell = nodes.first - 1, count; cell <= nodes.end; cell += count) {
    count = bb_min (BB_TILE_WIDTH / spacing, nodes.end + 1 - cell);
    bb_band_read (job, &band, cell * spacing, count * spacing, scratch);
    job->kernels.reduce_columns (&engine->grid, scratch->columns, count, job->planes,
                                 row + (cell + 1 - nodes.first) * engine->element);
  }
  float *values = row + 2 * engine->element;
  job->sums.slide (&engine->along, row + engine->band_floats, nodes.first, 0, values, values,
                   nodes.end - nodes.first, job->planes);
  return values + (size_t) 2 * engine->reach * engine->element;
}

static void
run_bands (const BbJob *job, int task, int worker)
{
  const Coarse *engine = job->state;
  const int lanes = job->kernels.lanes;
  const int first =
      job->slab.y == job->region.y ? engine->rows.first : bb_leading_row (job, job->slab.y);
  const int end = bb_min (bb_leading_row (job, bb_slab_end (job)), engine->rows.end);
  for (int band = band_of (job, first) + task; band_start (job, band) < end;
       band += job->phases[0].tasks) {
    const BbRange rows = {band_start (job, band), bb_min (band_start (job, band + 1), end)};
    const float *nodes = blur_along (job, rows, worker);
    const size_t slot = slot_of (job, rows.first) * engine->element;
    for (int tile = 0; tile < job->phases[1].tasks; tile++)
      for (int i = 0; i < TILE_NODES; i += lanes)
        job->kernels.transpose_band (nodes + (tile * TILE_CELLS + i) * engine->element, lanes,
                                     job->planes, ring_at (job, tile, i) + slot);
  }
}

static void
expand_band (const BbJob *job, int tile, BbRange rows, const BbScratch *scratch)
{
  const Coarse *engine = job->state;
  const int spacing = engine->grid.spacing, cell = engine->cells.first + tile * TILE_CELLS;
  const int end = bb_min ((cell + TILE_CELLS) * spacing, job->region.x + job->region.width);
  for (int x = bb_max (cell * spacing, job->region.x); x < end; x += BB_TILE_WIDTH) {
    const int width = bb_min (BB_TILE_WIDTH, end - x);
    job->kernels.expand_columns (&engine->grid,
                                 scratch->source + (cell_of (engine, x) - cell) * engine->element,
                                 bb_mod (x, spacing), width, job->planes, scratch->columns);
    job->kernels.transpose_band (scratch->columns, width * engine->blur.samples,
                                 engine->blur.planes, scratch->rows);
    bb_store_tile (job, &engine->blur, (BbRect){x, rows.first, width, rows.end - rows.first},
                   scratch);
  }
}

static void
run_tile (const BbJob *job, int task, int worker)
{
  const Coarse *engine = job->state;
  const BbScratch *scratch = &engine->blur.scratch[worker];
  const int lanes = job->kernels.lanes, first = job->region.y;
  const int halos = 2 * job->box[BB_Y].reach;
  for (int y = job->slab.y == first ? first - halos : job->slab.y, height; y < bb_slab_end (job);
       y += height) {
    int slots[BB_MOST_LANES] = {0};
    height = bb_band_height (job, y, first);
    for (int i = 0; i < height; i++)
      slots[i] =
          slot_of (job, bb_row_that_stands_for (job, engine->rows, bb_leading_row (job, y + i)));
    for (int i = 0; i < TILE_NODES; i += lanes) {
      const float *ring = ring_at (job, task, i);
      const float *next = ring + (slots[0] + lanes) % engine->ring_rows * engine->element;
      bb_prefetch_rows ((const uint8_t *) next, 0, lanes * engine->element * sizeof *ring, 1);
      job->kernels.pick_elements (ring, slots, height, job->planes, scratch->rows);
      bb_sums_slide (
          job, BB_Y, engine->down + (task * TILE_NODES + i) / lanes * engine->down_floats,
          bb_leading_row (job, y), y - first + halos, scratch->rows, height, job->planes);
      if (y >= first)
        job->kernels.transpose_band (scratch->rows, lanes, job->planes,
                                     scratch->source + i * engine->element);
    }
    if (y >= first)
      expand_band (job, task, (BbRange){y, y + height}, scratch);
  }
}

static BbGrid
grid_for (const BbBox *box, int spacing)
{
  BbGrid grid = {.spacing = spacing};
  const double area = spacing * spacing;
  for (int i = 0; i < spacing; i++) {
    const double before = (spacing - 1 - i) * (spacing - i) / (2 * area),
                 after = i * (i + 1) / (2 * area);
    grid.weights[i][0] = (float) before;
    grid.weights[i][1] = (float) (1 - before - after);
    grid.weights[i][2] = (float) after;
  }
  /* Reducing, expanding and the coarser boxes give the blur more variance than it should have. The
   * three taps over the nodes sharpen by just that much. */
  const double excess = (area - 1) / 2 +
                        area * pow (bb_sigma_for_size (box->size / spacing, box->passes), 2) -
                        pow (bb_sigma_for_size (box->size, box->passes), 2);
  grid.side_weight = (float) (-excess / (2 * area) / spacing);
  grid.own_weight = (float) (1.0 / spacing - 2.0 * grid.side_weight);
  return grid;
}

static void
start (BbJob *job)
{
  Coarse *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  const int lanes = job->kernels.lanes, spacing = job->sums.grid_spacing;
  const BbBox box = bb_box (job->box[BB_X].size / spacing, job->passes);
  bb_tile_blur_init (&engine->blur, job);
  engine->grid = grid_for (&job->box[BB_X], spacing);
  engine->along = bb_summation_for (&box);
  engine->along.compensated = job->sums.summation[BB_X].compensated;
  engine->reach = box.reach;
  engine->cells = (BbRange){cell_of (engine, job->region.x),
                            cell_of (engine, job->region.x + job->region.width - 1) + 1};

  job->slab_rows = bb_min (job->slab_rows, SLAB_ROWS);
  const int tiles = bb_div_up (engine->cells.end - engine->cells.first, TILE_CELLS);
  engine->rows = bb_rows_to_blur (job);
  engine->second_band =
      engine->rows.first + 1 +
      bb_mod (bb_leading_row (job, job->region.y) - engine->rows.first - 1, lanes);
  /* The first slab reduces the most rows. They are at least a slab and a reach, which covers all
   * that a mirror at the bottom looks back to. */
  const int end = bb_min (bb_leading_row (job, job->region.y + job->slab_rows), engine->rows.end);
  const int bands = band_of (job, end - 1) + 1;
  engine->ring_rows = bands * lanes;
  engine->element = (size_t) job->planes * lanes;
  engine->band_floats = (tiles * TILE_CELLS + 2 * (NEIGHBOURS + box.reach + 2)) * engine->element;
  engine->along_floats = bb_summation_state (&engine->along) * engine->element;
  engine->down_floats = bb_summation_state (&job->sums.summation[BB_Y]) * engine->element;
  engine->band_nodes = bb_arena_zeros (
      job->arena, job->threads, (engine->band_floats + engine->along_floats) * sizeof (float));
  engine->rings = bb_arena_alloc (job->arena, (size_t) tiles * bands,
                                  TILE_NODES * engine->element * sizeof (float));
  engine->down =
      bb_arena_alloc (job->arena, tiles * TILE_NODES / lanes, engine->down_floats * sizeof (float));
  job->phases[0] = (BbPhase){run_bands, bb_min (bands, SLAB_ROWS / lanes)};
  job->phases[1] = (BbPhase){run_tile, tiles};
}

const BbEngine bb_coarse_engine = {"coarse", 1U << BB_PLAN_BOX, takes, start};
