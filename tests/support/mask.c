#include "mask.h"

#include <math.h>
#include <stdlib.h>

/* Unlike a sum of two products, this is exact where both are the same. */
static double
between (double from, double to, double along)
{
  return from + along * (to - from);
}

static double
luma_at (const BbImage *map, int x, int y)
{
  const bool is_color = map->channels - map->alpha >= 3;
  double rgb[3];
  for (int c = 0; c < 3; c++) {
    const double stored = sample_get (map, extended (BB_EDGE_CLAMP, x, map->width),
                                      extended (BB_EDGE_CLAMP, y, map->height), is_color ? c : 0);
    rgb[c] = stored > 0 ? fmin (stored / white_of (map->sample), 1) : 0;
  }
  return rgb[1] + 0.2126 * (rgb[0] - rgb[1]) + 0.0722 * (rgb[2] - rgb[1]);
}

Picture
map_scaled (const BbImage *map, int width, int height)
{
  Picture scaled = picture_new (width, height, 1);
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++) {
      const double u = (x + 0.5) * map->width / width - 0.5;
      const double v = (y + 0.5) * map->height / height - 0.5;
      const int left = (int) floor (u), top = (int) floor (v);
      *picture_at (scaled, x, y) = between (
          between (luma_at (map, left, top), luma_at (map, left, top + 1), v - top),
          between (luma_at (map, left + 1, top), luma_at (map, left + 1, top + 1), v - top),
          u - left);
    }
  }
  return scaled;
}

double
stored_amount (double amount)
{
  return amount < 1.0 / 65536 ? 0 : (float) fmin (amount, 1);
}

/* The least value within the margin along each row, transposed. */
static Picture
least_along (Picture mask, int margin, BbEdge edge)
{
  Picture least = picture_new (mask.height, mask.width, 1);
  for (int y = 0; y < mask.height; y++) {
    for (int x = 0; x < mask.width; x++) {
      double *own = picture_at (least, y, x);
      *own = 1;
      for (int near = x - margin; near <= x + margin; near++) {
        const int from = extended (
            edge == BB_EDGE_ZERO || edge == BB_EDGE_COLOR ? BB_EDGE_CLAMP : edge, near, mask.width);
        *own = from < 0 ? *own : fmin (*own, *picture_at (mask, from, y));
      }
    }
  }
  return least;
}

Picture
mask_weights (Picture mask, int margin, BbEdge edge_x, BbEdge edge_y)
{
  Picture across = least_along (mask, margin, edge_x),
          weights = least_along (across, margin, edge_y);
  for (size_t i = 0; margin > 0 && i < picture_count (mask); i++)
    weights.values[i] = (weights.values[i] >= 7.0 / 8) + mask.values[i] / 65536;
  free (across.values);
  return weights;
}

/* The blur with other modes in place of the edges `zero` and `color`. */
static Picture
blur_with (Picture picture, BbBlur blur, BbEdge for_zero, BbEdge for_color)
{
  BbEdge *edges[] = {&blur.edge_x, &blur.edge_y};
  for (int axis = 0; axis < 2; axis++) {
    const BbEdge edge = *edges[axis];
    *edges[axis] = edge == BB_EDGE_ZERO ? for_zero : edge == BB_EDGE_COLOR ? for_color : edge;
  }
  return picture_blur (picture, &blur, NULL);
}

Picture
masked_blur (Picture picture, Picture mask, const BbBlur *blur, const double *color)
{
  Picture weighed = picture_copy (picture);
  for (size_t i = 0; i < picture_count (picture); i++) {
    const double weight = mask.values[i / picture.channels];
    weighed.values[i] = weight > 0 ? weight * picture.values[i] : 0;
  }
  Picture out = blur_with (weighed, *blur, BB_EDGE_ZERO, BB_EDGE_ZERO);
  Picture on_all = blur_with (mask, *blur, BB_EDGE_CLAMP, BB_EDGE_CLAMP);
  Picture on_pixels = blur_with (mask, *blur, BB_EDGE_ZERO, BB_EDGE_ZERO);
  Picture on_pixels_and_color = blur_with (mask, *blur, BB_EDGE_ZERO, BB_EDGE_CLAMP);
  for (size_t i = 0; i < picture_count (out); i++) {
    const size_t at = i / out.channels;
    const double on_color = on_pixels_and_color.values[at] - on_pixels.values[at];
    out.values[i] = (out.values[i] + on_color * color[i % out.channels]) / on_all.values[at];
  }
  free (weighed.values);
  free (on_all.values);
  free (on_pixels.values);
  free (on_pixels_and_color.values);
  return out;
}
