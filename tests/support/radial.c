#include "radial.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* A place is a complex number: its offset from the centre, with the imaginary part upwards. */
static double complex
place_of (Picture picture, const BbRadial *radial, int x, int y)
{
  return (x + 0.5 - radial->center_x * picture.width) +
         I * (radial->center_y * picture.height - (y + 0.5));
}

static double complex
path_of (const BbRadial *radial)
{
  return radial->zoom + I * radial->spin * acos (-1) / 180;
}

/* Adds the four pixels round a place to `sums`, and their weights to its fifth. `weights` may be
 * NULL, for 1. */
static void
add_place (Picture picture, const double *weights, const BbRadial *radial, double complex place,
           double weight, double *sums)
{
  const double x = radial->center_x * picture.width - 0.5 + creal (place);
  const double y = radial->center_y * picture.height - 0.5 - cimag (place);
  if (x <= -1 || y <= -1 || x >= picture.width || y >= picture.height)
    return;
  for (int corner = 0; corner < 4; corner++) {
    const int column = (int) (x + 1) - 1 + corner % 2, row = (int) (y + 1) - 1 + corner / 2;
    if (column < 0 || row < 0 || column >= picture.width || row >= picture.height)
      continue;
    const double own = weight * (1 - fabs (x - column)) * (1 - fabs (y - row)) *
                       (weights ? weights[(ptrdiff_t) row * picture.width + column] : 1);
    for (int c = 0; c < picture.channels && own > 0; c++)
      sums[c] += own * picture_at (picture, column, row)[c];
    sums[4] += own;
  }
}

static double
protection (Picture picture, const BbRadial *radial, double radius)
{
  const double sharp = radial->protect * fmin (picture.width, picture.height);
  const double t = sharp > 0 ? fmax (0, fmin (2 * (radius / sharp - 1), 1)) : 1;
  return t * t * (3 - 2 * t);
}

enum { MOST_RINGS = 100 };

typedef struct {
  double scale; /* the steps to a unit of log-radius */
  double size;  /* of the box, in steps */
} Ring;

/* The ring that has this radius. `known` starts as zeros, and saves working one out again. */
static Ring
ring_of (Picture picture, const BbRadial *radial, double radius, Ring known[MOST_RINGS])
{
  const double width = fmax (0.125, 0.8 * sqrt (radial->zoom));
  const int index = (int) fmax (0, ceil (log (radius / 16) / width));
  if (known[index].scale > 0)
    return known[index];
  double corner = 0;
  for (int i = 0; i < 4; i++)
    corner = fmax (corner, cabs (place_of (picture, radial, i % 2 * (picture.width - 1),
                                           i / 2 * (picture.height - 1))));
  const double scale = fmax (16, fmin (16 * exp (width * index + radial->zoom / 2), corner)) *
                       fmax (1, fmin (128 / corner, 4));
  const double variance = pow (cabs (path_of (radial)) * scale, 2) / 12 - 1.0 / 6;
  return known[index] = (Ring){scale, size_for_variance (variance)};
}

/* Interpolates between the four nodes round the place, each a box along its path. */
static void
add_nodes (Picture picture, Picture weights, const BbRadial *radial, double complex place,
           Ring ring, double *sums)
{
  const double complex path = path_of (radial);
  const double scale = ring.scale, size = ring.size;
  const double complex step = path / cabs (path) / scale, next = cexp (step);
  const double complex on_grid = (log (fmax (cabs (place), 0.25)) + I * carg (place)) / step;
  const double along = creal (on_grid), across = cimag (on_grid) / 0.7;
  const int half = half_of (size);
  for (int corner = 0; corner < 4; corner++) {
    const double node = floor (along) + corner % 2, row = floor (across) + (corner > 1);
    const double weight = (1 - fabs (along - node)) * (1 - fabs (across - row));
    double complex sample = cexp ((node - half + I * 0.7 * row) * step);
    for (int tap = -half; tap <= half; tap++, sample *= next)
      add_place (picture, weights.values, radial, sample, weight * tap_weight (size, tap), sums);
  }
}

Picture
radial_blur (Picture picture, Picture weights, const BbRadial *radial)
{
  Picture result = picture_copy (picture), counted = picture_copy (weights);
  Ring rings[MOST_RINGS] = {{0}};
  for (int i = 0; i < picture.width * picture.height; i++)
    counted.values[i] *= protection (
        picture, radial, cabs (place_of (picture, radial, i % picture.width, i / picture.width)));
  for (int i = 0; i < picture.width * picture.height; i++) {
    const double complex place = place_of (picture, radial, i % picture.width, i / picture.width);
    const double share =
        protection (picture, radial, cabs (place)) * fmin (cabs (place * path_of (radial)) / 2, 1);
    if (share == 0 || weights.values[i] == 0)
      continue;
    double sums[5] = {0}, *pixel = result.values + (ptrdiff_t) i * picture.channels;
    add_nodes (picture, counted, radial, place, ring_of (picture, radial, cabs (place), rings),
               sums);
    for (int c = 0; c < picture.channels; c++)
      pixel[c] = (share < 1 ? (1 - share) * pixel[c] : 0) + share * sums[c] / sums[4];
  }
  free (counted.values);
  return result;
}

Picture
mean_along_paths (Picture picture, const BbRadial *radial)
{
  Picture result = picture_new (picture.width, picture.height, picture.channels);
  const double complex path = path_of (radial);
  for (int i = 0; i < picture.width * picture.height; i++) {
    double complex place = place_of (picture, radial, i % picture.width, i / picture.width);
    const int count = 8 + (int) (2 * cabs (place * path) * exp (radial->zoom / 2));
    const double complex next = cexp (path / count);
    double sums[5] = {0};
    place *= cexp (path * (0.5 / count - 0.5));
    for (int sample = 0; sample < count; sample++, place *= next)
      add_place (picture, NULL, radial, place, 1, sums);
    for (int c = 0; c < picture.channels; c++)
      result.values[(ptrdiff_t) i * picture.channels + c] = sums[c] / sums[4];
  }
  return result;
}
