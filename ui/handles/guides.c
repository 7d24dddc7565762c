#include "guides.h"

#include <math.h>

#define DEGREE (G_PI / 180)
#define SNAP_DEGREES 15
#define KNOB_RADIUS 4.5
#define KNOB_RIM 2
#define PIVOT_RADIUS 10
#define LEAST_RADIUS 0.01

BbPoint
bb_point_along (BbPoint start, BbPoint direction, double distance)
{
  return (BbPoint){start.x + direction.x * distance, start.y + direction.y * distance};
}

double
bb_point_distance (BbPoint a, BbPoint b)
{
  return hypot (a.x - b.x, a.y - b.y);
}

gboolean
bb_point_grips (BbPoint pointer, BbPoint knob)
{
  return bb_point_distance (pointer, knob) <= BB_GRIP;
}

double
bb_point_beyond (BbPoint start, BbPoint direction, BbPoint point)
{
  return (point.x - start.x) * direction.x + (point.y - start.y) * direction.y;
}

BbPoint
bb_direction (double angle)
{
  return (BbPoint){cos (angle * DEGREE), -sin (angle * DEGREE)};
}

double
bb_angle_between (BbPoint from, BbPoint to, gboolean snaps)
{
  double angle = atan2 (from.y - to.y, to.x - from.x) / DEGREE;

  return snaps ? round (angle / SNAP_DEGREES) * SNAP_DEGREES : angle;
}

/* White on a black rim, which also fills the gaps between dashes, so that it shows on any colour.
 */
void
bb_guide_stroke (cairo_t *cr, gboolean dashed)
{
  static const double dash = 6;

  cairo_save (cr);
  cairo_set_source_rgba (cr, 0, 0, 0, dashed ? 0.6 : 0.8);
  cairo_set_line_width (cr, dashed ? 2.5 : 3.5);
  cairo_stroke_preserve (cr);
  cairo_set_dash (cr, &dash, dashed ? 1 : 0, 0);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_set_line_width (cr, dashed ? 1.75 : 1.25);
  cairo_stroke (cr);
  cairo_restore (cr);
}

void
bb_guide_line (cairo_t *cr, BbPoint from, BbPoint to, gboolean dashed)
{
  cairo_move_to (cr, from.x, from.y);
  cairo_line_to (cr, to.x, to.y);
  bb_guide_stroke (cr, dashed);
}

void
bb_guide_ellipse (cairo_t *cr, BbPoint middle, BbPoint along, BbPoint radii, gboolean dashed)
{
  /* Cairo draws nothing more once it has been given a scale of zero. */
  if (MIN (radii.x, radii.y) < LEAST_RADIUS)
    return;
  cairo_save (cr);
  cairo_translate (cr, middle.x, middle.y);
  cairo_rotate (cr, atan2 (along.y, along.x));
  cairo_scale (cr, radii.x, radii.y);
  cairo_new_path (cr);
  cairo_arc (cr, 0, 0, 1, 0, 2 * G_PI);
  cairo_restore (cr);
  bb_guide_stroke (cr, dashed);
}

void
bb_guide_ring (cairo_t *cr, BbPoint middle, double radius)
{
  bb_guide_ellipse (cr, middle, (BbPoint){1, 0}, (BbPoint){radius, radius}, FALSE);
}

void
bb_guide_knob (cairo_t *cr, BbPoint middle)
{
  cairo_save (cr);
  cairo_new_path (cr);
  cairo_arc (cr, middle.x, middle.y, KNOB_RADIUS + KNOB_RIM, 0, 2 * G_PI);
  cairo_set_source_rgb (cr, 0, 0, 0);
  cairo_fill (cr);
  cairo_arc (cr, middle.x, middle.y, KNOB_RADIUS, 0, 2 * G_PI);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_fill (cr);
  cairo_restore (cr);
}

void
bb_guide_pivot (cairo_t *cr, BbPoint middle)
{
  bb_guide_ring (cr, middle, PIVOT_RADIUS);
  bb_guide_knob (cr, middle);
}
