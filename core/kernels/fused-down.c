/* The fused engine's vertical sweep. */
#include "fused.h"

/* Feeds one row. `results[i]` is for the bytes that are i into each word. */
INLINE void
feed_row (const uint8_t *const *rows, size_t offset, int count, Integral *integrals, float scale,
          int carry_bits, Words *results, int passes, bool carries)
{
  Halves even[MOST_FUSED_PASSES + 1], odd[MOST_FUSED_PASSES + 1];
  UNROLL
  for (int tap = 0; tap <= passes; tap++) {
    const uint8_t *bytes = rows[tap] + offset;
    Halves pairs = (Halves) (count < GROUP_SAMPLES ? load_part (bytes, count) : load_words (bytes));
    prefetch (bytes, 128);
    even[tap] = pairs & UINT8_MAX;
    odd[tap] = pairs >> 8;
  }
  const Halves steps[] = {difference (even, passes), difference (odd, passes)};
  UNROLL
  for (int i = 0; i < 4; i++)
    results[i] = integrate (&integrals[i], signed_half (steps[i % 2], i / 2), splat (scale),
                            carry_bits, passes, carries);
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

INLINE void
feed_band (const FusedBand *band, size_t offset, int count, int carry_bits, Integral *state,
           Words *tile, int passes, bool carries)
{
  const int height = band->height;
  Integral integrals[4];
  Words upper[4], lower[4] = {{0}};
  copy_integrals (integrals, state, passes, carries);
  for (int y = 0; y < height && !tile; y++)
    feed_row (band->taps[y], offset, count, integrals, 0, carry_bits, upper, passes, carries);
  for (int y = 0; y < height && tile; y += 2) {
    feed_row (band->taps[y], offset, count, integrals, band->scale[y], carry_bits, upper, passes,
              carries);
    if (y + 1 < height)
      feed_row (band->taps[y + 1], offset, count, integrals, band->scale[y + 1], carry_bits, lower,
                passes, carries);
    UNROLL
    for (int i = 0; i < 4; i++)
      tile[y * 2 + i] = pair_halves (upper[i], lower[i]);
  }
  copy_integrals (state, integrals, passes, carries);
}

void
bb_fused_down (const FusedAxis *axis, int passes, const FusedBand *band, size_t offset, int count,
               Integral *state, Words *line)
{
  Words tile[GROUP_SAMPLES], *results = line ? tile : NULL;
  if (band->height < BAND_ROWS)
    memset (tile, 0, sizeof tile);
  if (count == GROUP_SAMPLES)
    WITH_PASSES (passes, axis, feed_band, band, offset, GROUP_SAMPLES, axis->carry_bits, state,
                 results);
  else
    WITH_PASSES (passes, axis, feed_band, band, offset, count, axis->carry_bits, state, results);
  for (int i = 0; line && i < 4; i++)
    transpose (tile + i, 4, (count < GROUP_SAMPLES ? tile : line) + i, 4);
  if (line && count < GROUP_SAMPLES)
    memcpy (line, tile, count * sizeof *tile);
}
