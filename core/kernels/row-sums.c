/* The kernels of the one-pass engine, which work on rows whose channels stay interleaved. Nothing
 * is transposed, so the image is read and written in order. Decoding shares a loop with the sums
 * down, and encoding with the sums along.
 *
 * Values are biased fixed-point numbers, as in running-sums.c. */
#include "kernels/decoding.h"
#include "kernels/encoding.h"
#include "simd/planes.h"

/* The samples that a loop takes at a time, which make one vector of stored bytes. */
enum { RUN = 4 * LANES };

/* Reorders pixels so that, once their planes have gone through transpose_fours, the four vectors
 * hold their interleaved samples in order. COLLECT_PIXELS undoes it. */
#define SPREAD_PIXELS(i, unused) ((i) % 4 * (LANES / 4) + (i) / 4)
#define COLLECT_PIXELS(i, unused) ((i) % (LANES / 4) * 4 + (i) / (LANES / 4))

/* Loads a run of samples: as levels if there is neither a curve nor alpha, else as values. */
INLINE void
load_run (const Decoder *decoder, const uint8_t *from, Words *run, Variant is)
{
  if (is.alpha != BB_ALPHA_NONE) {
    const Words pixels = SHUFFLE (load_words (from), load_words (from), SPREAD_PIXELS, 0);
    const Words planes[] = {byte_of (pixels, 0), byte_of (pixels, 1), byte_of (pixels, 2),
                            byte_of (pixels, 3)};
    decode_element (decoder, planes, (Floats *) run, is);
    transpose_fours (run);
    return;
  }
  UNROLL
  for (int i = 0; i < 4; i++, from += (ptrdiff_t) LANES * bb_sample_bytes (is.sample)) {
    run[i] = is.sample == BB_U8 ? load_bytes (from) : load_halves (from);
    if (is.transfer != BB_TRANSFER_NONE)
      run[i] = (Words) decode_alone (decoder, 0, to_floats ((Ints) run[i]), is);
  }
}

INLINE bool
is_decoded (Variant is)
{
  return is.transfer != BB_TRANSFER_NONE || is.alpha != BB_ALPHA_NONE;
}

/* Where the samples that leave the window come from. */
typedef enum { LEAVING_FROM_ROW, LEAVING_FROM_RING, NOTHING_LEAVES } Leaving;

/* A row's last run, followed by zeros, since the row may end at the end of its memory. */
static const uint8_t *
padded_copy (uint8_t *padded, const uint8_t *samples, size_t bytes)
{
  return memcpy (memset (padded, 0, (size_t) 2 * RUN), samples, bytes);
}

INLINE void
add_row (const BbCodec *codec, const BbSummation *summation, BbRowFeed feed, Leaving from,
         bool whole, bool gives_means, Variant is)
{
  const Decoder decoder = decoder_for (codec);
  const float scale = is_decoded (is) ? 1 : codec->span / bb_white_level (is.sample);
  const Floats inner_weight = splat (summation->inner_weight * scale);
  const Floats end_weight = splat (summation->end_weight * scale), bias = splat (BB_BIAS);
  /* A decoded value carries a bias, which cancels in the sums but not in the two end taps. */
  const uint32_t bias_bits = is_decoded (is) ? bb_bits_of_float (BB_BIAS) : 0;
  const int run_bytes = RUN * bb_sample_bytes (is.sample);
  Words *ring = (Words *) feed.ring;
  uint8_t padded[2][2 * RUN];
  for (int left = feed.count; left > 0; left -= RUN) {
    if (left < RUN) {
      feed.entering = padded_copy (padded[0], feed.entering, (size_t) left << is.sample);
      if (from == LEAVING_FROM_ROW)
        feed.leaving = padded_copy (padded[1], feed.leaving, (size_t) left << is.sample);
    }
    Words entering[4], leaving[4];
    UNROLL
    for (int at = 0; at < run_bytes; at += 64) {
      prefetch (feed.entering + at, feed.ahead);
      if (from == LEAVING_FROM_ROW && is_decoded (is))
        prefetch (feed.leaving + at, feed.ahead);
    }
    load_run (&decoder, feed.entering, entering, is);
    feed.entering += run_bytes;
    if (from == LEAVING_FROM_ROW) {
      load_run (&decoder, feed.leaving, leaving, is);
      feed.leaving += run_bytes;
    }
    UNROLL
    for (int i = 0; i < 4; i++, feed.sums += LANES) {
      if (from == NOTHING_LEAVES)
        leaving[i] = (Words){0} + bias_bits;
      if (from == LEAVING_FROM_RING) {
        leaving[i] = *ring;
        *ring++ = entering[i];
      }
      const Words sum = load_words (feed.sums) + (entering[i] - leaving[i]);
      store_words (feed.sums, sum);
      if (!gives_means)
        continue;
      const Ints ends = (Ints) (entering[i] + leaving[i] - 2 * bias_bits);
      const Words inner = whole ? sum : sum - (entering[i] - bias_bits);
      store_words (feed.means,
                   (Words) mul_add (to_floats ((Ints) inner), inner_weight,
                                    whole ? bias : mul_add (to_floats (ends), end_weight, bias)));
      feed.means += LANES;
    }
  }
}

/* A prefix sum of each channel, over vectors whose channels are interleaved.
 *
 * Stage s adds to each sample the one 2^s pixels before it, so after it a lane holds the sum of
 * 2^(s+1) pixels. Once those pixels fill whole vectors (three of them for three channels, else
 * one), the prefix sum is that plus the prefix sum as many vectors before. */
typedef struct {
  Words stages[4][2]; /* the last two inputs of each stage, the latest first */
  Words sums[3];      /* the last three results, likewise */
} Prefix;

/* The samples `distance` lanes before those of `value`. `before` has the two vectors before it. */
INLINE Words
earlier (Words value, const Words *before, int distance)
{
  return distance < LANES ? lanes_before (value, before[0], distance)
                          : lanes_before (before[0], before[1], distance - LANES);
}

/* Where a shift across lanes takes two instructions, stage 0 is cheaper as a second, unaligned
 * load. The caller does that, and the shifts begin with stage 1. */
INLINE int
first_stage (int channels)
{
  return LANES < 16 && channels < 4;
}

/* Replaces `count` vectors by their prefix sums. Each stage goes over all of them, so that an
 * instruction seldom waits for the one before it. */
INLINE void
add_to_prefix (Prefix *prefix, Words *run, int count, int channels)
{
  UNROLL
  for (int stage = first_stage (channels); stage < 4; stage++) {
    Words *before = prefix->stages[stage];
    if ((channels << stage) % LANES == 0)
      break;
    UNROLL
    for (int i = 0; i < count; i++) {
      const Words own = run[i];
      run[i] += earlier (own, before, channels << stage);
      before[1] = before[0];
      before[0] = own;
    }
  }
  UNROLL
  for (int i = 0; i < count; i++) {
    run[i] += prefix->sums[channels == 3 ? 2 : 0];
    prefix->sums[2] = prefix->sums[1];
    prefix->sums[1] = prefix->sums[0];
    prefix->sums[0] = run[i];
  }
}

/* Encodes and stores a run that next_light gave. */
INLINE void
store_run (const Encoder *encoder, Words *run, uint8_t *to, Variant is)
{
  UNROLL
  for (int i = 0; i < 4; i++) {
    const bool is_alpha = is.alpha != BB_ALPHA_NONE && i == 3;
    run[i] = (Words) round_floats (is_alpha ? (Floats) run[i]
                                            : levels_of (encoder, 0, (Floats) run[i], is));
  }
  if (is.alpha != BB_ALPHA_NONE) {
    const Words pixels = narrow_to_pixels (run);
    store_words (to, SHUFFLE (pixels, pixels, COLLECT_PIXELS, 0));
  } else if (is.sample == BB_U8) {
    store_words (to, narrow_to_bytes (run));
  } else {
    store_words (to, narrow_to_halves (run));
    store_words (to + VECTOR_BYTES, narrow_to_halves (run + 2));
  }
}

/* A window's sum is the prefix sum of what enters it minus what leaves it. */
typedef struct {
  Prefix prefix;
  const float *value; /* the next to enter */
  ptrdiff_t lag;      /* how many samples before that the next to leave is */
  Floats inner_weight, end_weight;
} Window;

INLINE void
next_means (Window *window, Words *run, bool whole, int channels)
{
  /* The two end taps are added as floats, each with a bias, which this takes out again. */
  const Floats base = -2 * BB_BIAS * window->end_weight;
  const float *entering = window->value, *leaving = entering - window->lag;
  window->value += RUN;
  UNROLL
  for (ptrdiff_t i = 0; i < 4; i++) {
    run[i] = load_words (entering + i * LANES) - load_words (leaving + i * LANES);
    if (first_stage (channels))
      run[i] += load_words (entering + i * LANES - channels) -
                load_words (leaving + i * LANES - channels);
  }
  add_to_prefix (&window->prefix, run, 4, channels);
  UNROLL
  for (ptrdiff_t i = 0; i < 4; i++) {
    if (whole) {
      run[i] = (Words) (to_floats ((Ints) run[i]) * window->inner_weight);
      continue;
    }
    const Words last = load_words (entering + i * LANES);
    const Floats ends = (Floats) last + (Floats) load_words (leaving + i * LANES);
    run[i] = (Words) mul_add (to_floats ((Ints) (run[i] - last)), window->inner_weight,
                              mul_add (ends, window->end_weight, base));
  }
}

/* The next run of means, with no bias and with white at white_light. With alpha it is four planes
 * instead: the colours divided by alpha, and alpha's levels. */
INLINE void
next_light (Window *window, Words *run, bool whole, Variant is)
{
  next_means (window, run, whole, is.channels);
  if (is.alpha == BB_ALPHA_NONE)
    return;
  transpose_fours (run);
  unpremultiply ((Floats *) run, 0, (Floats *) run, is);
  run[3] = (Words) ((Floats) run[3] * (UINT8_MAX / white_light (is)));
}

INLINE void
blur_row (const BbCodec *codec, const BbSummation *summation, const float *row, BbTarget target,
          bool whole, Variant is)
{
  const Encoder encoder = encoder_for (codec);
  const float scale = white_light (is) / codec->span;
  const uint32_t bias = bb_bits_of_float (codec->bias);
  const int filling = (summation->period - whole) * is.channels;
  const int run_bytes = RUN * bb_sample_bytes (is.sample);
  Window window = {.value = row + filling - bb_round_up (filling, LANES),
                   .lag = (ptrdiff_t) summation->period * is.channels,
                   .inner_weight = splat (summation->inner_weight * scale),
                   .end_weight = splat (summation->end_weight * scale)};
  /* Fill the window, with each value's bias taken out. A fractional box starts with one bias in its
   * sum, because next_means subtracts the entering value, bias and all, to get the inner taps. */
  for (int i = 0; i < 3 && !whole; i++)
    window.prefix.sums[i] += bias;
  for (; window.value < row + filling; window.value += LANES) {
    Words values = load_words (window.value) - bias;
    if (first_stage (is.channels))
      values += load_words (window.value - is.channels) - bias;
    add_to_prefix (&window.prefix, &values, 1, is.channels);
  }

  /* A curve is a long chain of dependent instructions. The light is computed one round ahead of it,
   * so that the processor has other work meanwhile. The last run is stored after the loop: with a
   * branch for it inside, GCC moves the next round's loads up and runs out of registers. */
  Words run[4], next[4];
  next_light (&window, next, whole, is);
  int left = target.width * is.channels;
  for (; left > RUN; left -= RUN, target.pixels += run_bytes) {
    memcpy (run, next, sizeof run);
    next_light (&window, next, whole, is);
    UNROLL
    for (int at = 0; at < run_bytes; at += 64)
      prefetch (target.pixels + at, target.ahead);
    store_run (&encoder, run, target.pixels, is);
  }
  uint8_t last[2 * RUN];
  store_run (&encoder, next, last, is);
  memcpy (target.pixels, last, (size_t) left << is.sample);
}

INLINE void
add_row_from (const BbCodec *codec, const BbSummation *summation, const BbRowFeed *feed,
              Leaving from, Variant is)
{
  if (!feed->means)
    add_row (codec, summation, *feed, from, true, false, is);
  else if (summation->whole)
    add_row (codec, summation, *feed, from, true, true, is);
  else
    add_row (codec, summation, *feed, from, false, true, is);
}

INLINE void
add_row_as (const BbCodec *codec, const BbSummation *summation, const BbRowFeed *feed, Variant is)
{
  if (is_decoded (is) && feed->ring)
    add_row_from (codec, summation, feed, LEAVING_FROM_RING, is);
  else if (feed->leaving)
    add_row_from (codec, summation, feed, LEAVING_FROM_ROW, is);
  else
    add_row (codec, summation, *feed, NOTHING_LEAVES, true, false, is);
}

static void
row_down (const BbCodec *codec, const BbSummation *summation, const BbRowFeed *feed)
{
  const BbTransfer none = BB_TRANSFER_NONE, srgb = BB_TRANSFER_SRGB_8_BIT;
  if (codec->sample == BB_U16)
    add_row_as (codec, summation, feed, (Variant){BB_ALPHA_NONE, none, BB_U16, 1});
  else if (codec->alpha == BB_ALPHA_NONE && codec->decoding == none)
    add_row_as (codec, summation, feed, (Variant){BB_ALPHA_NONE, none, BB_U8, 1});
  else if (codec->alpha == BB_ALPHA_NONE)
    add_row_as (codec, summation, feed, (Variant){BB_ALPHA_NONE, srgb, BB_U8, 1});
  else if (codec->decoding == none)
    add_row_as (codec, summation, feed, (Variant){BB_ALPHA_STRAIGHT, none, BB_U8, 4});
  else
    add_row_as (codec, summation, feed, (Variant){BB_ALPHA_STRAIGHT, srgb, BB_U8, 4});
}

INLINE void
blur_row_as (const BbCodec *codec, const BbSummation *summation, const float *row,
             const BbTarget *target, BbAlpha alpha, BbTransfer transfer, BbSample sample,
             int channels)
{
  const Variant is = {alpha, transfer, sample, channels};
  if (summation->whole)
    blur_row (codec, summation, row, *target, true, is);
  else
    blur_row (codec, summation, row, *target, false, is);
}

static void
row_along (const BbCodec *codec, const BbSummation *summation, const float *row,
           const BbTarget *target)
{
  const BbTransfer none = BB_TRANSFER_NONE, srgb = BB_TRANSFER_SRGB_8_BIT;
  const int channels = codec->channels;
  if (codec->sample == BB_U16)
    WITH_COUNT (channels, blur_row_as, codec, summation, row, target, BB_ALPHA_NONE, none, BB_U16);
  else if (codec->alpha == BB_ALPHA_NONE && codec->encoding == none)
    WITH_COUNT (channels, blur_row_as, codec, summation, row, target, BB_ALPHA_NONE, none, BB_U8);
  else if (codec->alpha == BB_ALPHA_NONE)
    WITH_COUNT (channels, blur_row_as, codec, summation, row, target, BB_ALPHA_NONE, srgb, BB_U8);
  else if (codec->encoding == none)
    blur_row_as (codec, summation, row, target, BB_ALPHA_STRAIGHT, none, BB_U8, 4);
  else
    blur_row_as (codec, summation, row, target, BB_ALPHA_STRAIGHT, srgb, BB_U8, 4);
}

void
ADD_KERNELS (row_sums) (BbKernels *kernels)
{
  kernels->row_down = row_down;
  kernels->row_along = row_along;
}
