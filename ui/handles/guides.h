/* The geometry and the drawing that all handles share. Guides show on any picture. */
#ifndef BB_UI_GUIDES_H
#define BB_UI_GUIDES_H

#include "preview/viewport.h"

#include <cairo.h>

/* How near the pointer must come to a guide. */
#define BB_GRIP 8.0

BbPoint bb_point_along (BbPoint start, BbPoint direction, double distance);
double bb_point_distance (BbPoint a, BbPoint b);
gboolean bb_point_grips (BbPoint pointer, BbPoint knob);
/* How far `point` lies beyond `start` in that direction. */
double bb_point_beyond (BbPoint start, BbPoint direction, BbPoint point);

/* Angles are in degrees, anticlockwise from level. */
BbPoint bb_direction (double angle);
double bb_angle_between (BbPoint from, BbPoint to, gboolean snaps);

/* Draws the current path. */
void bb_guide_stroke (cairo_t *cr, gboolean dashed);
void bb_guide_line (cairo_t *cr, BbPoint from, BbPoint to, gboolean dashed);
/* `along` is the direction of the first radius. */
void bb_guide_ellipse (cairo_t *cr, BbPoint middle, BbPoint along, BbPoint radii, gboolean dashed);
void bb_guide_ring (cairo_t *cr, BbPoint middle, double radius);
void bb_guide_knob (cairo_t *cr, BbPoint middle);
/* The knob that moves a whole shape. */
void bb_guide_pivot (cairo_t *cr, BbPoint middle);

#endif
