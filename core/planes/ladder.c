#include "planes/ladder.h"

#include "job/values.h"
#include "planes/aperture.h"

#include <math.h>

/* A pixel between two rungs gets a blend of both apertures, whose rim is soft anyway. So below the
 * top a grid can be coarser: 24 nodes across show no jags, and fewer where it only softens by a
 * pixel. */
static int
spacing_below_top (double size)
{
  int spacing = size < 12 ? 1 : 2;
  while (size >= 2 * spacing * 24)
    spacing *= 2;
  return spacing;
}

static double
rung_below (double size)
{
  return size - fmax (2, size / 6);
}

BbLadder
bb_ladder (double size)
{
  BbLadder ladder = {.rungs = 2, .sizes = {size}};
  while (rung_below (ladder.sizes[0]) > 1) {
    ladder.sizes[0] = rung_below (ladder.sizes[0]);
    ladder.rungs++;
  }
  const int top = ladder.rungs - 1;
  for (int rung = top; rung >= 0; rung--) {
    const double own = rung == top ? size : fmax (rung_below (ladder.sizes[rung + 1]), 1);
    const int spacing = rung == top ? bb_crisp_spacing (size) : spacing_below_top (own);
    ladder.sizes[rung] = own;
    ladder.spacings[rung] = spacing;
    ladder.reach = bb_max (ladder.reach, bb_aperture_reach (own, spacing));
    ladder.amounts[1 + top - rung] = (float) -((own - 1) / (size - 1));
    ladder.amounts[1 + top + rung] = (float) ((own - 1) / (size - 1));
  }
  ladder.amounts[0] = -2;
  ladder.amounts[2 * top + 2] = 2;
  return ladder;
}

BbLayerMap
bb_layer_map_new (const BbJob *job, int width, int height)
{
  const size_t columns = bb_div_up (width, BB_SQUARE_SIDE),
               rows = bb_div_up (height, BB_SQUARE_SIDE);
  return (BbLayerMap){.squares = bb_arena_alloc (job->arena, columns * rows, sizeof (BbLayerSet)),
                      .amounts = bb_arena_alloc (job->arena, columns,
                                                 sizeof (float[BB_SQUARE_SIDE][BB_SQUARE_SIDE]))};
}

/* Climbs through the square's amounts, and skips those that can add no layer. */
static BbLayerSet
layers_in_square (const BbJob *job, const BbLadder *ladder, const float *square, ptrdiff_t stride)
{
  const float *amounts = ladder->amounts + 1;
  BbLayerSet layers = 0;
  int layer = 0;
  for (float seen = -2;; seen = amounts[layer]) {
    const float amount = job->kernels.pipeline.least_above (square, stride, seen);
    if (amount > 1)
      return layers;
    while (amounts[layer + 1] <= amount)
      layer++;
    layers |= (BbLayerSet) 1 << layer;
    if (amount > amounts[layer])
      layers |= (BbLayerSet) 1 << ++layer;
  }
}

void
bb_layer_map_fill (BbLayerMap *map, const BbJob *job, const BbLadder *ladder, BbRect rect)
{
  const int width = bb_round_up (rect.width, BB_SQUARE_SIDE);
  map->area = (BbRect){rect.x, rect.y, width, bb_round_up (rect.height, BB_SQUARE_SIDE)};
  BbLayerSet *square = map->squares;
  for (int top = rect.y; top < rect.y + rect.height; top += BB_SQUARE_SIDE) {
    for (int y = 0; y < BB_SQUARE_SIDE; y++)
      bb_amounts_read (job, rect.x, top + y, width, map->amounts + (ptrdiff_t) y * width);
    for (int x = 0; x < width; x += BB_SQUARE_SIDE)
      *square++ = layers_in_square (job, ladder, map->amounts + x, width);
  }
}

BbRect
bb_layer_map_find (const BbLayerMap *map, BbRect rect, BbLayerSet layers)
{
  const BbRect area = map->area, part = bb_rect_intersect (rect, area);
  const int side = BB_SQUARE_SIDE, columns = area.width / side;
  BbRect found = {0};
  for (int row = (part.y - area.y) / side; row * side < part.y + part.height - area.y; row++) {
    const BbLayerSet *squares = map->squares + (ptrdiff_t) row * columns;
    int first = (part.x - area.x) / side, end = bb_div_up (part.x + part.width - area.x, side);
    while (first < end && !(squares[first] & layers))
      first++;
    while (first < end && !(squares[end - 1] & layers))
      end--;
    found = bb_rect_union (
        found, (BbRect){area.x + first * side, area.y + row * side, (end - first) * side, side});
  }
  return found;
}
