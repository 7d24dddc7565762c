/* The blur that keeps edges: what random trials would seldom meet. */
#include "check.h"
#include "reference.h"

#include <math.h>

static BbSmooth
smooth_of (double size, double threshold, int passes)
{
  return (BbSmooth){.size = size, .threshold = threshold, .passes = passes};
}

static void
test_noise_goes_and_the_edge_stays (void)
{
  const BbImage in = new_image (100, 40, 1, BB_U8, false);
  Dice dice = {.seed = 1};
  for (int at = 0; at < in.width * in.height; at++)
    sample_set (&in, at % in.width, at / in.width, 0,
                (at % in.width < 50 ? 40 : 210) + roll (&dice, -6, 6));
  const BbSettings settings = defaults_of ("smooth");
  const BbImage out = applied ("smooth", &settings, in);
  for (int y = 0; y < in.height; y++) {
    g_assert_cmpfloat_with_epsilon (sample_get (&out, 15, y, 0), 40, 1.5);
    g_assert_cmpfloat_with_epsilon (sample_get (&out, 85, y, 0), 210, 1.5);
    g_assert_cmpfloat (sample_get (&out, 50, y, 0) - sample_get (&out, 49, y, 0), >, 145);
  }
}

static void
test_full_detail_keeps_the_bytes (void)
{
  const BbImage in = new_image (30, 20, 4, BB_F32, true);
  fill_with_noise (in, 2);
  BbSmooth smooth = smooth_of (9, 0.1, 2);
  smooth.detail = 1;
  smooth.linear_light = true;
  assert_same (applied ("smooth", &smooth, in), in);
}

static void
test_alpha_does_not_change (void)
{
  for (BbSample sample = BB_U8; sample <= BB_F32; sample++) {
    const BbImage in = new_image (50, 40, 4, sample, true), out = new_like (in);
    const BbImage mask_image = new_image (50, 40, 1, BB_U8, false);
    fill_with_noise (in, 3);
    fill_with_noise (mask_image, 4);
    BbSource mask;
    bb_source_from_image (&mask, &mask_image);
    BbSmooth smooth = smooth_of (9, 0.3, 1);
    smooth.dither = true;
    g_assert_cmpint (bb_smooth (&in, &out, &smooth, &(BbRun){.mask = &(BbMask){.source = &mask}}),
                     ==, BB_OK);
    for (int y = 0; y < in.height; y++)
      for (int x = 0; x < in.width; x++)
        g_assert_cmpfloat (sample_get (&out, x, y, 3), ==, sample_get (&in, x, y, 3));
  }
}

/* A dark speck on a bright ground, which hardly counts. The variance is then a small difference of
 * large means, and its error moves the speck most. Thresholds lie on both sides of where the sums
 * change to doubles. */
static void
test_variance_at_its_worst (void)
{
  static const double thresholds[] = {0.005, 0.02, 0.036, 0.037, 0.052, 0.074};
  Dice dice = {.seed = 5};
  for (int i = 0; i < 6 * COUNT (thresholds); i++) {
    const BbSample sample = i % 6 < 4 ? BB_U8 : i % 6 - 3;
    const double white = white_of (sample), level = roll_real (&dice, 0.8, 1) * white;
    const BbImage in = new_image (60, 50, 1 + i % 2 * 2, sample, false);
    const BbImage mask_image = new_image (60, 50, 1, BB_U16, false), out = new_like (in);
    fill (in, (double[]){level, level, level});
    fill (mask_image, (double[]){roll (&dice, 30000, 65535)});
    for (int x = 5; x < in.width; x += 10) {
      fill_rect (in, (BbRect){x, 25, 1, 1}, (double[]){x * white / 255, 0, 0});
      sample_set (&mask_image, x, 25, 0, 10);
    }
    BbSource mask;
    bb_source_from_image (&mask, &mask_image);
    BbSettings settings = {.smooth =
                               smooth_of (roll_real (&dice, 10, 60), thresholds[i / 6], 1 + i % 3)};
    const BbRun run = {.mask = &(BbMask){.source = &mask, .unblended = true}};
    g_assert_cmpint (bb_smooth (&in, &out, &settings.smooth, &run), ==, BB_OK);
    const Reference reference =
        reference_new (bb_effect_find ("smooth"), &settings,
                       (Input){.image = &in, .mask = &mask_image, .unblended = true});
    BbError mismatch;
    if (!reference_matches (reference, &out, &mismatch))
      g_error ("case %d: %s", i, mismatch.message);
    reference_free (reference);
  }
}

static void
test_nan_stays_within_reach (void)
{
  const BbImage in = new_image (60, 50, 1, BB_F32, false);
  fill_with_noise (in, 6);
  sample_set (&in, 30, 25, 0, NAN);
  const BbSmooth smooth = smooth_of (7, 0.06, 2);
  const BbImage out = applied ("smooth", &smooth, in);
  for (int y = 0; y < in.height; y++)
    for (int x = 0; x < in.width; x++)
      g_assert_cmpint (isnan (sample_get (&out, x, y, 0)) != 0, ==,
                       MAX (abs (x - 30), abs (y - 25)) <= 12);
}

/* For all three effects without edge modes, at the ends of their ranges too. */
static void
test_flat_stays_flat (void)
{
  static const char *const effects[] = {"smooth", "lens", "radial"};
  Dice dice = {.seed = 7};
  for (int i = 0; i < 60; i++) {
    const BbEffect *effect = bb_effect_find (effects[i % 3]);
    BbSettings settings = roll_settings (&dice, effect, MASKED_SHAPE);
    if (effect == bb_effect_find ("lens") && settings.lens.focus == BB_FOCUS_MAP)
      settings.lens.focus = BB_FOCUS_NONE;
    if (i < 3)
      bb_param_set (bb_effect_param (effect, 0), &settings, bb_effect_param (effect, 0)->maximum,
                    NULL);
    const BbImage in = new_image (70, 50, 3 + i % 2, i % 4 < 2 ? BB_U8 : BB_U16, i % 2);
    const double white = white_of (in.sample);
    fill (in, (double[]){white, roll (&dice, 0, (int) white), 1, white});
    assert_same (applied (effect->name, &settings, in), in);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/smooth/noise-goes-and-the-edge-stays", test_noise_goes_and_the_edge_stays);
  add_for_each_isa ("/smooth/full-detail-keeps-the-bytes", test_full_detail_keeps_the_bytes);
  add_for_each_isa ("/smooth/alpha-does-not-change", test_alpha_does_not_change);
  add_for_each_isa ("/smooth/variance-at-its-worst", test_variance_at_its_worst);
  add_for_each_isa ("/smooth/nan-stays-within-reach", test_nan_stays_within_reach);
  add_for_each_isa ("/smooth/flat-stays-flat", test_flat_stays_flat);
  return g_test_run ();
}
