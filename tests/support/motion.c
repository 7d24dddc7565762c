#include "motion.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  Picture picture, mask;
  const BbMotion *motion;
  const double *color;
} Scene;

/* Adds the place x, y, which may be beyond the picture, to the channels' sums and the weights'. */
static void
add_place (const Scene *scene, int x, int y, double weight, double *sums)
{
  const BbEdge edges[] = {scene->motion->edge_x, scene->motion->edge_y};
  const int lengths[] = {scene->picture.width, scene->picture.height};
  int place[] = {x, y};
  bool is_zero = false, is_color = false;
  for (int axis = 0; axis < 2; axis++) {
    const int inside = extended (edges[axis], place[axis], lengths[axis]);
    if (inside < 0 && edges[axis] == BB_EDGE_SHRINK)
      return;
    is_zero |= inside < 0 && edges[axis] == BB_EDGE_ZERO;
    is_color |= inside < 0 && edges[axis] == BB_EDGE_COLOR;
    place[axis] = inside < 0 ? extended (BB_EDGE_CLAMP, place[axis], lengths[axis]) : inside;
  }
  weight *= *picture_at (scene->mask, place[0], place[1]);
  const double *pixel = is_color ? scene->color : picture_at (scene->picture, place[0], place[1]);
  for (int c = 0; c < scene->picture.channels && weight > 0 && !is_zero; c++)
    sums[c] += weight * pixel[c];
  sums[4] += weight;
}

/* How far across the lines are at each of the `length` steps and `reach` more on both sides. */
static double *
shears_of (double slope, int length, int reach)
{
  double *shears = zeros (length + 2 * (size_t) reach, sizeof *shears);
  const int middle = length / 2;
  for (int i = 0; i < length + 2 * reach; i++)
    shears[i] = floor (256 * slope * (i - reach - middle) + 0.5) / 256;
  return shears;
}

typedef struct {
  bool steep; /* nearer to y than to x */
  double slope, size;
  int reach; /* along that axis */
} Line;

static Line
line_of (const BbMotion *motion)
{
  const double angle = motion->angle - 180 * ceil (motion->angle / 180 - 0.25);
  const bool steep = angle <= -45;
  const double off_axis = (steep ? angle + 90 : angle) * acos (-1) / 180;
  const double slope = motion->length == 1 ? 0 : steep ? tan (off_axis) : -tan (off_axis);
  const double size = size_for_variance (variance_of (motion->length) * pow (cos (off_axis), 2));
  return (Line){steep, slope, size, motion->passes * half_of (size)};
}

void
motion_reach (const BbMotion *motion, int reach[2])
{
  const Line line = line_of (motion);
  reach[line.steep] = line.reach;
  reach[!line.steep] = line.slope == 0 ? 0 : (int) (fabs (line.slope) * line.reach) + 2;
}

Picture
motion_blur (Picture picture, Picture mask, const BbMotion *motion, const double *color)
{
  const Scene scene = {picture, mask, motion, color};
  const Line geometry = line_of (motion);
  const bool steep = geometry.steep;
  const int reach = geometry.reach;
  double *kernel = kernel_of (geometry.size, motion->passes);
  double *shears = shears_of (geometry.slope, steep ? picture.height : picture.width, reach);

  Picture out = picture_new (picture.width, picture.height, picture.channels);
  for (int y = 0; y < picture.height; y++) {
    for (int x = 0; x < picture.width; x++) {
      const int along = steep ? y : x;
      const double own_line = (steep ? x : y) - shears[along + reach];
      double sums[5] = {0};
      for (int line = (int) floor (own_line); line < own_line + 1; line++) {
        for (int tap = 0; tap <= 2 * reach; tap++) {
          const double place = line + shears[along + tap];
          for (int across = (int) floor (place); across < place + 1; across++)
            add_place (
                &scene, steep ? across : along + tap - reach, steep ? along + tap - reach : across,
                (1 - fabs (line - own_line)) * kernel[tap] * (1 - fabs (across - place)), sums);
        }
      }
      for (int c = 0; c < picture.channels; c++)
        picture_at (out, x, y)[c] = sums[c] / sums[4];
    }
  }
  free (kernel);
  free (shears);
  return out;
}
