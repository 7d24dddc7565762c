#include "plan/spiral.h"

#include <math.h>

/* The pixels by which sampling can stray from a path: the grid's spacing, the box's last fractional
 * tap and the interpolation. */
enum { SAMPLING_SLACK = 5 };

BbPoint
bb_spiral_center (const BbSpiralPlan *spiral, int width, int height)
{
  return (BbPoint){spiral->center[BB_X] * width - 0.5, spiral->center[BB_Y] * height - 0.5};
}

static double
distance_to_range (double low, double high)
{
  return fmax (0, fmax (low, -high));
}

/* As bb_sector_of_rect, but the angles of a rectangle left of the centre may go past π. */
static BbSector
unbroken_sector (BbPoint center, BbRect rect)
{
  const double x[] = {rect.x - center.x, rect.x + (rect.width - 1) - center.x};
  const double y[] = {center.y - (rect.y + (rect.height - 1)), center.y - rect.y};
  BbSector sector = {
      .radius = {hypot (distance_to_range (x[0], x[1]), distance_to_range (y[0], y[1])),
                 hypot (fmax (-x[0], x[1]), fmax (-y[0], y[1]))},
      .angle = {-BB_PI, BB_PI}};
  if (sector.radius[0] == 0)
    return sector;
  sector.angle[0] = INFINITY;
  sector.angle[1] = -INFINITY;
  for (int corner = 0; corner < 4; corner++) {
    double angle = atan2 (y[corner / 2], x[corner % 2]);
    if (angle < 0 && y[1] >= 0 && x[1] < 0)
      angle += 2 * BB_PI;
    sector.angle[0] = fmin (sector.angle[0], angle);
    sector.angle[1] = fmax (sector.angle[1], angle);
  }
  return sector;
}

BbSector
bb_sector_of_rect (BbPoint center, BbRect rect)
{
  BbSector sector = unbroken_sector (center, rect);
  if (sector.angle[1] > BB_PI) {
    sector.angle[0] = -BB_PI;
    sector.angle[1] = BB_PI;
  }
  return sector;
}

/* How far the sector extends from the centre in the direction of `angle`. */
static double
extent_towards (BbSector sector, double angle)
{
  const double half = (sector.angle[1] - sector.angle[0]) / 2;
  const double off = fabs (remainder (angle - (sector.angle[0] + half), 2 * BB_PI));
  const double nearness = cos (fmax (off - half, 0));
  return nearness * sector.radius[nearness > 0];
}

BbRect
bb_spiral_sweep (const BbSpiralPlan *spiral, int width, int height, BbRect rect)
{
  const BbPoint center = bb_spiral_center (spiral, width, height);
  const BbRect padded = bb_rect_grow (rect, SAMPLING_SLACK);
  const double stretch = exp (spiral->zoom / 2);
  BbSector swept = unbroken_sector (center, padded);
  swept.radius[0] /= stretch;
  swept.radius[1] *= stretch;
  swept.angle[0] -= fabs (spiral->spin) / 2;
  swept.angle[1] += fabs (spiral->spin) / 2;

  /* For short paths, half the longest of them is a tighter bound than the sector. */
  const double travel = swept.radius[1] * hypot (spiral->spin, spiral->zoom) / 2;
  const double left = fmax (center.x - extent_towards (swept, BB_PI), padded.x - travel);
  const double top = fmax (center.y - extent_towards (swept, BB_PI / 2), padded.y - travel);
  const double right =
      fmin (center.x + extent_towards (swept, 0), padded.x + travel + padded.width);
  const double bottom =
      fmin (center.y + extent_towards (swept, -BB_PI / 2), padded.y + travel + padded.height);
  const int x = (int) fmax (left - SAMPLING_SLACK, 0), y = (int) fmax (top - SAMPLING_SLACK, 0);
  const BbRect inside = {x, y, (int) fmax (fmin (right + SAMPLING_SLACK + 1, width) - x, 0),
                         (int) fmax (fmin (bottom + SAMPLING_SLACK + 1, height) - y, 0)};
  return bb_rect_union (rect, inside);
}
