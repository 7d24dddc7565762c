/* Moves values between layouts. */
#include "kernels/table.h"
#include "simd/planes.h"

static void
transpose_stored (const uint8_t *const *rows, size_t offset, int bytes, ptrdiff_t ahead,
                  uint32_t *words)
{
  Words *to = (Words *) words, square[LANES];
  for (; bytes >= VECTOR_BYTES; bytes -= VECTOR_BYTES, offset += VECTOR_BYTES, to += LANES) {
    UNROLL
    for (int y = 0; y < LANES; y++) {
      square[y] = load_words (rows[y] + offset);
      prefetch (rows[y] + offset, ahead);
    }
    transpose (square, 1, to, 1);
  }
  if (bytes == 0)
    return;
  UNROLL
  for (int y = 0; y < LANES; y++) {
    square[y] = load_part (rows[y] + offset, bytes);
    prefetch (rows[y] + offset, ahead);
  }
  transpose (square, 1, to, 1);
}

INLINE void
transpose_planes (const Words *columns, int count, Words *rows, ptrdiff_t planes)
{
  const ptrdiff_t row_vectors = bb_div_up (count, LANES) * planes;
  for (; count > 0; count -= LANES, columns += LANES * planes, rows += planes)
    for (int c = 0; c < planes; c++)
      transpose (columns + c, planes, rows + c, row_vectors);
}

static void
transpose_band (const float *columns, int count, int planes, float *rows)
{
  if (planes > BB_MAX_CHANNELS)
    transpose_planes ((const Words *) columns, count, (Words *) rows, planes);
  else
    WITH_COUNT (planes, transpose_planes, (const Words *) columns, count, (Words *) rows);
}

/* A square of LANES pixels a side. Pixels of up to four bytes move whole, and others by channel. */
INLINE void
transpose_square (const uint8_t *from, ptrdiff_t from_stride, uint8_t *to, ptrdiff_t to_stride,
                  BbSample sample, int channels)
{
  const int pixel = (int) bb_pixel_bytes (channels, sample);
  if (pixel <= 4) {
    Words square[LANES];
    UNROLL
    for (int y = 0; y < LANES; y++)
      square[y] = load_small_pixels (from + y * from_stride, pixel);
    transpose (square, 1, square, 1);
    UNROLL
    for (int y = 0; y < LANES; y++)
      store_small_pixels (to + y * to_stride, square[y], pixel);
    return;
  }
  Words planes[LANES * BB_MAX_CHANNELS];
  for (ptrdiff_t y = 0; y < LANES; y++)
    load_planes (from + y * from_stride, sample, channels, planes + y * channels);
  for (int c = 0; c < channels; c++)
    transpose (planes + c, channels, planes + c, channels);
  for (ptrdiff_t y = 0; y < LANES; y++)
    store_planes (to + y * to_stride, sample, channels, planes + y * channels);
}

INLINE void
transpose_rect (const uint8_t *from, ptrdiff_t from_stride, int width, int height, uint8_t *to,
                ptrdiff_t to_stride, BbSample sample, int channels)
{
  const ptrdiff_t pixel = (ptrdiff_t) bb_pixel_bytes (channels, sample);
  if (width < LANES || height < LANES) {
    for (int y = 0; y < height; y++)
      for (int x = 0; x < width; x++)
        memcpy (to + x * to_stride + y * pixel, from + y * from_stride + x * pixel, pixel);
    return;
  }
  /* At the right and the bottom, a square overlaps its neighbour rather than leave the rectangle.
   */
  for (int top = 0; top < height; top += LANES) {
    for (int left = 0; left < width; left += LANES) {
      const int x = bb_min (left, width - LANES), y = bb_min (top, height - LANES);
      transpose_square (from + y * from_stride + x * pixel, from_stride,
                        to + x * to_stride + y * pixel, to_stride, sample, channels);
    }
  }
}

static void
transpose_pixels (const BbCodec *codec, const uint8_t *from, ptrdiff_t from_stride, int width,
                  int height, uint8_t *to, ptrdiff_t to_stride)
{
  WITH_FORMAT (codec->sample, codec->channels, transpose_rect, from, from_stride, width, height, to,
               to_stride);
}

static void
shift_row (float *elements, int count, int planes, float fraction)
{
  Floats *value = (Floats *) elements, *end = value + (ptrdiff_t) count * planes;
  const Floats own_weight = splat (1 - fraction), next_weight = splat (fraction);
  if (fraction == 1)
    for (; value < end; value++)
      *value = SHUFFLE (value[0], value[planes], COUNTING, 1);
  else if (fraction != 0)
    for (; value < end; value++)
      *value = mul_add (SHUFFLE (value[0], value[planes], COUNTING, 1), next_weight,
                        *value * own_weight);
}

INLINE void
pick (const Words *from, const int *origins, int count, Words *to, ptrdiff_t planes)
{
  for (int i = 0; i < count; i++, to += planes) {
    const Words *element = from + origins[i] * planes;
    UNROLL
    for (int c = 0; c < planes; c++)
      to[c] = element[c];
  }
}

static void
pick_elements (const float *from, const int *origins, int count, int planes, float *to)
{
  WITH_COUNT (planes, pick, (const Words *) from, origins, count, (Words *) to);
}

static void
copy_plane (const float *from, int planes, int count, float *to)
{
  for (ptrdiff_t i = 0; i < count; i++)
    ((Words *) to)[i] = ((const Words *) from)[i * planes];
}

static void
to_pixels (const float *elements, int planes, int count, float *pixels)
{
  const Words *element = (const Words *) elements;
  for (int i = 0; i < count; i++, element += planes, pixels += (ptrdiff_t) 4 * LANES) {
    Words four[4];
    UNROLL
    for (int c = 0; c < 4; c++)
      four[c] = c < planes ? element[c] : (Words){0};
    store_planes ((uint8_t *) pixels, BB_F32, 4, four);
  }
}

static void
from_pixels (const float *pixels, int planes, int count, float *elements)
{
  Words *element = (Words *) elements;
  for (int i = 0; i < count; i++, element += planes, pixels += (ptrdiff_t) 4 * LANES) {
    Words four[4];
    load_planes ((const uint8_t *) pixels, BB_F32, 4, four);
    UNROLL
    for (int c = 0; c < 4; c++)
      if (c < planes)
        element[c] = four[c];
  }
}

void
ADD_KERNELS (layout) (BbKernels *kernels)
{
  kernels->transpose_stored = transpose_stored;
  kernels->transpose_band = transpose_band;
  kernels->transpose_pixels = transpose_pixels;
  kernels->shift_row = shift_row;
  kernels->pick_elements = pick_elements;
  kernels->copy_plane = copy_plane;
  kernels->to_pixels = to_pixels;
  kernels->from_pixels = from_pixels;
}
