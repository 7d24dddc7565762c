#include "smooth.h"

#include "mask.h"

#include <stdlib.h>

/* Takes over `values`. */
static Picture
mean_of (Picture values, Picture weights, const BbSmooth *smooth)
{
  const BbBlur box = {.size_x = smooth->size,
                      .size_y = smooth->size,
                      .passes = smooth->passes,
                      .edge_x = BB_EDGE_SHRINK,
                      .edge_y = BB_EDGE_SHRINK};
  const Picture mean = masked_blur (values, weights, &box, (double[5]){0});
  free (values.values);
  return mean;
}

Picture
guided_filter (Picture picture, bool has_alpha, Picture weights, const BbSmooth *smooth)
{
  const int colors = picture.channels - has_alpha, planes = colors + 1;
  const size_t pixels = picture_count (weights);
  Picture result = picture_copy (picture);
  if (smooth->size == 1 || smooth->detail == 1 || colors == 0)
    return result;

  Picture counted = picture_copy (weights),
          color = picture_new (picture.width, picture.height, planes);
  for (size_t i = 0; i < pixels; i++) {
    const double *pixel = picture.values + i * picture.channels,
                 alpha = has_alpha ? pixel[colors] : 1;
    double *own = color.values + i * planes;
    counted.values[i] *= alpha;
    for (int c = 0; c < colors; c++) {
      own[c] = pixel[c] / alpha;
      own[colors] += own[c] * own[c] / colors;
    }
  }

  /* In place of the mean colour and the mean square: (1 - keep) × mean, and keep. */
  Picture blend = mean_of (picture_copy (color), counted, smooth);
  for (double *mean = blend.values; mean < blend.values + pixels * planes; mean += planes) {
    double variance = mean[colors];
    for (int c = 0; c < colors; c++)
      variance -= mean[c] * mean[c] / colors;
    variance = variance < 0 ? 0 : variance;
    const double threshold = smooth->threshold * smooth->threshold;
    for (int c = 0; c < colors; c++)
      mean[c] *= threshold / (variance + threshold);
    mean[colors] = variance / (variance + threshold);
  }

  blend = mean_of (blend, counted, smooth);
  for (size_t i = 0; i < pixels; i++) {
    const double *mean = blend.values + i * planes, *own = color.values + i * planes;
    double *pixel = result.values + i * picture.channels;
    for (int c = 0; c < colors && counted.values[i] != 0; c++) {
      const double base = mean[colors] * own[c] + mean[c];
      pixel[c] = (base + smooth->detail * (own[c] - base)) * (has_alpha ? pixel[colors] : 1);
    }
  }
  free (blend.values);
  free (color.values);
  free (counted.values);
  return result;
}
