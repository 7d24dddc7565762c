/* The lens against what is promised of it, whatever its sampling. */
#include "check.h"

#include <math.h>

static BbLens
lens_of (double size)
{
  return (BbLens){.size = size};
}

/* The distance is 0 and the range 0 unless changed, so a map's value is the amount. */
static BbImage
with_map (BbLens lens, BbImage in, BbImage map_image)
{
  BbSource map;
  bb_source_from_image (&map, &map_image);
  lens.focus = BB_FOCUS_MAP;
  lens.map = &map;
  return applied ("lens", &lens, in);
}

static double
grey_at (const BbImage *image, int x, int y)
{
  return sample_get (image, x, y, 0);
}

/* How far a place is outside the aperture, or inside if negative. y points up. */
static double
outside_aperture (const BbLens *lens, double x, double y)
{
  const int corners = lens->aperture == BB_APERTURE_ROUND ? 0 : 4 + (int) lens->aperture;
  const double radius = lens->size / 2;
  if (corners == 0)
    return hypot (x, y) - radius;
  /* Turn the place until the nearest side is upright on the right. */
  const double half_turn = G_PI / corners;
  const double angle =
      remainder (atan2 (y, x) - G_PI / 2 - lens->rotation * G_PI / 180 - half_turn, 2 * half_turn);
  const double out = hypot (x, y) * cos (angle) - radius * cos (half_turn);
  const double past_end = hypot (x, y) * fabs (sin (angle)) - radius * sin (half_turn);
  return out > 0 && past_end > 0 ? hypot (out, past_end) : out;
}

/* `shift` moves the light against the grid that a large aperture runs on. */
static void
assert_light_becomes_aperture (BbLens lens, int shift_x, int shift_y)
{
  const double rim = 1.5 + lens.size / 24;
  const int around = (int) (lens.size / 2 + rim) + 3, middle = (2 * around + 7) / 8 * 8;
  const int light_x = middle + shift_x, light_y = middle + shift_y;
  const BbImage in = new_image (2 * middle + 8, 2 * middle + 8, 1, BB_F32, false);
  sample_set (&in, light_x, light_y, 0, 1);
  const BbImage out = applied ("lens", &lens, in);
  double sum = 0, centre[2] = {0}, dimmest = INFINITY, brightest = 0, stray = 0;
  for (int y = -around; y <= around; y++) {
    for (int x = -around; x <= around; x++) {
      const double value = grey_at (&out, light_x + x, light_y + y);
      const double outside = outside_aperture (&lens, x, -y);
      g_assert_cmpfloat (value, >=, 0);
      sum += value;
      centre[0] += x * value;
      centre[1] += y * value;
      dimmest = outside < -rim ? fmin (dimmest, value) : dimmest;
      brightest = fmax (brightest, value);
      stray = outside > rim ? fmax (stray, value) : stray;
    }
  }
  g_test_message ("size %g, aperture %d at %g, shifted by %d, %d: stray light %g", lens.size,
                  lens.aperture, lens.rotation, shift_x, shift_y, stray / brightest);
  g_assert_cmpfloat_with_epsilon (sum, 1, 0.01);
  g_assert_cmpfloat (hypot (centre[0], centre[1]), <=, 0.1 + lens.size / 100);
  g_assert_cmpfloat (dimmest, >=, 0.97 * brightest);
  g_assert_cmpfloat (stray, <, 0.001 * brightest);
}

static void
test_light_becomes_aperture (void)
{
  /* The grid is at its coarsest, beside the size, at 50, 180 and 440. */
  static const double sizes[] = {1.01, 1.5, 2,    2.5, 3,  4.2,  7,  12,
                                 20.5, 31,  49.9, 50,  50, 51.3, 75, 180};
  Dice dice = {.seed = 1};
  for (int i = 0; i < 5 * COUNT (sizes) + 2; i++) {
    BbLens lens = lens_of (i / 5 < COUNT (sizes) ? sizes[i / 5] : 440);
    lens.aperture = i % 5;
    lens.rotation = one_in (&dice, 3) ? 0 : roll_real (&dice, -180, 180);
    const int shift_x = roll (&dice, 0, 7);
    assert_light_becomes_aperture (lens, shift_x, roll (&dice, 0, 7));
  }
}

static void
test_largest_light (void)
{
  BbLens lens = lens_of (1000);
  lens.aperture = BB_APERTURE_PENTAGON;
  assert_light_becomes_aperture (lens, 3, 5);
}

static double
largest_difference (BbImage a, BbImage b)
{
  double largest = 0;
  for (int y = 0; y < a.height; y++)
    for (int x = 0; x < a.width; x++)
      largest = fmax (largest, fabs (grey_at (&a, x, y) - grey_at (&b, x, y)));
  return largest;
}

/* Where a grid or a rung comes in, a hard edge changes less than if the size grew by a tenth. */
static void
test_nothing_jumps (void)
{
  static const double sizes[] = {1, 3, 5, 12, 14.4, 50, 115.2, 180, 440};
  for (int i = 0; i < 2 * COUNT (sizes); i++) {
    const double size = sizes[i / 2];
    const BbImage in = new_image (40 + 2 * (int) size, 30, 1, BB_F32, false);
    fill_rect (in, (BbRect){0, 0, in.width / 2 + 1, in.height}, (double[]){1});
    BbLens lens = {.focus = i % 2 ? BB_FOCUS_BAND : BB_FOCUS_NONE,
                   .center_y = -0.2,
                   .radius_y = 0.1,
                   .falloff = 1};
    lens.size = fmax (size - 1e-6, 1);
    const BbImage below = applied ("lens", &lens, in);
    lens.size = size + 1e-6;
    const BbImage above = applied ("lens", &lens, in);
    lens.size = size * 1.1;
    g_test_message ("size %g: %g", size, largest_difference (below, above));
    g_assert_cmpfloat (largest_difference (below, above), <,
                       largest_difference (above, applied ("lens", &lens, in)));
  }
}

static void
test_sharp_subject (void)
{
  const BbImage in = new_image (150, 90, 4, BB_U16, true),
                map = new_image (150, 90, 1, BB_U8, false);
  const BbRect subject = {50, 20, 47, 41};
  const double ground[] = {1000, 20000, 3000, 65535};
  const BbImage noise = new_like (in);
  fill_with_noise (noise, 1);
  fill (in, ground);
  fill (map, (double[]){200});
  fill_rect (map, subject, (double[]){0});
  for (int y = subject.y; y < subject.y + subject.height; y++)
    memcpy (pixel_address (&in, subject.x, y), pixel_address (&noise, subject.x, y),
            subject.width * pixel_bytes_of (&in));
  BbLens lens = lens_of (61);
  lens.highlights = 0.5;
  lens.linear_light = lens.dither = true;
  /* The subject keeps its bytes, and the ground gains nothing from it. */
  assert_same (with_map (lens, in, map), in);
}

static void
test_foreground_spills (void)
{
  const BbImage in = new_image (170, 140, 1, BB_F32, false), map = new_like (in);
  for (int y = 0; y < in.height; y++) {
    for (int x = 0; x < in.width; x++) {
      const bool is_near = hypot (x - 70, y - 70) < 35 || abs (x - 130) < 3;
      sample_set (&in, x, y, 0, is_near);
      sample_set (&map, x, y, 0, !is_near);
    }
  }
  static const double sizes[] = {1.7, 4, 9, 31, 61, 200};
  for (int i = 0; i < COUNT (sizes); i++) {
    const BbLens lens = {.size = sizes[i], .aperture = i % 5, .distance = 1};
    g_assert_cmpfloat (largest_difference (with_map (lens, in, map), applied ("lens", &lens, in)),
                       <=, 0.03);
  }
}

static BbImage
ramp_like (BbImage image)
{
  const BbImage ramp = new_like (image);
  for (int x = 0; x < ramp.width; x++)
    fill_rect (ramp, (BbRect){x, 0, 1, ramp.height}, (double[]){x / (ramp.width - 1.0)});
  return ramp;
}

/* Lights on both sides of the focus, each in a picture of its own. */
static void
test_lights_on_a_ramp (void)
{
  BbLens lens = lens_of (61);
  lens.distance = 0.5;
  const BbImage in = new_image (900, 130, 1, BB_F32, false), map = ramp_like (in);
  for (int first = 62; first < 132; first += 23) {
    fill (in, (double[]){0});
    for (int x = first; x < in.width - 62; x += 70)
      sample_set (&in, x, 65, 0, 1);
    const BbImage out = with_map (lens, in, map);
    for (int light = first; light < in.width - 62; light += 70) {
      double sum = 0, moment = 0;
      for (int y = -34; y <= 34; y++) {
        for (int x = -34; x <= 34; x++) {
          sum += grey_at (&out, light + x, 65 + y);
          moment += grey_at (&out, light + x, 65 + y) * (x * x + y * y);
        }
      }
      /* A disc of diameter d has the mean square radius d² / 8. */
      const double size = 1 + 60 * fabs (2 * grey_at (&map, light, 0) - 1);
      g_assert_cmpfloat_with_epsilon (sum, 1, 0.05);
      g_assert_cmpfloat_with_epsilon (sqrt (8 * moment / sum), size, 0.1 * size + 1);
    }
  }
}

/* A level edge under a ramp widens evenly, so neighbouring columns are nearly alike. */
static void
test_ramp_has_no_seam (void)
{
  BbLens lens = lens_of (61);
  lens.distance = 0.5;
  const BbImage in = new_image (1200, 80, 1, BB_F32, false), map = ramp_like (in);
  fill_rect (in, (BbRect){0, 0, in.width, 40}, (double[]){1});
  const BbImage out = with_map (lens, in, map);
  for (int y = 0; y < in.height; y++) {
    for (int x = 1; x < in.width; x++) {
      const double size = 1 + 60 * fabs (2 * grey_at (&map, x, 0) - 1);
      g_assert_cmpfloat_with_epsilon (grey_at (&out, x, y), grey_at (&out, x - 1, y),
                                      0.002 + 0.06 / size);
    }
  }
}

static void
test_wire_keeps_its_contrast (void)
{
  for (int i = 0; i < 16; i++) {
    const double size = 1.5 * pow (1.37, i);
    const BbImage in = new_image (40, 20, 1, BB_F32, false), map = new_like (in);
    const BbRect wire = {19, 0, 2, 20};
    fill (in, (double[]){1});
    fill (map, (double[]){1});
    fill_rect (in, wire, (double[]){0});
    fill_rect (map, wire, (double[]){0.1 / (size - 1)});
    const BbImage out = with_map (lens_of (size), in, map);
    g_assert_cmpfloat (grey_at (&out, 19, 10), <=, 0.25);
    g_assert_cmpfloat (grey_at (&out, 20, 10), <=, 0.25);
  }
}

/* Beyond the reach of a huge value or a NaN, the bytes are those of the picture without it. */
static void
test_no_scars (void)
{
  static const double strange[] = {1e8, 1e30, INFINITY, NAN};
  for (int i = 0; i < 2 * COUNT (strange); i++) {
    BbLens lens = {.size = i % 2 ? 61 : 21,
                   .highlights = 0.5,
                   .threshold = 0.7,
                   .focus = i % 4 < 2 ? BB_FOCUS_NONE : BB_FOCUS_ELLIPSE,
                   .radius_x = 0.1,
                   .radius_y = 0.1,
                   .falloff = 0.7};
    const BbImage in = new_image (200, 130, 1, BB_F32, false);
    fill_with_noise (in, i);
    const BbImage clean = applied ("lens", &lens, in);
    sample_set (&in, 70, 60, 0, strange[i / 2]);
    const BbImage out = applied ("lens", &lens, in);
    g_assert_false (grey_at (&out, 75, 60) < 100);
    for (int y = 0; y < in.height; y++)
      for (int x = 0; x < in.width; x++)
        if (hypot (x - 70, y - 60) > lens.size / 2 + 2 + lens.size / 24)
          g_assert_true (same_pixel (out, x, y, clean, x, y));
  }
}

static void
test_highlights_make_bright_discs (void)
{
  const BbImage in = new_image (90, 90, 3, BB_U8, false);
  fill (in, (double[]){20, 20, 20});
  fill_rect (in, (BbRect){43, 43, 4, 4}, (double[]){255, 255, 255});
  BbLens lens = {.size = 41, .threshold = 0.7, .linear_light = true};
  const BbImage dull = applied ("lens", &lens, in);
  lens.highlights = 1;
  const BbImage bright = applied ("lens", &lens, in);
  g_assert_cmpfloat (grey_at (&dull, 55, 45), <, 50);
  g_assert_cmpfloat (grey_at (&bright, 55, 45), >, 200);
  g_assert_cmpfloat (grey_at (&bright, 75, 45), ==, 20);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  /* The random trials hold every instruction set to one sampling, and these hold that to its
   * bounds. */
  g_test_add_func ("/lens/light-becomes-aperture", test_light_becomes_aperture);
  g_test_add_func ("/lens/largest-light", test_largest_light);
  g_test_add_func ("/lens/nothing-jumps", test_nothing_jumps);
  g_test_add_func ("/lens/foreground-spills", test_foreground_spills);
  g_test_add_func ("/lens/lights-on-a-ramp", test_lights_on_a_ramp);
  g_test_add_func ("/lens/ramp-has-no-seam", test_ramp_has_no_seam);
  g_test_add_func ("/lens/wire-keeps-its-contrast", test_wire_keeps_its_contrast);
  g_test_add_func ("/lens/highlights-make-bright-discs", test_highlights_make_bright_discs);
  add_for_each_isa ("/lens/sharp-subject", test_sharp_subject);
  add_for_each_isa ("/lens/no-scars", test_no_scars);
  return g_test_run ();
}
