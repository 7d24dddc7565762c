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

void
bb_viewport_settle (BbViewport *self)
{
  const BbRect *bounds = &self->bounds;
  int width = self->width * self->scale_factor, height = self->height * self->scale_factor;
  double fit = MIN ((double) width / bounds->width, (double) height / bounds->height);

  self->zoom = self->wanted_zoom == BB_ZOOM_FIT ? fit : MAX (self->wanted_zoom, MIN (fit / 2, 1));
  self->zoom = MIN (self->zoom, LARGEST_ZOOM);
  self->origin.x = place_axis (width, bounds->x, bounds->width, self->wanted_middle.x, self->zoom);
  self->origin.y =
      place_axis (height, bounds->y, bounds->height, self->wanted_middle.y, self->zoom);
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
