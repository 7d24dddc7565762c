/* The kernels of the bytes engine, for 8-bit levels as stored.
 *
 * A box of k taps is a running sum of x[i] − x[i−k]. P such boxes are P running sums of the P-th
 * difference, which for three is x[i] − 3 x[i−k] + 3 x[i−2k] − x[i−3k]. In wrapping integers that
 * is exact. A narrow axis has one box of any small size, and stays in 16-bit lanes throughout.
 *
 * Between the axes the results are transposed, and a vector holds one sample of 2 × LANES rows, as
 * 16-bit fixed-point numbers. */
#include "kernels/table.h"
#include "simd/halves.h"

enum { BAND_ROWS = 2 * LANES };

/* The running sums of one vector of samples, and the high part of the last: see `carry_bits`. */
typedef struct {
  Words sums[BB_MOST_DIFFERENCES], carried;
} Integral;

/* Calls FUNCTION with the given arguments, then the passes and the need to carry as constants. */
#define WITH_PASSES(axis, FUNCTION, ...)                                                           \
  ((axis)->passes == 1 ? FUNCTION (__VA_ARGS__, 1, false)                                          \
   : (axis)->passes == 2                                                                           \
       ? ((axis)->carry_bits ? FUNCTION (__VA_ARGS__, 2, true) : FUNCTION (__VA_ARGS__, 2, false)) \
       : ((axis)->carry_bits ? FUNCTION (__VA_ARGS__, 3, true)                                     \
                             : FUNCTION (__VA_ARGS__, 3, false)))

INLINE Halves
difference (const Halves *taps, int passes)
{
  if (passes == 1)
    return taps[0] - taps[1];
  if (passes == 2)
    return (taps[0] - taps[1]) + (taps[2] - taps[1]);
  return (taps[0] - taps[3]) + (taps[2] - taps[1]) * 3;
}

/* Feeds a difference through the running sums. Returns the last one times `scale`, rounded, in the
 * low half of each word. */
INLINE Words
integrate (Integral *integral, Words sum, Floats scale, int carry_bits, int passes, bool carries)
{
  UNROLL
  for (int pass = 0; pass < passes; pass++)
    sum = integral->sums[pass] += sum;
  if (carries) {
    integral->sums[passes - 1] &= (1U << carry_bits) - 1;
    sum = integral->carried += (Words) ((Ints) sum >> carry_bits);
  }
  /* A float of this size has no fraction, so its low bits are the rounded integer. */
  return (Words) mul_add (to_floats ((Ints) sum), scale, splat (0x1p23F));
}

INLINE Words
pair_halves (Words low, Words high)
{
  return blend_halves (low, high << 16);
}

/* Loads the row of each tap. Each half then holds an even byte and the odd one after it. */
INLINE void
load_taps (const uint8_t *const *rows, size_t offset, int count, Halves *pairs, int passes)
{
  UNROLL
  for (int tap = 0; tap <= passes; tap++) {
    const uint8_t *bytes = rows[tap] + offset;
    pairs[tap] = (Halves) (count < VECTOR_BYTES ? load_part (bytes, count) : load_words (bytes));
    prefetch (bytes, 128);
  }
}

/* Feeds one row. `results[i]` is for byte i of each word. */
INLINE void
feed_row (const BbTapRows *band, int y, size_t offset, int count, Integral *integrals,
          int carry_bits, Words *results, int passes, bool carries)
{
  Halves even[BB_MOST_DIFFERENCES + 1], odd[BB_MOST_DIFFERENCES + 1];
  load_taps (band->taps[y], offset, count, even, passes);
  UNROLL
  for (int tap = 0; tap <= passes; tap++) {
    odd[tap] = even[tap] >> 8;
    even[tap] &= UINT8_MAX;
  }
  const Halves differences[] = {difference (even, passes), difference (odd, passes)};
  UNROLL
  for (int i = 0; i < 4; i++)
    results[i] = integrate (&integrals[i], signed_half (differences[i % 2], i / 2),
                            splat (band->scales[y]), carry_bits, passes, carries);
}

INLINE void
copy_integrals (Integral *to, const Integral *from, int passes, bool carries)
{
  UNROLL
  for (int i = 0; i < 4; i++) {
    UNROLL
    for (int pass = 0; pass < passes; pass++)
      to[i].sums[pass] = from[i].sums[pass];
    if (carries)
      to[i].carried = from[i].carried;
  }
}

/* `tile` gets four vectors for each two rows, ready to be transposed. It is NULL while the window
 * fills. */
INLINE void
feed_band (const BbTapRows *band, size_t offset, int count, int carry_bits, Integral *state,
           Words *tile, int passes, bool carries)
{
  const int height = band->height;
  Integral integrals[4];
  Words upper[4], lower[4] = {{0}};
  copy_integrals (integrals, state, passes, carries);
  for (int y = 0; y < height && !tile; y++)
    feed_row (band, y, offset, count, integrals, carry_bits, upper, passes, carries);
  for (int y = 0; y < height && tile; y += 2) {
    feed_row (band, y, offset, count, integrals, carry_bits, upper, passes, carries);
    if (y + 1 < height)
      feed_row (band, y + 1, offset, count, integrals, carry_bits, lower, passes, carries);
    UNROLL
    for (int i = 0; i < 4; i++)
      tile[y * 2 + i] = pair_halves (upper[i], lower[i]);
  }
  copy_integrals (state, integrals, passes, carries);
}

/* One step of a narrow axis, by the formula at BbBytesAxis. `sum` holds the last period of inputs,
 * plus the rounding. The state keeps it without that.
 */
INLINE Halves
narrow_mean (const BbBytesAxis *axis, Halves *sum, Halves entering, Halves leaving, bool whole)
{

  const Halves inner = *sum - leaving;
  *sum = whole ? *sum + (entering - leaving) : inner + entering;
  Halves total = whole ? *sum : inner;
  if (!whole)
    total += scale_halves (entering + leaving, axis->end_weight);
  return scale_halves (total, axis->factor) >> axis->shift;
}

INLINE void
feed_narrow_band (BbBytesAxis axis, const BbTapRows *band, size_t offset, int count,
                  Integral *state, Words *tile, bool whole)
{
  Halves sums[] = {(Halves) state->sums[0] + axis.rounding,
                   (Halves) state->sums[1] + axis.rounding};
  for (int y = 0, height = band->height; y < height; y += 2, tile += 4) {
    Words means[2][2] = {{{0}}};
    UNROLL
    for (int row = 0; row < 2; row++) {
      Halves pairs[2];
      if (y + row == height)
        break;
      load_taps (band->taps[y + row], offset, count, pairs, 1);
      UNROLL
      for (int odd = 0; odd < 2; odd++)
        means[row][odd] =
            (Words) narrow_mean (&axis, &sums[odd], byte_times (pairs[0], odd, axis.boost),
                                 byte_times (pairs[1], odd, axis.boost), whole);
    }
    UNROLL
    for (int i = 0; i < 2; i++) {
      tile[i] = pair_halves (means[0][i], means[1][i]);
      tile[i + 2] = blend_halves (means[0][i] >> 16, means[1][i]);
    }
  }
  state->sums[0] = (Words) (sums[0] - axis.rounding);
  state->sums[1] = (Words) (sums[1] - axis.rounding);
}

INLINE void
feed_group (const BbBytesAxis *axis, const BbTapRows *band, size_t offset, int count,
            Integral *state, Words *tile, bool has_results)
{
  if (axis->narrow && axis->end_weight == 0)
    feed_narrow_band (*axis, band, offset, count, state, tile, true);
  else if (axis->narrow)
    feed_narrow_band (*axis, band, offset, count, state, tile, false);
  else
    WITH_PASSES (axis, feed_band, band, offset, count, axis->carry_bits, state,
                 has_results ? tile : NULL);
}

static void
differences_down (const BbBytesAxis *axis, const BbTapRows *band, size_t offset, int count,
                  uint32_t *state, uint32_t *columns)
{
  Words tile[VECTOR_BYTES];
  if (band->height < BAND_ROWS)
    memset (tile, 0, sizeof tile);
  if (count == VECTOR_BYTES)
    feed_group (axis, band, offset, VECTOR_BYTES, (Integral *) state, tile, columns);
  else
    feed_group (axis, band, offset, count, (Integral *) state, tile, columns);
  for (int i = 0; columns && i < 4; i++)
    transpose (tile + i, 4, (count < VECTOR_BYTES ? tile : (Words *) columns) + i, 4);
  if (columns && count < VECTOR_BYTES)
    memcpy (columns, tile, count * sizeof *tile);
}

INLINE void
feed_columns (const BbBytesAxis *axis, const uint32_t *const *tap_columns, const float *scales,
              ptrdiff_t count, ptrdiff_t channels, Integral *state, Words *results, int passes,
              bool carries)
{
  const int carry_bits = axis->carry_bits;
  const Halves *taps[BB_MOST_DIFFERENCES + 1];
  UNROLL
  for (int tap = 0; tap <= passes; tap++)
    taps[tap] = (const Halves *) tap_columns[tap];
  for (int c = 0; c < channels; c++, state += 2) {
    Integral even = state[0], odd = state[1];
    for (ptrdiff_t x = 0, i = c; x < count; x++, i += channels) {
      Halves values[BB_MOST_DIFFERENCES + 1];
      UNROLL
      for (int tap = 0; tap <= passes; tap++)
        values[tap] = taps[tap][i];
      const Halves change = difference (values, passes);
      const Floats scale = splat (scales[x]);
      Words low =
          integrate (&even, signed_half (change, false), scale, carry_bits, passes, carries);
      Words high = integrate (&odd, signed_half (change, true), scale, carry_bits, passes, carries);
      results[i] = pair_halves (low, high);
    }
    state[0] = even;
    state[1] = odd;
  }
}

INLINE void
feed_narrow_columns (BbBytesAxis axis, const uint32_t *const *taps, ptrdiff_t count,
                     ptrdiff_t channels, Integral *state, Words *results, bool whole)
{
  const Halves *entering = (const Halves *) taps[0], *leaving = (const Halves *) taps[1];
  for (int c = 0; c < channels; c++) {
    Halves sum = (Halves) state[c].sums[0] + axis.rounding;
    for (ptrdiff_t i = c; i < count * channels; i += channels)
      results[i] = (Words) narrow_mean (&axis, &sum, entering[i], leaving[i], whole);
    state[c].sums[0] = (Words) (sum - axis.rounding);
  }
}

static void
differences_along (const BbBytesAxis *axis, const uint32_t *const *taps, const float *scales,
                   int count, int channels, uint32_t *state, uint32_t *results)
{
  if (axis->narrow && axis->end_weight == 0)
    feed_narrow_columns (*axis, taps, count, channels, (Integral *) state, (Words *) results, true);
  else if (axis->narrow)
    feed_narrow_columns (*axis, taps, count, channels, (Integral *) state, (Words *) results,
                         false);
  else
    WITH_PASSES (axis, feed_columns, axis, taps, scales, count, channels, (Integral *) state,
                 (Words *) results);
}

static void
store_columns (const uint32_t *columns, const BbTarget *place)
{
  const BbTarget target = *place;
  const Words *samples = (const Words *) columns;
  for (int x = 0; x < target.width; x += VECTOR_BYTES) {
    Words rows[BAND_ROWS];
    for (ptrdiff_t i = 0; i < LANES; i++, samples += 4) {
      const Words front = samples[0] | samples[1] << 8, back = samples[2] | samples[3] << 8;
      rows[2 * i] = pair_halves (front, back);
      rows[2 * i + 1] = blend_halves (front >> 16, back);
    }
    for (int i = 0; i < 2; i++)
      transpose (rows + i, 2, rows + i, 2);
    for (int y = 0; y < target.height; y++) {
      uint8_t *row = target.pixels + y * target.stride + x;
      /* The distances differ, so that rows a power of two apart do not all wait for one memory
       * bank. */
      prefetch (row, 256 + y % 8 * 64);
      if (target.width - x < VECTOR_BYTES)
        store_part (row, rows[y], target.width - x);
      else
        store_words (row, rows[y]);
    }
  }
}

void
ADD_KERNELS (differences) (BbKernels *kernels)
{
  kernels->differences_down = differences_down;
  kernels->differences_along = differences_along;
  kernels->store_columns = store_columns;
}
