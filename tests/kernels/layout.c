/* Moving values between layouts. */
#include "case.h"

/* The usual number of planes, with a mask's if `most` allows. */
static int
choose_planes (Case *test, int most)
{
  return choose (test, "planes", 1, most, 4);
}

static float *
new_elements (Case *test, int count, int planes)
{
  return new_floats (test, (size_t) count * planes * test->lanes, -1, 1);
}

void
check_transpose_stored (Case *test)
{
  const int lanes = test->lanes, offset = choose (test, "offset", 0, 70, 0);
  const int bytes = choose (test, "bytes", 1, 300, 256);
  const uint8_t *rows[BB_MOST_LANES];
  for (int y = 0; y < lanes; y++)
    rows[y] = new_bytes (test, offset + bytes);
  uint32_t *words = new_block (test, bb_round_up (bytes, 4 * lanes), lanes);
  RUN (test, bytes / 4.0 * lanes, test->kernels.transpose_stored (rows, offset, bytes, 0, words));
  for (int y = 0; y < lanes; y++)
    for (int i = 0; i < bytes; i++) {
      const uint8_t *word = (const uint8_t *) &words[i / 4 * lanes + y];
      expect (test, word[i % 4], rows[y][offset + i], 0);
    }
}

void
check_transpose_band (Case *test)
{
  const int lanes = test->lanes, planes = choose_planes (test, BB_MOST_PLANES);
  const int count = choose (test, "count", 1, 70, 64), room = bb_round_up (count, lanes);
  const float *columns = new_elements (test, room, planes);
  float *rows = new_elements (test, room, planes);
  RUN (test, count * lanes, test->kernels.transpose_band (columns, count, planes, rows));
  for (int i = 0; i < count * lanes; i++)
    for (int c = 0; c < planes; c++)
      expect (test, rows[value_at (test, planes, i % lanes * room + i / lanes, c)],
              columns[value_at (test, planes, i, c)], 0);
}

void
check_transpose_pixels (Case *test)
{
  BbCodec codec = {.sample = choose (test, "sample", BB_U8, BB_F32, BB_U8)};
  codec.channels = choose_planes (test, BB_MAX_CHANNELS);
  const ptrdiff_t pixel = (ptrdiff_t) bb_pixel_bytes (codec.channels, codec.sample);
  const int width = choose (test, "width", 1, 50, 16), height = choose (test, "height", 1, 50, 64);
  const uint8_t *from = new_bytes (test, pixel * width * height);
  uint8_t *to = new_bytes (test, pixel * width * height);
  RUN (test, width * height,
       test->kernels.transpose_pixels (&codec, from, width * pixel, width, height, to,
                                       height * pixel));
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      for (int i = 0; i < pixel; i++)
        expect (test, to[(x * height + y) * pixel + i], from[(y * width + x) * pixel + i], 0);
}

void
check_shift_row (Case *test)
{
  const int planes = choose_planes (test, BB_MOST_PLANES), count = choose (test, "count", 1, 9, 16);
  const float fraction = (float) choose (test, "256ths", 0, 256, 100) / 256;
  const size_t floats = (size_t) (count + 1) * planes * test->lanes;
  float *before = new_elements (test, count + 1, planes);
  make_wild (test, before, floats);
  float *after = memcpy (new_block (test, floats, sizeof *after), before, floats * sizeof *after);
  RUN (test, count * test->lanes, test->kernels.shift_row (after, count, planes, fraction));
  for (int x = 0; x < count * test->lanes; x++) {
    for (int c = 0; c < planes; c++) {
      const double own = fraction < 1 ? before[value_at (test, planes, x, c)] * (1 - fraction) : 0;
      const double next = fraction > 0 ? before[value_at (test, planes, x + 1, c)] * fraction : 0;
      expect (test, after[value_at (test, planes, x, c)], own + next,
              3e-7 * (fabs (own) + fabs (next)));
    }
  }
}

void
check_pick_elements (Case *test)
{
  const int planes = choose_planes (test, BB_MAX_CHANNELS), element = planes * test->lanes;
  const int count = choose (test, "count", 1, 64, 64);
  const float *from = new_elements (test, 9, planes);
  float *to = new_elements (test, count, planes);
  int origins[64];
  for (int i = 0; i < BB_COUNT (origins); i++)
    origins[i] = roll (&test->dice, 0, 8);
  RUN (test, count * test->lanes, test->kernels.pick_elements (from, origins, count, planes, to));
  for (int i = 0; i < count * element; i++)
    expect (test, to[i], from[origins[i / element] * element + i % element], 0);
}

void
check_copy_plane (Case *test)
{
  const int planes = choose_planes (test, BB_MAX_CHANNELS);
  const int count = choose (test, "count", 1, 64, 64);
  const float *from = new_elements (test, count, planes);
  float *to = new_elements (test, count, 1);
  RUN (test, count * test->lanes, test->kernels.copy_plane (from, planes, count, to));
  for (int i = 0; i < count * test->lanes; i++)
    expect (test, to[i], from[value_at (test, planes, i, 0)], 0);
}

static void
check_pixels (Case *test, bool to_pixels)
{
  const int planes = choose_planes (test, BB_MAX_CHANNELS);
  const int count = choose (test, "count", 1, 20, 16);
  float *elements = new_elements (test, count, planes), *pixels = new_elements (test, count, 4);
  RUN (test, count * test->lanes,
       to_pixels ? test->kernels.to_pixels (elements, planes, count, pixels)
                 : test->kernels.from_pixels (pixels, planes, count, elements));
  for (int i = 0; i < count * test->lanes; i++)
    for (int c = 0; c < (to_pixels ? 4 : planes); c++)
      expect (test, pixels[4 * i + c], c < planes ? elements[value_at (test, planes, i, c)] : 0, 0);
}

void
check_to_pixels (Case *test)
{
  check_pixels (test, true);
}

void
check_from_pixels (Case *test)
{
  check_pixels (test, false);
}
