/* Which part of the drawable a pane shows, and how large. */
#ifndef BB_UI_VIEWPORT_H
#define BB_UI_VIEWPORT_H

#include <boxblur.h>
#include <glib.h>

#define BB_ZOOM_FIT 0.0

typedef struct {
  double x, y;
} BbPoint;

typedef struct {
  /* Call bb_viewport_settle after changing any of these. */
  int width, height;  /* of the pane, in the toolkit's units, as are all points in it */
  int scale_factor;   /* the screen's pixels to one of those */
  BbRect bounds;      /* of what there is to see */
  BbRect subject;     /* the part of that which BB_ZOOM_FIT shows */
  double wanted_zoom; /* or BB_ZOOM_FIT */
  BbPoint wanted_middle;

  double zoom;    /* the screen's pixels to one of the drawable's */
  BbPoint origin; /* where the drawable begins, in whole pixels of the screen */
} BbViewport;

void bb_viewport_settle (BbViewport *self);

/* The next of ... 1/3, 1/2, 2/3, 1, 3/2, 2, 3 ...; `direction` is 1 for in and -1 for out. */
double bb_viewport_next_zoom (const BbViewport *self, int direction);

/* Both settle. Zooming keeps the picture still at a point of the pane. Moving ends BB_ZOOM_FIT if
 * there is more to see. */
void bb_viewport_zoom (BbViewport *self, double zoom, BbPoint still);
void bb_viewport_move (BbViewport *self, BbPoint in_drawable, BbPoint to_pane);

BbPoint bb_viewport_to_pane (const BbViewport *self, BbPoint in_drawable);
BbPoint bb_viewport_to_drawable (const BbViewport *self, BbPoint in_pane);
BbPoint bb_viewport_pane_middle (const BbViewport *self);
/* The pane's units to a pixel of the drawable. */
double bb_viewport_scale (const BbViewport *self);

/* The frame that covers the pane: the most that it can be shrunk and stay sharp, and its rectangle,
 * which may exceed the bounds. */
int bb_viewport_shrink (const BbViewport *self);
BbRect bb_viewport_cover (const BbViewport *self);

#endif
