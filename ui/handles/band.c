/* A band: a knob that moves it, two that turn it, its borders, and the ends of its falloff. */
#include "guides.h"
#include "handles.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* From the middle to a turning knob, as a share of the pane's smaller side. */
#define ARM 0.3

enum { MOVE = 1, TURN_AHEAD, TURN_BEHIND, BORDER, FALLOFF };

/* All in the pane. */
typedef struct {
  BbPoint along, across;
  BbPoint centre; /* of the drawable */
  double extent;  /* of the drawable, across the band */
  BbPoint pivot;  /* on the band's middle line, nearest to the middle of the pane */
  double arm;
  double border, falloff_end; /* from the middle line */
} Band;

static double
get (const BbPlacement *placement, BbRole role)
{
  return bb_placement_get (placement, role, BB_AXIS_NONE);
}

static Band
measure (const BbPlacement *placement)
{
  const BbViewport *viewport = placement->viewport;
  const BbSource *source = placement->scene->source;
  double angle = get (placement, BB_ROLE_BAND_ANGLE);
  Band band = {.along = bb_direction (angle),
               .across = bb_direction (angle - 90),
               .arm = ARM * MIN (viewport->width, viewport->height)};

  band.centre =
      bb_viewport_to_pane (viewport, (BbPoint){source->width / 2.0, source->height / 2.0});
  band.extent = bb_viewport_scale (viewport) *
                (fabs (band.across.x) * source->width + fabs (band.across.y) * source->height);
  band.border = band.extent * get (placement, BB_ROLE_BAND_WIDTH) / 2;
  band.falloff_end = band.border + band.extent * get (placement, BB_ROLE_BAND_FALLOFF);

  BbPoint on_line = bb_point_along (band.centre, band.across,
                                    (get (placement, BB_ROLE_BAND_POSITION) - 0.5) * band.extent);

  band.pivot =
      bb_point_along (on_line, band.along,
                      bb_point_beyond (on_line, band.along, bb_viewport_pane_middle (viewport)));
  return band;
}

static void
paint (const BbPlacement *placement, cairo_t *cr)
{
  Band band = measure (placement);
  double reach = placement->viewport->width + placement->viewport->height;

  for (int side = -1; side <= 1; side += 2) {
    for (int outer = 0; outer < 2; outer++) {
      BbPoint middle =
          bb_point_along (band.pivot, band.across, side * (outer ? band.falloff_end : band.border));

      bb_guide_line (cr, bb_point_along (middle, band.along, -reach),
                     bb_point_along (middle, band.along, reach), outer);
    }
    bb_guide_knob (cr, bb_point_along (band.pivot, band.along, side * band.arm));
  }
  bb_guide_ring (cr, band.pivot, BB_GRIP + 1);
  bb_guide_knob (cr, band.pivot);
}

static int
part_at (const BbPlacement *placement, BbPoint at)
{
  Band band = measure (placement);
  double away = fabs (bb_point_beyond (band.pivot, band.across, at));

  if (bb_point_distance (at, band.pivot) <= BB_GRIP)
    return MOVE;
  if (bb_point_distance (at, bb_point_along (band.pivot, band.along, band.arm)) <= BB_GRIP)
    return TURN_AHEAD;
  if (bb_point_distance (at, bb_point_along (band.pivot, band.along, -band.arm)) <= BB_GRIP)
    return TURN_BEHIND;
  /* Where the two lines coincide, each is taken from its own side. */
  if (away > (band.border + band.falloff_end) / 2)
    return fabs (away - band.falloff_end) <= BB_GRIP ? FALLOFF : BB_NO_PART;
  if (fabs (away - band.border) <= BB_GRIP)
    return BORDER;
  /* Zoomed in, the band may fill the pane, and dragging it must pan. */
  return away < band.border && placement->viewport->wanted_zoom == BB_ZOOM_FIT ? MOVE : BB_NO_PART;
}

static void
add (BbPlacement *placement, BbRole role, double amount)
{
  bb_placement_set (placement, role, BB_AXIS_NONE, get (placement, role) + amount);
}

static void
turn_about (BbPlacement *placement, BbPoint pivot, double angle)
{
  bb_placement_set (placement, BB_ROLE_BAND_ANGLE, BB_AXIS_NONE, angle);

  Band turned = measure (placement);

  add (placement, BB_ROLE_BAND_POSITION,
       bb_point_beyond (turned.pivot, turned.across, pivot) / turned.extent);
}

static void
drag (BbPlacement *placement, const BbDrag *drag)
{
  Band band = measure (placement);
  double shift = bb_point_beyond (drag->from, band.across, drag->to) / band.extent;
  double outwards = bb_point_beyond (band.pivot, band.across, drag->from) < 0 ? -shift : shift;

  switch (drag->part) {
  case MOVE:
    add (placement, BB_ROLE_BAND_POSITION, shift);
    break;
  case TURN_AHEAD:
    turn_about (placement, band.pivot, bb_angle_between (band.pivot, drag->to, drag->snaps));
    break;
  case TURN_BEHIND:
    turn_about (placement, band.pivot, bb_angle_between (drag->to, band.pivot, drag->snaps));
    break;
  case BORDER:
    add (placement, BB_ROLE_BAND_WIDTH, 2 * outwards);
    break;
  default:
    add (placement, BB_ROLE_BAND_FALLOFF, outwards);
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
