/* 8-bit levels as stored, in 16-bit lanes. */
#include "case.h"

#include <stdlib.h>

static BbTaps
choose_taps (Case *test)
{
  BbTaps taps = {.reach = choose (test, "reach", 0, BB_MOST_SHORT_REACH, 3)};
  int left = UINT16_MAX;
  for (int distance = taps.reach; distance > 0; left -= taps.weights[distance--])
    taps.weights[distance] = (uint16_t) roll (&test->dice, 0, left / 2);
  taps.weights[0] = (uint16_t) left;
  return taps;
}

static double
weight_at (const BbTaps *taps, int tap)
{
  return taps->weights[abs (tap - taps->reach)] / (tap == taps->reach ? 65536.0 : 131072.0);
}

void
check_convolve_down (Case *test)
{
  const BbTaps taps = choose_taps (test);
  const int count = choose (test, "count", 1, 400, 3072);
  const uint8_t *rows[2 * BB_MOST_SHORT_REACH + 1];
  for (int tap = 0; tap <= 2 * taps.reach; tap++)
    rows[tap] = new_bytes (test, count);
  uint16_t *values = new_block (test, count + 8 * test->lanes, sizeof *values);
  RUN (test, count / 3.0, test->kernels.convolve_down (&taps, rows, count, 0, values));
  for (int i = 0; i < count; i++) {
    double exact = 0;
    for (int tap = 0; tap <= 2 * taps.reach; tap++)
      exact += 256 * weight_at (&taps, tap) * rows[tap][i];
    expect (test, values[i], exact, taps.reach / 2.0 + 1);
  }
}

static uint16_t *
new_halves (Case *test, size_t count, int largest)
{
  const float *values = new_floats (test, count, 0, largest);
  uint16_t *halves = new_block (test, count, sizeof *halves);
  for (size_t i = 0; i < count; i++)
    halves[i] = (uint16_t) values[i];
  return halves;
}

void
check_convolve_along (Case *test)
{
  const BbTaps taps = choose_taps (test);
  const int width = choose (test, "width", 1, 150, 1024);
  const int channels = choose (test, "channels", 1, 4, 3), count = width * channels;
  const uint16_t *values =
      new_halves (test, count + 2 * taps.reach * channels + 8 * test->lanes, UINT8_MAX * 256);
  const BbTarget target = {.pixels = new_bytes (test, count), .width = width, .height = 1};
  RUN (test, width, test->kernels.convolve_along (&taps, values, channels, &target));
  for (int i = 0; i < count; i++) {
    double exact = 0;
    for (int tap = 0; tap <= 2 * taps.reach; tap++)
      exact += weight_at (&taps, tap) * values[i + tap * channels] / 256;
    expect (test, target.pixels[i], exact, 0.5 + (taps.reach + 3) / 512.0);
  }
}

/* Boxes whose mean is multiplied by `gain`. */
typedef struct {
  BbBytesAxis axis;
  int period;
  double size, gain;
  float scale;
} Boxes;

static Boxes
choose_boxes (Case *test, double gain, bool boosts)
{
  Boxes boxes = {.gain = gain, .axis.narrow = choose (test, "narrow", 0, 1, 0)};
  BbBytesAxis *axis = &boxes.axis;
  boxes.size = boxes.period = 2 * choose (test, "radius", boosts ? 4 : 1, 14, 14) + 1;
  axis->passes = choose (test, "passes", 1, axis->narrow ? 1 : 3, 3);
  axis->carry_bits = choose (test, "carry bits", 0, axis->passes > 1 ? 3 : 0, 0);
  boxes.scale = (float) ldexp (gain / pow (boxes.size, axis->passes), axis->carry_bits);
  if (!axis->narrow)
    return boxes;
  axis->end_weight = (uint16_t) (choose (test, "end weight in 16ths", 0, 15, 0) << 12);
  if (axis->end_weight)
    boxes.size = boxes.period++ + axis->end_weight / 32768.0;
  axis->boost = boosts ? choose (test, "boost", axis->end_weight ? 8 : 1, 8, 8) : 1;
  const double scale = gain / (boxes.size * axis->boost);
  axis->shift = (uint16_t) floor (-log2 (scale * 1.001));
  axis->factor = (uint16_t) lrint (ldexp (scale, 16 + axis->shift));
  axis->rounding = (uint16_t) (0.5 / scale + 0.5);
  return boxes;
}

/* Holds a result against the `count` values that have been fed, after zeros. */
static void
expect_boxes (Case *test, const Boxes *boxes, int actual, const double *values, int count)
{
  double *weights = kernel_of (boxes->size, boxes->axis.passes), exact = 0;
  for (int tap = 0; tap <= 2 * boxes->axis.passes * half_of (boxes->size) && tap < count; tap++)
    exact += boxes->gain * weights[tap] * values[count - 1 - tap];
  free (weights);
  const double last_unit = boxes->axis.narrow ? boxes->gain / boxes->size + 0.04 : boxes->scale;
  expect (test, actual, exact, 0.501 + last_unit);
}

void
check_differences_down (Case *test)
{
  const Boxes boxes = choose_boxes (test, 8, true);
  const int rows = 2 * test->lanes, count = choose (test, "count", 1, 2 * rows, 2 * rows);
  const int fed = choose (test, "bands before", 0, 3, 0) * rows;
  const int height = fed + choose (test, "height", 1, rows, rows);
  const uint8_t *source = new_bytes (test, (size_t) count * height);
  const uint8_t *zero_row = new_block (test, count, 1);
  uint32_t *state = new_block (test, (size_t) 4 * BB_INTEGRAL_VECTORS * test->lanes, sizeof *state);
  uint16_t *columns = new_block (test, (size_t) count * rows, sizeof *columns);
  for (int top = 0; top < height; top += rows) {
    BbTapRows band = {.height = bb_min (rows, height - top)};
    for (int y = 0; y < band.height; y++) {
      for (ptrdiff_t tap = 0, row = top + y; tap <= boxes.axis.passes; tap++, row -= boxes.period)
        band.taps[y][tap] = row < 0 ? zero_row : source + row * count;
      band.scales[y] = boxes.scale;
    }
    RUN (test, count / 3.0 * rows,
         test->kernels.differences_down (&boxes.axis, &band, 0, count, state,
                                         top < fed ? NULL : (uint32_t *) columns));
  }
  double *values = new_block (test, height, sizeof *values);
  for (int x = 0; x < count; x++) {
    for (int y = 0; y < height; y++)
      values[y] = source[y * count + x];
    for (int y = fed; y < height; y++)
      expect_boxes (test, &boxes, columns[x * rows + y - fed], values, y + 1);
  }
}

void
check_differences_along (Case *test)
{
  const Boxes boxes = choose_boxes (test, 1 / 8.0, false);
  const int channels = choose (test, "channels", 1, 4, 3),
            count = choose (test, "count", 1, 99, 64);
  const size_t element = (size_t) 2 * test->lanes * channels;
  const size_t before = element * boxes.axis.passes * boxes.period;
  uint16_t *row = new_halves (test, before + count * element, UINT8_MAX * 8);
  memset (row, 0, before * sizeof *row);
  const uint32_t *taps[BB_MOST_DIFFERENCES + 1];
  for (int tap = 0; tap <= boxes.axis.passes; tap++)
    taps[tap] = (uint32_t *) (row + before - element * tap * boxes.period);
  const float *scales = new_floats (test, count, boxes.scale, boxes.scale);
  uint32_t *state = new_block (test, BB_INTEGRAL_VECTORS * element, sizeof *state);
  uint16_t *results = new_block (test, count * element, sizeof *results);
  RUN (test, count * 2 * test->lanes,
       test->kernels.differences_along (&boxes.axis, taps, scales, count, channels, state,
                                        (uint32_t *) results));
  double *values = new_block (test, count, sizeof *values);
  for (size_t i = 0; i < element; i++) {
    for (int x = 0; x < count; x++) {
      values[x] = row[before + x * element + i];
      expect_boxes (test, &boxes, results[x * element + i], values, x + 1);
    }
  }
}

void
check_store_columns (Case *test)
{
  const int rows = 2 * test->lanes, width = choose (test, "width", 1, 200, 192);
  const int height = choose (test, "height", 1, rows, rows);
  const uint16_t *columns =
      new_halves (test, (size_t) bb_round_up (width, 2 * rows) * rows, UINT8_MAX);
  const BbTarget target = {.pixels = new_bytes (test, (size_t) width * height),
                           .stride = width,
                           .width = width,
                           .height = height};
  RUN (test, width / 3.0 * height,
       test->kernels.store_columns ((const uint32_t *) columns, &target));
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      expect (test, target.pixels[y * width + x], columns[x * rows + y], 0);
}
