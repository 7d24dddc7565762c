/* What a front end learns from the table of effects: choices, conditions, scaling and geometry. */
#include "check.h"

#include <math.h>

static const BbParam *
param_of (const char *effect, const char *name)
{
  const BbParam *param = bb_effect_find_param (bb_effect_find (effect), name);
  g_assert_nonnull (param);
  return param;
}

/* Scripts and saved files hold these. */
static void
test_names_ranges_and_defaults (void)
{
  static const char *const expected[][2] = {
      {"blur", "size-x 1 5000 9, size-y 1 5000 9, passes 1 10 1, edge-x 0 5 0, edge-y 0 5 0, "
               "linear-light 0 1 1, dither 0 1 0, edge-color 0 1 1, "},
      {"smooth", "size 1 1000 21, threshold 0.005 1 0.06, detail 0 4 0, passes 1 4 1, "
                 "linear-light 0 1 0, dither 0 1 0, "},
      {"lens", "size 1 1000 31, aperture 0 4 0, rotation -180 180 0, highlights 0 1 0, "
               "threshold 0 1 0.7, focus 0 3 0, center-x -1 2 0.5, center-y -1 2 0.5, "
               "radius-x 0.01 2 0.25, radius-y 0.01 2 0.25, angle -180 180 0, falloff 0 2 0.25, "
               "map 0 0 0, invert-map 0 1 0, distance 0 1 0, range 0 1 0.1, linear-light 0 1 1, "
               "dither 0 1 0, "},
      {"radial", "spin -360 360 10, zoom 0 2 0, center-x -1 2 0.5, center-y -1 2 0.5, "
                 "protect 0 1 0, linear-light 0 1 1, dither 0 1 0, "}};
  for (int i = 0; i < COUNT (expected); i++) {
    g_autoptr (GString) text = g_string_new (NULL);
    const BbParam *param;
    for (int j = 0; (param = bb_effect_param (bb_effect_find (expected[i][0]), j)); j++)
      g_string_append_printf (text, "%s %g %g %g, ", param->name, param->minimum, param->maximum,
                              param->initial);
    g_assert_cmpstr (text->str, ==, expected[i][1]);
  }
}

static void
test_choices (void)
{
  static const char *const expected[][4] = {
      {"motion", "edge-y", "edge", "clamp mirror wrap zero shrink color "},
      {"lens", "aperture", "aperture", "round pentagon hexagon heptagon octagon "},
      {"lens", "focus", "focus", "none ellipse band map "}};
  for (int i = 0; i < COUNT (expected); i++) {
    const BbParam *param = param_of (expected[i][0], expected[i][1]);
    g_autoptr (GString) names = g_string_new (NULL);
    const BbChoiceInfo *choice;
    for (int value = 0; (choice = bb_param_choice (param, value)); value++) {
      g_autofree char *capitals = g_ascii_strup (choice->name, -1);
      g_string_append_printf (names, "%s ", choice->name);
      g_assert_cmpint (bb_param_find_choice (param, capitals), ==, value);
    }
    g_assert_cmpstr (bb_param_choice_kind (param), ==, expected[i][2]);
    g_assert_cmpstr (names->str, ==, expected[i][3]);
    g_assert_cmpint (bb_param_find_choice (param, "rounder"), ==, -1);
    g_assert_cmpint (bb_param_find_choice (param, ""), ==, -1);
    g_assert_null (bb_param_choice (param, -1));
  }
  g_assert_null (bb_param_choice (param_of ("lens", "size"), 1));
  g_assert_cmpint (bb_aperture_corners (BB_APERTURE_ROUND), ==, 0);
  g_assert_cmpint (bb_aperture_corners (BB_APERTURE_HEPTAGON), ==, 7);

  BbSettings settings = defaults_of ("lens");
  BbError error;
  g_assert_cmpint (bb_param_set (param_of ("lens", "focus"), &settings, 4, &error), ==,
                   BB_ERROR_ARGUMENT);
  g_assert_cmpstr (error.message, ==,
                   "focus must be from 0 to 3 (none, ellipse, band or map), not 4");
}

static void
assert_idle (const char *name, const BbSettings *settings, const char *expected)
{
  const BbEffect *effect = bb_effect_find (name);
  g_autoptr (GString) idle = g_string_new (NULL);
  const BbParam *param;
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (!bb_param_applies (effect, param, settings))
      g_string_append_printf (idle, "%s ", param->name);
  g_assert_cmpstr (idle->str, ==, expected);
}

static void
test_what_applies (void)
{
  BbSettings settings = defaults_of ("blur");
  assert_idle ("blur", &settings, "edge-color ");
  settings.blur.edge_y = BB_EDGE_COLOR;
  assert_idle ("blur", &settings, "");
  settings.blur.grow = true;
  assert_idle ("blur", &settings, "edge-x edge-y edge-color ");
  settings = defaults_of ("lens");
  assert_idle (
      "lens", &settings,
      "rotation center-x center-y radius-x radius-y angle falloff map invert-map distance range ");
  settings.lens.aperture = BB_APERTURE_OCTAGON;
  settings.lens.focus = BB_FOCUS_BAND;
  assert_idle ("lens", &settings, "radius-x map invert-map distance range ");
  settings.lens.focus = BB_FOCUS_MAP;
  assert_idle ("lens", &settings, "center-x center-y radius-x radius-y angle falloff ");
}

/* A parameter that does not apply has no say in the result. */
static void
test_idle_parameters_change_nothing (void)
{
  const BbImage in = new_image (30, 20, 2, BB_U8, true);
  fill_with_noise (in, 1);
  Dice dice = {.seed = 2};
  for (int i = 0; i < 40; i++) {
    const BbEffect *effect = bb_effect_find (i % 2 ? "lens" : "blur");
    BbSettings settings = roll_settings (&dice, effect, ANY_SHAPE);
    if (i % 2)
      settings.lens.focus %= BB_FOCUS_MAP;
    const BbImage expected = applied (effect->name, &settings, in);
    const BbParam *param;
    for (int j = 0; (param = bb_effect_param (effect, j)); j++)
      if (!bb_param_applies (effect, param, &settings))
        bb_param_set (param, &settings, param->maximum, NULL);
    assert_same (applied (effect->name, &settings, in), expected);
  }
}

static void
assert_refused (const char *effect, const void *settings, bool alpha, BbRun run,
                const char *message)
{
  const BbImage image = new_image (4, 4, 2, BB_U8, alpha);
  BbError error;
  run.error = &error;
  g_assert_cmpint (bb_apply (bb_effect_find (effect), settings, &image, &image, &run), ==,
                   BB_ERROR_ARGUMENT);
  g_assert_cmpstr (error.message, ==, message);
}

static void
test_what_cannot_work_is_refused (void)
{
  const BbImage grey = new_image (4, 4, 1, BB_U8, false);
  const BbRun plain = {.threads = 1};
  BbSource source;
  bb_source_from_image (&source, &grey);
  BbLens lens = {.size = 5, .focus = BB_FOCUS_MAP};
  assert_refused ("lens", &lens, true, plain, "focus is map, but the map is missing");
  lens.map = &source;
  lens.grow = true;
  assert_refused ("lens", &lens, true, plain, "grow cannot be used with a map");
  lens.focus = BB_FOCUS_BAND;
  assert_refused ("lens", &lens, true, plain, "radius-y must be from 0.01 to 2, not 0");
  lens.focus = BB_FOCUS_NONE;
  assert_refused ("lens", &lens, false, plain, "grow needs an input with alpha");
  assert_refused ("lens", &lens, true, (BbRun){.mask = &(BbMask){.source = &source}},
                  "grow cannot be used with a mask");
  lens.grow = false;
  assert_refused ("lens", &lens, true, (BbRun){.mask = &(BbMask){.source = &source, .margin = 101}},
                  "the mask's margin must be from 0 to 100, not 101");
  lens.radius_x = NAN;
  assert_refused ("lens", &lens, true, plain, "radius-x must be from 0.01 to 2, not nan");
}

static void
test_scaling (void)
{
  BbSettings settings = defaults_of ("shadow");
  g_assert_cmpint (bb_effect_scale (bb_effect_find ("shadow"), &settings, 0.25), ==, BB_OK);
  g_assert_cmpfloat (settings.shadow.sigma, ==, 2);
  g_assert_cmpint (settings.shadow.offset_x, ==, 3);
  g_assert_cmpfloat (settings.shadow.opacity, ==, 0.6);

  const BbEffect *blur = bb_effect_find ("blur");
  settings.blur = (BbBlur){.size_x = 41, .size_y = 1, .passes = 2};
  g_assert_cmpint (bb_effect_scale (blur, &settings, 0.5), ==, BB_OK);
  g_assert_cmpfloat_with_epsilon (variance_of (settings.blur.size_x), variance_of (41) / 4, 1e-9);
  g_assert_cmpfloat (settings.blur.size_y, ==, 1);
  g_assert_cmpint (bb_effect_scale (blur, &settings, 1000), ==, BB_OK);
  g_assert_cmpfloat (settings.blur.size_x, ==, 5000);
  g_assert_cmpint (bb_effect_scale (blur, &settings, 0), ==, BB_ERROR_ARGUMENT);
  g_assert_cmpint (bb_effect_scale (blur, &settings, NAN), ==, BB_ERROR_ARGUMENT);
}

static void
assert_rect (BbRect rect, int x, int y, int width, int height)
{
  g_assert_cmpmem (&rect, sizeof rect, (&(BbRect){x, y, width, height}), sizeof rect);
}

static void
test_geometry (void)
{
  const BbEffect *blur = bb_effect_find ("blur"), *shadow = bb_effect_find ("shadow");
  BbBlur box = {.size_x = 9, .size_y = 4, .passes = 2, .edge_x = BB_EDGE_WRAP};
  BbRect rect;
  bb_effect_needs (blur, &box, 100, 50, &(BbRect){20, 1, 10, 10}, &rect);
  assert_rect (rect, 12, 0, 26, 15);
  bb_effect_needs (blur, &box, 100, 50, &(BbRect){2, 20, 10, 10}, &rect);
  assert_rect (rect, 0, 16, 100, 18);
  bb_effect_affects (blur, &box, 100, 50, &(BbRect){20, 1, 10, 10}, &rect);
  assert_rect (rect, 12, -3, 26, 18);
  g_assert_cmpint (bb_effect_needs (blur, &box, 100, 50, &(BbRect){0, 0, INT32_MAX, 1}, &rect), ==,
                   BB_ERROR_ARGUMENT);

  /* By the kernel's reach, though a coarse grid takes in more. */
  box = (BbBlur){.size_x = 201, .size_y = 4, .passes = 3, .grow = true};
  bb_effect_bounds (blur, &box, 100, 50, &rect);
  assert_rect (rect, -300, -6, 700, 62);

  BbShadow cast = {.sigma = 1, .offset_x = 20, .offset_y = -1};
  bb_effect_affects (shadow, &cast, 100, 50, &(BbRect){0, 0, 1, 1}, &rect);
  assert_rect (rect, 0, -4, 24, 7);
  cast.alone = true;
  bb_effect_bounds (shadow, &cast, 100, 50, &rect);
  assert_rect (rect, 17, -4, 106, 56);
}

static void
test_amounts (void)
{
  const BbEffect *effect = bb_effect_find ("lens");
  const BbRect column = {5, 0, 1, 10};
  float amounts[10];
  BbLens lens = {
      .size = 9, .focus = BB_FOCUS_BAND, .center_y = 0.05, .radius_y = 0.2, .falloff = 0.4};
  g_assert_cmpint (bb_effect_amounts (effect, &lens, 20, 10, &column, amounts, NULL), ==, BB_OK);
  for (int y = 0; y < 10; y++)
    g_assert_cmpfloat_with_epsilon (amounts[y], CLAMP ((y - 2) / 4.0, 0, 1), 1e-6);

  const BbImage near = new_image (2, 2, 1, BB_U8, false);
  BbSource map;
  bb_source_from_image (&map, &near);
  lens = (BbLens){.size = 9, .focus = BB_FOCUS_MAP, .map = &map, .distance = 0.25};
  g_assert_cmpint (bb_effect_amounts (effect, &lens, 20, 10, &column, amounts, NULL), ==, BB_OK);
  g_assert_cmpfloat_with_epsilon (amounts[3], 1 / 3.0, 1e-6);
  lens.focus = BB_FOCUS_NONE;
  g_assert_cmpint (bb_effect_amounts (effect, &lens, 20, 10, &column, amounts, NULL), ==, BB_OK);
  g_assert_cmpfloat (amounts[3], ==, 1);
  g_assert_cmpint (bb_effect_amounts (effect, &lens, 20, 9, &column, amounts, NULL), ==,
                   BB_ERROR_ARGUMENT);
}

static double
counted_curve (double stored, int channel, void *calls)
{
  (void) channel;
  ++*(int *) calls;
  return stored * fabs (stored);
}

static void
test_a_curve_is_tabulated_once (void)
{
  for (BbSample sample = BB_U8; sample <= BB_F32; sample++) {
    int calls = 0;
    BbCurve *curve = bb_curve_new (counted_curve, &calls);
    BbImage in = new_image (9, 9, 3, sample, false);
    in.curve = curve;
    const BbSettings blur = defaults_of ("blur"), lens = defaults_of ("lens");
    applied ("blur", &blur, in);
    g_assert_cmpint (calls, >, 0);
    calls = 0;
    applied ("blur", &blur, in);
    applied ("lens", &lens, in);
    g_assert_cmpint (calls, ==, 0);
    bb_curve_free (curve);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/table/names-ranges-and-defaults", test_names_ranges_and_defaults);
  g_test_add_func ("/table/choices", test_choices);
  g_test_add_func ("/table/what-applies", test_what_applies);
  g_test_add_func ("/table/idle-parameters-change-nothing", test_idle_parameters_change_nothing);
  g_test_add_func ("/table/what-cannot-work-is-refused", test_what_cannot_work_is_refused);
  g_test_add_func ("/table/scaling", test_scaling);
  g_test_add_func ("/table/geometry", test_geometry);
  g_test_add_func ("/table/amounts", test_amounts);
  g_test_add_func ("/table/a-curve-is-tabulated-once", test_a_curve_is_tabulated_once);
  return g_test_run ();
}
