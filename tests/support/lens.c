#include "lens.h"

#include "mask.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_RUNGS = 40, STRIPS = 4096 };

typedef struct {
  double size;
  int spacing;
} Rung;

/* From the full size down. */
static int
ladder_of (const BbLens *lens, Rung *rungs)
{
  double size = lens->size;
  int count = 0;
  rungs[count++] = (Rung){size, size < 50 ? 1 : size < 180 ? 2 : size < 440 ? 4 : 8};
  while (lens->focus != BB_FOCUS_NONE && size > 1) {
    size = fmax (1, size - fmax (2, size / 6));
    rungs[count++] = (Rung){size, 1 << (int) fmax (size >= 12, floor (log2 (size / 24)))};
  }
  return count;
}

static int
half_in_nodes (Rung rung)
{
  return (int) ceil ((rung.size / rung.spacing - 1) / 2);
}

int
lens_reach (const BbLens *lens)
{
  Rung rungs[MOST_RUNGS];
  int reach = 0;
  for (int i = ladder_of (lens, rungs) - 1; i >= 0; i--)
    reach = (int) fmax (reach, (half_in_nodes (rungs[i]) + 2) * rungs[i].spacing - 2);
  return reach;
}

/* Where the vertical line at `x` enters and leaves the outline. */
static void
chord_at (int corners, double points[][2], double radius, double x, double *low, double *high)
{
  *high = corners == 0 && fabs (x) < radius ? sqrt (radius * radius - x * x) : -INFINITY;
  *low = -*high;
  for (int i = 0; i < corners; i++) {
    const double *a = points[i], *b = points[(i + 1) % corners];
    if ((a[0] < x) == (b[0] < x))
      continue;
    const double y = a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]);
    *low = fmin (*low, y);
    *high = fmax (*high, y);
  }
}

double
aperture_cover (const BbLens *lens, double diameter, double x, double y)
{
  const int corners = lens->aperture == BB_APERTURE_ROUND ? 0 : 4 + (int) lens->aperture;
  const double radius = diameter / 2, pi = acos (-1);
  double points[8][2], first = corners ? INFINITY : -radius, last = -first;
  for (int i = 0; i < corners; i++) {
    const double angle = lens->rotation * pi / 180 + 2 * pi * i / corners;
    points[i][0] = -radius * sin (angle);
    points[i][1] = radius * cos (angle);
    first = fmin (first, points[i][0]);
    last = fmax (last, points[i][0]);
  }
  first = fmax (first, x - 0.5);
  last = fmin (last, x + 0.5);
  if (first >= last || hypot (x, y) > radius + 1)
    return 0;
  /* The shape is convex, so a cell is full if both its sides are. */
  double area = 0, low, high, other_low, other_high;
  chord_at (corners, points, radius, x - 0.5, &low, &high);
  chord_at (corners, points, radius, x + 0.5, &other_low, &other_high);
  if (fmax (low, other_low) <= y - 0.5 && fmin (high, other_high) >= y + 0.5)
    return 1;
  /* And it is empty if it lies beyond one of a polygon's sides. */
  for (int i = 0; i < corners; i++) {
    const double *a = points[i], *b = points[(i + 1) % corners];
    if ((x - a[0]) * (b[1] - a[1]) - (y - a[1]) * (b[0] - a[0]) > hypot (b[0] - a[0], b[1] - a[1]))
      return 0;
  }
  for (int i = 0; i < STRIPS; i++) {
    chord_at (corners, points, radius, first + (last - first) * (i + 0.5) / STRIPS, &low, &high);
    area += fmax (0, fmin (high, y + 0.5) - fmax (low, y - 0.5));
  }
  return area * (last - first) / STRIPS;
}

/* What a light at the middle gives to each node. */
static Picture
spread_of (const BbLens *lens, Rung rung)
{
  const int half = half_in_nodes (rung);
  const double trim = fmin (rung.size / rung.spacing / 128, 0.125);
  Picture spread = picture_new (2 * half + 1, 2 * half + 1, 1);
  for (int y = -half; y <= half; y++) {
    for (int x = -half; x <= half; x++) {
      const double cover = aperture_cover (lens, rung.size / rung.spacing, x, -y);
      *picture_at (spread, x + half, y + half) =
          fmax (0, fmin ((cover - trim) / (1 - 2 * trim), 1));
    }
  }
  return spread;
}

static void
add_scaled (double *sum, const double *values, double weight, int count)
{
  for (int c = 0; c < count && weight != 0; c++)
    sum[c] += weight * values[c];
}

/* Moves values between each pixel and the four nodes round it. The picture's pixel `origin`, on
 * both axes, is the image's 0, and node 0 is the last one at or before the picture's first pixel.
 */
static void
exchange (Picture pixels, Picture nodes, int spacing, int origin, bool to_nodes)
{
  const int lead = (spacing - origin % spacing) % spacing;
  for (int y = 0; y < pixels.height; y++) {
    for (int x = 0; x < pixels.width; x++) {
      const double right = (double) ((x + lead) % spacing) / spacing;
      const double below = (double) ((y + lead) % spacing) / spacing;
      for (int corner = 0; corner < 4; corner++) {
        const int dx = corner % 2, dy = corner / 2;
        double *pixel = picture_at (pixels, x, y);
        double *node = picture_at (nodes, (x + lead) / spacing + dx, (y + lead) / spacing + dy);
        add_scaled (to_nodes ? node : pixel, to_nodes ? pixel : node,
                    (dx ? right : 1 - right) * (dy ? below : 1 - below), pixels.channels);
      }
    }
  }
}

/* Replaces the planes by their sums over the aperture, times some constant. */
static void
spread_planes (Picture planes, int origin, Picture spread, int spacing)
{
  const int half = spread.width / 2;
  Picture nodes =
      picture_new (planes.width / spacing + 3, planes.height / spacing + 3, planes.channels);
  Picture sums = picture_new (nodes.width, nodes.height, nodes.channels);
  exchange (planes, nodes, spacing, origin, true);
  for (int y = 0; y < nodes.height; y++) {
    for (int x = 0; x < nodes.width; x++) {
      const double *node = picture_at (nodes, x, y);
      if (node[0] == 0 && node[1] == 0)
        continue;
      for (int to_y = y < half ? 0 : y - half; to_y <= y + half && to_y < nodes.height; to_y++)
        for (int to_x = x < half ? 0 : x - half; to_x <= x + half && to_x < nodes.width; to_x++)
          add_scaled (picture_at (sums, to_x, to_y), node,
                      *picture_at (spread, to_x - x + half, to_y - y + half), nodes.channels);
    }
  }
  memset (planes.values, 0, picture_count (planes) * sizeof (double));
  exchange (planes, sums, spacing, origin, false);
  free (nodes.values);
  free (sums.values);
}

static double
unit (double value)
{
  return fmax (0, fmin (value, 1));
}

Picture
lens_weights (Picture picture, int colors, Picture weights, const BbLens *lens)
{
  Picture result = picture_copy (weights);
  for (size_t i = 0; i < picture_count (result); i++) {
    double brightest = 0, mean = 0;
    for (int c = 0; c < colors; c++) {
      const double light = fmax (0, picture.values[i * picture.channels + c]);
      brightest = fmax (brightest, light);
      mean += light / colors;
    }
    const double t =
        unit (((3 * brightest + mean) / 4 - lens->threshold) / fmax (1 - lens->threshold, 0.1));
    result.values[i] *= 1 + (pow (256, lens->highlights) - 1) * t * t;
  }
  return result;
}

static double
shape_amount (const BbLens *lens, int width, int height, int x, int y)
{
  const double angle = lens->angle * acos (-1) / 180, side = fmin (width, height);
  const double right = (x + 0.5 - lens->center_x * width) / side;
  const double up = (lens->center_y * height - y - 0.5) / side;
  const double u = right * cos (angle) + up * sin (angle),
               v = up * cos (angle) - right * sin (angle);
  const double outside =
      (lens->focus == BB_FOCUS_BAND ? fabs (v) : hypot (u * lens->radius_y / lens->radius_x, v)) -
      lens->radius_y;
  return lens->falloff > 0 ? outside / lens->falloff : outside > 0;
}

Picture
lens_amounts (const BbLens *lens, int width, int height, const BbImage *map)
{
  const bool has_map = lens->focus == BB_FOCUS_MAP;
  Picture amounts = has_map ? map_scaled (map, width, height) : picture_new (width, height, 1);
  const double span = fmax (lens->distance, 1 - lens->distance) - lens->range;
  for (int i = 0; i < width * height; i++) {
    const double behind =
        (lens->invert_map ? 1 - amounts.values[i] : amounts.values[i]) - lens->distance;
    double amount = 1;
    if (has_map)
      amount = span > 0 ? (fabs (behind) - lens->range) / span : 0;
    else if (lens->focus != BB_FOCUS_NONE)
      amount = shape_amount (lens, width, height, i % width, i / width);
    amounts.values[i] = stored_amount (amount) * (has_map && behind < 0 ? -1 : 1);
  }
  return amounts;
}

/* A picture that lies in `pad` pixels of transparency. */
typedef struct {
  Picture picture, weights, amounts;
  int pad;
} Scene;

/* Each pixel gets: its weight in the layer, its weight in those behind, and its channels times
 * each. `amounts` are the layer's own and its neighbours'. Returns whether any pixel is in the
 * layer. */
static bool
weigh_layer (Scene scene, const double amounts[3], Picture planes)
{
  const int channels = scene.picture.channels;
  bool occurs = false;
  memset (planes.values, 0, picture_count (planes) * sizeof (double));
  for (int y = -scene.pad; y < scene.picture.height + scene.pad; y++) {
    for (int x = -scene.pad; x < scene.picture.width + scene.pad; x++) {
      const int near_x = extended (BB_EDGE_CLAMP, x, scene.picture.width);
      const int near_y = extended (BB_EDGE_CLAMP, y, scene.picture.height);
      const bool inside = near_x == x && near_y == y;
      const double amount = *picture_at (scene.amounts, near_x, near_y);
      const double weight = inside ? *picture_at (scene.weights, x, y) : 1;
      double *out = picture_at (planes, x + scene.pad, y + scene.pad);
      const int side = amount < amounts[1] ? 0 : 2;
      out[0] = weight * unit ((amount - amounts[side]) / (amounts[1] - amounts[side]));
      out[1] = weight * unit ((amount - amounts[1]) / (amounts[2] - amounts[1]));
      for (int i = 0; inside && i < 2; i++)
        add_scaled (out + 2 + (ptrdiff_t) i * channels, picture_at (scene.picture, x, y), out[i],
                    channels);
      occurs |= out[0] > 0;
    }
  }
  return occurs;
}

/* A pixel of `state` is: what is left, the weight so far, that of the guess, and the channels of
 * both. */
static void
put_behind (Picture state, Picture sums, bool guesses)
{
  const int channels = (state.channels - 3) / 2;
  for (size_t i = 0; i < picture_count (state) / state.channels; i++) {
    double *pixel = state.values + i * state.channels, *guess = pixel + 3 + channels;
    const double *sum = sums.values + i * sums.channels, gain = pixel[0] / (sum[0] + sum[1]);
    if (sum[0] == 0 || pixel[0] == 0)
      continue;
    pixel[0] = gain * sum[1];
    pixel[1] += gain * sum[0];
    pixel[2] = guesses ? pixel[0] : 0;
    add_scaled (pixel + 3, sum + 2, gain, channels);
    memset (guess, 0, channels * sizeof *guess);
    add_scaled (guess, sum + 2 + channels, guesses ? gain : 0, channels);
  }
}

Picture
lens_blur (Picture picture, Picture weights, Picture amounts, const BbLens *lens)
{
  if (lens->size == 1)
    return picture_copy (picture);
  const int growth = lens->grow ? lens_reach (lens) : 0, channels = picture.channels;
  const Scene scene = {picture, weights, amounts, 2 * growth};
  Picture sums =
      picture_new (picture.width + 4 * growth, picture.height + 4 * growth, 2 + 2 * channels);
  Picture state = picture_new (sums.width, sums.height, 3 + 2 * channels);
  for (size_t i = 0; i < picture_count (state); i += state.channels)
    state.values[i] = 1;

  Rung rungs[MOST_RUNGS];
  const int sharp = ladder_of (lens, rungs) - 1;
  double ladder[2 * MOST_RUNGS + 1] = {-2};
  for (int layer = 0; layer <= 2 * sharp; layer++)
    ladder[1 + layer] = (float) ((rungs[sharp - abs (layer - sharp)].size - 1) / (lens->size - 1)) *
                        (layer < sharp ? -1 : 1);
  ladder[2 * sharp + 2] = 2;
  for (int layer = 0; layer <= 2 * sharp; layer++) {
    const Rung rung = rungs[sharp - abs (layer - sharp)];
    if (!weigh_layer (scene, ladder + layer, sums))
      continue;
    const Picture spread = spread_of (lens, rung);
    spread_planes (sums, scene.pad, spread, rung.spacing);
    put_behind (state, sums, layer < sharp);
    free (spread.values);
  }

  Picture result = picture_new (picture.width + 2 * growth, picture.height + 2 * growth, channels);
  for (int y = 0; y < result.height; y++) {
    for (int x = 0; x < result.width; x++) {
      const double *pixel = picture_at (state, x + growth, y + growth);
      for (int c = 0; c < channels; c++)
        picture_at (result, x, y)[c] =
            (pixel[3 + c] + pixel[3 + channels + c]) / (pixel[1] + pixel[2]);
    }
  }
  free (sums.values);
  free (state.values);
  return result;
}
