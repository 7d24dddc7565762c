/* Bad arguments get an error that names the cause, and nothing is written. */
#include "check.h"

#include <math.h>
#include <string.h>

static const BbBlur plain = {.size_x = 3, .size_y = 3, .passes = 1};

static BbImage
noise (void)
{
  BbImage image = new_image (9, 7, 4, BB_U8, true);
  fill_with_noise (image, 1);
  return image;
}

static void
assert_mentions (const BbError *error, const char *words)
{
  if (!strstr (error->message, words))
    g_error ("\"%s\" does not mention \"%s\"", error->message, words);
}

static void
assert_refused (const char *effect, const void *settings, BbImage in, const char *words)
{
  BbImage out = new_image (9, 7, 4, BB_U8, in.alpha);
  BbError error = {""};
  g_assert_cmpint (
      bb_apply (bb_effect_find (effect), settings, &in, &out, &(BbRun){.error = &error}), ==,
      BB_ERROR_ARGUMENT);
  assert_mentions (&error, words);
  assert_same (out, new_like (out));
  g_assert_cmpint (bb_apply (bb_effect_find (effect), settings, &in, &out, NULL), ==,
                   BB_ERROR_ARGUMENT);
}

static void
test_sizes (void)
{
  static const double sizes[] = {NAN, INFINITY, -INFINITY, -3, 0, 0.999, 5000.001};
  for (int i = 0; i < COUNT (sizes); i++) {
    assert_refused ("blur", &(BbBlur){.size_x = sizes[i], .size_y = 3, .passes = 1}, noise (),
                    "size-x must be from 1 to 5000");
    assert_refused ("blur", &(BbBlur){.size_x = 3, .size_y = sizes[i], .passes = 1}, noise (),
                    "size-y must be from 1 to 5000");
    g_assert_cmpint (bb_kernel_reach (sizes[i], 1), ==, -1);
    g_assert_cmpint (bb_kernel_weights (sizes[i], 1, (double[1]){0}), ==, BB_ERROR_ARGUMENT);
  }
}

static void
assert_keeps_its_range (const BbEffect *effect, const BbParam *param)
{
  const double bad[] = {param->minimum - 1, param->maximum + 1, NAN,
                        param->type == BB_PARAM_REAL ? INFINITY : param->minimum + 0.5};
  for (int i = 0; i < COUNT (bad); i++) {
    BbSettings settings = defaults_of (effect->name);
    BbError error;
    g_assert_cmpint (bb_param_set (param, &settings, bad[i], &error), ==, BB_ERROR_ARGUMENT);
    assert_mentions (&error, param->name);
    g_assert_cmpfloat (bb_param_get (param, &settings), ==, param->initial);

    char *field = (char *) &settings + param->offset;
    if (param->type == BB_PARAM_REAL)
      memcpy (field, &bad[i], sizeof (double));
    else if (param->type != BB_PARAM_SWITCH && i < 2)
      memcpy (field, &(int){(int) bad[i]}, sizeof (int));
    else
      continue;
    assert_refused (effect->name, &settings, noise (), param->name);
  }
}

static void
test_every_parameter (void)
{
  const BbEffect *effect;
  const BbParam *param;
  for (int e = 0; (effect = bb_effect_at (e)); e++) {
    for (int i = 0; (param = bb_effect_param (effect, i)); i++) {
      BbSettings settings = defaults_of (effect->name);
      if (param->type == BB_PARAM_MAP) {
        bb_param_set (bb_effect_find_param (effect, param->depends_on), &settings, BB_FOCUS_MAP,
                      NULL);
        assert_refused (effect->name, &settings, noise (), "the map is missing");
      } else if (param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR) {
        bb_param_set_color (param, &settings, &(BbColor){true, {0, NAN}, 1});
        assert_refused (effect->name, &settings, noise (), param->name);
        bb_param_set_color (param, &settings, &(BbColor){true, {0}, 1.5});
        assert_refused (effect->name, &settings, noise (), "alpha from 0 to 1");
        g_assert_cmpint (bb_param_set (param, &settings, 0, NULL), ==, BB_ERROR_ARGUMENT);
      } else {
        assert_keeps_its_range (effect, param);
      }
    }
  }
}

static void
test_images (void)
{
  BbImage bad[9];
  for (int i = 0; i < COUNT (bad); i++)
    bad[i] = noise ();
  bad[0].pixels = NULL;
  bad[1].width = 0;
  bad[2].height = BB_MAX_DIMENSION + 1;
  bad[3].channels = 5;
  bad[4].sample = 3;
  bad[5].stride--;
  bad[6].stride = PTRDIFF_MIN;
  bad[7].width--;
  bad[8].channels--;
  static const char *const causes[] = {
      "no pixels", "width and height", "width and height", "from 1 to 4",         "BB_U8",
      "stride",    "address space",    "must be 8x7",      "the input's channels"};
  for (int i = 0; i < COUNT (bad); i++)
    assert_refused ("blur", &plain, bad[i], causes[i]);

  BbImage opaque = noise ();
  BbSettings shadow = defaults_of ("shadow");
  opaque.alpha = false;
  assert_refused ("shadow", &shadow, opaque, "alpha");
}

static bool
never_written (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  g_error ("the sink %p got %p, %p, %td", user, (const void *) rect, pixels, stride);
  return false;
}

static void
test_missing_things_and_regions (void)
{
  const BbEffect *blur = bb_effect_find ("blur");
  const BbSink sink = {.write = never_written};
  BbImage image = noise ();
  BbSource source, unreadable;
  bb_source_from_image (&source, &image);
  unreadable = source;
  unreadable.read = NULL;
  const BbStatus results[] = {
      bb_blur (NULL, &image, &plain, NULL),
      bb_blur (&image, NULL, &plain, NULL),
      bb_blur (&image, &image, NULL, NULL),
      bb_blur (&image, &image, &plain, &(BbRun){.threads = -1}),
      bb_apply (bb_effect_find ("none"), &plain, &image, &image, NULL),
      bb_render (blur, &plain, NULL, NULL, &sink, NULL),
      bb_render (blur, &plain, &unreadable, NULL, &sink, NULL),
      bb_render (blur, &plain, &source, NULL, NULL, NULL),
      bb_render (blur, &plain, &source, &(BbRect){0, 0, 0, 1}, &sink, NULL),
      bb_render (blur, &plain, &source, &(BbRect){-1, 0, 2, 2}, &sink, NULL),
      bb_render (blur, &plain, &source, &(BbRect){0, 6, 2, 2}, &sink, NULL),
      bb_render (blur, &plain, &source, &(BbRect){G_MAXINT, 0, G_MAXINT, 2}, &sink, NULL),
      bb_effect_bounds (blur, &plain, 0, 1, &(BbRect){0}),
      bb_effect_reach (blur, &plain, NULL),
  };
  for (int i = 0; i < COUNT (results); i++)
    g_assert_cmpint (results[i], ==, BB_ERROR_ARGUMENT);
  assert_same (image, noise ());
}

static void
test_images_that_overlap (void)
{
  for (int shift = -2; shift <= 2; shift++) {
    BbImage memory = new_image (40, 300, 3, BB_U8, false), in = memory;
    fill_with_noise (memory, 2);
    in.width -= 4;
    in.height -= 4;
    BbImage out = in;
    in.pixels = pixel_address (&memory, 2, 2);
    out.pixels = pixel_address (&memory, 2 - shift, 2 + shift);
    BbImage expected = applied ("blur", &plain, copy_of (in));
    g_assert_cmpint (bb_blur (&in, &out, &plain, NULL), ==, BB_OK);
    assert_same (out, expected);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/arguments/sizes", test_sizes);
  g_test_add_func ("/arguments/every-parameter", test_every_parameter);
  g_test_add_func ("/arguments/images", test_images);
  g_test_add_func ("/arguments/missing-things-and-regions", test_missing_things_and_regions);
  g_test_add_func ("/arguments/images-that-overlap", test_images_that_overlap);
  return g_test_run ();
}
