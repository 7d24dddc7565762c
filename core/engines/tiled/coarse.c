/* The engine for wide kernels of three passes or more on integer samples. Their result is so smooth
 * that a node for every few columns carries it, well within the promised accuracy. The sums then
 * remember that many times fewer values, and stay in cache.
 *
 * A slab's bands are first reduced to nodes and blurred along. Then each tile of nodes is blurred
 * down and expanded to pixels. */
#include "engines/engine.h"
#include "engines/tiled/tile-blur.h"
#include "job/sums.h"

#include <math.h>

enum {
  SLAB_ROWS = 256,
  NEIGHBOURS = 2, /* on each side, from which a cell is expanded */
  TILE_NODES = 32,
  TILE_CELLS = TILE_NODES - 2 * NEIGHBOURS
};

typedef struct {
  BbTileBlur blur;
  BbGrid grid;
  BbSummation along;
  int reach;      /* in nodes */
  BbRange cells;  /* that the region touches */
  int most_bands; /* in a slab, with those above the region */
  size_t element, line_floats, along_floats, down_floats;
  float *lines; /* for each worker: a band's nodes, and then its state */
  float *nodes; /* for each tile and band, in squares whose rows slide down together */
  float *down;  /* for each square */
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

/* The rows of the slab's band. The first slab begins with those that fill the sums. */
static BbRange
band_at (const BbJob *job, int index)
{
  const int lanes = job->kernels.lanes, top = job->slab.y;
  const int above = top == job->region.y ? 2 * job->box[BB_Y].reach : 0;
  const int bands_above = bb_div_up (above, lanes);
  const int y =
      index < bands_above ? top - above + index * lanes : top + (index - bands_above) * lanes;
  return (BbRange){y, y + bb_band_height (job, y, job->region.y)};
}

static float *
square_at (const Coarse *engine, int tile, int band, int node)
{
  return engine->nodes +
         (((size_t) tile * engine->most_bands + band) * TILE_NODES + node) * engine->element;
}

/* Returns the band's blurred nodes, from the first cell's neighbours on. */
static const float *
blur_along (const BbJob *job, BbRange rows, int worker)
{
  const Coarse *engine = job->state;
  const BbScratch *scratch = &engine->blur.scratch[worker];
  const int spacing = engine->grid.spacing, margin = NEIGHBOURS + engine->reach;
  const BbRange nodes = {engine->cells.first - margin, engine->cells.end + margin};
  float *line = engine->lines + worker * (engine->line_floats + engine->along_floats);
  BbBand band;
  bb_band_aim (job, bb_leading_row (job, rows.first), rows.end - rows.first, &band);
  /* A node takes from the cells on both sides, so the line's first two stay incomplete. */
  memset (line, 0, 2 * engine->element * sizeof *line);
  for (int cell = nodes.first - 1, count; cell <= nodes.end; cell += count) {
    count = bb_min (BB_TILE_WIDTH / spacing, nodes.end + 1 - cell);
    bb_band_read (job, &band, cell * spacing, count * spacing, scratch);
    job->kernels.reduce_columns (&engine->grid, scratch->columns, count, job->planes,
                                 line + (cell + 1 - nodes.first) * engine->element);
  }
  float *values = line + 2 * engine->element;
  job->sums.slide (&engine->along, line + engine->line_floats, nodes.first, 0, values, values,
                   nodes.end - nodes.first, job->planes);
  return values + (size_t) 2 * engine->reach * engine->element;
}

static void
run_bands (const BbJob *job, int task, int worker)
{
  const Coarse *engine = job->state;
  const int lanes = job->kernels.lanes;
  for (int band = task; band_at (job, band).first < bb_slab_end (job);
       band += job->phases[0].tasks) {
    const float *nodes = blur_along (job, band_at (job, band), worker);
    for (int tile = 0; tile < job->phases[1].tasks; tile++)
      for (int i = 0; i < TILE_NODES; i += lanes)
        job->kernels.transpose_band (nodes + (tile * TILE_CELLS + i) * engine->element, lanes,
                                     job->planes, square_at (engine, tile, band, i));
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
  for (int band = 0; band_at (job, band).first < bb_slab_end (job); band++) {
    const BbRange rows = band_at (job, band);
    for (int i = 0; i < TILE_NODES; i += lanes) {
      float *square = square_at (engine, task, band, i);
      bb_sums_slide (
          job, BB_Y, engine->down + (task * TILE_NODES + i) / lanes * engine->down_floats,
          bb_leading_row (job, rows.first), rows.first - first + 2 * job->box[BB_Y].reach, square,
          rows.end - rows.first, job->planes);
      if (rows.first >= first)
        job->kernels.transpose_band (square, lanes, job->planes,
                                     scratch->source + i * engine->element);
    }
    if (rows.first >= first)
      expand_band (job, task, rows, scratch);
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
  /* The two splines and the coarser boxes add variance, which the neighbours take out again. */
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
  engine->most_bands = bb_div_up (2 * job->box[BB_Y].reach, lanes) +
                       bb_div_up (bb_min (job->slab_rows, job->region.height), lanes);
  engine->element = (size_t) job->planes * lanes;
  engine->line_floats = (tiles * TILE_CELLS + 2 * (NEIGHBOURS + box.reach + 2)) * engine->element;
  engine->along_floats = bb_summation_state (&engine->along) * engine->element;
  engine->down_floats = bb_summation_state (&job->sums.summation[BB_Y]) * engine->element;
  engine->lines = bb_arena_zeros (job->arena, job->threads,
                                  (engine->line_floats + engine->along_floats) * sizeof (float));
  engine->nodes = bb_arena_alloc (job->arena, (size_t) tiles * engine->most_bands,
                                  TILE_NODES * engine->element * sizeof (float));
  engine->down =
      bb_arena_alloc (job->arena, tiles * TILE_NODES / lanes, engine->down_floats * sizeof (float));
  job->phases[0] = (BbPhase){run_bands, bb_min (engine->most_bands, SLAB_ROWS / lanes)};
  job->phases[1] = (BbPhase){run_tile, tiles};
}

const BbEngine bb_coarse_engine = {"coarse", 1U << BB_PLAN_BOX, takes, start};
