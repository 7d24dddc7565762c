/* A line through the middle of the pane. Its ends set length and angle; the rest of it only turns.
 */
#include "guides.h"
#include "handles.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { END = 1, SHAFT };

typedef struct {
  BbPoint middle, along;
  double half; /* of the length, in the pane */
} Line;

static Line
measure (const BbPlacement *placement)
{
  return (Line){bb_viewport_pane_middle (placement->viewport),
                bb_direction (bb_placement_get (placement, BB_ROLE_LINE_ANGLE, BB_AXIS_NONE)),
                bb_placement_get (placement, BB_ROLE_LINE_LENGTH, BB_AXIS_NONE) *
                    bb_viewport_scale (placement->viewport) / 2};
}

static BbPoint
end_of (const Line *line, int side)
{
  return bb_point_along (line->middle, line->along, side * line->half);
}

static int
side_of (const Line *line, BbPoint at)
{
  return bb_point_beyond (line->middle, line->along, at) < 0 ? -1 : 1;
}

static void
paint (const BbPlacement *placement, cairo_t *cr)
{
  Line line = measure (placement);

  bb_guide_line (cr, end_of (&line, -1), end_of (&line, 1), FALSE);
  bb_guide_knob (cr, end_of (&line, -1));
  bb_guide_knob (cr, end_of (&line, 1));
}

static int
part_at (const BbPlacement *placement, BbPoint at)
{
  Line line = measure (placement);
  double along = bb_point_beyond (line.middle, line.along, at);
  BbPoint nearest = bb_point_along (line.middle, line.along, CLAMP (along, -line.half, line.half));

  if (bb_point_grips (at, end_of (&line, side_of (&line, at))))
    return END;
  return bb_point_grips (at, nearest) ? SHAFT : BB_NO_PART;
}

static void
drag (BbPlacement *placement, const BbDrag *drag)
{
  Line line = measure (placement);
  double angle = side_of (&line, drag->from) > 0
                     ? bb_angle_between (line.middle, drag->to, drag->snaps)
                     : bb_angle_between (drag->to, line.middle, drag->snaps);

  bb_placement_set (placement, BB_ROLE_LINE_ANGLE, BB_AXIS_NONE, angle);
  if (drag->part == END)
    bb_placement_set (placement, BB_ROLE_LINE_LENGTH, BB_AXIS_NONE,
                      2 * bb_point_distance (line.middle, drag->to) /
                          bb_viewport_scale (placement->viewport));
}

const BbHandles bb_line_handles = {
    .role = BB_ROLE_LINE_LENGTH,
    .hint = N_ ("Drag an end of the line to set its length and angle."),
    .paint = paint,
    .part_at = part_at,
    .drag = drag,
};
