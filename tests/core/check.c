#include "check.h"

#include "instruction-sets.h"
#include "reference.h"

#include <string.h>

typedef struct {
  const char *isa;
  void (*test) (void);
} IsaTest;

static void
run_on_isa (const void *data)
{
  const IsaTest *test = data;
  use_instruction_set (test->isa);
  test->test ();
  g_unsetenv ("BOXBLUR_ISA");
}

void
add_for_each_isa (const char *path, void (*test) (void))
{
  for (const char *const *set = instruction_sets (); *set; set++) {
    g_autofree char *name = g_strconcat (path, "/", *set, NULL);
    IsaTest *data = g_new (IsaTest, 1);
    *data = (IsaTest){*set, test};
    g_test_add_data_func_full (name, data, run_on_isa, g_free);
  }
  g_unsetenv ("BOXBLUR_ISA");
}

BbImage
new_image (int width, int height, int channels, BbSample sample, bool alpha)
{
  BbImage image = {
      .width = width, .height = height, .channels = channels, .sample = sample, .alpha = alpha};
  image.stride = (ptrdiff_t) (width * pixel_bytes_of (&image));
  image.pixels = g_malloc0_n (height, image.stride);
  g_test_queue_free (image.pixels);
  return image;
}

BbImage
new_like (BbImage image)
{
  BbImage like = new_image (image.width, image.height, image.channels, image.sample, image.alpha);
  like.curve = image.curve;
  like.premultiplied = image.premultiplied;
  return like;
}

BbImage
copy_of (BbImage image)
{
  BbImage copy = new_like (image);
  for (int y = 0; y < image.height; y++)
    memcpy (pixel_address (&copy, 0, y), pixel_address (&image, 0, y), copy.stride);
  return copy;
}

void
fill_rect (BbImage image, BbRect rect, const double *pixel)
{
  for (int y = rect.y; y < rect.y + rect.height; y++)
    for (int x = rect.x; x < rect.x + rect.width; x++)
      for (int c = 0; c < image.channels; c++)
        sample_set (&image, x, y, c, pixel[c]);
}

void
fill (BbImage image, const double *pixel)
{
  fill_rect (image, (BbRect){0, 0, image.width, image.height}, pixel);
}

void
fill_with_noise (BbImage image, uint64_t seed)
{
  Dice dice = {.seed = seed};
  for (int y = 0; y < image.height; y++)
    for (int i = 0; i < image.width * image.channels; i++)
      sample_set (&image, i / image.channels, y, i % image.channels,
                  roll_real (&dice, 0, white_of (image.sample)));
}

bool
same_pixel (BbImage a, int a_x, int a_y, BbImage b, int b_x, int b_y)
{
  return memcmp (pixel_address (&a, a_x, a_y), pixel_address (&b, b_x, b_y), pixel_bytes_of (&a)) ==
         0;
}

void
assert_same (BbImage a, BbImage b)
{
  g_assert_cmpint (a.width, ==, b.width);
  g_assert_cmpint (a.height, ==, b.height);
  for (int y = 0; y < a.height; y++) {
    if (memcmp (pixel_address (&a, 0, y), pixel_address (&b, 0, y),
                a.width * pixel_bytes_of (&a)) == 0)
      continue;
    for (int i = 0; i < a.width * a.channels; i++)
      g_assert_cmpfloat (sample_get (&a, i / a.channels, y, i % a.channels), ==,
                         sample_get (&b, i / a.channels, y, i % a.channels));
    g_error ("row %d differs in the sign of a zero", y);
  }
}

void
assert_is_blur (BbImage out, BbImage in, const BbSettings *blur, double gamma)
{
  Reference reference =
      reference_new (bb_effect_find ("blur"), blur, (Input){.image = &in, .gamma = gamma});
  BbError mismatch;
  if (!reference_matches (reference, &out, &mismatch))
    g_error ("size %gx%g: %s", blur->blur.size_x, blur->blur.size_y, mismatch.message);
  reference_free (reference);
}

BbSettings
defaults_of (const char *effect)
{
  BbSettings settings = {{0}};
  bb_effect_defaults (bb_effect_find (effect), &settings);
  return settings;
}

BbImage
applied (const char *effect, const void *settings, BbImage in)
{
  BbRect bounds = {0, 0, in.width, in.height};
  bb_effect_bounds (bb_effect_find (effect), settings, in.width, in.height, &bounds);
  BbImage out = new_image (bounds.width, bounds.height, in.channels, in.sample, in.alpha);
  out.premultiplied = in.premultiplied;
  BbError error;
  if (bb_apply (bb_effect_find (effect), settings, &in, &out, &(BbRun){.error = &error}) != BB_OK)
    g_error ("%s failed: %s", effect, error.message);
  return out;
}
