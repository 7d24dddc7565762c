/* Masks and premultiplied colour: the worked cases, and what random trials would seldom meet. */
#include "check.h"

#include <math.h>

static BbImage
row_of (BbSample sample, int width, const double *levels)
{
  const BbImage row = new_image (width, 1, 1, sample, false);
  for (int x = 0; x < width; x++)
    sample_set (&row, x, 0, 0, levels[x] * white_of (sample) / 255);
  return row;
}

static BbImage
masked (const char *effect, const void *settings, BbImage in, BbImage mask_image)
{
  BbSource source;
  bb_source_from_image (&source, &mask_image);
  const BbImage out = new_like (in);
  g_assert_cmpint (bb_apply (bb_effect_find (effect), settings, &in, &out,
                             &(BbRun){.mask = &(BbMask){.source = &source}}),
                   ==, BB_OK);
  return out;
}

static void
test_worked_cases (void)
{
  static const double masks[][4] = {{255, 255, 0, 255}, {255, 255, 127.5, 255}};
  static const double expected[][4] = {{40, 45, 240, 90}, {40, 84, 174, 120}};
  const BbBlur blur = {.size_x = 3, .size_y = 1, .passes = 1};
  for (BbSample sample = BB_U8; sample <= BB_F32; sample++) {
    const BbImage in = row_of (sample, 4, (double[]){30, 60, 240, 90});
    for (int i = 0; i < COUNT (masks); i++) {
      const BbImage out = masked ("blur", &blur, in, row_of (BB_F32, 4, masks[i]));
      for (int x = 0; x < 4; x++)
        g_assert_cmpfloat_with_epsilon (sample_get (&out, x, 0, 0) * 255 / white_of (sample),
                                        expected[i][x], 1e-4);
    }
  }
}

/* A white disc on level 10, selected exactly, feathered by 12 and inverted. */
static void
test_margin_leaves_no_halo (void)
{
  static const char *const effects[] = {"blur", "gaussian", "motion", "smooth", "lens", "radial"};
  static const int margins[] = {1, 4, 30};
  const BbImage in = new_image (200, 160, 1, BB_U8, false), exact = new_like (in),
                out = new_like (in);
  for (int y = 0; y < in.height; y++) {
    for (int x = 0; x < in.width; x++) {
      const bool is_disc = hypot (x - 80, y - 70) <= 30;
      sample_set (&in, x, y, 0, is_disc ? 255 : 10);
      sample_set (&exact, x, y, 0, 255 * is_disc);
    }
  }
  /* GIMP's feather is a Gaussian of its radius / 3.5. */
  const BbImage feathered = applied (
      "gaussian", &(BbGaussian){.sigma_x = 12 / 3.5, .sigma_y = 12 / 3.5, .passes = 3}, exact);
  BbSource source;
  bb_source_from_image (&source, &feathered);
  for (int i = 0; i < COUNT (effects) * COUNT (margins); i++) {
    const BbEffect *effect = bb_effect_find (effects[i % COUNT (effects)]);
    const BbMask mask = {
        .source = &source, .inverted = true, .margin = margins[i / COUNT (effects)]};
    BbSettings settings = defaults_of (effect->name);
    bb_effect_scale (effect, &settings, 1 + mask.margin);
    /* The kernel must reach past the rim, which the default spin does not near its centre. */
    if (effect == bb_effect_find ("radial"))
      settings.radial = (BbRadial){.zoom = 2, .center_x = -1, .center_y = 0.5};
    g_test_message ("%s, margin %d", effect->name, mask.margin);
    g_assert_cmpint (bb_apply (effect, &settings, &in, &out, &(BbRun){.mask = &mask}), ==, BB_OK);
    for (int y = 0; y < in.height; y++)
      for (int x = 0; x < in.width; x++)
        if (sample_get (&in, x, y, 0) == 10)
          g_assert_cmpfloat (sample_get (&out, x, y, 0), ==, 10);
  }
}

/* The disc is red in integers and a NaN in floats, and large enough to hold whole tiles. */
static void
test_subject_leaves_no_trace (void)
{
  static const char *const effects[] = {"blur", "gaussian", "motion"};
  for (int i = 0; i < 3 * COUNT (effects); i++) {
    const BbSample sample = i % 3;
    const double white = white_of (sample), ground[] = {0, white / 5, white / 5, white};
    const double subject[] = {sample == BB_F32 ? NAN : white, 0, 0, white};
    const BbImage in = new_image (330, 200, 3 + i % 2, sample, i % 2);
    const BbImage mask = new_image (in.width, in.height, 1, BB_U8, false);
    for (int y = 0; y < in.height; y++) {
      for (int x = 0; x < in.width; x++) {
        const bool is_ground = hypot (x - 160, y - 100) > 60;
        fill_rect (in, (BbRect){x, y, 1, 1}, is_ground ? ground : subject);
        sample_set (&mask, x, y, 0, 255 * is_ground);
      }
    }
    BbSettings settings = defaults_of (effects[i / 3]);
    if (i / 3 == 1)
      settings.gaussian.sigma_x = settings.gaussian.sigma_y = 40;
    if (i / 3 == 2)
      settings.motion.angle = 30;
    const BbImage out = masked (effects[i / 3], &settings, in, mask);
    for (int y = 0; y < in.height; y++)
      for (int x = 0; x < in.width; x++)
        if (sample == BB_F32 && sample_get (&mask, x, y, 0) > 0)
          g_assert_cmpfloat (sample_get (&out, x, y, 0), ==, 0);
        else
          g_assert_true (same_pixel (out, x, y, in, x, y));
  }
}

static void
test_other_effects_refuse_a_mask (void)
{
  const BbImage in = new_image (4, 4, 4, BB_U8, true), out = new_like (in);
  BbSource source;
  bb_source_from_image (&source, &in);
  const BbEffect *effect;
  for (int i = 0; (effect = bb_effect_at (i)); i++) {
    const bool takes_mask = g_strv_contains (
        (const char *[]){"blur", "gaussian", "motion", "smooth", "lens", "radial", NULL},
        effect->name);
    const BbSettings settings = defaults_of (effect->name);
    BbError error = {""};
    g_assert_cmpint (bb_apply (effect, &settings, &in, &out,
                               &(BbRun){.mask = &(BbMask){.source = &source}, .error = &error}),
                     ==, takes_mask ? BB_OK : BB_ERROR_ARGUMENT);
    g_assert_cmpint (g_str_has_suffix (error.message, "takes no mask"), ==, !takes_mask);
  }
}

static void
test_mask_without_a_source (void)
{
  const BbImage image = new_image (4, 4, 1, BB_U8, false);
  BbError error;
  g_assert_cmpint (bb_blur (&image, &image, &(BbBlur){.size_x = 3, .size_y = 3, .passes = 1},
                            &(BbRun){.mask = &(BbMask){.source = NULL}, .error = &error}),
                   ==, BB_ERROR_ARGUMENT);
  g_assert_nonnull (g_strrstr (error.message, "the mask"));
}

/* A flat glow without any cover, as a flame has in OpenEXR. */
static void
test_light_at_alpha_0_survives (void)
{
  const BbEffect *effect;
  const BbImage map_image = new_image (2, 2, 1, BB_U8, false);
  BbSource map;
  fill (map_image, (double[]){255});
  bb_source_from_image (&map, &map_image);
  for (int i = 0; (effect = bb_effect_at (i / 3)); i++) {
    const double white = white_of (i % 3), glow[] = {0.4 * white, 0.2 * white, 0, 0};
    BbImage in = new_image (40, 30, 4, i % 3, true);
    in.premultiplied = true;
    fill (in, glow);
    BbSettings settings = defaults_of (effect->name);
    if (bb_effect_find_param (effect, "map"))
      bb_param_set_map (bb_effect_find_param (effect, "map"), &settings, &map);
    const BbImage out = new_like (in);
    g_assert_cmpint (bb_apply (effect, &settings, &in, &out, NULL), ==, BB_OK);
    for (int c = 0; c < 4; c++)
      g_assert_cmpfloat_with_epsilon (sample_get (&out, 20, 15, c), glow[c], 1e-4 * white);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/masks/worked-cases", test_worked_cases);
  add_for_each_isa ("/masks/subject-leaves-no-trace", test_subject_leaves_no_trace);
  g_test_add_func ("/masks/other-effects-refuse-a-mask", test_other_effects_refuse_a_mask);
  g_test_add_func ("/masks/mask-without-a-source", test_mask_without_a_source);
  add_for_each_isa ("/masks/light-at-alpha-0-survives", test_light_at_alpha_0_survives);
  add_for_each_isa ("/masks/margin-leaves-no-halo", test_margin_leaves_no_halo);
  return g_test_run ();
}
