/* The kernels of the short engine: a symmetric kernel on 8-bit levels, tap by tap in 16-bit lanes.
 *
 * A value is 256 × a level. The two taps at each distance are averaged, and share one
 * multiplication. Each multiplication rounds down, so a sum starts at half a unit for each of them.
 */
#include "kernels/table.h"
#include "simd/halves.h"

/* Vectors that share the loop over the taps. */
enum { BATCH = 4, BATCH_VALUES = BATCH * VECTOR_BYTES / 2 };

/* BbTaps as vectors. */
typedef struct {
  Halves weights[BB_MOST_SHORT_REACH + 1], rounding;
  int reach;
} Taps;

INLINE void
init_taps (Taps *taps, const BbTaps *from)
{
  taps->reach = from->reach;
  taps->rounding = (Halves){0} + (uint16_t) ((from->reach + 1) / 2);
  for (int distance = 0; distance <= BB_MOST_SHORT_REACH; distance++)
    taps->weights[distance] = (Halves){0} + from->weights[distance];
}

/* The vector at byte `at` of a row that has only `count` bytes. */
INLINE Halves
load_up_to (const uint8_t *row, int at, int count)
{
  if (count - at >= VECTOR_BYTES)
    return (Halves) load_words (row + at);
  return count > at ? (Halves) load_part (row + at, count - at) : (Halves){0};
}

/* Convolves `count` bytes, at most two vectors, from `offset` in each row. `rows` points to the
 * middle one. Even and odd bytes have sums of their own, which are interleaved at the end. */
INLINE void
convolve_bytes (const Taps *taps, const uint8_t *const *rows, size_t offset, int count,
                uint16_t *values)
{
  Halves sums[BATCH];
  UNROLL
  for (int i = 0; i < BATCH; i += 2) {
    const Halves pairs = load_up_to (rows[0] + offset, i / 2 * VECTOR_BYTES, count);
    sums[i] = multiply_high (pairs << 8, taps->weights[0]) + taps->rounding;
    sums[i + 1] = multiply_high (pairs & 0xff00, taps->weights[0]) + taps->rounding;
  }
  for (int distance = 1; distance <= taps->reach; distance++) {
    UNROLL
    for (int i = 0; i < BATCH; i += 2) {
      const Halves above = load_up_to (rows[-distance] + offset, i / 2 * VECTOR_BYTES, count);
      const Halves below = load_up_to (rows[distance] + offset, i / 2 * VECTOR_BYTES, count);
      const Halves weight = taps->weights[distance];
      sums[i] += multiply_high (average_halves (above << 8, below << 8), weight);
      sums[i + 1] += multiply_high (average_halves (above & 0xff00, below & 0xff00), weight);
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
  Taps taps;
  init_taps (&taps, shared);
  if (count < BATCH_VALUES) {
    convolve_bytes (&taps, rows + taps.reach, 0, count, values);
    return;
  }
  for (int done = 0; done < count; done += BATCH_VALUES) {
    const int at = bb_min (done, count - BATCH_VALUES); /* the last batch overlaps */
    UNROLL
    for (int byte = 0; byte < BATCH_VALUES; byte += 64)
      prefetch (rows[(ptrdiff_t) 2 * taps.reach] + at, ahead + byte);
    convolve_bytes (&taps, rows + taps.reach, at, BATCH_VALUES, values + at);
  }
}

static void
convolve_along (const BbTaps *shared, const uint16_t *values, int channels, const BbTarget *target)
{
  Taps taps;
  init_taps (&taps, shared);
  const ptrdiff_t ahead = target->ahead;
  uint8_t *pixels = target->pixels;
  values += (ptrdiff_t) taps.reach * channels;
  for (int left = target->width * channels; left > 0; left -= BATCH_VALUES) {
    Halves sums[BATCH];
    UNROLL
    for (ptrdiff_t i = 0; i < BATCH; i++)
      sums[i] = multiply_high ((Halves) load_words (values + i * 2 * LANES), taps.weights[0]) +
                (taps.rounding + 128);
    const uint16_t *before = values, *after = values;
    for (int distance = 1; distance <= taps.reach; distance++) {
      before -= channels;
      after += channels;
      UNROLL
      for (ptrdiff_t i = 0; i < BATCH; i++)
        sums[i] += multiply_high (average_halves ((Halves) load_words (before + i * 2 * LANES),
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
