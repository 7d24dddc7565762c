/* What each effect promises besides its formula. */
#include "check.h"

#include <math.h>

static void
test_sharpen_keeps_flat_areas_and_alpha (void)
{
  for (BbSample sample = BB_U8; sample <= BB_F32; sample++) {
    const double white = white_of (sample);
    BbImage in = new_image (60, 20, 2, sample, true);
    fill_with_noise (in, 1);
    for (int y = 0; y < in.height; y++)
      for (int x = 0; x < in.width; x++)
        sample_set (&in, x, y, 0, white * (x < 30 ? 0.4 : 0.6));
    BbSharpen sharpen = {.sigma = 2, .amount = 10, .linear_light = true, .dither = true};
    BbImage out = applied ("sharpen", &sharpen, in);
    for (int y = 0; y < in.height; y++) {
      for (int x = 0; x < in.width; x++) {
        g_assert_cmpfloat (sample_get (&out, x, y, 1), ==, sample_get (&in, x, y, 1));
        g_assert_true (abs (x - 30) <= 7 || same_pixel (in, x, y, out, x, y));
      }
    }
    g_assert_cmpfloat (sample_get (&out, 29, 9, 0), <, sample_get (&in, 29, 9, 0));
    g_assert_cmpfloat (sample_get (&out, 30, 9, 0), >, sample_get (&in, 30, 9, 0));
    sharpen.threshold = 0.25;
    assert_same (applied ("sharpen", &sharpen, in), in);
  }
}

static void
test_bloom_needs_something_bright (void)
{
  for (BbSample sample = BB_U8; sample <= BB_F32; sample++) {
    BbImage in = new_image (45, 30, 4, sample, true);
    fill_with_noise (in, 1);
    BbSettings settings = defaults_of ("bloom");
    settings.bloom.threshold = 1;
    settings.bloom.dither = true;
    assert_same (applied ("bloom", &settings, in), in);
  }
}

static void
test_bloom_never_darkens (void)
{
  for (int variant = 0; variant < 6; variant++) {
    BbImage in = new_image (45, 30, 3, variant / 2, false);
    fill_with_noise (in, 2);
    /* A glow so faint that only rounding could decide. */
    BbBloom bloom = {.sigma = 3, .threshold = 0.98, .softness = 1, .linear_light = true};
    bloom.strength = variant % 2 ? 1e-3 : 10;
    BbImage out = applied ("bloom", &bloom, in);
    for (int y = 0; y < in.height; y++)
      for (int i = 0; i < in.width * 3; i++)
        g_assert_cmpfloat (sample_get (&out, i / 3, y, i % 3), >=,
                           sample_get (&in, i / 3, y, i % 3));
  }
}

static void
test_bloom_glows_in_proportion_into_transparency (void)
{
  double glow[2];
  for (int i = 0; i < 2; i++) {
    const double light = i ? 40 : 4;
    BbImage in = new_image (41, 41, 4, BB_F32, true);
    in.curve = bb_curve_linear ();
    fill_rect (in, (BbRect){19, 19, 3, 3}, (double[]){light, light / 2, light / 4, 1});
    BbBloom bloom = {.sigma = 4, .threshold = 0.5, .softness = 0.4, .strength = 1};
    BbImage out = applied ("bloom", &bloom, in);
    const double red = sample_get (&out, 27, 20, 0), alpha = sample_get (&out, 27, 20, 3);
    g_assert_cmpfloat (alpha, >, 0);
    g_assert_cmpfloat_with_epsilon (sample_get (&out, 27, 20, 1) / red, 0.5, 1e-5);
    g_assert_cmpfloat_with_epsilon (sample_get (&out, 27, 20, 2) / red, 0.25, 1e-5);
    glow[i] = red * alpha;
  }
  g_assert_cmpfloat_with_epsilon (glow[1] / glow[0], 10, 1e-3);
}

static void
test_shadow_is_whole_and_beneath (void)
{
  BbImage in = new_image (12, 9, 4, BB_F32, true);
  fill_with_noise (in, 3);
  for (int i = 0; i < in.width * in.height; i++)
    sample_set (&in, i % in.width, i / in.width, 3, 1);
  BbShadow shadow = {
      .sigma = 3, .offset_x = -40, .offset_y = 25, .opacity = 0.5, .linear_light = true};
  BbRect bounds;
  g_assert_cmpint (bb_effect_bounds (bb_effect_find ("shadow"), &shadow, 12, 9, &bounds), ==,
                   BB_OK);
  BbImage out = applied ("shadow", &shadow, in);
  for (int y = 0; y < in.height; y++)
    for (int x = 0; x < in.width; x++)
      g_assert_true (same_pixel (in, x, y, out, x - bounds.x, y - bounds.y));
  double cover = 0;
  for (int i = 0; i < out.width * out.height; i++)
    cover += sample_get (&out, i % out.width, i / out.width, 3);
  g_assert_cmpfloat_with_epsilon (cover, 1.5 * 12 * 9, 1e-2);

  BbImage cut = new_like (in);
  g_assert_cmpint (bb_shadow (&in, &cut, &shadow, NULL), ==, BB_OK);
  assert_same (cut, in);
}

static BbImage
with_map (BbImage in, BbImage map, BbDepth depth)
{
  BbSource source;
  BbImage out = new_like (in);
  bb_source_from_image (&source, &map);
  depth.map = &source;
  g_assert_cmpint (bb_depth (&in, &out, &depth, NULL), ==, BB_OK);
  return out;
}

static void
test_even_map_is_the_plain_blur (void)
{
  static const double sizes[] = {7, 21.5, 500};
  for (int variant = 0; variant < 9; variant++) {
    const double size = sizes[variant / 3];
    BbImage in = new_image (40, 30, 4, variant % 3, true), map = new_image (3, 5, 1, BB_F32, false);
    fill_with_noise (in, 4);
    fill (map, (double[]){0.5});
    BbImage out = with_map (in, map, (BbDepth){.size = size, .passes = 2, .linear_light = true});
    const double halfway = (1 + size) / 2;
    BbSettings plain = {
        .blur = {.size_x = halfway, .size_y = halfway, .passes = 2, .linear_light = true}};
    assert_is_blur (out, in, &plain, GAMMA_SRGB);
  }
}

static void
test_sharp_subject_throws_no_halo (void)
{
  const BbRect subject = {20, 15, 12, 10};
  BbImage in = new_image (50, 40, 3, BB_U8, false), map = new_image (50, 40, 1, BB_U8, false);
  fill (in, (double[]){10, 20, 30});
  fill_rect (in, subject, (double[]){255, 255, 255});
  fill (map, (double[]){255});
  fill_rect (map, subject, (double[]){0});
  assert_same (with_map (in, map, defaults_of ("depth").depth), in);
}

/* An impulse in each column spreads down it as that column's size says. */
static void
test_depth_has_no_steps (void)
{
  BbImage in = new_image (300, 41, 1, BB_F32, false), map = new_like (in);
  fill_rect (in, (BbRect){0, 20, in.width, 1}, (double[]){1});
  for (int x = 0; x < in.width; x++)
    fill_rect (map, (BbRect){x, 0, 1, in.height}, (double[]){(x + 1.0) / in.width});
  BbImage out = with_map (in, map, (BbDepth){.size = 31, .passes = 1});
  /* The first column is less blurred than its neighbours are on average, and keeps a bit more. */
  for (int x = 1; x < in.width; x++)
    g_assert_cmpfloat_with_epsilon (1 / sample_get (&out, x, 20, 0), 1 + 30 * (x + 1.0) / in.width,
                                    1e-3);
}

static void
test_wire_just_outside_the_focus_stays (void)
{
  const BbRect wire = {3, 0, 2, 1};
  BbImage in = new_image (8, 1, 1, BB_U8, false), map = new_like (in);
  fill (in, (double[]){255});
  fill_rect (in, wire, (double[]){20});
  fill (map, (double[]){255});
  fill_rect (map, wire, (double[]){26});
  BbImage out = with_map (in, map, (BbDepth){.size = 21, .focus_range = 0.1, .passes = 1});
  g_assert_cmpfloat (sample_get (&out, 3, 0, 0), <=, 40);
  g_assert_cmpfloat (sample_get (&out, 4, 0, 0), <=, 40);
}

/* A plain box leaves a pixel 1 / size² of itself in each pass. Here the pixels are out of each
 * other's reach, at amounts from the least to the most, before a fully blurred background. */
static void
test_pixel_keeps_its_share (void)
{
  enum { SIZE = 11, APART = 4 * SIZE, PIXELS = 33 };
  BbImage in = new_image (APART * PIXELS, 3, 1, BB_F32, false), map = new_like (in);
  fill (map, (double[]){1});
  for (int i = 0; i < PIXELS; i++) {
    sample_set (&in, APART * i + SIZE, 1, 0, 1);
    sample_set (&map, APART * i + SIZE, 1, 0, exp2 (-i / 2.0));
  }
  for (int passes = 1; passes <= 4; passes++) {
    BbImage out = with_map (in, map, (BbDepth){.size = SIZE, .passes = passes});
    for (int i = 0; i < PIXELS; i++) {
      const double own_size = 1 + exp2 (-i / 2.0) * (SIZE - 1);
      g_assert_cmpfloat (sample_get (&out, APART * i + SIZE, 1, 0), >=,
                         (1 - 1e-5) * pow (own_size, -2 * passes));
    }
  }
}

static bool
store_rows (void *image, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  for (int y = 0; y < rect->height; y++)
    memcpy (pixel_address (image, rect->x, rect->y + y), (const char *) pixels + y * stride,
            rect->width * pixel_bytes_of (image));
  return true;
}

/* A flat picture's strips take turns with the same tables, in which each leaves its last rows. */
static void
test_strips_leave_nothing_behind (void)
{
  static const double wild[] = {1e30, NAN, 1e-30, -INFINITY, 300};
  BbImage in = new_image (12000, 6, 1, BB_F32, false), map = new_image (9, 2, 1, BB_U8, false);
  fill_with_noise (in, 7);
  fill_with_noise (map, 8);
  for (int i = 0; i < 2 * COUNT (wild); i++)
    sample_set (&in, 500 + 1200 * i, i % 2 ? 0 : 5, 0, wild[i / 2]);
  BbSource image, map_source;
  bb_source_from_image (&image, &in);
  bb_source_from_image (&map_source, &map);
  const BbDepth depth = {.map = &map_source, .size = 61, .passes = 2};
  BbImage whole = new_like (in), pieces = new_like (in);
  g_assert_cmpint (bb_depth (&in, &whole, &depth, &(BbRun){.threads = 1}), ==, BB_OK);
  for (BbRect piece = {0, 0, 1000, in.height}; piece.x < in.width; piece.x += piece.width)
    g_assert_cmpint (bb_render (bb_effect_find ("depth"), &depth, &image, &piece,
                                &(BbSink){.write = store_rows, .user = &pieces}, NULL),
                     ==, BB_OK);
  for (int i = 0; i < in.width * in.height; i++) {
    const double a = sample_get (&whole, i % in.width, i / in.width, 0);
    const double b = sample_get (&pieces, i % in.width, i / in.width, 0);
    g_assert_true (a == b || (isnan (a) && isnan (b)));
  }
}

static void
test_tilt_shift_keeps_its_band (void)
{
  BbImage in = new_image (100, 100, 3, BB_U8, false), out = new_like (in);
  fill_with_noise (in, 5);
  for (int upright = 0; upright < 2; upright++) {
    BbTiltShift tilt = defaults_of ("tilt-shift").tilt_shift;
    tilt.angle = 90 * upright;
    tilt.width = 0.2;
    tilt.falloff = 0.1;
    g_assert_cmpint (bb_tilt_shift (&in, &out, &tilt, NULL), ==, BB_OK);
    for (int across = 0; across < 100; across++) {
      int kept = 0;
      for (int along = 0; along < 100; along++) {
        const int x = upright ? across : along, y = upright ? along : across;
        kept += same_pixel (in, x, y, out, x, y);
      }
      g_assert_cmpint (kept == 100, ==, across >= 40 && across < 60);
    }
  }
}

static void
test_named_functions (void)
{
  BbImage in = new_image (30, 20, 3, BB_U8, false), out = new_like (in);
  fill_with_noise (in, 6);
  BbSettings gaussian = defaults_of ("gaussian"), sharpen = defaults_of ("sharpen"),
             bloom = defaults_of ("bloom");
  g_assert_cmpint (bb_gaussian (&in, &out, &gaussian.gaussian, NULL), ==, BB_OK);
  assert_same (out, applied ("gaussian", &gaussian, in));
  g_assert_cmpint (bb_sharpen (&in, &out, &sharpen.sharpen, NULL), ==, BB_OK);
  assert_same (out, applied ("sharpen", &sharpen, in));
  g_assert_cmpint (bb_bloom (&in, &out, &bloom.bloom, NULL), ==, BB_OK);
  assert_same (out, applied ("bloom", &bloom, in));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/sharpen/keeps-flat-areas-and-alpha", test_sharpen_keeps_flat_areas_and_alpha);
  add_for_each_isa ("/bloom/needs-something-bright", test_bloom_needs_something_bright);
  add_for_each_isa ("/bloom/never-darkens", test_bloom_never_darkens);
  add_for_each_isa ("/bloom/glows-in-proportion-into-transparency",
                    test_bloom_glows_in_proportion_into_transparency);
  add_for_each_isa ("/shadow/is-whole-and-beneath", test_shadow_is_whole_and_beneath);
  add_for_each_isa ("/depth/even-map-is-the-plain-blur", test_even_map_is_the_plain_blur);
  add_for_each_isa ("/depth/sharp-subject-throws-no-halo", test_sharp_subject_throws_no_halo);
  add_for_each_isa ("/depth/has-no-steps", test_depth_has_no_steps);
  add_for_each_isa ("/depth/wire-just-outside-the-focus-stays",
                    test_wire_just_outside_the_focus_stays);
  add_for_each_isa ("/depth/pixel-keeps-its-share", test_pixel_keeps_its_share);
  add_for_each_isa ("/depth/strips-leave-nothing-behind", test_strips_leave_nothing_behind);
  add_for_each_isa ("/tilt-shift/keeps-its-band", test_tilt_shift_keeps_its_band);
  g_test_add_func ("/effects/named-functions", test_named_functions);
  return g_test_run ();
}
