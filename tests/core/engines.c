/* Which way a call takes. Every way gives a right result, so no other test would notice a call that
 * has fallen off its fast one. */
#include "check.h"
#include "engines/engine.h"
#include "plan/effect.h"

#include <math.h>

typedef struct {
  const char *engine;
  double size;
  int passes;
  BbSample sample;
  bool linear_light, alpha, runs; /* by running sums, not block sums */
} Cell;

static BbJob
job_for (const char *effect, const void *settings, BbImage image, bool masked)
{
  BbJob job = {.region = {0, 0, image.width, image.height}};
  BbSource source, mask = {.channels = 1};
  bb_source_from_image (&source, &image);
  g_assert_cmpint (bb_effect_plan (bb_effect_find (effect), settings, &job.plan, NULL), ==, BB_OK);
  g_assert_true (bb_job_init (&job, &source, masked ? &mask : NULL, 0));
  return job;
}

static BbImage
photograph (BbSample sample, bool alpha)
{
  return (BbImage){
      .width = 6000, .height = 4000, .channels = 3 + alpha, .sample = sample, .alpha = alpha};
}

static BbBlur
blur_of (double size, int passes, bool linear_light)
{
  return (BbBlur){.size_x = size, .size_y = size, .passes = passes, .linear_light = linear_light};
}

static void
test_blurs (void)
{
  static const Cell cells[] = {
      {"copy", 1, 3, BB_U8, .linear_light = true},
      {"short", 3, 1, BB_U8, .runs = true},
      {"short", 1.5, 3, BB_U8, .runs = true},
      {"short", 4.9, 3, BB_U8, .runs = true},
      {"bytes", 5, 3, BB_U8, .runs = true},
      {"bytes", 30, 1, BB_U8, .runs = true},
      {"bytes", 31, 1, BB_U8, .runs = true},
      {"bytes", 31, 3, BB_U8, .runs = true},
      {"one-pass", 31, 1, BB_U16, .runs = true},
      {"one-pass", 31, 1, BB_U8, .linear_light = true, .runs = true},
      {"one-pass", 30.6, 1, BB_U8, .linear_light = true, .alpha = true, .runs = true},
      {"streamed", 30.6, 3, BB_U8, .runs = true},
      {"streamed", 31, 3, BB_U16, .runs = true},
      {"streamed", 31, 3, BB_U8, .linear_light = true, .runs = true},
      {"streamed", 9.9, 3, BB_U8, .linear_light = true, .alpha = true, .runs = true},
      {"streamed", 31, 3, BB_F32, .runs = false},
      {"coarse", 201, 3, BB_U8, .linear_light = true},
      {"coarse", 1001, 3, BB_U8, .linear_light = true, .alpha = true},
      {"buffered", 1001, 3, BB_F32, .runs = false},
  };
  for (const Cell *cell = cells; cell < cells + COUNT (cells); cell++) {
    const BbBlur blur = blur_of (cell->size, cell->passes, cell->linear_light);
    const BbJob job = job_for ("blur", &blur, photograph (cell->sample, cell->alpha), false);
    g_test_message ("size %g, %d passes, sample %d", cell->size, cell->passes, cell->sample);
    g_assert_cmpstr (bb_engine_for (&job)->name, ==, cell->engine);
    g_assert_cmpint (job.sums.slide == job.kernels.running_sums, ==, cell->runs);
  }
}

static const char *
engine_of (const char *effect, const void *settings, bool masked)
{
  const BbJob job = job_for (effect, settings, photograph (BB_U8, true), masked);
  return bb_engine_for (&job)->name;
}

static void
test_effects (void)
{
  BbSettings settings = defaults_of ("motion");
  g_assert_cmpstr (engine_of ("motion", &settings, false), ==, "one-pass");
  g_assert_cmpstr (engine_of ("motion", &settings, true), ==, "streamed");
  settings.motion.angle = 30;
  g_assert_cmpstr (engine_of ("motion", &settings, false), ==, "slanted");
  g_assert_cmpstr (engine_of ("motion", &settings, true), ==, "slanted");
  settings.blur = (BbBlur){.size_x = 120.5, .size_y = 5000, .passes = 3};
  g_assert_cmpstr (engine_of ("blur", &settings, false), ==, "buffered");
  settings = defaults_of ("tilt-shift");
  g_assert_cmpstr (engine_of ("tilt-shift", &settings, false), ==, "variable");
}

static double
curve_of_gamma (double stored, int channel, void *gamma)
{
  (void) channel;
  return to_linear (stored, *(const double *) gamma);
}

/* As an ICC profile's parametric curve has it, in 65536ths. */
static double
rounded_srgb (double stored, int channel, void *user)
{
  (void) channel;
  (void) user;
  const double scale = 62119 / 65536.0, offset = 3417 / 65536.0;
  return stored < 2651 / 65536.0 ? stored * 5072 / 65536
                                 : pow (scale * stored + offset, 157286 / 65536.0);
}

static BbTransfer
transfer_for (BbToLinear to_light, double gamma)
{
  const BbBlur blur = blur_of (9, 1, true);
  BbCurve *curve = bb_curve_new (to_light, &gamma);
  BbImage image = photograph (BB_U8, false);
  image.curve = curve;
  const BbCodec codec = job_for ("blur", &blur, image, false).image.codec;
  bb_curve_free (curve);
  g_assert_cmpint (codec.decoding, ==, codec.encoding);
  return codec.encoding;
}

static void
test_callers_curves (void)
{
  g_assert_cmpint (transfer_for (curve_of_gamma, GAMMA_SRGB), ==, BB_TRANSFER_SRGB_8_BIT);
  g_assert_cmpint (transfer_for (rounded_srgb, 0), ==, BB_TRANSFER_SRGB_8_BIT);
  g_assert_cmpint (transfer_for (curve_of_gamma, 2.2), ==, BB_TRANSFER_TABLE);
}

/* In 16 bits, where the grid's error shows best. */
static void
test_coarse_grid_at_its_worst (void)
{
  static const double sizes[] = {253.7, 400, 700};
  for (int i = 0; i < COUNT (sizes); i++) {
    const BbBlur blur = {.size_x = sizes[i], .size_y = 1, .passes = 3};
    const int rows = 12, width = 3 * (int) sizes[i];
    const BbImage in = new_image (width, rows, 1, BB_U16, false);
    const BbJob job = job_for ("blur", &blur, in, false);
    g_assert_cmpstr (bb_engine_for (&job)->name, ==, "coarse");
    /* Steps a kernel apart have the greatest third derivative, and stripes the most to alias. */
    for (int y = 0; y < rows; y++) {
      const int half_cells = 1 + y / 4;
      const double stripe = y % 2 ? sizes[i] : job.sums.grid_spacing * half_cells / 2.0;
      for (int x = 0; x < width; x++)
        sample_set (&in, x, y, 0, (int) ((x + y) / stripe) % 2 * UINT16_MAX);
    }
    assert_is_blur (applied ("blur", &blur, in), in, &(BbSettings){.blur = blur}, 1);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/engines/blurs", test_blurs);
  add_for_each_isa ("/engines/effects", test_effects);
  add_for_each_isa ("/engines/callers-curves", test_callers_curves);
  add_for_each_isa ("/engines/coarse-grid-at-its-worst", test_coarse_grid_at_its_worst);
  return g_test_run ();
}
