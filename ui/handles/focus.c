/* What stays sharp round a centre: an ellipse, or a band, which is one without an end. */
#include "band.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* From the ellipse to the knob that turns it. */
#define STEM 26

enum { MOVE = 1, TURN, RADIUS_ALONG, RADIUS_ACROSS, OUTLINE, FALLOFF };

/* The ellipse's axes are those of the band that just holds it. */
static BbBand
measure_band (const BbPlacement *placement)
{
  double angle = bb_placement_get (placement, BB_ROLE_FOCUS_ANGLE, BB_AXIS_NONE);
  double radius = bb_placement_get (placement, BB_ROLE_FOCUS_RADIUS, BB_AXIS_Y);
  double falloff = bb_placement_get (placement, BB_ROLE_FOCUS_FALLOFF, BB_AXIS_NONE);
  double side = bb_placement_shorter_side (placement);

  return (BbBand){.along = bb_direction (angle),
                  .across = bb_direction (angle - 90),
                  .pivot = bb_placement_center (placement),
                  .border = radius * side,
                  .falloff_end = (radius + falloff) * side};
}

/* Takes a length in the pane. */
static void
lengthen (BbPlacement *placement, BbRole role, BbAxis axis, double length)
{
  bb_placement_add (placement, role, axis, length / bb_placement_shorter_side (placement));
}

/* ---- The band ---- */

static void
paint_band (const BbPlacement *placement, cairo_t *cr)
{
  BbBand band = measure_band (placement);

  bb_band_paint (&band, placement->viewport, cr);
}

static int
band_part_at (const BbPlacement *placement, BbPoint at)
{
  BbBand band = measure_band (placement);

  return bb_band_part_at (&band, placement->viewport, at);
}

static void
drag_band (BbPlacement *placement, const BbDrag *drag)
{
  BbBand band = measure_band (placement);
  double outwards = bb_band_dragged_outwards (&band, drag);

  if (drag->part == BB_BAND_MOVE)
    bb_placement_drag_center (placement, drag);
  else if (drag->part == BB_BAND_BORDER)
    lengthen (placement, BB_ROLE_FOCUS_RADIUS, BB_AXIS_Y, outwards);
  else if (drag->part == BB_BAND_FALLOFF)
    lengthen (placement, BB_ROLE_FOCUS_FALLOFF, BB_AXIS_NONE, outwards);
  else
    bb_placement_set (placement, BB_ROLE_FOCUS_ANGLE, BB_AXIS_NONE,
                      bb_band_dragged_angle (&band, drag));
}

const BbHandles bb_focus_band_handles = {
    .role = BB_ROLE_FOCUS_RADIUS,
    .axis = BB_AXIS_Y,
    .hint = N_ ("Drag the band or its lines. The outer dots turn it."),
    .opens_fitted = TRUE,
    .paint = paint_band,
    .part_at = band_part_at,
    .drag = drag_band,
};

/* ---- The ellipse ---- */

/* All in the pane. */
typedef struct {
  BbPoint center, along, across;
  BbPoint radii;      /* along and across */
  double falloff_end; /* as a multiple of the radii */
  int stem_side;      /* 1 if the turning knob lies ahead, and -1 if the pane has no room there */
} Ellipse;

static Ellipse
measure_ellipse (const BbPlacement *placement)
{
  BbBand band = measure_band (placement);
  double radius = bb_placement_get (placement, BB_ROLE_FOCUS_RADIUS, BB_AXIS_X);
  BbPoint radii = {radius * bb_placement_shorter_side (placement), band.border};
  BbPoint ahead = bb_point_along (band.pivot, band.along, radii.x + STEM);
  gboolean fits = ahead.x >= 0 && ahead.x < placement->viewport->width && ahead.y >= 0 &&
                  ahead.y < placement->viewport->height;

  return (Ellipse){band.pivot,   band.along, band.across, radii, band.falloff_end / band.border,
                   fits ? 1 : -1};
}

/* A point's offset from the centre, along and across. */
static BbPoint
offset_of (const Ellipse *ellipse, BbPoint at)
{
  return (BbPoint){bb_point_beyond (ellipse->center, ellipse->along, at),
                   bb_point_beyond (ellipse->center, ellipse->across, at)};
}

/* The multiple of the ellipse that passes through a point. */
static double
multiple_at (const Ellipse *ellipse, BbPoint at)
{
  BbPoint offset = offset_of (ellipse, at);

  return hypot (offset.x / ellipse->radii.x, offset.y / ellipse->radii.y);
}

/* Near the outline, the distance to it is the difference of the multiples over their gradient. */
static gboolean
grips_outline (const Ellipse *ellipse, double multiple, BbPoint at)
{
  BbPoint offset = offset_of (ellipse, at), radii = ellipse->radii;
  double here = multiple_at (ellipse, at);
  double gradient = hypot (offset.x / (radii.x * radii.x), offset.y / (radii.y * radii.y)) / here;

  return fabs (here - multiple) <= BB_GRIP * gradient;
}

/* The stem runs from the outline, at 0, to the turning knob. */
static BbPoint
on_stem (const Ellipse *ellipse, double distance)
{
  return bb_point_along (ellipse->center, ellipse->along,
                         ellipse->stem_side * (ellipse->radii.x + distance));
}

static void
paint_ellipse (const BbPlacement *placement, cairo_t *cr)
{
  Ellipse ellipse = measure_ellipse (placement);
  BbPoint center = ellipse.center, radii = ellipse.radii;

  bb_guide_ellipse (cr, center, ellipse.along,
                    (BbPoint){radii.x * ellipse.falloff_end, radii.y * ellipse.falloff_end}, TRUE);
  bb_guide_ellipse (cr, center, ellipse.along, radii, FALSE);
  bb_guide_line (cr, on_stem (&ellipse, 0), on_stem (&ellipse, STEM), FALSE);
  bb_guide_knob (cr, on_stem (&ellipse, STEM));
  for (int side = -1; side <= 1; side += 2) {
    bb_guide_knob (cr, bb_point_along (center, ellipse.along, side * radii.x));
    bb_guide_knob (cr, bb_point_along (center, ellipse.across, side * radii.y));
  }
  bb_guide_pivot (cr, center);
}

static int
ellipse_part_at (const BbPlacement *placement, BbPoint at)
{
  Ellipse ellipse = measure_ellipse (placement);
  BbPoint offset = offset_of (&ellipse, at), mirrored = {fabs (offset.x), fabs (offset.y)};
  double multiple = multiple_at (&ellipse, at);

  if (bb_point_grips (at, ellipse.center))
    return MOVE;
  if (bb_point_grips (at, on_stem (&ellipse, STEM)))
    return TURN;
  if (bb_point_grips (mirrored, (BbPoint){ellipse.radii.x, 0}))
    return RADIUS_ALONG;
  if (bb_point_grips (mirrored, (BbPoint){0, ellipse.radii.y}))
    return RADIUS_ACROSS;
  /* Where the two outlines coincide, each is taken from its own side. */
  if (multiple > (1 + ellipse.falloff_end) / 2)
    return grips_outline (&ellipse, ellipse.falloff_end, at) ? FALLOFF : BB_NO_PART;
  if (grips_outline (&ellipse, 1, at))
    return OUTLINE;
  /* Zoomed in, the ellipse may fill the pane, and dragging it must pan. */
  return multiple < 1 && placement->viewport->wanted_zoom == BB_ZOOM_FIT ? MOVE : BB_NO_PART;
}

static void
drag_ellipse (BbPlacement *placement, const BbDrag *drag)
{
  Ellipse ellipse = measure_ellipse (placement);
  BbPoint from = offset_of (&ellipse, drag->from), to = offset_of (&ellipse, drag->to);
  double growth = multiple_at (&ellipse, drag->to) - multiple_at (&ellipse, drag->from);

  switch (drag->part) {
  case MOVE:
    bb_placement_drag_center (placement, drag);
    break;
  case TURN:
    bb_placement_set (placement, BB_ROLE_FOCUS_ANGLE, BB_AXIS_NONE,
                      ellipse.stem_side > 0
                          ? bb_angle_between (ellipse.center, drag->to, drag->snaps)
                          : bb_angle_between (drag->to, ellipse.center, drag->snaps));
    break;
  case RADIUS_ALONG:
    lengthen (placement, BB_ROLE_FOCUS_RADIUS, BB_AXIS_X, fabs (to.x) - fabs (from.x));
    break;
  case RADIUS_ACROSS:
    lengthen (placement, BB_ROLE_FOCUS_RADIUS, BB_AXIS_Y, fabs (to.y) - fabs (from.y));
    break;
  case OUTLINE:
    lengthen (placement, BB_ROLE_FOCUS_RADIUS, BB_AXIS_X, growth * ellipse.radii.x);
    lengthen (placement, BB_ROLE_FOCUS_RADIUS, BB_AXIS_Y, growth * ellipse.radii.y);
    break;
  default:
    lengthen (placement, BB_ROLE_FOCUS_FALLOFF, BB_AXIS_NONE, growth * ellipse.radii.y);
  }
}

const BbHandles bb_focus_ellipse_handles = {
    .role = BB_ROLE_FOCUS_RADIUS,
    .axis = BB_AXIS_X,
    .hint = N_ ("Drag the ellipse, its dots or its outlines."),
    .part_hints = (const char *const[]){[MOVE] = N_ ("Drag to move the center."),
                                        [TURN] = N_ ("Drag to turn it; with Ctrl, in steps."),
                                        [RADIUS_ALONG] = N_ ("Drag to set this radius."),
                                        [RADIUS_ACROSS] = N_ ("Drag to set this radius."),
                                        [OUTLINE] = N_ ("Drag to set both radii."),
                                        [FALLOFF] = N_ ("Drag to set the falloff.")},
    .opens_fitted = TRUE,
    .paint = paint_ellipse,
    .part_at = ellipse_part_at,
    .drag = drag_ellipse,
};
