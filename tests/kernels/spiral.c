/* Resampling along spirals and back. */
#include "case.h"

void
check_pack (Case *test)
{
  const int count = choose (test, "count", 1, 9, 16), planes = choose (test, "planes", 2, 5, 4);
  const int floats = count * test->lanes * planes;
  const float *elements = new_floats (test, floats, 0, 1);
  float *pixels = new_floats (test, floats + BB_PACKED_OVERRUN, 0, 1);
  RUN (test, count * test->lanes, test->kernels.spiral.pack (elements, planes, count, pixels));
  for (int i = 0; i < floats; i++)
    expect (test, pixels[i], elements[value_at (test, planes, i / planes, i % planes)], 0);
}

void
check_unpack (Case *test)
{
  const int count = choose (test, "count", 1, 9, 16), planes = choose (test, "planes", 2, 5, 4);
  const int floats = count * test->lanes * planes;
  const float *pixels = new_floats (test, floats + BB_PACKED_OVERRUN, 0, 1);
  float *elements = new_floats (test, floats, 0, 1);
  RUN (test, count * test->lanes, test->kernels.spiral.unpack (pixels, planes, count, elements));
  for (int i = 0; i < floats; i++)
    expect (test, elements[value_at (test, planes, i / planes, i % planes)], pixels[i], 0);
}

static BbPatch
choose_patch (Case *test, int x, int y)
{
  BbPatch patch = {{x - 30, y - 20, 64, 50}, choose (test, "planes", 2, 5, 4), 0};
  patch.stride = (ptrdiff_t) 70 * patch.planes;
  return patch;
}

static void
expect_spot (Case *test, const BbPatch *patch, const BbSpots *spots, int i, double x, double y)
{
  const int column = (int) (spots->offsets[i] % patch->stride) / patch->planes;
  const int row = (int) (spots->offsets[i] / patch->stride);
  expect (test, patch->area.x + column + (double) spots->right[i], x, 1e-6);
  expect (test, patch->area.y + row + (double) spots->below[i], y, 1e-6);
  expect (test, spots->left[i] + spots->right[i], 1, 2e-7);
  expect (test, spots->above[i] + spots->below[i], 1, 2e-7);
}

void
check_trace_paths (Case *test)
{
  const BbPatch patch = choose_patch (test, 5000, -300);
  const BbRect area = patch.area;
  const double angle = choose (test, "degrees", -180, 180, 30) * BB_PI / 180;
  const double turn[] = {2 * cos (angle), 2 * sin (angle)}, center[] = {5000.3, -299.5};
  BbPathStarts starts;
  BbSpots spots;
  for (int i = 0; i < BB_BUNDLE_PATHS; i++) {
    starts.real[i] = roll_real (&test->dice, -20, 20);
    starts.imaginary[i] = roll_real (&test->dice, -20, 20);
  }
  RUN (test, BB_BUNDLE_PATHS,
       test->kernels.spiral.trace_paths (&starts, turn, center, &patch, &spots));
  for (int i = 0; i < BB_BUNDLE_PATHS; i++) {
    const double radius = 2 * hypot (starts.real[i], starts.imaginary[i]);
    const double own = angle + atan2 (starts.imaginary[i], starts.real[i]);
    expect_spot (
        test, &patch, &spots, i,
        fmax (area.x + 0.25, fmin (center[0] + radius * cos (own), area.x + area.width - 1.25)),
        fmax (area.y + 0.25, fmin (center[1] - radius * sin (own), area.y + area.height - 1.25)));
  }
}

static void
place_on_grid (const BbRingMap *ring, int x, int y, double *path, double *step)
{
  const double right = x - ring->center[BB_X], up = ring->center[BB_Y] - y;
  const double u = log (fmax (hypot (right, up), BB_LEAST_RADIUS)), angle = atan2 (up, right);
  *path = u * ring->path[0] + angle * ring->path[1];
  *step = u * ring->step[0] + angle * ring->step[1];
}

void
check_locate_pixels (Case *test)
{
  const int far = 1 << choose (test, "octave", 0, 13, 10),
            count = choose (test, "count", 1, 70, 64);
  const int x = choose (test, "x", -far, far, far), y = choose (test, "y", -far, far, 7);
  const double radius = hypot (x, y) + 1;
  const BbRingMap ring = {{0.1, -0.1},
                          {-1, pow (radius + 20.37, 2)},
                          {0.6 * radius, 0.8 * radius},
                          {-0.8 * radius, 0.6 * radius}};
  double path, step;
  place_on_grid (&ring, x, y, &path, &step);
  const BbPatch patch = choose_patch (test, (int) path, (int) step);
  const BbRect area = patch.area;
  BbSpots spots;
  RUN (test, count, test->kernels.spiral.locate_pixels (&ring, x, y, count, &patch, &spots));
  for (int i = 0; i < count; i++) {
    place_on_grid (&ring, x + i, y, &path, &step);
    const bool has_spot = hypot (x + i - 0.1, y + 0.1) <= radius + 20.37 && path >= area.x &&
                          path < area.x + area.width - 1 && step >= area.y &&
                          step < area.y + area.height - 1;
    if (has_spot)
      expect_spot (test, &patch, &spots, i, path, step);
    else
      expect (test, spots.offsets[i], -1, 0);
  }
}

void
check_interpolate (Case *test)
{
  const BbPatch patch = choose_patch (test, 0, 0);
  const BbRange which = {choose (test, "first", 0, 9, 0), choose (test, "end", 10, 70, 64)};
  const int planes = patch.planes;
  const float *pixels = new_floats (test, patch.stride * patch.area.height, 0, 1);
  float *out = new_floats (test, (size_t) which.end * planes + BB_PACKED_OVERRUN, 0, 1);
  BbSpots spots;
  for (int i = 0; i < which.end; i++) {
    spots.offsets[i] = (int) patch.stride * roll (&test->dice, 0, patch.area.height - 2);
    spots.offsets[i] += planes * roll (&test->dice, 0, patch.area.width - 2);
    spots.left[i] = 1 - (spots.right[i] = (float) roll_real (&test->dice, 0, 1));
    spots.above[i] = 1 - (spots.below[i] = (float) roll_real (&test->dice, 0, 1));
  }
  RUN (test, which.end, test->kernels.spiral.interpolate (&patch, pixels, &spots, which, out));
  for (int i = which.first; i < which.end; i++) {
    for (int c = 0; c < planes; c++) {
      const float *top = pixels + spots.offsets[i] + c, *bottom = top + patch.stride;
      const double upper = top[0] + spots.right[i] * (top[planes] - top[0]);
      const double lower = bottom[0] + spots.right[i] * (bottom[planes] - bottom[0]);
      expect (test, out[(i - which.first) * planes + c], upper + spots.below[i] * (lower - upper),
              1e-6);
    }
  }
}

enum { FADE_X = 990, FADE_Y = 505 };

static BbFade
choose_fade (Case *test)
{
  return (BbFade){{1000.5, 500.25}, choose (test, "protected radius", 0, 30, 20), 0.04F};
}

static double
radius_at (const BbFade *fade, int pixel)
{
  return hypot (FADE_X + pixel - fade->center[BB_X], FADE_Y - fade->center[BB_Y]);
}

static double
protection_at (const BbFade *fade, int pixel)
{
  const double t = fmax (0, fmin (2 * (radius_at (fade, pixel) / fade->protected_radius - 1), 1));
  return t * t * (3 - 2 * t);
}

void
check_protect (Case *test)
{
  const BbFade fade = choose_fade (test);
  const int count = choose (test, "count", 1, 16, 16), pixels = count * test->lanes;
  const float *before = new_floats (test, pixels, 0, 1);
  float *weights = memcpy (new_floats (test, pixels, 0, 1), before, pixels * sizeof *before);
  RUN (test, pixels, test->kernels.spiral.protect (&fade, FADE_X, FADE_Y, count, weights));
  for (int i = 0; i < pixels; i++)
    expect (test, weights[i], before[i] * protection_at (&fade, i),
            1e-6 * protection_at (&fade, i));
}

void
check_fade_in (Case *test)
{
  const BbFade fade = choose_fade (test);
  const int count = choose (test, "count", 1, 16, 16),
            channels = choose (test, "channels", 1, 4, 3);
  const size_t pixels = (size_t) count * test->lanes, floats = pixels * (channels + 1);
  const float *source = new_floats (test, pixels * channels, 0, 1),
              *before = new_floats (test, floats, 0.5, 1);
  float *sums = memcpy (new_floats (test, floats, 0, 1), before, floats * sizeof *before);
  RUN (test, pixels,
       test->kernels.spiral.fade_in (&fade, FADE_X, FADE_Y, source, channels, count, sums));
  for (int i = 0; i < (int) pixels; i++) {
    const double share = protection_at (&fade, i) * fmin (0.04 * radius_at (&fade, i), 1);
    const size_t weight = value_at (test, channels + 1, i, channels);
    expect (test, sums[weight], share > 0 ? before[weight] : 0, 0);
    for (int c = 0; c < channels; c++) {
      const size_t at = value_at (test, channels + 1, i, c);
      const double own = source[value_at (test, channels, i, c)];
      expect (test, sums[at] / before[weight], own + share * (before[at] / before[weight] - own),
              1e-5);
    }
  }
}
