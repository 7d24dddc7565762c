/* Short symmetric kernels on 8-bit levels, applied tap by tap in 16-bit lanes.
 *
 * Values are levels × 256. Taps at the same distance are averaged and share a multiplication, which
 * rounds down; half a unit for each is added to make up for that. */
#include "kernels/table.h"
#include "simd/halves.h"

/* Vectors that share the loop over the taps. */
enum { BATCH = 4, BATCH_VALUES = BATCH * VECTOR_BYTES / 2 };

/* `count` bytes from each row, at most two vectors. */
INLINE void
convolve_bytes (const BbTaps *taps, const uint8_t *const *rows, size_t offset, int count,
                uint16_t *values)
{
  Halves sums[BATCH];
  UNROLL
  for (int i = 0; i < BATCH; i++)
    sums[i] = (Halves){0} + (uint16_t) ((taps->reach + 1) / 2);
  for (int distance = 0; distance <= taps->reach; distance++) {
    UNROLL
    for (int i = 0; i < BATCH; i += 2) {
      const int at = i / 2 * VECTOR_BYTES, bytes = bb_min (count - at, VECTOR_BYTES);
      if (bytes <= 0)
        break;
      const uint8_t *above = rows[-distance] + offset + at, *below = rows[distance] + offset + at;
      const Words a = bytes < VECTOR_BYTES ? load_part (above, bytes) : load_words (above);
      const Words b = bytes < VECTOR_BYTES ? load_part (below, bytes) : load_words (below);
      const uint16_t weight = taps->weights[distance];
      sums[i] += scale_halves (average_halves ((Halves) a << 8, (Halves) b << 8), weight);
      sums[i + 1] +=
          scale_halves (average_halves ((Halves) a & 0xff00, (Halves) b & 0xff00), weight);
    }
  }
  UNROLL
  for (int i = 0; i < BATCH; i += 2) {
    zip_halves (&sums[i], &sums[i + 1]);
    store_words (values + (ptrdiff_t) i * 2 * LANES, (Words) sums[i]);
    store_words (values + (ptrdiff_t) (i + 1) * 2 * LANES, (Words) sums[i + 1]);
  }
}

static void
convolve_down (const BbTaps *shared, const uint8_t *const *rows, int count, ptrdiff_t ahead,
               uint16_t *values)
{
  const BbTaps taps = *shared;
  if (count < BATCH_VALUES) {
    convolve_bytes (&taps, rows + taps.reach, 0, count, values);
    return;
  }
  for (int done = 0; done < count; done += BATCH_VALUES) {
    const int at = bb_min (done, count - BATCH_VALUES); /* the last batch steps back */
    UNROLL
    for (int line = 0; line < BATCH_VALUES; line += 64)
      prefetch (rows[(ptrdiff_t) 2 * taps.reach] + at, ahead + line);
    convolve_bytes (&taps, rows + taps.reach, at, BATCH_VALUES, values + at);
  }
}

static void
convolve_along (const BbTaps *shared, const uint16_t *values, int channels, const BbTarget *target)
{
  const BbTaps taps = *shared;
  const ptrdiff_t ahead = target->ahead;
  uint8_t *pixels = target->pixels;
  values += (ptrdiff_t) taps.reach * channels;
  for (int left = target->width * channels; left > 0; left -= BATCH_VALUES) {
    Halves sums[BATCH];
    UNROLL
    for (ptrdiff_t i = 0; i < BATCH; i++)
      sums[i] = scale_halves ((Halves) load_words (values + i * 2 * LANES), taps.weights[0]) +
                (uint16_t) ((taps.reach + 1) / 2 + 128);
    const uint16_t *before = values, *after = values;
    for (int distance = 1; distance <= taps.reach; distance++) {
      before -= channels;
      after += channels;
      UNROLL
      for (ptrdiff_t i = 0; i < BATCH; i++)
        sums[i] += scale_halves (average_halves ((Halves) load_words (before + i * 2 * LANES),
                                                 (Halves) load_words (after + i * 2 * LANES)),
                                 taps.weights[distance]);
    }
    UNROLL
    for (int i = 0; i < BATCH; i += 2) {
      const Words levels = narrow_halves (sums[i] >> 8, sums[i + 1] >> 8);
      const int at = i / 2 * VECTOR_BYTES;
      prefetch (pixels, ahead + at);
      if (left - at >= VECTOR_BYTES)
        store_words (pixels + at, levels);
      else if (left > at)
        store_part (pixels + at, levels, left - at);
    }
    values += BATCH_VALUES;
    pixels += bb_min (left, BATCH_VALUES);
  }
}

void
ADD_KERNELS (convolve) (BbKernels *kernels)
{
  kernels->convolve_down = convolve_down;
  kernels->convolve_along = convolve_along;
}
