/* The fused engine's vertical sweep. */
#include "fused.h"

/* The differences of the even and the odd bytes. */
INLINE void
load_steps (const uint8_t *const *rows, size_t offset, int count, Halves *steps, int passes)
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
  steps[0] = difference (even, passes);
  steps[1] = difference (odd, passes);
}

/* Feeds one row. `results[i]` is for the bytes that are i into each word. */
INLINE void
feed_row (const uint8_t *const *rows, size_t offset, int count, Integral *integrals, float scale,
          int carry_bits, Words *results, int passes, bool carries)
{
  Halves steps[2];
  load_steps (rows, offset, count, steps, passes);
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

INLINE void
feed_narrow_row (const FusedBand *band, int y, size_t offset, int count, Halves *sums,
                 Words *results)
{
  Halves steps[2];
  load_steps (band->taps[y], offset, count, steps, 1);
  const NarrowScale *scale = &band->narrow_scale[y];
  UNROLL
  for (int i = 0; i < 2; i++)
    results[i] =
        (Words) scale_halves ((sums[i] += steps[i]) * scale->boost + scale->bias, scale->factor);
}

INLINE void
feed_narrow_band (const FusedBand *band, size_t offset, int count, Integral *state, Words *tile)
{
  Halves sums[] = {(Halves) state->sums[0], (Halves) state->sums[1]};
  Words upper[2], lower[2] = {{0}};
  for (int y = 0, height = band->height; y < height; y += 2, tile += 4) {
    feed_narrow_row (band, y, offset, count, sums, upper);
    if (y + 1 < height)
      feed_narrow_row (band, y + 1, offset, count, sums, lower);
    UNROLL
    for (int i = 0; i < 2; i++) {
      tile[i] = pair_halves (upper[i], lower[i]);
      tile[i + 2] = blend_halves (upper[i] >> 16, lower[i]);
    }
  }
  state->sums[0] = (Words) sums[0];
  state->sums[1] = (Words) sums[1];
}

void
bb_fused_down (const FusedAxis *axis, int passes, const FusedBand *band, size_t offset, int count,
               Integral *state, Words *line)
{
  Words tile[GROUP_SAMPLES], *results = line ? tile : NULL;
  if (band->height < BAND_ROWS)
    memset (tile, 0, sizeof tile);
  if (axis->narrow && count == GROUP_SAMPLES)
    feed_narrow_band (band, offset, GROUP_SAMPLES, state, tile);
  else if (axis->narrow)
    feed_narrow_band (band, offset, count, state, tile);
  else if (count == GROUP_SAMPLES)
    WITH_PASSES (passes, axis, feed_band, band, offset, GROUP_SAMPLES, axis->carry_bits, state,
                 results);
  else
    WITH_PASSES (passes, axis, feed_band, band, offset, count, axis->carry_bits, state, results);
  for (int i = 0; line && i < 4; i++)
    transpose (tile + i, 4, (count < GROUP_SAMPLES ? tile : line) + i, 4);
  if (line && count < GROUP_SAMPLES)
    memcpy (line, tile, count * sizeof *tile);
}
