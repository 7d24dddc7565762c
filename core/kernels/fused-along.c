/* The fused engine's horizontal sweep. */
#include "fused.h"

/* Pixels that are blurred before they are stored, so that they fill whole groups. */
enum { CHUNK = GROUP_SAMPLES };

/* What the taps read before the line's start. */
static const Words nothing[CHUNK * BB_MAX_CHANNELS];

typedef struct {
  const Words *taps[MOST_FUSED_PASSES + 1];
  const float *scales;
  Words *results; /* NULL while the sums are still filling */
  int count, channels, carry_bits;
  Integral state[BB_MAX_CHANNELS][2]; /* for each channel's even and odd rows */
} Run;

INLINE void
feed_run (Run *run, int passes, bool carries)
{
  const Words *const taps[] = {run->taps[0], run->taps[1], run->taps[2], run->taps[3]};
  const ptrdiff_t channels = run->channels, count = run->count;
  const int carry_bits = run->carry_bits;
  const float *scales = run->scales;
  Words *results = run->results;
  for (int c = 0; c < channels; c++) {
    Integral even = run->state[c][0], odd = run->state[c][1];
    for (ptrdiff_t x = 0, i = c; x < count; x++, i += channels) {
      Halves values[MOST_FUSED_PASSES + 1];
      UNROLL
      for (int tap = 0; tap <= passes; tap++)
        values[tap] = (Halves) taps[tap][i];
      Halves step = difference (values, passes);
      Floats scale = splat (scales[x]);
      Words low = integrate (&even, signed_half (step, false), scale, carry_bits, passes, carries);
      Words high = integrate (&odd, signed_half (step, true), scale, carry_bits, passes, carries);
      if (results)
        results[i] = pair_halves (low, high);
    }
    run->state[c][0] = even;
    run->state[c][1] = odd;
  }
}

/* The scale is between 1/256 and 1/128 here, so a factor for 128 times it has all its bits. */
static void
feed_narrow_run (Run *run, float scale)
{
  const Words *ahead = run->taps[0], *behind = run->taps[1];
  const ptrdiff_t channels = run->channels, end = run->count * channels;
  const uint16_t bias = (uint16_t) (0.5F / scale + 0.5F),
                 factor = (uint16_t) (scale * 0x1p23F + 0.5F);
  Words *results = run->results;
  for (int c = 0; c < channels; c++) {
    Halves sum = (Halves) run->state[c][0].sums[0] + bias;
    for (ptrdiff_t i = c; i < end; i += channels) {
      sum += (Halves) ahead[i] - (Halves) behind[i];
      if (results)
        results[i] = (Words) (scale_halves (sum, factor) >> 7);
    }
    run->state[c][0].sums[0] = (Words) (sum - bias);
  }
}

/* Turns a vector for each sample back into rows of bytes. */
static void
store_group (const Words *samples, int count, uint8_t *pixels, ptrdiff_t stride, int height)
{
  Words rows[BAND_ROWS];
  for (ptrdiff_t i = 0; i < LANES; i++, samples += 4) {
    Words front = samples[0] | samples[1] << 8, back = samples[2] | samples[3] << 8;
    rows[2 * i] = pair_halves (front, back);
    rows[2 * i + 1] = blend_halves (front >> 16, back);
  }
  for (int i = 0; i < 2; i++)
    transpose (rows + i, 2, rows + i, 2);
  for (int y = 0; y < height; y++) {
    uint8_t *row = pixels + y * stride;
    /* Staggered, so that rows a power of two apart do not all wait for one memory bank. */
    prefetch (row, 256 + y % 8 * 64);
    if (count < GROUP_SAMPLES)
      store_part (row, rows[y], count);
    else
      store_words (row, rows[y]);
  }
}

/* Feeds `count` pixels from `position`, in runs over which no tap enters the line. */
static void
feed (Run *run, const FusedAxis *axis, int passes, const Words *line, int position, int count,
      const float *scales, Words *results)
{
  const ptrdiff_t channels = run->channels;
  for (int done = 0; done < count; done += run->count) {
    run->count = count - done;
    for (int tap = 0; tap <= passes; tap++) {
      int at = position + done - tap * axis->size;
      run->taps[tap] = at < 0 ? nothing : line + at * channels;
      if (at < 0)
        run->count = bb_min (run->count, -at);
    }
    run->scales = scales + done;
    run->results = results ? results + done * channels : NULL;
    if (axis->narrow)
      feed_narrow_run (run, axis->scale);
    else
      WITH_PASSES (passes, axis, feed_run, run);
  }
}

void
bb_fused_along (const BbJob *job, const FusedAxis *axis, const BbStrip *strip, const Words *line,
                int y, int height)
{
  const int channels = job->format.channels, passes = job->plan.passes;
  const int margins = strip->line_length - strip->width;
  Run run = {.channels = channels, .carry_bits = axis->carry_bits};
  Words results[CHUNK * BB_MAX_CHANNELS];
  float scales[CHUNK];
  for (int i = 0; i < CHUNK; i++)
    scales[i] = axis->scale;

  for (int position = 0; position < margins; position += CHUNK)
    feed (&run, axis, passes, line, position, bb_min (CHUNK, margins - position), scales, NULL);
  for (int x = 0; x < strip->width; x += CHUNK) {
    const int count = bb_min (CHUNK, strip->width - x), column = strip->x + x - job->region.x;
    for (int i = 0; job->plan.edge[BB_X] == BB_EDGE_SHRINK && i < count; i++)
      scales[i] = axis->scale * bb_job_gain (job, BB_X, column + i);
    if (count < CHUNK)
      memset (results, 0, sizeof results);
    feed (&run, axis, passes, line, margins + x, count, scales, results);
    uint8_t *pixels =
        job->slab.pixels + (y - job->slab.y) * job->slab.stride + (ptrdiff_t) column * channels;
    for (int i = 0; i < count * channels; i += GROUP_SAMPLES)
      store_group (results + i, count * channels - i, pixels + i, job->slab.stride, height);
  }
}
