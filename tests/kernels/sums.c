/* Box passes, and the coarse grid that wide ones run on. */
#include "job/sums.h"
#include "format.h"

#include <stdlib.h>

static BbBox
choose_box (Case *test, int most_passes, int largest)
{
  const int whole = choose (test, "size", 2, largest, 31);
  const double size = whole + choose (test, "fractional", 0, 1, 0) * 0.37;
  return bb_box (size, choose (test, "passes", 1, most_passes, bb_min (most_passes, 3)));
}

/* Feeds all steps in pieces, and compares the results past the first two reaches. */
static void
check_slide (Case *test, bool is_running)
{
  const BbBox box = choose_box (test, 5, one_in (&test->dice, 10) ? 300 : 40);
  const int streams = choose (test, "streams", 1, 9, 4), width = streams * test->lanes;
  const int position = choose (test, "position", -500, 500, 0), count = 2 * box.reach + 20;
  const int piece = choose (test, "piece", 1, 64, 64);
  const double span = floor (0.999 * fmin (BB_BIAS, 0x1p31 / (box.size + 2)));
  const double bias = is_running ? BB_BIAS : 0;
  const size_t floats = (size_t) count * width;
  BbSummation summation = bb_summation_for (&box);
  float *in = new_floats (test, floats, bias, is_running ? bias + span : 1);
  if (is_running) {
    bb_summation_use_bias (&summation, span);
  } else {
    summation.compensated = choose (test, "compensated", 0, 1, 0);
    make_wild (test, in, floats);
  }
  BbSumPasses *slide = is_running ? test->kernels.running_sums : test->kernels.block_sums;
  float *out = new_block (test, floats, sizeof *out);
  float *state = new_floats (test, bb_summation_state (&summation) * width, -9, 9);
  RUN (test, count * test->lanes,
       for (ptrdiff_t fed = 0; fed < count; fed += piece)
           slide (&summation, state, position + fed, fed, in + fed * width, out + fed * width,
                  bb_min (piece, count - fed), streams));

  double *weights = kernel_of (box.size, box.passes);
  const double drift =
      box.passes * 0x1p-24 * (is_running || summation.compensated ? 16 : 4 + box.size);
  for (size_t i = (size_t) 2 * box.reach * width; i < floats; i++) {
    double exact = 0, magnitude = 0;
    for (int tap = 0; tap <= 2 * box.reach; tap++) {
      exact += weights[tap] * (in[i - (size_t) tap * width] - bias);
      magnitude += weights[tap] * fabs (in[i - (size_t) tap * width] - bias);
    }
    expect (test, out[i] - bias, exact, is_running * 2 * box.passes + drift * magnitude);
  }
  free (weights);
}

void
check_running_sums (Case *test)
{
  check_slide (test, true);
}

void
check_block_sums (Case *test)
{
  check_slide (test, false);
}

/* The mean of a box of values that lie `stride` apart. */
static double
box_mean (const BbBox *box, const double *first, ptrdiff_t stride)
{
  double sum = 0;
  for (int tap = -box->half; tap <= box->half; tap++, first += stride)
    sum += tap_weight (box->size, tap) * *first;
  return sum / box->size;
}

void
check_row_down (Case *test)
{
  const Format format = row_format (test);
  const BbCodec *codec = &format.codec;
  const BbBox box = choose_box (test, 1, 12);
  BbSummation summation = bb_summation_for (&box);
  bb_summation_use_bias (&summation, codec->span);
  const bool gives_sums = choose (test, "sums", 0, summation.whole, 1);
  const bool decodes = codec->decoding != BB_TRANSFER_NONE || codec->alpha != BB_ALPHA_NONE;
  const bool has_ring = choose (test, "ring", 0, decodes, 1);
  const int width = choose (test, "width", 1, 100, 64), height = 2 * box.half + 4;
  const int count = width * codec->channels, room = bb_round_up (count, 4 * test->lanes);
  const BbImage image = new_pixels (test, &format, width, height);
  const uint8_t *zero_row = new_block (test, image.stride, 1);
  uint32_t *sums = new_block (test, room, sizeof *sums);
  float *ring = new_floats (test, (size_t) room * summation.period, BB_BIAS, BB_BIAS);
  float *means = gives_sums ? NULL : new_block (test, room, sizeof *means);
  BbRowFeed *feeds = new_block (test, height, sizeof *feeds);
  for (int y = 0; y < height; y++) {
    feeds[y] = (BbRowFeed){
        .entering = pixel_address (&image, 0, y), .sums = sums, .means = means, .count = count};
    if (has_ring)
      feeds[y].ring = (uint32_t *) ring + (size_t) (y % summation.period) * room;
    else if (y >= summation.period)
      feeds[y].leaving = pixel_address (&image, 0, y - summation.period);
    else if (y % 2)
      feeds[y].leaving = zero_row;
  }
  RUN (test, width * height,
       for (int y = 0; y < height; y++) test->kernels.row_down (codec, &summation, &feeds[y]));

  const double *values = picture_at (values_of (test, &format, &image), 0, 3);
  const double unit = decodes ? 1 : codec->span / white_of (codec->sample);
  for (int i = 0; i < count; i++) {
    const double exact = box_mean (&box, values + i, count);
    expect (test, means ? means[i] : codec->bias + sums[i] * unit / box.size, exact,
            decoding_tolerance (&format, exact) + 2);
  }
}

void
check_row_along (Case *test)
{
  const Format format = row_format (test);
  const BbBox box = choose_box (test, 1, 70);
  BbSummation summation = bb_summation_for (&box);
  bb_summation_use_bias (&summation, format.codec.span);
  const int width = choose (test, "width", 1, 150, 1024), channels = format.codec.channels;
  const BbImage source = new_pixels (test, &format, width + 2 * box.half, 1);
  const BbImage result = new_pixels (test, &format, width, 1);
  const Picture values = values_of (test, &format, &source);
  const size_t before = (size_t) 2 * test->lanes, count = picture_count (values);
  float *row = before + new_floats (test, count + 5 * before, BB_BIAS, BB_BIAS);
  for (size_t i = 0; i < count; i++)
    values.values[i] = row[i] = (float) values.values[i];
  const BbTarget target = {.pixels = result.pixels, .width = width, .height = 1};
  RUN (test, width, test->kernels.row_along (&format.codec, &summation, row, &target));
  for (int x = 0; x < width; x++) {
    double means[BB_MAX_CHANNELS];
    for (int c = 0; c < channels; c++)
      means[c] = box_mean (&box, picture_at (values, x, 0) + c, channels);
    expect_encoded (test, &format, &result, x, 0, means);
  }
}

static BbGrid
choose_grid (Case *test)
{
  BbGrid grid = {.spacing =
                     choose (test, "spacing", BB_LEAST_GRID_SPACING, BB_MOST_GRID_SPACING, 8),
                 .own_weight = 1.3F,
                 .side_weight = -0.2F};
  memcpy (grid.weights, new_floats (test, sizeof grid.weights / sizeof (float), 0, 1),
          sizeof grid.weights);
  return grid;
}

void
check_reduce_columns (Case *test)
{
  const BbGrid grid = choose_grid (test);
  const int planes = choose (test, "planes", 1, 4, 4), cells = choose (test, "cells", 1, 8, 8);
  const size_t element = (size_t) planes * test->lanes, floats = (cells + 2) * element;
  const float *columns = new_floats (test, element * cells * grid.spacing, 0, 1);
  float *nodes = new_floats (test, floats, 0, 1);
  double *exact = new_block (test, floats, sizeof *exact);
  for (size_t i = 0; i < 2 * element; i++)
    exact[i] = nodes[i];
  RUN (test, cells * grid.spacing * test->lanes,
       test->kernels.reduce_columns (&grid, columns, cells, planes, nodes));
  for (int x = 0; x < cells * grid.spacing; x++)
    for (int node = 0; node < 3; node++)
      for (size_t i = 0; i < element; i++)
        exact[(x / grid.spacing + node) * element + i] +=
            (double) grid.weights[x % grid.spacing][node] * columns[x * element + i];
  for (size_t i = 0; i < floats; i++)
    expect (test, nodes[i], exact[i], (grid.spacing + 2) * 0x1p-24 * exact[i]);
}

void
check_expand_columns (Case *test)
{
  const BbGrid grid = choose_grid (test);
  const int planes = choose (test, "planes", 1, 4, 4), count = choose (test, "count", 1, 64, 64);
  const int first = choose (test, "first", 0, grid.spacing - 1, 0);
  const size_t element = (size_t) planes * test->lanes;
  const float *nodes =
      new_floats (test, (bb_div_up (first + count, grid.spacing) + 4) * element, 0, 1);
  float *columns = new_block (test, count * element, sizeof *columns);
  RUN (test, count * test->lanes,
       test->kernels.expand_columns (&grid, nodes, first, count, planes, columns));
  for (size_t i = 0; i < count * element; i++) {
    const size_t x = first + i / element;
    double exact = 0;
    for (int node = 0; node < 3; node++) {
      const float *near = nodes + (x / grid.spacing + node) * element + i % element;
      exact += grid.weights[x % grid.spacing][node] *
               ((double) grid.own_weight * near[element] +
                (double) grid.side_weight * (near[0] + near[2 * element]));
    }
    expect (test, columns[i], exact, 1e-6);
  }
}
