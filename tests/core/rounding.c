/* Rounding where it is tightest: flat stays flat, and what the dither promises. */
#include "check.h"

#include <math.h>

static void
assert_stays_flat (Dice *dice, double size, int passes)
{
  static const BbEdge edges[] = {BB_EDGE_CLAMP, BB_EDGE_MIRROR, BB_EDGE_WRAP, BB_EDGE_SHRINK};
  for (int variant = 0; variant < 8; variant++) {
    const BbSample sample = variant % 2;
    const double white = white_of (sample);
    BbImage in = new_image (one_in (dice, 4) ? 1 : 11, one_in (dice, 4) ? 1 : 7, 4, sample,
                            one_in (dice, 2));
    fill (in, (double[]){128, roll (dice, 0, (int) white), white - roll (dice, 1, 9), white});
    BbBlur blur = {.size_x = size, .size_y = size, .passes = passes};
    blur.edge_x = edges[roll (dice, 0, 3)];
    blur.edge_y = edges[roll (dice, 0, 3)];
    blur.linear_light = variant / 2 % 2;
    blur.dither = variant / 4;
    assert_same (applied ("blur", &blur, in), in);
  }
}

static void
test_flat_at_any_size (void)
{
  static const double sizes[] = {1.001, 2, 3, 9, 31.5, 201, 255, 257, 1001, 1025.25, 4999, 5000};
  Dice dice = {.seed = 1};
  for (int i = 0; i < COUNT (sizes); i++)
    for (int passes = 1; passes <= 10; passes += passes < 3 ? 1 : 7)
      assert_stays_flat (&dice, sizes[i], passes);
  for (int i = 0; i < 60; i++)
    assert_stays_flat (&dice, roll_real (&dice, 1, 300), roll (&dice, 1, 10));
}

static void
test_flat_on_a_coarse_grid (void)
{
  Dice dice = {.seed = 1};
  for (int i = 0; i < 60; i++) {
    const BbImage in = new_image (i % 5 ? 40 : 1600, 3, 4, i % 2, i / 2 % 2);
    const int white = (int) white_of (in.sample);
    fill (in, (double[]){roll (&dice, 0, 9), roll (&dice, 0, white), white - 1, white});
    BbBlur blur = {.size_x = roll_real (&dice, 108, i % 5 ? 5000 : 1000), .size_y = 3, .passes = 3};
    blur.edge_x = i % 5 ? roll (&dice, BB_EDGE_CLAMP, BB_EDGE_WRAP) : BB_EDGE_SHRINK;
    blur.linear_light = i / 4 % 2;
    blur.dither = i / 8 % 2;
    assert_same (applied ("blur", &blur, in), in);
  }
}

/* Each column is flat, and is blurred only along itself, so one image tries every level. */
static void
test_every_level_survives (void)
{
  for (int variant = 0; variant < 8; variant++) {
    const BbSample sample = variant % 2;
    BbImage in = new_image ((int) white_of (sample) + 1, 3, 1, sample, false);
    for (int x = 0; x < in.width; x++)
      fill_rect (in, (BbRect){x, 0, 1, in.height}, (double[]){x});
    BbBlur blur = {.size_x = 1, .size_y = 6.3, .passes = 3};
    blur.linear_light = variant / 2 % 2;
    blur.dither = variant / 4;
    assert_same (applied ("blur", &blur, in), in);
  }
}

/* Errors count most in dark colours under an alpha of 1/8, and grow with the size. */
static void
test_faint_levels_survive (void)
{
  for (int variant = 0; variant < 24; variant++) {
    const BbSample sample = variant % 2;
    const double white = white_of (sample);
    BbImage in = new_image (256, 3, 2, sample, true);
    for (int x = 0; x < in.width; x++)
      fill_rect (in, (BbRect){x, 0, 1, in.height}, (double[]){x, ceil (white / 8)});
    BbBlur blur = {.size_x = 1,
                   .size_y = 5000 >> variant / 4,
                   .passes = 1 + variant / 4,
                   .linear_light = true};
    in.curve = variant / 2 % 2 ? bb_curve_linear () : NULL;
    assert_same (applied ("blur", &blur, in), in);
  }
}

/* The taller the kernel, the narrower the tiles that run down the picture. */
static void
test_tall_kernels (void)
{
  for (int i = 0; i < 6; i++) {
    BbImage in = new_image (77, 5, 3 + i % 2, i % 3, i % 2);
    fill_with_noise (in, 1 + i);
    const BbSettings settings = {.blur = {.size_x = 2.5, .size_y = 2500 + 500 * i, .passes = 3}};
    assert_is_blur (applied ("blur", &settings, in), in, &settings, 1);
  }
}

/* Single passes sum in 16 bits where they can, and each size has a scale of its own. */
static void
test_each_small_whole_size (void)
{
  BbImage in = new_image (70, 9, 3, BB_U8, false);
  fill_with_noise (in, 1);
  fill_rect (in, (BbRect){35, 0, 35, 9}, (double[]){255, 254, 0});
  for (int i = 0; i < 132 * 3; i++) {
    const BbEdge edge = i % 3 ? BB_EDGE_MIRROR : BB_EDGE_SHRINK;
    const BbSettings settings = {
        .blur = {
            .size_x = 1 + 2 * (i % 17), .size_y = (i / 3 * 2) | 1, .passes = 1, .edge_y = edge}};
    const BbImage out = applied ("blur", &settings, in);
    assert_is_blur (out, in, &settings, 1);
  }
}

static void
test_dither_keeps_means_and_greys (void)
{
  enum { SIDE = 64, PATCH = 16 };
  for (int variant = 0; variant < 14; variant++) {
    /* Of every eight rows, `raised` are one level up, so the exact result is flat. */
    const int raised = 1 + variant / 2;
    BbImage in = new_image (SIDE, SIDE, 3, variant % 2, false);
    for (int y = 0; y < SIDE; y++) {
      const double level = 100 + (y % 8 < raised);
      fill_rect (in, (BbRect){0, y, SIDE, 1}, (double[]){level, level, level});
    }
    BbBlur blur = {.size_x = 1, .size_y = 8, .passes = 1, .edge_y = BB_EDGE_WRAP, .dither = true};
    BbImage out = applied ("blur", &blur, in);
    double sums[SIDE / PATCH][SIDE / PATCH] = {{0}};
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        const double red = sample_get (&out, x, y, 0);
        g_assert_true (red == 100 || red == 101);
        g_assert_true (sample_get (&out, x, y, 1) == red && sample_get (&out, x, y, 2) == red);
        sums[y / PATCH][x / PATCH] += red;
      }
    }
    for (int y = 0; y < SIDE / PATCH; y++)
      for (int x = 0; x < SIDE / PATCH; x++)
        g_assert_cmpfloat_with_epsilon (sums[y][x] / (PATCH * PATCH), 100 + raised / 8.0, 0.03);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/rounding/flat-at-any-size", test_flat_at_any_size);
  add_for_each_isa ("/rounding/flat-on-a-coarse-grid", test_flat_on_a_coarse_grid);
  add_for_each_isa ("/rounding/every-level-survives", test_every_level_survives);
  add_for_each_isa ("/rounding/faint-levels-survive", test_faint_levels_survive);
  add_for_each_isa ("/rounding/tall-kernels", test_tall_kernels);
  add_for_each_isa ("/rounding/each-small-whole-size", test_each_small_whole_size);
  add_for_each_isa ("/rounding/dither-keeps-means-and-greys", test_dither_keeps_means_and_greys);
  return g_test_run ();
}
