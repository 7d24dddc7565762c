/* Which engine runs a call, and whether each stays within its error budget. Every engine gives a
 * right result, so no other test would notice a call that has fallen off its fast one. */
#include "check.h"
#include "engines/engine.h"
#include "plan/effect.h"
#include "reference.h"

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

/* A power whose slope at black is limited to 1/32, as some makers of profiles do. */
static double
with_straight_toe (double stored, int channel, void *gamma)
{
  return fmax (curve_of_gamma (stored, channel, gamma), stored / 32);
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
  g_assert_cmpint (transfer_for (curve_of_gamma, 2.2), ==, BB_TRANSFER_POWER);
  g_assert_cmpint (transfer_for (curve_of_gamma, 1.2), ==, BB_TRANSFER_TABLE);
  g_assert_cmpint (transfer_for (with_straight_toe, 2.2), ==, BB_TRANSFER_TABLE);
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
    /* Stripes one kernel wide have the greatest third derivative, and those as wide as a cell or
     * two alias the most. */
    for (int y = 0; y < rows; y++) {
      const int half_cells = 1 + y / 4;
      const double stripe = y % 2 ? sizes[i] : job.sums.grid_spacing * half_cells / 2.0;
      for (int x = 0; x < width; x++)
        sample_set (&in, x, y, 0, (int) ((x + y) / stripe) % 2 * UINT16_MAX);
    }
    assert_is_blur (applied ("blur", &blur, in), in, &(BbSettings){.blur = blur}, 1);
  }
}

/* The rows of nodes go round a ring buffer, from which the edges repeat them. */
static void
test_coarse_grid_over_several_slabs (void)
{
  static const double heights[] = {1, 4.5, 61, 301};
  for (int i = 0; i < COUNT (heights) * (BB_EDGE_COLOR + 1); i++) {
    const BbImage in = new_image (9, 700 + 13 * i, 1, BB_U8, false);
    const BbSettings settings = {.blur = {.size_x = 130.5,
                                          .size_y = heights[i % COUNT (heights)],
                                          .passes = 3,
                                          .edge_y = i / COUNT (heights)}};
    const BbJob job = job_for ("blur", &settings, in, false);
    g_assert_cmpstr (bb_engine_for (&job)->name, ==, "coarse");
    fill_with_noise (in, 1 + i);
    assert_is_blur (applied ("blur", &settings, in), in, &settings, 1);
  }
}

/* Noise on a slope, so that even a wide blur gives results all the way between two levels. */
static void
fill_with_noisy_slope (BbImage image, Dice *dice)
{
  for (int y = 0; y < image.height; y++) {
    for (int i = 0; i < image.width * image.channels; i++) {
      const int x = i / image.channels;
      const double slope = (double) x / image.width + (double) y / image.height;
      sample_set (&image, x, y, i % image.channels,
                  white_of (image.sample) * (0.3 * slope + roll_real (dice, 0, 0.4)));
    }
  }
}

/* Checks each result's bound, and that the picture is no brighter or darker on the whole than the
 * exact one when that is rounded. An exact result halfway between two levels may go either way. */
static void
assert_within_budget (BbImage in, const BbSettings *settings, double gamma)
{
  const BbBlur *blur = &settings->blur;
  const BbImage out = applied ("blur", blur, in);
  const Reference reference =
      reference_new (bb_effect_find ("blur"), settings, (Input){.image = &in, .gamma = gamma});
  double excess = 0;
  for (int y = 0; y < in.height; y++) {
    for (int i = 0; i < in.width * in.channels; i++) {
      const double exact = picture_at (reference.exact, 0, y)[i];
      if (fabs (exact - round (exact)) < 0.5 - 1e-6)
        excess += sample_get (&out, i / in.channels, y, i % in.channels) - round (exact);
    }
  }
  excess /= (double) picture_count (reference.exact);
  BbError mismatch = {"each result is within its bound"};
  if (!reference_matches (reference, &out, &mismatch) ||
      fabs (excess) > (in.sample == BB_U8 ? 0.025 : 0.1))
    g_error ("size %gx%g, %d passes, sample %d, %d channels, gamma %g: mean error %.3f; %s",
             blur->size_x, blur->size_y, blur->passes, in.sample, in.channels,
             blur->linear_light ? gamma : 1, excess, mismatch.message);
  reference_free (reference);
}

/* Where to look for jobs that an engine takes. */
typedef struct {
  const char *engine;
  int trials, most_passes;
  double least_size[2], most_size[2];
} Aim;

/* Small sizes are the likeliest, and as many are whole as not. */
static double
roll_size (Dice *dice, const Aim *aim, int axis)
{
  const double size =
      exp (roll_real (dice, log (aim->least_size[axis]), log (aim->most_size[axis])));
  return one_in (dice, 2) ? round (size) : size;
}

static void
run_aimed_trials (const Aim *aim)
{
  Dice dice = {.seed = 1};
  double power = 2.2;
  BbCurve *power_curve = bb_curve_new (curve_of_gamma, &power);
  for (int trials = 0, attempts = 0; trials < aim->trials; attempts++) {
    g_assert_cmpint (attempts / 1000, <, aim->trials);
    BbImage in = {.width = 96, .height = 48, .channels = roll (&dice, 1, 4)};
    in.sample = one_in (&dice, 4) ? BB_U16 : BB_U8;
    in.alpha = in.channels % 2 == 0 && one_in (&dice, 2);
    in.curve = one_in (&dice, 3) ? power_curve : NULL;
    BbSettings settings = {.blur = {.linear_light = one_in (&dice, 2)}};
    BbBlur *blur = &settings.blur;
    blur->size_x = roll_size (&dice, aim, BB_X);
    blur->size_y = roll_size (&dice, aim, BB_Y);
    blur->passes = roll (&dice, 1, aim->most_passes);
    blur->edge_x = roll (&dice, BB_EDGE_CLAMP, BB_EDGE_SHRINK);
    blur->edge_y = roll (&dice, BB_EDGE_CLAMP, BB_EDGE_SHRINK);
    const BbJob job = job_for ("blur", blur, in, false);
    if (strcmp (bb_engine_for (&job)->name, aim->engine) != 0)
      continue;
    in.stride = (ptrdiff_t) (in.width * pixel_bytes_of (&in));
    in.pixels = new_like (in).pixels;
    fill_with_noisy_slope (in, &dice);
    assert_within_budget (in, &settings, in.curve ? power : GAMMA_SRGB);
    trials++;
  }
  bb_curve_free (power_curve);
}

static void
test_error_budgets (void)
{
  static const Aim aims[] = {
      {"short", 100, 4, {1, 1}, {7, 7}},        {"bytes", 200, 3, {1, 1}, {70, 130}},
      {"one-pass", 100, 1, {1, 1}, {130, 130}}, {"streamed", 100, 4, {1, 1}, {40, 40}},
      {"coarse", 10, 4, {108, 1}, {200, 9}},    {"buffered", 10, 3, {1, 90}, {9, 300}},
  };
  for (int i = 0; i < COUNT (aims); i++)
    run_aimed_trials (&aims[i]);
}

/* One pass over 8-bit levels sums in 16 bits, where each pair of sizes has its own constants. */
static void
test_each_pair_of_small_sizes (void)
{
  const BbImage in = new_image (96, 48, 1, BB_U8, false);
  fill_with_noisy_slope (in, &(Dice){.seed = 1});
  for (int x = 1; x <= 33; x += x < 8 ? 1 : 5)
    for (int y = 1; y <= 33; y++)
      assert_within_budget (in, &(BbSettings){.blur = {.size_x = x, .size_y = y, .passes = 1}}, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/engines/blurs", test_blurs);
  add_for_each_isa ("/engines/effects", test_effects);
  add_for_each_isa ("/engines/callers-curves", test_callers_curves);
  add_for_each_isa ("/engines/coarse-grid-at-its-worst", test_coarse_grid_at_its_worst);
  add_for_each_isa ("/engines/coarse-grid-over-several-slabs", test_coarse_grid_over_several_slabs);
  add_for_each_isa ("/engines/error-budgets", test_error_budgets);
  add_for_each_isa ("/engines/each-pair-of-small-sizes", test_each_pair_of_small_sizes);
  return g_test_run ();
}
