/* A value picked from the map by a click. A ring marks the place for as long as the value stands.
 */
#include "guides.h"
#include "handles.h"
#include "render/samples.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define RING_RADIUS 10
/* The control rounds what was picked. */
#define SAME_VALUE 0.001

static void
paint (const BbPlacement *placement, cairo_t *cr)
{
  double value = bb_placement_get (placement, BB_ROLE_MAP_VALUE, BB_AXIS_NONE);

  if (placement->has_pick && fabs (value - placement->picked_value) < SAME_VALUE)
    bb_guide_ring (cr, bb_viewport_to_pane (placement->viewport, placement->pick), RING_RADIUS);
}

static void
click (BbPlacement *placement, BbPoint at)
{
  const BbSource *source = placement->scene->source, *map = placement->scene->map;
  BbPoint pick = bb_viewport_to_drawable (placement->viewport, at);
  float stored[BB_COMPONENTS], color[BB_COMPONENTS];

  if (!map || pick.x < 0 || pick.x >= source->width || pick.y < 0 || pick.y >= source->height)
    return;

  BbRect pixel = {(int) ((floor (pick.x) + 0.5) * map->width / source->width),
                  (int) ((floor (pick.y) + 0.5) * map->height / source->height), 1, 1};

  if (!map->read (map->user, &pixel, stored, sizeof stored))
    return;
  bb_samples_widen (map, stored, color, 1);

  /* The Rec. 709 luma of the stored values, as the core reads a map. */
  double luma = 0.2126 * color[0] + 0.7152 * color[1] + 0.0722 * color[2];

  if (bb_placement_has (placement, BB_ROLE_MAP_INVERSION, BB_AXIS_NONE) &&
      bb_placement_get (placement, BB_ROLE_MAP_INVERSION, BB_AXIS_NONE) != 0)
    luma = 1 - luma;
  bb_placement_set (placement, BB_ROLE_MAP_VALUE, BB_AXIS_NONE, luma > 0 ? luma : 0);
  placement->picked_value = bb_placement_get (placement, BB_ROLE_MAP_VALUE, BB_AXIS_NONE);
  placement->pick = pick;
  placement->has_pick = TRUE;
}

const BbHandles bb_pick_handles = {
    .role = BB_ROLE_MAP_VALUE,
    .hint = N_ ("Click what should be in focus."),
    .opens_fitted = TRUE,
    .paint = paint,
    .click = click,
};
