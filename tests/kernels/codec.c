/* Between stored pixels and values. */
#include "format.h"

#include <stdlib.h>

/* `transposed` says that the elements are a band's columns. */
static void
expect_decoded (Case *test, const Format *format, const BbImage *image, const float *elements,
                bool transposed)
{
  const Picture values = values_of (test, format, image);
  const int row_pixels = bb_round_up (image->width, test->lanes);
  for (int y = 0; y < image->height; y++) {
    for (int x = 0; x < image->width; x++) {
      const int pixel = transposed ? x * test->lanes + y : y * row_pixels + x;
      for (int c = 0; c < image->channels; c++) {
        const double exact = picture_at (values, x, y)[c];
        expect (test, elements[value_at (test, image->channels, pixel, c)], exact,
                decoding_tolerance (format, exact));
      }
    }
  }
}

void
check_decode_columns (Case *test)
{
  const Format format = any_format (test);
  const int count = choose (test, "count", 1, 64, 64), lanes = test->lanes;
  const BbImage image = new_pixels (test, &format, count, lanes);
  const size_t room = (size_t) bb_round_up (count, 4) * image.channels * lanes;
  uint32_t *words = new_block (test, room, sizeof *words);
  float *columns = new_block (test, room, sizeof *columns);
  for (int y = 0; y < lanes; y++)
    for (int i = 0; i < image.stride; i++)
      ((uint8_t *) &words[i / 4 * lanes + y])[i % 4] = pixel_address (&image, 0, y)[i];
  RUN (test, count * lanes, test->kernels.decode_columns (&format.codec, words, count, columns));
  expect_decoded (test, &format, &image, columns, true);
}

void
check_decode_rows (Case *test)
{
  const Format format = any_format (test);
  const int width = choose (test, "width", 1, 100, 64), height = choose (test, "height", 1, 16, 16);
  const BbImage image = new_pixels (test, &format, width, height);
  const uint8_t *rows[16];
  for (int y = 0; y < height; y++)
    rows[y] = pixel_address (&image, 0, y);
  float *elements = new_block (test, (size_t) bb_round_up (width, test->lanes) * height,
                               image.channels * sizeof *elements);
  RUN (test, width * height,
       test->kernels.decode_rows (&format.codec, rows, width, height, 0, elements));
  expect_decoded (test, &format, &image, elements, false);
}

void
check_encode_rows (Case *test)
{
  Format format = any_format (test);
  format.codec.dither = choose (test, "dither", 0, format.codec.sample != BB_F32, 0);
  const int width = choose (test, "width", 1, 100, 64), height = choose (test, "height", 1, 16, 16);
  const BbImage image = new_pixels (test, &format, width, height);
  const BbImage other = new_pixels (test, &format, width, height);
  const Picture values = values_of (test, &format, &image);
  const Picture others = values_of (test, &format, &other);
  const int channels = image.channels, row_pixels = bb_round_up (width, test->lanes);
  float *elements = new_block (
      test, (size_t) row_pixels * height * channels + (size_t) 3 * test->lanes, sizeof *elements);
  /* A blend of two images falls between the levels. */
  for (size_t i = 0; i < picture_count (values); i++) {
    const int pixel = (int) (i / channels / width * row_pixels + i / channels % width);
    const float blend = (float) (0.61 * values.values[i] + 0.39 * others.values[i]);
    values.values[i] = elements[value_at (test, channels, pixel, (int) (i % channels))] = blend;
  }
  const BbTarget target = {image.pixels,
                           image.stride,
                           width,
                           height,
                           .dither = 12345,
                           .dither_per_column = BB_DITHER_PER_X,
                           .dither_per_row = BB_DITHER_PER_Y};
  RUN (test, width * height, test->kernels.encode_rows (&format.codec, elements, &target));
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      expect_encoded (test, &format, &image, x, y, picture_at (values, x, y));
}

void
check_undo_round_trip (Case *test)
{
  const int count = choose (test, "count", 1, 300, 256);
  float *stored = new_floats (test, count, 0.5, 1), *trips = new_block (test, count, sizeof *trips);
  float *results = new_block (test, count, sizeof *results);
  float *exact = new_block (test, count, sizeof *exact);
  make_wild (test, stored, count);
  for (int i = 0; i < count; i++) {
    const int trip_offset = roll (&test->dice, -9, 9), offset = roll (&test->dice, -9, 9);
    const bool came_back = !one_in (&test->dice, 5);
    trips[i] = came_back ? stored[i] * (1 + 1e-6F * (float) trip_offset) : 0;
    results[i] = stored[i] * (1 + 1e-6F * (float) offset);
    const bool is_between = offset * trip_offset > 0 && abs (offset) <= abs (trip_offset);
    exact[i] = came_back && is_between ? stored[i] : results[i];
  }
  RUN (test, count / 4.0,
       test->kernels.undo_round_trip ((uint8_t *) stored, trips, count, (uint8_t *) results));
  for (int i = 0; i < count; i++)
    expect (test, results[i], exact[i], 0);
}
