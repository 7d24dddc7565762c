#include "depth.h"

#include "mask.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int
inside (int position, int length)
{
  return position < 0 ? 0 : position < length ? position : length - 1;
}

static double
amount_at (Picture amounts, int x, int y)
{
  return *picture_at (amounts, inside (x, amounts.width), inside (y, amounts.height));
}

/* The mean of the box round the image's pixel x, y. `in` has a halo beyond each edge. */
static void
own_box_mean (Picture in, int halo, Picture amounts, double largest, int x, int y, double *mean)
{
  const double own = amount_at (amounts, x, y), size = 1 + own * (largest - 1);
  double weight = 0, area = 0; /* of the neighbours */
  for (int dy = -half_of (size); dy <= half_of (size); dy++) {
    for (int dx = -half_of (size); dx <= half_of (size); dx++) {
      const double tap = dx || dy ? tap_weight (size, dx) * tap_weight (size, dy) : 0;
      const double share = tap * amount_at (amounts, x + dx, y + dy);
      area += tap;
      weight += share;
      for (int c = 0; c < in.channels && share > 0; c++)
        mean[c] += share * picture_at (in, halo + x + dx, halo + y + dy)[c];
    }
  }
  const double centre = area > 0 ? fmax (own, weight / area) : 1;
  for (int c = 0; c < in.channels; c++)
    mean[c] = (mean[c] + centre * picture_at (in, halo + x, halo + y)[c]) / (weight + centre);
}

/* One pass, which uses up half of the largest box from the halo. */
static Picture
variable_pass (Picture in, Picture amounts, double largest, int halo)
{
  const int half = half_of (largest), rest = halo - half;
  Picture out = picture_new (in.width - 2 * half, in.height - 2 * half, in.channels);
  for (int y = 0; y < out.height; y++)
    for (int x = 0; x < out.width; x++)
      own_box_mean (in, halo, amounts, largest, x - rest, y - rest, picture_at (out, x, y));
  return out;
}

static Picture
variable_passes (Picture source, Picture amounts, double largest, int passes)
{
  int halo = passes * half_of (largest);
  Picture picture =
      picture_new (source.width + 2 * halo, source.height + 2 * halo, source.channels);
  for (int y = 0; y < picture.height; y++)
    for (int x = 0; x < picture.width; x++)
      memcpy (
          picture_at (picture, x, y),
          picture_at (source, inside (x - halo, source.width), inside (y - halo, source.height)),
          sizeof (double) * source.channels);
  for (int pass = 0; pass < passes; pass++, halo -= half_of (largest)) {
    Picture next = variable_pass (picture, amounts, largest, halo);
    free (picture.values);
    picture = next;
  }
  return picture;
}

/* Frees `amounts`. */
static Outcome
variable_blur (Picture source, Picture amounts, double largest, int passes)
{
  for (size_t i = 0; i < picture_count (amounts); i++)
    amounts.values[i] = stored_amount (amounts.values[i]);
  Picture magnitude = picture_abs (source);
  Outcome out = {.light = variable_passes (source, amounts, largest, passes),
                 .magnitude = variable_passes (magnitude, amounts, largest, passes)};
  free (magnitude.values);
  free (amounts.values);
  return out;
}

Outcome
depth_blur (Picture source, const BbDepth *settings, const BbImage *map)
{
  Picture amounts = map_scaled (map, source.width, source.height);
  const double span = fmax (settings->focus, 1 - settings->focus) - settings->focus_range;
  for (size_t i = 0; i < picture_count (amounts); i++) {
    const double beyond = fabs (amounts.values[i] - settings->focus) - settings->focus_range;
    amounts.values[i] = span > 0 ? beyond / span : 0;
  }
  return variable_blur (source, amounts, settings->size, settings->passes);
}

Outcome
tilt_shift_blur (Picture source, const BbTiltShift *settings)
{
  Picture amounts = picture_new (source.width, source.height, 1);
  const double angle = settings->angle * acos (-1) / 180;
  const double extent = fabs (source.width * sin (angle)) + fabs (source.height * cos (angle));
  for (int y = 0; y < source.height; y++) {
    for (int x = 0; x < source.width; x++) {
      double across = (x + 0.5 - source.width / 2.0) * sin (angle) +
                      (y + 0.5 - source.height / 2.0) * cos (angle);
      double outside = fabs (0.5 + across / extent - settings->position) - settings->width / 2;
      *picture_at (amounts, x, y) =
          settings->falloff > 0 ? outside / settings->falloff : outside > 0;
    }
  }
  return variable_blur (source, amounts, settings->size, settings->passes);
}
