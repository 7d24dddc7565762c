#include "band.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* From the pivot to a turning knob, as a share of the pane's smaller side. */
#define ARM 0.3

static BbPoint
knob_of (const BbBand *band, const BbViewport *viewport, int side)
{
  return bb_point_along (band->pivot, band->along,
                         side * ARM * MIN (viewport->width, viewport->height));
}

/* On the band's middle line. */
static BbPoint
nearest_to_pane_middle (const BbBand *band, const BbViewport *viewport)
{
  return bb_point_along (
      band->pivot, band->along,
      bb_point_beyond (band->pivot, band->along, bb_viewport_pane_middle (viewport)));
}

void
bb_band_paint (const BbBand *band, const BbViewport *viewport, cairo_t *cr)
{
  double reach = viewport->width + viewport->height;

  for (int side = -1; side <= 1; side += 2) {
    for (int outer = 0; outer < 2; outer++) {
      BbPoint middle = bb_point_along (nearest_to_pane_middle (band, viewport), band->across,
                                       side * (outer ? band->falloff_end : band->border));

      bb_guide_line (cr, bb_point_along (middle, band->along, -reach),
                     bb_point_along (middle, band->along, reach), outer);
    }
    bb_guide_knob (cr, knob_of (band, viewport, side));
  }
  bb_guide_pivot (cr, band->pivot);
}

int
bb_band_part_at (const BbBand *band, const BbViewport *viewport, BbPoint at)
{
  double away = fabs (bb_point_beyond (band->pivot, band->across, at));

  if (bb_point_grips (at, band->pivot))
    return BB_BAND_MOVE;
  if (bb_point_grips (at, knob_of (band, viewport, 1)))
    return BB_BAND_TURN_AHEAD;
  if (bb_point_grips (at, knob_of (band, viewport, -1)))
    return BB_BAND_TURN_BEHIND;
  /* Where the two lines coincide, each is taken from its own side. */
  if (away > (band->border + band->falloff_end) / 2)
    return fabs (away - band->falloff_end) <= BB_GRIP ? BB_BAND_FALLOFF : BB_NO_PART;
  if (fabs (away - band->border) <= BB_GRIP)
    return BB_BAND_BORDER;
  /* Zoomed in, the band may fill the pane, and dragging it must pan. */
  return away < band->border && viewport->wanted_zoom == BB_ZOOM_FIT ? BB_BAND_MOVE : BB_NO_PART;
}

double
bb_band_dragged_angle (const BbBand *band, const BbDrag *drag)
{
  return drag->part == BB_BAND_TURN_AHEAD ? bb_angle_between (band->pivot, drag->to, drag->snaps)
                                          : bb_angle_between (drag->to, band->pivot, drag->snaps);
}

double
bb_band_dragged_outwards (const BbBand *band, const BbDrag *drag)
{
  double shift = bb_point_beyond (drag->from, band->across, drag->to);

  return bb_point_beyond (band->pivot, band->across, drag->from) < 0 ? -shift : shift;
}

/* ---- The band of BB_ROLE_BAND_POSITION ---- */

static double
get (const BbPlacement *placement, BbRole role)
{
  return bb_placement_get (placement, role, BB_AXIS_NONE);
}

/* Of the drawable, in the pane. */
static double
extent_across (const BbPlacement *placement, const BbBand *band)
{
  const BbSource *source = placement->scene->source;

  return bb_viewport_scale (placement->viewport) *
         (fabs (band->across.x) * source->width + fabs (band->across.y) * source->height);
}

static BbBand
measure (const BbPlacement *placement)
{
  const BbSource *source = placement->scene->source;
  double angle = get (placement, BB_ROLE_BAND_ANGLE);
  BbBand band = {.along = bb_direction (angle), .across = bb_direction (angle - 90)};
  double extent = extent_across (placement, &band);
  BbPoint middle = bb_viewport_to_pane (placement->viewport,
                                        (BbPoint){source->width / 2.0, source->height / 2.0});

  band.border = extent * get (placement, BB_ROLE_BAND_WIDTH) / 2;
  band.falloff_end = band.border + extent * get (placement, BB_ROLE_BAND_FALLOFF);
  band.pivot =
      bb_point_along (middle, band.across, (get (placement, BB_ROLE_BAND_POSITION) - 0.5) * extent);
  band.pivot = nearest_to_pane_middle (&band, placement->viewport);
  return band;
}

static void
paint (const BbPlacement *placement, cairo_t *cr)
{
  BbBand band = measure (placement);

  bb_band_paint (&band, placement->viewport, cr);
}

static int
part_at (const BbPlacement *placement, BbPoint at)
{
  BbBand band = measure (placement);

  return bb_band_part_at (&band, placement->viewport, at);
}

/* Moves the band by as much as `to` lies across it from `from`. */
static void
shift (BbPlacement *placement, BbPoint from, BbPoint to)
{
  BbBand band = measure (placement);

  bb_placement_add (placement, BB_ROLE_BAND_POSITION, BB_AXIS_NONE,
                    bb_point_beyond (from, band.across, to) / extent_across (placement, &band));
}

static void
drag (BbPlacement *placement, const BbDrag *drag)
{
  BbBand band = measure (placement);
  double outwards = bb_band_dragged_outwards (&band, drag) / extent_across (placement, &band);

  if (drag->part == BB_BAND_MOVE) {
    shift (placement, drag->from, drag->to);
  } else if (drag->part == BB_BAND_BORDER) {
    bb_placement_add (placement, BB_ROLE_BAND_WIDTH, BB_AXIS_NONE, 2 * outwards);
  } else if (drag->part == BB_BAND_FALLOFF) {
    bb_placement_add (placement, BB_ROLE_BAND_FALLOFF, BB_AXIS_NONE, outwards);
  } else {
    /* The angle turns it about the picture's middle, so it is then moved back onto its pivot. */
    bb_placement_set (placement, BB_ROLE_BAND_ANGLE, BB_AXIS_NONE,
                      bb_band_dragged_angle (&band, drag));
    shift (placement, measure (placement).pivot, band.pivot);
  }
}

const BbHandles bb_band_handles = {
    .role = BB_ROLE_BAND_POSITION,
    .hint = N_ ("Drag the band or its lines. The outer dots turn it."),
    .opens_fitted = TRUE,
    .paint = paint,
    .part_at = part_at,
    .drag = drag,
};
