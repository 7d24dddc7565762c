/* Results that were worked out on paper, each along both axes. */
#include "check.h"

#include <math.h>

typedef struct {
  int count;
  double values[8];
} Line;

/* Blurs a line of grey that lies along x, or along y. */
static Line
blurred_line (Line line, BbSample sample, BbBlur blur, bool upright)
{
  BbImage in = new_image (upright ? 1 : line.count, upright ? line.count : 1, 1, sample, false);
  for (int i = 0; i < line.count; i++)
    sample_set (&in, upright ? 0 : i, upright ? i : 0, 0, line.values[i]);
  blur.size_y = upright ? blur.size_x : 1;
  blur.size_x = upright ? 1 : blur.size_x;
  blur.edge_y = blur.edge_x;
  BbImage out = applied ("blur", &blur, in);
  for (int i = 0; i < line.count; i++)
    line.values[i] = sample_get (&out, upright ? 0 : i, upright ? i : 0, 0);
  return line;
}

/* Both lines are in 8-bit levels, and are tried in every sample type. */
static void
assert_blurs_to (Line line, BbBlur blur, Line expected)
{
  for (int variant = 0; variant < 6; variant++) {
    const BbSample sample = variant / 2;
    const double scale = white_of (sample) / 255;
    Line scaled = line;
    for (int i = 0; i < line.count; i++)
      scaled.values[i] *= scale;
    Line result = blurred_line (scaled, sample, blur, variant % 2);
    for (int i = 0; i < line.count; i++) {
      double exact = expected.values[i] * scale;
      g_assert_cmpfloat (fabs (result.values[i] - exact), <=,
                         sample == BB_F32  ? 1e-4 * exact
                         : sample == BB_U8 ? 0.6
                                           : 1);
    }
  }
}

static void
test_edges (void)
{
  static const Line expected[][3] = {
      [BB_EDGE_CLAMP] = {{4, {60, 30, 0, 0}}, {4, {60, 30, 10, 0}}, {3, {70, 90, 110}}},
      [BB_EDGE_MIRROR] = {{4, {30, 30, 0, 0}}, {4, {30, 20, 10, 0}}, {3, {80, 90, 100}}},
      [BB_EDGE_WRAP] = {{4, {30, 30, 0, 30}}, {4, {30, 20, 20, 20}}, {3, {90, 90, 90}}},
      [BB_EDGE_ZERO] = {{4, {30, 30, 0, 0}}, {4, {30, 20, 10, 0}}, {3, {30, 30, 30}}},
      [BB_EDGE_SHRINK] = {{4, {45, 30, 0, 0}}, {4, {45, 22.5, 11.25, 0}}, {3, {90, 90, 90}}},
      [BB_EDGE_COLOR] = {
          {4, {115, 30, 0, 85}}, {4, {115, 145 / 3.0, 115 / 3.0, 85}}, {3, {200, 200, 200}}}};
  const Line step = {4, {90, 0, 0, 0}}, ramp = {3, {0, 90, 180}};
  for (int edge = 0; edge < COUNT (expected); edge++) {
    assert_blurs_to (step, (BbBlur){.size_x = 3, .passes = 1, .edge_x = edge}, expected[edge][0]);
    assert_blurs_to (step, (BbBlur){.size_x = 3, .passes = 2, .edge_x = edge}, expected[edge][1]);
    assert_blurs_to (ramp, (BbBlur){.size_x = 9, .passes = 1, .edge_x = edge}, expected[edge][2]);
  }
}

static void
test_impulses (void)
{
  const Line impulse = {7, {0, 0, 0, 216, 0, 0, 0}};
  assert_blurs_to (impulse, (BbBlur){.size_x = 3, .passes = 3},
                   (Line){7, {8, 24, 48, 56, 48, 24, 8}});
  assert_blurs_to (impulse, (BbBlur){.size_x = 2, .passes = 1},
                   (Line){7, {0, 0, 54, 108, 54, 0, 0}});
  assert_blurs_to (impulse, (BbBlur){.size_x = 4, .passes = 1},
                   (Line){7, {0, 27, 54, 54, 54, 27, 0}});
  assert_blurs_to (impulse, (BbBlur){.size_x = 1.5, .passes = 1},
                   (Line){7, {0, 0, 36, 144, 36, 0, 0}});
}

static void
test_linear_light (void)
{
  const Line line = {3, {0, 255, 0}};
  BbBlur blur = {.size_x = 3, .passes = 1};
  g_assert_cmpfloat (blurred_line (line, BB_U8, blur, false).values[1], ==, 85);
  blur.linear_light = true;
  g_assert_cmpfloat (blurred_line (line, BB_U8, blur, false).values[1], ==, 156);
}

static double
power_of_channel (double stored, int channel, void *user)
{
  (void) user;
  return copysign (pow (fabs (stored), channel + 1), stored);
}

static void
test_curve_for_each_channel (void)
{
  BbCurve *curve = bb_curve_new (power_of_channel, NULL);
  for (BbSample sample = BB_U8; sample <= BB_F32; sample++) {
    const double white = white_of (sample);
    BbImage in = new_image (3, 1, 3, sample, false);
    in.curve = curve;
    fill_rect (in, (BbRect){1, 0, 1, 1}, (double[]){white, white, white});
    BbImage out = applied (
        "blur", &(BbBlur){.size_x = 3, .size_y = 1, .passes = 1, .linear_light = true}, in);
    for (int c = 0; c < 3; c++)
      g_assert_cmpfloat_with_epsilon (sample_get (&out, 1, 0, c),
                                      white * pow (1 / 3.0, 1.0 / (c + 1)),
                                      sample == BB_F32 ? 3e-5 : 0.6);
  }
  bb_curve_free (curve);
}

static void
test_hidden_color (void)
{
  BbImage in = new_image (3, 1, 4, BB_U8, true), expected = new_like (in);
  fill (in, (double[]){0, 255, 0, 0});
  fill_rect (in, (BbRect){1, 0, 1, 1}, (double[]){255, 0, 0, 255});
  fill (expected, (double[]){255, 0, 0, 85});
  for (int linear = 0; linear < 2; linear++)
    assert_same (applied ("blur",
                          &(BbBlur){.size_x = 3, .size_y = 1, .passes = 1, .linear_light = linear},
                          in),
                 expected);
}

static void
test_corners_beyond_zero_and_color (void)
{
  BbImage in = new_image (1, 1, 1, BB_U8, false);
  for (int swap = 0; swap < 2; swap++) {
    BbImage out = applied ("blur",
                           &(BbBlur){.size_x = 3,
                                     .size_y = 3,
                                     .passes = 1,
                                     .edge_x = swap ? BB_EDGE_ZERO : BB_EDGE_COLOR,
                                     .edge_y = swap ? BB_EDGE_COLOR : BB_EDGE_ZERO},
                           in);
    g_assert_cmpfloat (sample_get (&out, 0, 0, 0), ==, round (255 * 2 / 9.0));
  }
}

static void
test_size_one_keeps_bytes (void)
{
  for (BbSample sample = BB_U8; sample <= BB_F32; sample++) {
    BbImage in = new_image (37, 21, 4, sample, true);
    fill_with_noise (in, 1);
    fill_rect (in, (BbRect){3, 3, 5, 5}, (double[]){1, 1, 0, 0});
    BbBlur blur = {.size_x = 1, .size_y = 1, .passes = 4, .linear_light = true, .dither = true};
    assert_same (applied ("blur", &blur, in), in);
  }
}

/* A wild float at each place in turn, so that it meets every part of a block and a vector. */
static void
assert_stays_within_reach (double wild, BbBlur blur)
{
  const int side = 23, reach = blur.passes * (int) ceil ((blur.size_x - 1) / 2);
  for (int at = 0; at < side; at++) {
    BbImage in = new_image (side, side, 1, BB_F32, false);
    fill (in, (double[]){0.1});
    sample_set (&in, at, side - 1 - at, 0, wild);
    BbImage out = applied ("blur", &blur, in);
    for (int i = 0; i < side * side; i++) {
      const double value = sample_get (&out, i % side, i / side, 0);
      if (abs (i % side - at) > reach || abs (i / side - (side - 1 - at)) > reach)
        g_assert_cmpfloat_with_epsilon (value, 0.1, 1e-5);
      else if (isnan (wild))
        g_assert_true (isnan (value));
      else
        g_assert_true (isinf (wild) ? value == wild : isfinite (value) && value > 1);
    }
  }
}

static void
test_wild_floats (void)
{
  static const double wild[] = {NAN, INFINITY, -INFINITY, 1e8, 1e30}, sizes[] = {3, 2, 4.5};
  for (int i = 0; i < COUNT (wild) * COUNT (sizes) * 4; i++) {
    const double size = sizes[i / 4 % COUNT (sizes)];
    assert_stays_within_reach (
        wild[i / 4 / COUNT (sizes)],
        (BbBlur){.size_x = size, .size_y = size, .passes = 1 + i % 2, .linear_light = i / 2 % 2});
  }
}

static void
test_sigmas (void)
{
  static const double sizes[] = {17.3036, 12.1702, 9.9, 8.6154};
  for (int i = 0; i < COUNT (sizes); i++)
    g_assert_cmpfloat_with_epsilon (bb_size_for_sigma (5, i + 1), sizes[i], 5e-5);
  g_assert_cmpfloat_with_epsilon (bb_size_for_sigma (1, 3), 1.5, 1e-12);
  g_assert_cmpfloat (bb_size_for_sigma (0, 3), ==, 1);
  g_assert_cmpfloat (bb_size_for_sigma (1400, 1), <=, 5000);
}

static void
test_kernels_have_the_variance (void)
{
  Dice dice = {.seed = 1};
  for (int passes = 1; passes <= 10; passes++) {
    const double sigma = roll_real (&dice, 0.1, passes % 2 ? 3 : 1400);
    const double size = bb_size_for_sigma (sigma, passes);
    const int reach = bb_kernel_reach (size, passes);
    g_assert_cmpfloat (reach, ==, passes * ceil ((size - 1) / 2));
    g_autofree double *weights = g_new (double, 2 * reach + 1);
    g_assert_cmpint (bb_kernel_weights (size, passes, weights), ==, BB_OK);
    double sum = 0, variance = 0;
    for (int i = -reach; i <= reach; i++) {
      sum += weights[i + reach];
      variance += weights[i + reach] * i * i;
    }
    g_assert_cmpfloat_with_epsilon (sum, 1, 1e-9);
    g_assert_cmpfloat_with_epsilon (sqrt (variance), sigma, 1e-8 * sigma);
    g_assert_cmpfloat_with_epsilon (bb_sigma_for_size (size, passes), sigma, 1e-8 * sigma);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/worked/edges", test_edges);
  add_for_each_isa ("/worked/impulses", test_impulses);
  add_for_each_isa ("/worked/linear-light", test_linear_light);
  add_for_each_isa ("/worked/curve-for-each-channel", test_curve_for_each_channel);
  add_for_each_isa ("/worked/hidden-color", test_hidden_color);
  add_for_each_isa ("/worked/corners-beyond-zero-and-color", test_corners_beyond_zero_and_color);
  add_for_each_isa ("/worked/size-one-keeps-bytes", test_size_one_keeps_bytes);
  add_for_each_isa ("/worked/wild-floats", test_wild_floats);
  g_test_add_func ("/worked/sigmas", test_sigmas);
  g_test_add_func ("/worked/kernels-have-the-variance", test_kernels_have_the_variance);
  return g_test_run ();
}
