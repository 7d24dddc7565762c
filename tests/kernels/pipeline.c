/* The kernels under the blocks of planes/, and the formulas of smooth and lens. */
#include "case.h"
#include "job/sums.h"

#define TOLERANCE 2e-5

enum { ROOM = 4 * BB_MOST_LANES };

void
check_transpose_rows (Case *test)
{
  const int count = choose (test, "count", 1, 5, 8), planes = choose (test, "planes", 1, 12, 5);
  const int lanes = test->lanes, width = count * lanes;
  const float *rows = new_floats (test, (size_t) lanes * width * planes, 0, 1);
  float *columns = new_floats (test, (size_t) lanes * width * planes, 0, 1);
  RUN (test, lanes * width, test->kernels.pipeline.transpose_rows (rows, count, planes, columns));
  for (int at = 0; at < lanes * width; at++)
    for (int c = 0; c < planes; c++)
      expect (test, columns[value_at (test, planes, at % width * lanes + at / width, c)],
              rows[value_at (test, planes, at, c)], 0);
}

void
check_spread_plane (Case *test)
{
  const int count = choose (test, "count", 1, 9, 32), planes = choose (test, "planes", 1, 10, 4);
  const int pixels = count * test->lanes;
  const float *from = new_floats (test, pixels + 7, 0, 1) + choose (test, "offset", 0, 7, 1);
  float *to = new_block (test, (size_t) pixels * planes, sizeof *to);
  RUN (test, pixels, test->kernels.pipeline.spread_plane (from, planes, count, to));
  for (int i = 0; i < pixels; i++)
    for (int c = 0; c < planes; c++)
      expect (test, to[value_at (test, planes, i, c)], c == 0 ? from[i] : 0, 0);
}

void
check_mix (Case *test)
{
  const int count = choose (test, "count", 1, 70, 1024);
  const float *a = new_floats (test, count + ROOM, 0, 1) + 1;
  const float *b = choose (test, "has b", 0, 1, 1) ? new_floats (test, count + ROOM, 0, 1) : NULL;
  float *out = new_floats (test, count + ROOM, 0, 1);
  RUN (test, count, test->kernels.pipeline.mix (a, 0.3F, b, 2, count, out));
  for (int i = 0; i < count; i++)
    expect (test, out[i], 0.3 * a[i] + (b ? 2 * b[i] : 0), 1e-6);
}

void
check_halve (Case *test)
{
  const int count = choose (test, "count", 1, 70, 512);
  const float *in = new_floats (test, 2 * count + ROOM, 0, 1);
  float *out = new_floats (test, count + ROOM, 0, 1);
  RUN (test, 2 * count, test->kernels.pipeline.halve (in, count, out));
  for (ptrdiff_t i = 0; i < count; i++)
    expect (test, out[i], (in[2 * i] + 2.0 * in[2 * i + 1] + in[2 * i + 2]) / 4, 1e-6);
}

void
check_double_up (Case *test)
{
  const int count = choose (test, "count", 1, 70, 512);
  const float *in = new_floats (test, count + ROOM, 0, 1);
  float *out = new_floats (test, 2 * count + ROOM, 0, 1);
  RUN (test, 2 * count, test->kernels.pipeline.double_up (in, count, out));
  for (int i = 0; i < 2 * count; i++)
    expect (test, out[i], (in[i / 2] + (double) in[(i + 1) / 2]) / 2, 1e-6);
}

void
check_sum_taps (Case *test)
{
  enum { INPUTS = 20, MOST_SUMS = 16, MOST_TAPS = 9, MOST_X = 20 };
  const int count = choose (test, "count", 1, 300, 256), room = bb_round_up (count, test->lanes);
  const int sum_count = choose (test, "sums", 1, MOST_SUMS, MOST_SUMS);
  float *rows[INPUTS + MOST_SUMS];
  for (int i = 0; i < INPUTS + sum_count; i++)
    rows[i] = new_floats (test, room + (i < INPUTS ? MOST_X : 0), 0, 1);
  BbTap taps[MOST_SUMS * MOST_TAPS], *tap = taps;
  int tap_counts[MOST_SUMS];
  for (int i = 0; i < sum_count; i++) {
    tap_counts[i] = roll (&test->dice, 1, MOST_TAPS);
    for (int j = 0; j < tap_counts[i]; j++, tap++) {
      tap->row = (int16_t) roll (&test->dice, 0, INPUTS + i - 1);
      tap->x = (int16_t) (tap->row < INPUTS ? roll (&test->dice, 0, MOST_X) : 0);
      tap->weight = (float) roll_real (&test->dice, 0, 1) / (float) tap_counts[i];
    }
  }
  const BbTapSums sums = {taps, tap_counts, sum_count, INPUTS};
  RUN (test, count * (int) (tap - taps), test->kernels.pipeline.sum_taps (&sums, rows, count));
  for (int x = 0; x < count; x++) {
    tap = taps;
    for (int i = 0; i < sum_count; i++) {
      double exact = 0;
      for (int j = 0; j < tap_counts[i]; j++, tap++)
        exact += (double) tap->weight * rows[tap->row][x + tap->x];
      expect (test, rows[INPUTS + i][x], exact, TOLERANCE);
    }
  }
}

void
check_least_above (Case *test)
{
  const int stride = choose (test, "stride", BB_SQUARE_SIDE, 40, 32);
  const float *square = new_floats (test, (size_t) stride * BB_SQUARE_SIDE, -1, 1);
  const float bound = choose (test, "above a value", 0, 1, 0) ? square[3] : -2;
  float least = 0, exact = INFINITY;
  RUN (test, BB_SQUARE_SIDE * BB_SQUARE_SIDE,
       least = test->kernels.pipeline.least_above (square, stride, bound));
  for (int i = 0; i < stride * BB_SQUARE_SIDE; i++)
    if (i % stride < BB_SQUARE_SIDE && square[i] > bound)
      exact = fminf (exact, square[i]);
  expect (test, least, exact, 0);
}

/* A plane of a pixel, which takes two if they are precise. */
static double
plane_at (const Case *test, const float *elements, int planes, bool precise, int pixel, int plane)
{
  const float *value = elements + value_at (test, planes << precise, pixel, plane << precise);
  return precise ? (double) value[0] + value[test->lanes] : value[0];
}

void
check_precise_sums (Case *test)
{
  const double size = choose (test, "size in quarters", 5, 90, 84) / 4.0;
  const BbBox box = bb_box (size, choose (test, "passes", 1, 3, 1));
  const BbSummation summation = bb_summation_for (&box);
  const int planes = choose (test, "planes", 1, 3, 3), steps = 2 * box.reach + 40;
  const int position = choose (test, "position", -50, 50, 0),
            cut = choose (test, "cut", 1, steps - 1, 16);
  const size_t element = (size_t) 2 * planes * test->lanes;
  const float *in = new_floats (test, steps * element, 0, 1);
  float *out = new_floats (test, steps * element, 0, 1);
  float *state = new_floats (test, bb_summation_state (&summation) * element, 0, 1);
  RUN (test, cut * test->lanes,
       test->kernels.precise_sums (&summation, state, position, 0, in, out, cut, 2 * planes));
  test->kernels.precise_sums (&summation, state, position + cut, cut, in + cut * element,
                              out + cut * element, steps - cut, 2 * planes);

  /* With the very weights that the kernel is given. */
  double *line = new_block (test, steps, sizeof *line);
  for (int i = 0; i < planes * test->lanes; i++) {
    for (int step = 0; step < steps; step++)
      line[step] = plane_at (test, in, planes, true, step * test->lanes + i / planes, i % planes);
    for (int pass = 0; pass < box.passes; pass++) {
      for (int step = steps - 1; step >= 2 * box.half; step--) {
        line[step] = (line[step] + line[step - 2 * box.half]) * summation.end_weight;
        for (int tap = 1; tap < 2 * box.half; tap++)
          line[step] += line[step - tap] * summation.inner_weight;
      }
    }
    for (int step = 2 * box.reach; step < steps; step++)
      expect (test, plane_at (test, out, planes, true, step * test->lanes + i / planes, i % planes),
              line[step], 1e-13);
  }
}

/* ---- Formulas ---- */

typedef struct {
  BbOperands operands;
  int count, pixels, colors;
  float *out;
} Run;

static Run
choose_run (Case *test)
{
  Run run = {.count = choose (test, "count", 1, 5, 32),
             .colors = choose (test, "colours", 1, 3, 3)};
  run.pixels = run.count * test->lanes;
  run.operands.alpha = choose (test, "alpha", 0, 1, 0);
  run.operands.channels = run.colors + run.operands.alpha;
  run.operands.pixels = new_floats (test, (size_t) run.pixels * run.operands.channels, 0.25, 1);
  run.operands.weights = new_floats (test, run.pixels, 0, 1);
  run.operands.input = new_floats (test, (size_t) run.pixels * 10, 0.25, 1);
  run.out = new_floats (test, (size_t) run.pixels * 10, 0, 1);
  return run;
}

static double
channel_of (const Case *test, const Run *run, int pixel, int channel)
{
  const int channels = run->operands.channels;
  return channel < channels ? run->operands.pixels[value_at (test, channels, pixel, channel)] : 1;
}

void
check_smooth_moments (Case *test)
{
  const Run run = choose_run (test);
  const BbGuidedFilter filter = {.precise = choose (test, "precise", 0, 1, 0)};
  RUN (test, run.pixels,
       test->kernels.pipeline.smooth_moments (&filter, &run.operands, run.count, run.out));
  for (int i = 0; i < run.pixels; i++) {
    const double alpha = channel_of (test, &run, i, run.colors),
                 weight = alpha * run.operands.weights[i];
    double exact[5] = {0};
    for (int c = 0; c < run.colors; c++) {
      exact[c] = weight * channel_of (test, &run, i, c) / alpha;
      exact[run.colors] += exact[c] * channel_of (test, &run, i, c) / alpha / run.colors;
    }
    exact[run.colors + 1] = weight;
    for (int c = 0; c < run.colors + 2; c++)
      expect (test, plane_at (test, run.out, run.colors + 2, filter.precise, i, c), exact[c],
              TOLERANCE);
  }
}

void
check_smooth_blend (Case *test)
{
  const Run run = choose_run (test);
  const BbGuidedFilter filter = {.threshold_squared = 0.5F,
                                 .precise = choose (test, "precise", 0, 1, 0)};
  const int planes = run.colors + 2;
  RUN (test, run.pixels,
       test->kernels.pipeline.smooth_blend (&filter, &run.operands, run.count, run.out));
  for (int i = 0; i < run.pixels; i++) {
    const double weight = channel_of (test, &run, i, run.colors) * run.operands.weights[i];
    double means[5] = {0}, variance = 0;
    for (int c = 0; c <= run.colors; c++) {
      means[c] = plane_at (test, run.operands.input, planes, filter.precise, i, c) /
                 plane_at (test, run.operands.input, planes, filter.precise, i, planes - 1);
      variance += c < run.colors ? -means[c] * means[c] / run.colors : means[c];
    }
    const double share = 0.5 / (fmax (variance, 0) + 0.5);
    for (int c = 0; c < planes; c++)
      expect (test, plane_at (test, run.out, planes, false, i, c),
              weight * (c < run.colors    ? share * means[c]
                        : c == run.colors ? share
                                          : 1),
              TOLERANCE);
  }
}

void
check_smooth_result (Case *test)
{
  const Run run = choose_run (test);
  const BbGuidedFilter filter = {.detail = (float) choose (test, "detail", 0, 4, 0)};
  const int planes = run.colors + 2, channels = run.operands.channels;
  RUN (test, run.pixels,
       test->kernels.pipeline.smooth_result (&filter, &run.operands, run.count, run.out));
  for (int i = 0; i < run.pixels; i++) {
    const double alpha = channel_of (test, &run, i, run.colors);
    const double weight = plane_at (test, run.operands.input, planes, false, i, planes - 1);
    const double keep =
        fmax (1 - plane_at (test, run.operands.input, planes, false, i, run.colors) / weight, 0);
    expect (test, plane_at (test, run.out, channels + 1, false, i, channels),
            run.operands.weights[i] != 0, 0);
    for (int c = 0; c < channels && run.operands.weights[i] != 0; c++) {
      const double own = channel_of (test, &run, i, c) / alpha;
      const double base =
          c == run.colors
              ? own
              : keep * own + plane_at (test, run.operands.input, planes, false, i, c) / weight;
      expect (test, plane_at (test, run.out, channels + 1, false, i, c),
              alpha * (base + filter.detail * (own - base)), TOLERANCE);
    }
  }
}

static double
unit (double value)
{
  return fmax (0, fmin (value, 1));
}

void
check_weigh_layer (Case *test)
{
  Run run = choose_run (test);
  const BbLayer layer = {
      {(float) choose (test, "gain", 0, 3, 0), 0.5F, 2},
      -0.25F,
      0.25F,
      0.5F,
      choose (test, "planes", BB_LAYER_OWN, BB_LAYER_FARTHER_COLOR, BB_LAYER_OWN)};
  const int channels = run.operands.channels, planes = bb_layer_planes (layer.planes, channels);
  if (choose (test, "amounts", 0, 3, 1))
    run.operands.amounts = new_floats (test, run.pixels, -0.5, 0.75);
  RUN (test, run.pixels,
       test->kernels.pipeline.weigh_layer (&layer, &run.operands, run.count, run.out));
  for (int i = 0; i < run.pixels; i++) {
    double brightest = 0, mean = 0;
    for (int c = 0; c < run.colors; c++) {
      brightest = fmax (brightest, channel_of (test, &run, i, c));
      mean += channel_of (test, &run, i, c) / run.colors;
    }
    const double weight =
        run.operands.weights[i] *
        (1 + layer.highlights.gain * pow (unit (2 * (0.75 * brightest + 0.25 * mean - 0.5)), 2));
    const double behind = run.operands.amounts ? run.operands.amounts[i] - 0.25 : 0;
    const double own = unit (behind < 0 ? 1 + 2 * behind : 1 - 4 * behind),
                 farther = unit (4 * behind);
    for (int c = 0; c < planes; c++) {
      const double exact =
          c <= channels ? own * channel_of (test, &run, i, c)
                        : farther * channel_of (test, &run, i,
                                                c == channels + 1 ? channels : c - channels - 2);
      expect (test, plane_at (test, run.out, planes, false, i, c), weight * exact, TOLERANCE);
    }
  }
}

void
check_add_layer (Case *test)
{
  const Run run = choose_run (test);
  const BbLayer layer = {
      .amount = 0.5F,
      .planes = choose (test, "planes", BB_LAYER_OWN, BB_LAYER_FARTHER_COLOR, BB_LAYER_OWN)};
  const int channels = run.operands.channels, planes = bb_layer_planes (layer.planes, channels);
  const size_t floats = (size_t) run.pixels * (channels + 1);
  const float *settled = new_floats (test, floats, 0, 1), *left = run.operands.weights,
              *sums = run.operands.input;
  const BbComposite after = {
      memcpy (run.out, settled, floats * sizeof *settled),
      memcpy (new_floats (test, run.pixels, 0, 1), left, run.pixels * sizeof *left),
      new_block (test, floats, sizeof (float))};
  RUN (test, run.pixels,
       test->kernels.pipeline.add_layer (&layer, sums, channels, run.count, &after));
  for (int i = 0; i < run.pixels; i++) {
    const double farther =
        layer.planes == BB_LAYER_OWN ? 0 : sums[value_at (test, planes, i, channels + 1)];
    const double gain = left[i] / (sums[value_at (test, planes, i, channels)] + farther);
    expect (test, after.left[i], gain * farther, TOLERANCE);
    for (int c = 0; c <= channels; c++) {
      const size_t at = value_at (test, channels + 1, i, c);
      double guess = 0;
      if (layer.planes == BB_LAYER_FARTHER_COLOR)
        guess = c < channels ? sums[value_at (test, planes, i, channels + 2 + c)] : farther;
      expect (test, after.settled[at], settled[at] + gain * sums[value_at (test, planes, i, c)],
              TOLERANCE);
      expect (test, after.hidden[at], gain * guess, TOLERANCE);
    }
  }
}
