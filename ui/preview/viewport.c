#include "viewport.h"

#include "render/rect.h"

#include <math.h>
#include <stdlib.h>

#define LARGEST_ZOOM 32.0
#define LEAST_CHANGE 1.05

/* What is smaller than the pane is centred, and what is larger leaves no gap. */
static double
place_axis (int pane, int start, int length, double middle, double zoom)
{
  double spare = pane - length * zoom;
  double edge = spare >= 0 ? spare / 2 : CLAMP (pane / 2.0 - (middle - start) * zoom, spare, 0);

  return floor (edge - start * zoom + 0.5);
}

static double
zoom_to_fit (const BbViewport *self, const BbRect *rect)
{
  return self->scale_factor *
         MIN ((double) self->width / rect->width, (double) self->height / rect->height);
}

void
bb_viewport_settle (BbViewport *self)
{
  const BbRect *bounds = &self->bounds, *subject = &self->subject;
  int width = self->width * self->scale_factor, height = self->height * self->scale_factor;
  BbPoint middle = self->wanted_middle;

  self->zoom = MAX (self->wanted_zoom, MIN (zoom_to_fit (self, bounds) / 2, 1));
  if (self->wanted_zoom == BB_ZOOM_FIT) {
    self->zoom = zoom_to_fit (self, subject);
    middle = (BbPoint){subject->x + subject->width / 2.0, subject->y + subject->height / 2.0};
  }
  self->zoom = MIN (self->zoom, LARGEST_ZOOM);
  self->origin.x = place_axis (width, bounds->x, bounds->width, middle.x, self->zoom);
  self->origin.y = place_axis (height, bounds->y, bounds->height, middle.y, self->zoom);
}

static double
zoom_of_step (int step)
{
  double factor = ldexp (step % 2 ? 1.5 : 1, abs (step) / 2);

  return step < 0 ? 1 / factor : factor;
}

double
bb_viewport_next_zoom (const BbViewport *self, int direction)
{
  int step = (int) lround (2 * log2 (self->zoom));

  /* From between two steps, a hardly visible change does not count as one. */
  while (pow (zoom_of_step (step) / self->zoom, direction) < LEAST_CHANGE)
    step += direction;
  return zoom_of_step (step);
}

void
bb_viewport_move (BbViewport *self, BbPoint in_drawable, BbPoint to_pane)
{
  BbPoint middle = bb_viewport_pane_middle (self);
  double scale = bb_viewport_scale (self);

  if (self->wanted_zoom == BB_ZOOM_FIT && self->zoom > zoom_to_fit (self, &self->bounds))
    self->wanted_zoom = self->zoom;
  self->wanted_middle = (BbPoint){in_drawable.x + (middle.x - to_pane.x) / scale,
                                  in_drawable.y + (middle.y - to_pane.y) / scale};
  bb_viewport_settle (self);
}

void
bb_viewport_zoom (BbViewport *self, double zoom, BbPoint still)
{
  BbPoint in_drawable = bb_viewport_to_drawable (self, still);

  self->wanted_zoom = zoom;
  bb_viewport_settle (self);
  bb_viewport_move (self, in_drawable, still);
}

BbPoint
bb_viewport_to_pane (const BbViewport *self, BbPoint in_drawable)
{
  return (BbPoint){(self->origin.x + in_drawable.x * self->zoom) / self->scale_factor,
                   (self->origin.y + in_drawable.y * self->zoom) / self->scale_factor};
}

BbPoint
bb_viewport_to_drawable (const BbViewport *self, BbPoint in_pane)
{
  return (BbPoint){(in_pane.x * self->scale_factor - self->origin.x) / self->zoom,
                   (in_pane.y * self->scale_factor - self->origin.y) / self->zoom};
}

BbPoint
bb_viewport_pane_middle (const BbViewport *self)
{
  return (BbPoint){self->width / 2.0, self->height / 2.0};
}

double
bb_viewport_scale (const BbViewport *self)
{
  return self->zoom / self->scale_factor;
}

int
bb_viewport_shrink (const BbViewport *self)
{
  /* A third, inverted, must not come out just below 3. */
  return MAX (1, (int) (1 / self->zoom + 1e-6));
}

BbRect
bb_viewport_cover (const BbViewport *self)
{
  BbPoint corner = bb_viewport_to_drawable (self, (BbPoint){0, 0});
  double scale = bb_viewport_scale (self);
  int shrink = bb_viewport_shrink (self);
  BbRect seen = {(int) floor (corner.x), (int) floor (corner.y),
                 (int) ceil (self->width / scale) + 1, (int) ceil (self->height / scale) + 1};
  /* On a fixed grid, the picture does not shimmer as it is moved. */
  BbRect squares = bb_rect_in_squares (&seen, shrink);

  return (BbRect){squares.x * shrink, squares.y * shrink, squares.width * shrink,
                  squares.height * shrink};
}
