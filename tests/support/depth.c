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

/* One pass over a picture that has `margin` pixels beyond each edge, and loses some of them. */
static Picture
variable_pass (Picture in, Picture amounts, double largest, int margin)
{
  const int half = half_of (largest);
  Picture out = picture_new (in.width - 2 * half, in.height - 2 * half, in.channels);
  for (int y = 0; y < out.height; y++) {
    for (int x = 0; x < out.width; x++) {
      const int image_x = x + half - margin, image_y = y + half - margin;
      double own =
          *picture_at (amounts, inside (image_x, amounts.width), inside (image_y, amounts.height));
      double size = 1 + own * (largest - 1), total = 0, *sum = picture_at (out, x, y);
      for (int dy = -half_of (size); dy <= half_of (size); dy++) {
        for (int dx = -half_of (size); dx <= half_of (size); dx++) {
          double weight = tap_weight (size, dx) * tap_weight (size, dy);
          if (own > 0)
            weight *= *picture_at (amounts, inside (image_x + dx, amounts.width),
                                   inside (image_y + dy, amounts.height));
          total += weight;
          for (int c = 0; c < in.channels && weight > 0; c++)
            sum[c] += weight * picture_at (in, x + half + dx, y + half + dy)[c];
        }
      }
      for (int c = 0; c < in.channels; c++)
        sum[c] /= total;
    }
  }
  return out;
}

static Picture
variable_passes (Picture source, Picture amounts, double largest, int passes)
{
  int margin = passes * half_of (largest);
  Picture picture =
      picture_new (source.width + 2 * margin, source.height + 2 * margin, source.channels);
  for (int y = 0; y < picture.height; y++)
    for (int x = 0; x < picture.width; x++)
      memcpy (picture_at (picture, x, y),
              picture_at (source, inside (x - margin, source.width),
                          inside (y - margin, source.height)),
              sizeof (double) * source.channels);
  for (int pass = 0; pass < passes; pass++, margin -= half_of (largest)) {
    Picture next = variable_pass (picture, amounts, largest, margin);
    free (picture.values);
    picture = next;
  }
  return picture;
}

/* Takes over `amounts`. */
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
