/* Spin and zoom against the exact mean along each path, whatever the sampling. */
#include "radial.h"
#include "check.h"
#include "engines/spiral/grid.h"
#include "plan/effect.h"

#include <math.h>
#include <stdlib.h>

/* Spins, zooms and spirals. With odd sides the centre is on a pixel, inside, at a corner and
 * outside. */
static const double paths[][2] = {{0.5, 0}, {10, 0}, {-100, 0}, {360, 0}, {0, 0.02},
                                  {0, 0.3}, {0, 2},  {25, 0.4}, {-200, 1}};
static const double centers[][2] = {{0.5, 0.5}, {0.3, 0.62}, {0, 1}, {1.4, -0.3}};

static BbRadial
radial_at (int index)
{
  const double *path = paths[index % COUNT (paths)], *center = centers[index / COUNT (paths)];
  return (BbRadial){.spin = path[0], .zoom = path[1], .center_x = center[0], .center_y = center[1]};
}

static Picture
exact_mean (BbImage in, const BbRadial *radial)
{
  const Picture source = picture_decode (&in, 1), mean = mean_along_paths (source, radial);
  free (source.values);
  g_test_queue_destroy (free, mean.values);
  return mean;
}

/* For the paths that are up to `longest` in log-radius and angle. */
static void
assert_near_the_mean (int width, int height, double longest)
{
  const BbImage squares = new_image (width, height, 1, BB_U8, false);
  Dice dice = {.seed = 1};
  for (int y = 0; y < height; y += 7)
    for (int x = 0; x < width; x += 7)
      fill_rect (squares, (BbRect){x, y, MIN (7, width - x), MIN (7, height - y)},
                 (double[]){roll (&dice, 0, 255)});
  const BbImage in =
      applied ("gaussian", &(BbGaussian){.sigma_x = 2, .sigma_y = 2, .passes = 3}, squares);
  for (int i = 0; i < COUNT (paths) * COUNT (centers); i++) {
    const BbRadial radial = radial_at (i);
    if (hypot (radial.zoom, radial.spin * G_PI / 180) > longest)
      continue;
    const BbImage out = applied ("radial", &radial, in);
    const Picture mean = exact_mean (in, &radial);
    int far_off = 0;
    for (int at = 0; at < width * height; at++)
      far_off +=
          !(fabs (sample_get (&out, at % width, at / width, 0) - 255 * mean.values[at]) <= 2);
    g_test_message ("%dx%d, case %d: %d far off", width, height, i, far_off);
    g_assert_cmpint (far_off, <=, width * height / 100);
  }
}

static void
test_near_the_mean (void)
{
  assert_near_the_mean (201, 161, 0.2);
  assert_near_the_mean (61, 45, INFINITY);
  assert_near_the_mean (12, 12, INFINITY);
  assert_near_the_mean (30, 2, INFINITY);
  assert_near_the_mean (1, 17, INFINITY);
  assert_near_the_mean (2, 3, INFINITY);
  assert_near_the_mean (1, 1, INFINITY);
}

static void
test_rings_keep_their_contrast (void)
{
  const BbImage in = new_image (301, 301, 1, BB_F32, false);
  for (int y = 0; y < in.height; y++)
    for (int x = 0; x < in.width; x++)
      sample_set (&in, x, y, 0, 0.5 + 0.5 * cos (hypot (x - 150, y - 150) * G_PI / 4));
  for (int spin = 3; spin <= 360; spin *= 10) {
    const BbImage out =
        applied ("radial", &(BbRadial){.spin = spin, .center_x = 0.5, .center_y = 0.5}, in);
    /* No pixel may lose more than a quarter of the rings' amplitude. */
    for (int y = 0; y < in.height; y++)
      for (int x = 0; x < in.width; x++)
        if (hypot (x - 150, y - 150) < 148)
          g_assert_cmpfloat_with_epsilon (sample_get (&out, x, y, 0), sample_get (&in, x, y, 0),
                                          0.125);
  }
}

/* In each zone round the centre by itself, so that a seam or a patch of skipped pixels shows. */
static void
test_noise_is_no_grainier (void)
{
  enum { ZONES = 6, ZONE_WIDTH = 12 };
  const BbImage in = new_image (121, 91, 1, BB_F32, false);
  Dice dice = {.seed = 2};
  for (int at = 0; at < in.width * in.height; at++)
    sample_set (&in, at % in.width, at / in.width, 0, roll_real (&dice, -1, 1));
  for (int i = 0; i < COUNT (paths); i++) {
    const BbRadial radial = radial_at (i);
    const BbImage out = applied ("radial", &radial, in);
    const Picture mean = exact_mean (in, &radial);
    double ours[ZONES + 1] = {0}, exact[ZONES + 1] = {0};
    for (int y = 0; y < in.height; y++) {
      for (int x = 0; x < in.width; x++) {
        const int zone = MIN ((int) hypot (x - 60, y - 45) / ZONE_WIDTH, ZONES);
        ours[zone] += pow (sample_get (&out, x, y, 0), 2);
        exact[zone] += pow (*picture_at (mean, x, y), 2);
      }
    }
    for (int zone = 0; zone < ZONES; zone++) {
      g_assert_cmpfloat (sqrt (ours[zone] / exact[zone]), <=, 1.25);
      g_assert_cmpfloat (sqrt (ours[zone] / exact[zone]), >=, 0.7);
    }
  }
}

static void
test_no_path_keeps_the_bytes (void)
{
  const BbImage in = new_image (40, 30, 4, BB_F32, true);
  fill_with_noise (in, 3);
  assert_same (applied ("radial", &(BbRadial){.center_x = 0.5, .linear_light = true}, in), in);
}

/* The protected middle keeps its bytes, and is not smeared over the rest. */
static void
test_protected_middle (void)
{
  const BbImage in = new_image (150, 100, 3, BB_U8, false);
  for (int y = 0; y < in.height; y++)
    for (int x = 0; x < in.width; x++)
      fill_rect (in, (BbRect){x, y, 1, 1},
                 hypot (x - 74.5, y - 49.5) <= 20 ? (double[]){255, x, y} : (double[]){0, 90, 30});
  const BbRadial radial = {.spin = 40,
                           .zoom = 1,
                           .center_x = 0.5,
                           .center_y = 0.5,
                           .protect = 0.2,
                           .linear_light = true,
                           .dither = true};
  assert_same (applied ("radial", &radial, in), in);
}

static bool
contains (BbRect rect, int x, int y)
{
  return x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
}

/* A NaN marks every result that depends on its pixel. */
static void
test_what_a_change_affects (void)
{
  Dice dice = {.seed = 4};
  for (int i = 0; i < COUNT (paths) * COUNT (centers); i++) {
    const BbRadial radial = radial_at (i);
    const BbImage in = new_image (121, 91, 1, BB_F32, false);
    BbRect changed = {.x = roll (&dice, 0, 120), .width = 1, .height = 1}, affected;
    changed.y = roll (&dice, 0, 90);
    sample_set (&in, changed.x, changed.y, 0, NAN);
    g_assert_cmpint (bb_effect_affects (bb_effect_find ("radial"), &radial, in.width, in.height,
                                        &changed, &affected),
                     ==, BB_OK);
    const BbImage out = applied ("radial", &radial, in);
    g_assert_true (isnan (sample_get (&out, changed.x, changed.y, 0)));
    for (int y = 0; y < in.height; y++)
      for (int x = 0; x < in.width; x++)
        g_assert_true (contains (affected, x, y) || sample_get (&out, x, y, 0) == 0);
  }
}

static void
test_a_region_needs_little (void)
{
  const BbRadial radial = {.spin = 10, .center_x = 0.5, .center_y = 0.5};
  BbRect needed;
  bb_effect_needs (bb_effect_find ("radial"), &radial, 6000, 4000, &(BbRect){500, 1950, 100, 100},
                   &needed);
  /* At a radius of 2500, the paths add 218 pixels above and below. */
  g_assert_cmpint (needed.width, <, 160);
  g_assert_cmpint (needed.height, <, 580);
  g_assert_cmpint (needed.height, >, 100 + 2 * 217);
}

static int
longest_side_under_a_leg (const BbRing *ring)
{
  int longest = 0;
  for (int bundle = ring->bundles.first; bundle < ring->bundles.end; bundle++) {
    const BbRange legs = bb_ring_legs (ring, bundle);
    for (int step = legs.first * BB_LEG_STEPS - ring->box.half;
         step < legs.end * BB_LEG_STEPS + ring->box.half; step += BB_LEG_STEPS / 2) {
      const BbRect bounds =
          bb_ring_footprint (ring, bundle, step, step + BB_LEG_STEPS, ring->farthest).bounds;
      longest = MAX (longest, MAX (bounds.width, bounds.height));
    }
  }
  return longest;
}

/* The buffers are sized for the worst leg, which lies at a radius of a hundred or two. */
static void
test_every_leg_fits_the_buffers (void)
{
  Dice dice = {.seed = 5};
  for (int i = 0; i < 60; i++) {
    const BbEffect *effect = bb_effect_find ("radial");
    BbSettings settings = roll_settings (&dice, effect, ANY_SHAPE);
    settings.radial.spin = roll_real (&dice, -90, 90);
    const BbSource source = {.width = roll (&dice, 100, 500), .height = 300, .channels = 1};
    BbArena arena = {.failed = false};
    BbJob job = {.region = {0, 0, source.width, source.height}, .arena = &arena};
    g_assert_cmpint (bb_effect_plan (effect, &settings, &job.plan, NULL), ==, BB_OK);
    g_assert_true (bb_job_init (&job, &source, NULL, 1));
    int count;
    const BbRing *rings = bb_rings_new (&job, &count);
    for (int ring = 0; ring < count; ring++)
      g_assert_cmpint (longest_side_under_a_leg (&rings[ring]), <=, BB_MOST_SPOTS);
    bb_arena_free (&arena);
  }
}

static void
test_too_long_a_side_is_refused (void)
{
  const BbImage in = new_image (BB_MAX_RADIAL_DIMENSION + 1, 1, 1, BB_U8, false);
  BbError error;
  g_assert_cmpint (bb_radial (&in, &in, &(BbRadial){.spin = 1}, &(BbRun){.error = &error}), ==,
                   BB_ERROR_ARGUMENT);
  g_assert_cmpstr (error.message, ==,
                   "radial takes images of up to 65536 pixels a side, not 65537x1");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  /* The random trials hold every instruction set to one sampling, and these hold that to its
   * bounds. */
  g_test_add_func ("/radial/near-the-mean", test_near_the_mean);
  g_test_add_func ("/radial/rings-keep-their-contrast", test_rings_keep_their_contrast);
  g_test_add_func ("/radial/noise-is-no-grainier", test_noise_is_no_grainier);
  g_test_add_func ("/radial/no-path-keeps-the-bytes", test_no_path_keeps_the_bytes);
  g_test_add_func ("/radial/what-a-change-affects", test_what_a_change_affects);
  g_test_add_func ("/radial/a-region-needs-little", test_a_region_needs_little);
  g_test_add_func ("/radial/every-leg-fits-the-buffers", test_every_leg_fits_the_buffers);
  g_test_add_func ("/radial/too-long-a-side-is-refused", test_too_long_a_side_is_refused);
  add_for_each_isa ("/radial/protected-middle", test_protected_middle);
  return g_test_run ();
}
