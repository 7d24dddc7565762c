/* Steps on each pixel: weights, and what effects do before and after their blur. */
#include "case.h"

#define TOLERANCE 2e-5

typedef struct {
  int count, pixels, channels;
} Row;

static Row
choose_row (Case *test, int fewest_channels)
{
  Row row = {.count = choose (test, "count", 1, 9, 64)};
  row.pixels = row.count * test->lanes;
  row.channels = choose (test, "channels", fewest_channels, 4, 4);
  return row;
}

static float *
new_planes (Case *test, Row row, int planes, double low, double high)
{
  return new_floats (test, (size_t) row.pixels * planes, low, high);
}

static float *
copy_of_planes (Case *test, Row row, const float *values)
{
  return memcpy (new_planes (test, row, row.channels, 0, 0), values,
                 sizeof *values * row.pixels * row.channels);
}

static bool
is_kept (const Case *test, const uint16_t *kept, int pixel)
{
  return kept[pixel / test->lanes] >> pixel % test->lanes & 1;
}

void
check_scale_row (Case *test)
{
  const Row row = choose_row (test, 1);
  const float bias = BB_BIAS * (float) choose (test, "fixed", 0, 1, 0);
  const float *before = new_planes (test, row, row.channels, bias, bias + 1e6);
  const float *gains =
      new_planes (test, row, 1, test->is_timed ? 0.5 : 1, test->is_timed ? 0.5 : 2);
  float *after = copy_of_planes (test, row, before);
  RUN (test, row.pixels, test->kernels.scale_row (after, row.count, row.channels, bias, 2, gains));
  for (int i = 0; i < row.pixels; i++) {
    for (int c = 0; c < row.channels; c++) {
      const size_t at = value_at (test, row.channels, i, c);
      expect (test, after[at], bias + (before[at] - bias) * 2.0 * gains[i], 1);
    }
  }
}

typedef struct {
  BbMasking masking;
  float *levels; /* NULL for a full mask */
} Mask;

static Mask
choose_mask (Case *test, Row row)
{
  Mask mask = {.masking = {.white = 255, .inverted = choose (test, "inverted", 0, 1, 0)}};
  mask.masking.blends = choose (test, "blends", 0, 1, 1);
  if (choose (test, "has levels", 0, 3, 1))
    mask.levels = new_planes (test, row, 1, -20, 275);
  return mask;
}

static double
weight_of (Mask mask, int pixel)
{
  if (!mask.levels)
    return 1;
  const double weight = fmax (0, fmin (mask.levels[pixel] / 255.0, 1));
  return mask.masking.inverted ? 1 - weight : weight;
}

void
check_mask_weights (Case *test)
{
  const Row row = choose_row (test, 1);
  Mask mask = choose_mask (test, row);
  if (choose (test, "has margin", 0, 1, 0))
    mask = (Mask){{.white = 1, .has_margin = true}, new_planes (test, row, 1, -1, 1)};
  float *weights = new_planes (test, row, 1, 0, 1);
  RUN (test, row.pixels,
       test->kernels.mask_weights (&mask.masking, mask.levels, row.count, weights));
  for (int i = 0; i < row.pixels; i++) {
    double exact = weight_of (mask, i);
    if (mask.masking.has_margin)
      exact = ((mask.levels[i] > 0) + fabsf (mask.levels[i]) / 65536.0) / (1 + 1 / 65536.0);
    expect (test, weights[i], exact, 1e-6 * exact);
  }
}

void
check_weigh (Case *test)
{
  const Row row = choose_row (test, 1);
  const Mask mask = choose_mask (test, row);
  float *pixels = new_planes (test, row, row.channels, 0, 1);
  float *weighed = new_planes (test, row, row.channels + 1, 0, 1);
  make_wild (test, pixels, (size_t) row.pixels * row.channels);
  RUN (test, row.pixels,
       test->kernels.weigh (&mask.masking, pixels, mask.levels, row.channels, row.count, weighed));
  for (int i = 0; i < row.pixels; i++) {
    for (int c = 0; c <= row.channels; c++) {
      double exact = weight_of (mask, i);
      if (exact > 0 && c < row.channels)
        exact *= pixels[value_at (test, row.channels, i, c)];
      expect (test, weighed[value_at (test, row.channels + 1, i, c)], exact,
              TOLERANCE * fabs (exact));
    }
  }
}

void
check_unweigh (Case *test)
{
  const Row row = choose_row (test, 1);
  const Mask mask = choose_mask (test, row);
  const int planes = row.channels + 1;
  const float *blurred = new_planes (test, row, planes, 0, 1);
  const float *source =
      mask.masking.blends && mask.levels ? new_planes (test, row, row.channels, 0, 1) : NULL;
  float *result = new_planes (test, row, row.channels, 0, 1);
  uint16_t *kept = new_block (test, row.count, sizeof *kept);
  RUN (test, row.pixels,
       test->kernels.unweigh (&mask.masking, blurred, source, mask.levels, row.channels, row.count,
                              result, kept));
  for (int i = 0; i < row.pixels; i++) {
    const double weights = blurred[value_at (test, planes, i, row.channels)];
    const bool keeps = weight_of (mask, i) == 0 || weights == 0;
    expect (test, is_kept (test, kept, i), keeps, 0);
    for (int c = 0; !keeps && c < row.channels; c++) {
      const size_t at = value_at (test, row.channels, i, c);
      const double mean = blurred[value_at (test, planes, i, c)] / weights;
      const double exact = source ? source[at] + weight_of (mask, i) * (mean - source[at]) : mean;
      expect (test, result[at], exact, TOLERANCE * (1 + mean));
    }
  }
}

static BbCombineArgs
choose_step (Case *test, Row row, bool needs_alpha)
{
  BbCombineArgs step = {.alpha = choose (test, "alpha", needs_alpha, row.channels > 1, 1),
                        .steepness = 3,
                        .color = {0.1F, 0.2F, 0.3F, 0.4F}};
  step.colors = row.channels - step.alpha;
  step.amount = (float) choose (test, "amount in tenths", 0, 30, 10) / 10;
  step.threshold = (float) choose (test, "threshold in tenths", 0, 9, 1) / 10;
  return step;
}

static void
read_pixel (const Case *test, const float *elements, int planes, int index, double *pixel)
{
  for (int c = 0; c < planes; c++)
    pixel[c] = elements[value_at (test, planes, index, c)];
}

static double
brightest (const BbCombineArgs *step, const double *pixel)
{
  double most = 0;
  for (int c = 0; c < step->colors; c++)
    most = fmax (most, pixel[c]);
  return most;
}

void
check_highlights (Case *test)
{
  const Row row = choose_row (test, 1);
  const BbCombineArgs step = choose_step (test, row, false);
  const float *before = new_planes (test, row, row.channels, 0, 1);
  float *after = copy_of_planes (test, row, before);
  RUN (test, row.pixels, test->kernels.prepare[BB_PREPARE_HIGHLIGHTS](&step, after, row.count));
  for (int i = 0; i < row.pixels; i++) {
    double pixel[BB_MAX_CHANNELS] = {0};
    read_pixel (test, before, row.channels, i, pixel);
    const double alpha = step.alpha && pixel[step.colors] != 0 ? pixel[step.colors] : 1;
    const double ramp =
        fmax (0, fmin ((brightest (&step, pixel) / alpha - step.threshold) * step.steepness, 1));
    for (int c = 0; c < row.channels; c++)
      expect (test, after[value_at (test, row.channels, i, c)],
              pixel[c] * (c < step.colors ? step.amount * ramp * ramp * (3 - 2 * ramp) : 1),
              TOLERANCE);
  }
}

typedef double Combine (const BbCombineArgs *step, const double *blurred, const double *source,
                        int c);

static double
detail (const BbCombineArgs *step, const double *blurred, const double *source, int c)
{
  const double alpha = step->alpha ? source[step->colors] : 1;
  if (c == step->colors || alpha == 0)
    return source[c];
  const double difference =
      source[c] - blurred[c] * (step->alpha ? alpha / blurred[step->colors] : 1);
  const double excess = fmax (fabs (difference) - step->threshold * alpha, 0);
  return fmax (0, source[c] + step->amount * copysign (excess, difference));
}

static double
glow (const BbCombineArgs *step, const double *blurred, const double *source, int c)
{
  if (c < step->colors)
    return source[c] + blurred[c];
  return source[c] + (1 - source[c]) * fmin (brightest (step, blurred), 1);
}

static double
beneath (const BbCombineArgs *step, const double *blurred, const double *source, int c)
{
  return source[c] + *blurred * step->amount * (1 - source[step->colors]) * step->color[c];
}

static void
check_combine (Case *test, BbCombine how, Combine *plain)
{
  const bool is_shadow = how == BB_COMBINE_BENEATH;
  const Row row = choose_row (test, 1 + is_shadow);
  const BbCombineArgs step = choose_step (test, row, is_shadow);
  const int planes = is_shadow ? 1 : row.channels;
  const float *blurred = new_planes (test, row, planes, 0.1, 1.2);
  const float *source = new_planes (test, row, row.channels, 0, 1);
  float *result = new_planes (test, row, row.channels, 0, 1);
  uint16_t *kept = new_block (test, row.count, sizeof *kept);
  RUN (test, row.pixels,
       test->kernels.combine[how](&step, blurred, source, row.count, result, kept));
  for (int i = 0; i < row.pixels; i++) {
    double blurred_pixel[BB_MAX_CHANNELS] = {0}, source_pixel[BB_MAX_CHANNELS] = {0};
    read_pixel (test, blurred, planes, i, blurred_pixel);
    read_pixel (test, source, row.channels, i, source_pixel);
    bool is_same = true;
    for (int c = 0; c < row.channels; c++) {
      const float actual = result[value_at (test, row.channels, i, c)];
      expect (test, actual, plain (&step, blurred_pixel, source_pixel, c), TOLERANCE);
      is_same &= actual == source_pixel[c];
    }
    expect (test, is_kept (test, kept, i), is_same, 0);
  }
}

void
check_detail (Case *test)
{
  check_combine (test, BB_COMBINE_DETAIL, detail);
}

void
check_glow (Case *test)
{
  check_combine (test, BB_COMBINE_GLOW, glow);
}

void
check_beneath (Case *test)
{
  check_combine (test, BB_COMBINE_BENEATH, beneath);
}
