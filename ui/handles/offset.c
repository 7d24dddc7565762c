/* An offset: a knob on a leash from the middle of the pane. */
#include "guides.h"
#include "handles.h"

#include <glib/gi18n-lib.h>

#define KNOB 1
#define ANCHOR_RADIUS 2

static BbPoint
offset_of (const BbPlacement *placement)
{
  return (BbPoint){bb_placement_get (placement, BB_ROLE_OFFSET, BB_AXIS_X),
                   bb_placement_get (placement, BB_ROLE_OFFSET, BB_AXIS_Y)};
}

static BbPoint
knob_of (const BbPlacement *placement)
{
  return bb_point_along (bb_viewport_pane_middle (placement->viewport), offset_of (placement),
                         bb_viewport_scale (placement->viewport));
}

static void
paint (const BbPlacement *placement, cairo_t *cr)
{
  BbPoint anchor = bb_viewport_pane_middle (placement->viewport);

  bb_guide_line (cr, anchor, knob_of (placement), FALSE);
  bb_guide_ring (cr, anchor, ANCHOR_RADIUS);
  bb_guide_knob (cr, knob_of (placement));
}

/* A result that fits needs no panning, so all of it serves as the knob. */
static int
part_at (const BbPlacement *placement, BbPoint at)
{
  return placement->viewport->wanted_zoom == BB_ZOOM_FIT || bb_point_grips (at, knob_of (placement))
             ? KNOB
             : BB_NO_PART;
}

static void
drag (BbPlacement *placement, const BbDrag *drag)
{
  BbPoint moved = {drag->to.x - drag->from.x, drag->to.y - drag->from.y};
  BbPoint offset =
      bb_point_along (offset_of (placement), moved, 1 / bb_viewport_scale (placement->viewport));

  bb_placement_set (placement, BB_ROLE_OFFSET, BB_AXIS_X, offset.x);
  bb_placement_set (placement, BB_ROLE_OFFSET, BB_AXIS_Y, offset.y);
}

const BbHandles bb_offset_handles = {
    .role = BB_ROLE_OFFSET,
    .axis = BB_AXIS_X,
    .hint = N_ ("Drag the dot to set the offset."),
    .opens_fitted = TRUE,
    .paint = paint,
    .part_at = part_at,
    .drag = drag,
};
