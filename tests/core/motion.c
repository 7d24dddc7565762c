/* What the motion blur promises whatever its sampling. The random trials hold it to the sampling.
 */
#include "check.h"

#include <math.h>

static BbImage
streaked (BbImage in, double length, double angle, BbEdge edge)
{
  const BbMotion motion = {
      .length = length, .angle = angle, .passes = 1, .edge_x = edge, .edge_y = edge};
  return applied ("motion", &motion, in);
}

/* From a point, along and across a line that rises anticlockwise. */
static void
offsets_on_line (int x, int y, double angle, double *along, double *across)
{
  const double cosine = cos (angle * G_PI / 180), sine = sin (angle * G_PI / 180);
  *along = x * cosine - y * sine;
  *across = x * sine + y * cosine;
}

static void
assert_response (double length, double angle, Dice *dice)
{
  const int margin = (int) length / 2 + 6;
  const BbImage in = new_image (2 * margin + 20, 2 * margin + 20, 1, BB_F32, false);
  const int x0 = margin + roll (dice, 0, 19), y0 = margin + roll (dice, 0, 19);
  sample_set (&in, x0, y0, 0, 1);
  const BbImage out = streaked (in, length, angle, BB_EDGE_ZERO);
  double sum = 0, centre[2] = {0}, variance[2] = {0};
  for (int y = 0; y < in.height; y++) {
    for (int x = 0; x < in.width; x++) {
      const double weight = sample_get (&out, x, y, 0);
      double offset[2];
      if (weight == 0)
        continue;
      offsets_on_line (x - x0, y - y0, angle, &offset[0], &offset[1]);
      g_assert_cmpfloat (weight, >, 0);
      g_assert_cmpfloat (fabs (offset[0]), <=, length / 2 + 3);
      g_assert_cmpfloat (fabs (offset[1]), <=, 3);
      sum += weight;
      for (int i = 0; i < 2; i++) {
        centre[i] += weight * offset[i];
        variance[i] += weight * offset[i] * offset[i];
      }
    }
  }
  g_assert_cmpfloat_with_epsilon (sum, 1, 0.001);
  g_assert_cmpfloat (hypot (centre[0], centre[1]), <=, 0.1);
  g_assert_cmpfloat_with_epsilon (variance[0], variance_of (length),
                                  0.02 * variance_of (length) + 1);
  g_assert_cmpfloat (variance[1], <=, 0.5);
}

static void
test_bright_pixel (void)
{
  static const double lengths[] = {1, 1.3, 2, 3, 4.5, 8, 25, 100.5};
  Dice dice = {.seed = 1};
  for (int i = 0; i < COUNT (lengths); i++) {
    for (int angle = -180; angle <= 180; angle += 15) {
      assert_response (lengths[i], angle, &dice);
      assert_response (lengths[i], 0.999 * angle + roll_real (&dice, -0.1, 0.1), &dice);
      assert_response (lengths[i], roll_real (&dice, -180, 180), &dice);
    }
  }
  assert_response (1000, 30, &dice);
  assert_response (1000, -61, &dice);
}

static void
test_right_angles_equal_the_blur (void)
{
  for (int i = 0; i < 30; i++) {
    const int angle = 90 * (i % 5 - 2);
    const BbImage in = new_image (70, 50, 1 + i % 4, i % 3, i % 2);
    fill_with_noise (in, i);
    const BbMotion motion = {.length = 7 + i / 2.0,
                             .angle = angle,
                             .passes = 1 + i % 4,
                             .edge_x = i % 6,
                             .edge_y = i / 5,
                             .linear_light = i < 20,
                             .dither = i % 7 == 0};
    const BbBlur blur = {.size_x = angle % 180 ? 1 : motion.length,
                         .size_y = angle % 180 ? motion.length : 1,
                         .passes = motion.passes,
                         .edge_x = motion.edge_x,
                         .edge_y = motion.edge_y,
                         .linear_light = motion.linear_light,
                         .dither = motion.dither};
    assert_same (applied ("motion", &motion, in), applied ("blur", &blur, in));
  }
}

static double
largest_difference (BbImage a, BbImage b, BbRect rect, int shift_x, int shift_y)
{
  double largest = 0;
  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int x = rect.x; x < rect.x + rect.width; x++)
      largest = fmax (
          largest, fabs (sample_get (&a, x, y, 0) - sample_get (&b, x + shift_x, y + shift_y, 0)));
  return largest;
}

/* Even noise moves by only a few levels. */
static void
test_nothing_jumps (void)
{
  const BbImage in = new_image (120, 120, 1, BB_U8, false);
  fill_with_noise (in, 1);
  for (int angle = -135; angle <= 135; angle += 45) {
    const BbImage at = streaked (in, 25, angle, BB_EDGE_CLAMP);
    for (int side = -1; side <= 1; side += 2)
      g_assert_cmpfloat (largest_difference (at,
                                             streaked (in, 25, angle + side * 0.005, BB_EDGE_CLAMP),
                                             (BbRect){0, 0, 120, 120}, 0, 0),
                         <=, 2);
  }
}

/* A smooth texture's tile is what it would be among its own copies, up to the sampling. */
static void
test_wrapped_textures_tile (void)
{
  enum { WIDTH = 96, HEIGHT = 64 };
  const BbImage tile = new_image (WIDTH, HEIGHT, 1, BB_U8, false);
  const BbImage wall = new_image (3 * WIDTH, 3 * HEIGHT, 1, BB_U8, false);
  for (int y = 0; y < wall.height; y++) {
    for (int x = 0; x < wall.width; x++) {
      const double level =
          128 + 60 * sin (4 * G_PI * x / WIDTH + 1) + 60 * sin (2 * G_PI * y / HEIGHT);
      sample_set (&tile, x % WIDTH, y % HEIGHT, 0, level);
      sample_set (&wall, x, y, 0, level);
    }
  }
  for (int angle = -170; angle < 180; angle += 25)
    g_assert_cmpfloat (largest_difference (streaked (tile, 40, angle, BB_EDGE_WRAP),
                                           streaked (wall, 40, angle, BB_EDGE_ZERO),
                                           (BbRect){0, 0, WIDTH, HEIGHT}, WIDTH, HEIGHT),
                       <=, 1);
}

static void
test_flat_stays_flat (void)
{
  static const BbEdge edges[] = {BB_EDGE_CLAMP, BB_EDGE_MIRROR, BB_EDGE_WRAP, BB_EDGE_SHRINK};
  Dice dice = {.seed = 2};
  for (int i = 0; i < 120; i++) {
    const BbImage in = new_image (45, 38, 3 + i % 2, i / 2 % 2, i % 2);
    const int white = (int) white_of (in.sample);
    fill (in, (double[]){roll (&dice, 0, white), roll (&dice, 0, 9), white, white});
    BbMotion motion = {.length = roll_real (&dice, 1, i % 10 ? 60 : 900)};
    motion.angle = roll_real (&dice, -180, 180);
    motion.passes = roll (&dice, 1, 3);
    motion.edge_x = edges[roll (&dice, 0, 3)];
    motion.edge_y = edges[roll (&dice, 0, 3)];
    motion.linear_light = one_in (&dice, 2);
    motion.dither = one_in (&dice, 2);
    assert_same (applied ("motion", &motion, in), in);
  }
}

static void
test_nan_stays_near_its_line (void)
{
  const BbImage in = new_image (90, 90, 1, BB_F32, false);
  fill (in, (double[]){0.25});
  sample_set (&in, 41, 47, 0, NAN);
  for (int angle = -175; angle < 180; angle += 20) {
    const BbImage out = streaked (in, 31, angle, BB_EDGE_CLAMP);
    g_assert_true (isnan (sample_get (&out, 41, 47, 0)));
    for (int i = 0; i < 90 * 90; i++) {
      double along, across;
      offsets_on_line (i % 90 - 41, i / 90 - 47, angle, &along, &across);
      if (fabs (along) > 31 / 2.0 + 3 || fabs (across) > 3)
        g_assert_cmpfloat_with_epsilon (sample_get (&out, i % 90, i / 90, 0), 0.25, 0.25e-4);
    }
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/motion/bright-pixel", test_bright_pixel);
  add_for_each_isa ("/motion/right-angles-equal-the-blur", test_right_angles_equal_the_blur);
  add_for_each_isa ("/motion/nothing-jumps", test_nothing_jumps);
  add_for_each_isa ("/motion/wrapped-textures-tile", test_wrapped_textures_tile);
  add_for_each_isa ("/motion/flat-stays-flat", test_flat_stays_flat);
  add_for_each_isa ("/motion/nan-stays-near-its-line", test_nan_stays_near_its_line);
  return g_test_run ();
}
