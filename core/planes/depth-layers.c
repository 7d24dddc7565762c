/* The layers are composited for a sheet of rows at a time. A layer is blurred only where it occurs,
 * cell by cell; elsewhere it would add exactly nothing, so the bytes do not depend on the cells. */
#include "planes/depth-layers.h"

#include "planes/aperture-sum.h"
#include "planes/ladder.h"

#include <stdlib.h>

typedef struct {
  BbStream stream;
  BbLadder ladder;
  BbApertureFilter filters[BB_MOST_RUNGS];
  BbLayer layer; /* the one that is being blurred */
  BbStream *weighed, *blurred;

  int sheet_rows;
  BbLayerMap map;
  BbComposite composite;
  float *blurred_row;

  BbRect rect, sheet;
  bool has_foreground; /* in the sheet or within its reach */
  int y;
} DepthLayers;

static void
reserve (BbStream *stream, int width, int height)
{
  DepthLayers *self = (DepthLayers *) stream;
  const int reach = self->ladder.reach;
  /* A taller sheet repeats less of the halo, and takes more memory. */
  const int rows = self->sheet_rows =
      bb_min (height, bb_clamp (6 * reach, 128, bb_max (512, reach)));
  self->map = bb_layer_map_new (stream->job, width + 2 * reach, rows + 2 * reach);
  self->composite =
      (BbComposite){.settled = bb_rows_new (stream, width, rows),
                    .left = bb_arena_alloc (stream->job->arena,
                                            bb_row_floats (stream, width) / stream->planes * rows,
                                            sizeof (float)),
                    .hidden = bb_arena_alloc (
                        stream->job->arena, bb_row_floats (stream, width) * rows, sizeof (float))};
  self->blurred_row = bb_rows_new (self->blurred, width, 1);
  self->blurred->block->reserve (self->blurred, bb_round_up (width, BB_MOST_LANES), rows);
}

/* The composite from the sheet's pixel x, y, where x is at the start of an element. */
static BbComposite
composite_at (const DepthLayers *self, int x, int y)
{
  const ptrdiff_t width = bb_round_up (self->sheet.width, self->stream.job->kernels.lanes);
  const ptrdiff_t pixel = (y - self->sheet.y) * width + (x - self->sheet.x);
  return (BbComposite){
      .settled = self->composite.settled + pixel * self->stream.planes,
      .left = self->composite.left + pixel,
      .hidden = self->has_foreground ? self->composite.hidden + pixel * self->stream.planes : NULL};
}

static void
add_layer_in_cell (DepthLayers *self, int layer, int reach, BbRect cell)
{
  const BbJob *job = self->stream.job;
  const BbLayerSet own = (BbLayerSet) 1 << layer, farther = -own << 1;
  const BbRect found = bb_layer_map_find (&self->map, bb_rect_grow (cell, reach), own);
  BbRect rect = bb_rect_intersect (bb_rect_grow (found, reach), cell);
  if (bb_rect_is_empty (found) || bb_rect_is_empty (rect))
    return;
  /* Layers are added in whole elements. */
  const int past_element = (rect.x - self->sheet.x) % job->kernels.lanes;
  rect.x -= past_element;
  rect.width = bb_round_up (rect.width + past_element, job->kernels.lanes);

  /* Behind the focus a farther layer has the larger aperture, so it needs no guess. */
  self->layer.planes =
      layer < bb_sharp_layer (&self->ladder) ? BB_LAYER_FARTHER_COLOR : BB_LAYER_FARTHER_WEIGHT;
  if (bb_rect_is_empty (bb_layer_map_find (&self->map, bb_rect_grow (rect, reach), farther)))
    self->layer.planes = BB_LAYER_OWN;
  const int channels = job->image.codec.channels;
  self->weighed->planes = bb_layer_planes (self->layer.planes, channels);
  self->blurred->block->start (self->blurred, rect);
  for (int y = rect.y; y < rect.y + rect.height; y++) {
    const BbComposite composite = composite_at (self, rect.x, y);
    job->kernels.pipeline.add_layer (
        &self->layer, self->blurred->block->next_row (self->blurred, self->blurred_row), channels,
        bb_div_up (rect.width, job->kernels.lanes), &composite);
  }
}

/* The length of equal parts that are at most `longest`. */
static int
even_part (int length, int longest)
{
  return bb_div_up (length, bb_max (bb_div_up (length, longest), 1));
}

static void
add_layer (DepthLayers *self, int layer)
{
  const BbLadder *ladder = &self->ladder;
  const BbRect sheet = self->sheet;
  if (bb_rect_is_empty (bb_layer_map_find (&self->map, self->map.area, (BbLayerSet) 1 << layer)))
    return;
  const int rung = abs (layer - bb_sharp_layer (ladder));
  const int reach = bb_aperture_reach (ladder->sizes[rung], ladder->spacings[rung]);
  self->layer.nearer = ladder->amounts[layer];
  self->layer.amount = ladder->amounts[layer + 1];
  self->layer.farther = ladder->amounts[layer + 2];
  bb_aperture_sum_choose (self->blurred, rung);

  /* Small cells follow a layer's shape more closely, and large ones repeat less of the halo. */
  const int side = bb_max (4 * reach, 64);
  const int width = bb_round_up (even_part (sheet.width, 2 * side), BB_MOST_LANES);
  const int height = even_part (sheet.height, side);
  for (int y = sheet.y; y < sheet.y + sheet.height; y += height)
    for (int x = sheet.x; x < sheet.x + sheet.width; x += width)
      add_layer_in_cell (self, layer, reach,
                         bb_rect_intersect ((BbRect){x, y, width, height}, sheet));
}

static void
composite_next_sheet (DepthLayers *self)
{
  const int sharp = bb_sharp_layer (&self->ladder);
  self->sheet = bb_rect_intersect (
      (BbRect){self->rect.x, self->y, self->rect.width, self->sheet_rows}, self->rect);
  bb_layer_map_fill (&self->map, self->stream.job, &self->ladder,
                     bb_rect_grow (self->sheet, self->ladder.reach));
  self->has_foreground = !bb_rect_is_empty (
      bb_layer_map_find (&self->map, self->map.area, ((BbLayerSet) 1 << sharp) - 1));

  const size_t floats = bb_row_floats (&self->stream, self->sheet.width) * self->sheet.height;
  const size_t pixels = floats / self->stream.planes;
  float *left = self->composite.left;
  memset (self->composite.settled, 0, floats * sizeof (float));
  if (self->has_foreground)
    memset (self->composite.hidden, 0, floats * sizeof (float));
  for (size_t i = 0; i < pixels; i++)
    left[i] = 1;
  for (int layer = 0; layer <= 2 * sharp; layer++)
    add_layer (self, layer);
}

static void
start (BbStream *stream, BbRect rect)
{
  DepthLayers *self = (DepthLayers *) stream;
  self->rect = rect;
  self->y = rect.y;
  composite_next_sheet (self);
}

static const float *
next_row (BbStream *stream, float *spare)
{
  DepthLayers *self = (DepthLayers *) stream;
  if (self->y == self->sheet.y + self->sheet.height)
    composite_next_sheet (self);
  const BbComposite row = composite_at (self, self->sheet.x, self->y++);
  if (!row.hidden)
    return row.settled;
  stream->job->kernels.pipeline.mix (row.settled, 1, row.hidden, 1,
                                     (int) bb_row_floats (stream, self->sheet.width), spare);
  return spare;
}

BbStream *
bb_depth_layers (BbPipeline *pipeline, BbApertureShape shape, double size, BbHighlights highlights)
{
  static const BbBlock block = {reserve, start, next_row};
  DepthLayers *self = bb_stream_new (pipeline, &block, sizeof *self, pipeline->channels + 1);
  if (!self)
    return NULL;
  self->ladder = bb_ladder (size);
  for (int rung = 0; rung < self->ladder.rungs; rung++)
    self->filters[rung] = bb_aperture_filter (pipeline->job->arena, shape, self->ladder.sizes[rung],
                                              self->ladder.spacings[rung]);
  self->layer.highlights = highlights;
  self->weighed = bb_formula (pipeline, pipeline->kernels->weigh_layer, &self->layer,
                              bb_layer_planes (BB_LAYER_FARTHER_COLOR, pipeline->channels));
  self->blurred = bb_aperture_sum (pipeline, self->weighed, self->filters, self->ladder.rungs);
  return self->blurred ? &self->stream : NULL;
}
