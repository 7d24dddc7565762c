/* Paths round a centre. An arc and a ray show how far the spin and the zoom carry a point, and a
 * circle shows what is protected. Each has a knob of its own, so that none changes by accident. */
#include "guides.h"
#include "handles.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* From the centre to the middle of the arc and of the ray, as a share of the pane's smaller side.
 */
#define ARM 0.3
/* The protected circle's knob stays this far from the centre's. */
#define LEAST_REACH 26
/* The multiple of the protected radius at which the blur is at its full strength. */
#define FULL_STRENGTH 1.5
#define ARC_STEPS 90

enum { CENTER = 1, SPIN, ZOOM, PROTECT };

/* All in the pane. */
typedef struct {
  BbPoint center;
  double arm;
  double arc_angle; /* from the centre to the arc's middle */
  BbPoint ray;      /* a direction */
  double spin, zoom, protected_radius;
} Paths;

static double
get (const BbPlacement *placement, BbRole role)
{
  return bb_placement_get (placement, role, BB_AXIS_NONE);
}

/* The arc lies above the centre and the ray to its right, unless the pane has no room there. */
static Paths
measure (const BbPlacement *placement)
{
  const BbViewport *viewport = placement->viewport;
  BbPoint center = bb_placement_center (placement);
  double arm = ARM * MIN (viewport->width, viewport->height);

  return (Paths){.center = center,
                 .arm = arm,
                 .arc_angle = center.y > arm + BB_GRIP ? 90 : -90,
                 .ray = {center.x < viewport->width - 1.5 * arm ? 1 : -1, 0},
                 .spin = get (placement, BB_ROLE_SPIN),
                 .zoom = get (placement, BB_ROLE_ZOOM),
                 .protected_radius = get (placement, BB_ROLE_PROTECTED_RADIUS) *
                                     bb_placement_shorter_side (placement)};
}

/* A path runs from t = -1/2 to its knob at 1/2. */
static BbPoint
on_arc (const Paths *paths, double t)
{
  return bb_point_along (paths->center, bb_direction (paths->arc_angle + t * paths->spin),
                         paths->arm);
}

static BbPoint
on_ray (const Paths *paths, double t)
{
  return bb_point_along (paths->center, paths->ray, paths->arm * exp (t * paths->zoom));
}

/* Away from the other two knobs. */
static BbPoint
protecting_direction (const Paths *paths)
{
  return (BbPoint){-paths->ray.x * G_SQRT2 / 2, copysign (G_SQRT2 / 2, paths->arc_angle)};
}

static BbPoint
protecting_knob (const Paths *paths)
{
  return bb_point_along (paths->center, protecting_direction (paths),
                         MAX (paths->protected_radius, LEAST_REACH));
}

static void
paint (const BbPlacement *placement, cairo_t *cr)
{
  Paths paths = measure (placement);
  double full = FULL_STRENGTH * paths.protected_radius;

  bb_guide_ellipse (cr, paths.center, paths.ray, (BbPoint){full, full}, TRUE);
  bb_guide_ring (cr, paths.center, paths.protected_radius);
  bb_guide_line (cr, paths.center, on_arc (&paths, 0), TRUE);
  bb_guide_line (cr, paths.center, on_ray (&paths, -0.5), TRUE);
  bb_guide_line (cr, on_ray (&paths, -0.5), on_ray (&paths, 0.5), FALSE);
  for (int step = 0; step <= ARC_STEPS; step++) {
    BbPoint at = on_arc (&paths, (double) step / ARC_STEPS - 0.5);

    cairo_line_to (cr, at.x, at.y);
  }
  bb_guide_stroke (cr, FALSE);
  bb_guide_knob (cr, on_arc (&paths, 0.5));
  bb_guide_knob (cr, on_ray (&paths, 0.5));
  bb_guide_knob (cr, protecting_knob (&paths));
  bb_guide_pivot (cr, paths.center);
}

static int
part_at (const BbPlacement *placement, BbPoint at)
{
  Paths paths = measure (placement);

  if (bb_point_grips (at, paths.center))
    return CENTER;
  if (bb_point_grips (at, on_arc (&paths, 0.5)))
    return SPIN;
  if (bb_point_grips (at, on_ray (&paths, 0.5)))
    return ZOOM;
  if (bb_point_grips (at, protecting_knob (&paths)) ||
      fabs (bb_point_distance (at, paths.center) - paths.protected_radius) <= BB_GRIP)
    return PROTECT;
  /* Zoomed in, a drag must pan. */
  return placement->viewport->wanted_zoom == BB_ZOOM_FIT ? CENTER : BB_NO_PART;
}

static void
drag (BbPlacement *placement, const BbDrag *drag)
{
  Paths paths = measure (placement);
  double angle = bb_angle_between (paths.center, drag->to, drag->snaps);
  double along_ray = bb_point_beyond (paths.center, paths.ray, drag->to);
  double radius = bb_point_distance (paths.center, drag->to);

  switch (drag->part) {
  case CENTER:
    bb_placement_drag_center (placement, drag);
    break;
  case SPIN:
    bb_placement_set (placement, BB_ROLE_SPIN, BB_AXIS_NONE,
                      2 * remainder (angle - paths.arc_angle, 360));
    break;
  case ZOOM:
    bb_placement_set (placement, BB_ROLE_ZOOM, BB_AXIS_NONE,
                      2 * log (MAX (along_ray / paths.arm, 1)));
    break;
  default:
    /* Dropping the knob on the centre protects nothing. */
    bb_placement_set (placement, BB_ROLE_PROTECTED_RADIUS, BB_AXIS_NONE,
                      radius > BB_GRIP ? radius / bb_placement_shorter_side (placement) : 0);
  }
}

const BbHandles bb_path_handles = {
    .role = BB_ROLE_SPIN,
    .hint = N_ ("Drag the center, or a dot to set an amount."),
    .part_hints = (const char *const[]){[CENTER] = N_ ("Drag to move the center."),
                                        [SPIN] = N_ ("Drag round the center to set the spin."),
                                        [ZOOM] = N_ ("Drag outwards to set the zoom."),
                                        [PROTECT] = N_ ("Drag to set what stays sharp.")},
    .opens_fitted = TRUE,
    .paint = paint,
    .part_at = part_at,
    .drag = drag,
};
