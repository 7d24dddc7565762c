/* One pass on whole rows, whose channels stay interleaved. Nothing is transposed, so the image is
 * read and written in order, and the sums share their loops with decoding and encoding. */
#include "kernels/decoding.h"
#include "kernels/encoding.h"
#include "simd/planes.h"

/* The loops take four vectors at a time. */
enum { RUN = 4 * LANES };

/* Once each four lanes are transposed, pixels in this order give vectors of whole neighbours. */
#define SPREAD_PIXELS(i, unused) ((i) % 4 * (LANES / 4) + (i) / 4)
#define COLLECT_PIXELS(i, unused) ((i) % (LANES / 4) * 4 + (i) / (LANES / 4))

/* Levels where they are summed as they are, else values. */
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
      run[i] = (Words) decode_alone (decoder, NULL, to_floats ((Ints) run[i]), is);
  }
}

INLINE void
add_row (const BbCodec *codec, const BbSummation *summation, BbRowFeed feed, bool whole,
         bool gives_means, Variant is)
{
  const Decoder decoder = decoder_for (codec);
  const bool decodes = is.transfer != BB_TRANSFER_NONE || is.alpha != BB_ALPHA_NONE;
  const float scale = decodes ? 1 : codec->span / bb_white_level (is.sample);
  const Floats inner_weight = splat (summation->inner_weight * scale);
  const Floats end_weight = splat (summation->end_weight * scale), bias = splat (BB_BIAS);
  /* Decoded end taps bring their own share of bias. */
  const uint32_t two_biases = decodes ? 2 * bb_bits_of_float (BB_BIAS) : 0;
  const int run_bytes = RUN * bb_sample_bytes (is.sample);
  Words *ring = (Words *) feed.ring;
  uint8_t padded[2][2 * RUN];
  for (int left = feed.count; left > 0; left -= RUN) {
    if (left < RUN) {
      memset (padded, 0, sizeof padded);
      feed.entering = memcpy (padded[0], feed.entering, (size_t) left << is.sample);
      if (!decodes)
        feed.leaving = memcpy (padded[1], feed.leaving, (size_t) left << is.sample);
    }
    Words entering[4], leaving[4];
    UNROLL
    for (int line = 0; line < run_bytes; line += 64)
      prefetch (feed.entering + line, feed.ahead);
    load_run (&decoder, feed.entering, entering, is);
    feed.entering += run_bytes;
    if (!decodes) {
      load_run (&decoder, feed.leaving, leaving, is);
      feed.leaving += run_bytes;
    }
    UNROLL
    for (int i = 0; i < 4; i++, feed.sums += LANES) {
      if (decodes) {
        leaving[i] = *ring;
        *ring++ = entering[i];
      }
      const Words sum = load_words (feed.sums) + (entering[i] - leaving[i]);
      store_words (feed.sums, sum);
      if (!gives_means)
        continue;
      const Ints ends = (Ints) (entering[i] + leaving[i] - two_biases);
      const Words inner = whole ? sum : sum - (entering[i] - two_biases / 2);
      store_words (feed.line,
                   (Words) mul_add (to_floats ((Ints) inner), inner_weight,
                                    whole ? bias : mul_add (to_floats (ends), end_weight, bias)));
      feed.line += LANES;
    }
  }
}

/* Running sums of each channel, where the vectors hold them interleaved. Neighbouring pixels are
 * added up by doubling until they span whole vectors, and only then does a sum wait for another. */
typedef struct {
  Words stages[4][2], sums[3]; /* the latest first */
} Prefix;

/* What lies `distance` lanes before each lane, up to two vectors. */
INLINE Words
earlier (Words value, const Words *before, int distance)
{
  return distance < LANES ? lanes_before (value, before[0], distance)
                          : lanes_before (before[0], before[1], distance - LANES);
}

/* Where a shuffle takes two steps, it is cheaper to load the neighbours again for the first stage.
 */
INLINE int
first_stage (int channels)
{
  return LANES < 16 && channels < 4;
}

/* Stage by stage over the whole run, so that a step seldom waits for the one before it. */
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

/* Takes values above bias, in the scale that levels_of wants. */
INLINE void
store_run (const BbCodec *codec, Words *run, uint8_t *to, Variant is)
{
  Floats levels[4];
  if (is.alpha != BB_ALPHA_NONE) {
    transpose_fours (run);
    unpremultiply (codec, (Floats *) run, 0, levels, is);
    levels[3] = (Floats) run[3] * (UINT8_MAX / white_light (is));
  }
  UNROLL
  for (int i = 0; i < 4; i++)
    run[i] = (Words) round_floats (
        is.alpha != BB_ALPHA_NONE ? levels[i] : levels_of (NULL, (Floats) run[i], is));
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

typedef struct {
  Prefix prefix;
  const float *value;
  ptrdiff_t lag;
  Floats inner_weight, end_weight;
} Window;

INLINE void
next_means (Window *window, Words *run, bool whole, int channels)
{
  /* The end taps are added as floats, and bring their own share of bias. */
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

INLINE void
blur_row (const BbCodec *codec, const BbSummation *summation, const float *line, BbTarget target,
          bool whole, Variant is)
{
  const float scale = white_light (is) / codec->span;
  const uint32_t bias = bb_bits_of_float (codec->bias);
  const int filling = (summation->period - whole) * is.channels;
  const int run_bytes = RUN * bb_sample_bytes (is.sample);
  Window window = {.value = line + filling - bb_round_up (filling, LANES),
                   .lag = (ptrdiff_t) summation->period * is.channels,
                   .inner_weight = splat (summation->inner_weight * scale),
                   .end_weight = splat (summation->end_weight * scale)};
  /* A fractional box's sum holds one bias more than its inner taps. */
  for (int i = 0; i < 3 && !whole; i++)
    window.prefix.sums[i] += bias;
  for (; window.value < line + filling; window.value += LANES) {
    Words values = load_words (window.value) - bias;
    if (first_stage (is.channels))
      values += load_words (window.value - is.channels) - bias;
    add_to_prefix (&window.prefix, &values, 1, is.channels);
  }

  uint8_t padded[2 * RUN];
  Words run[4], next[4];
  /* A curve's long chain of steps runs better on means that were ready a round earlier. */
  const bool runs_ahead = is.transfer != BB_TRANSFER_NONE;
  if (runs_ahead)
    next_means (&window, next, whole, is.channels);
  for (int left = target.width * is.channels; left > 0; left -= RUN) {
    if (runs_ahead)
      memcpy (run, next, sizeof run);
    next_means (&window, runs_ahead ? next : run, whole, is.channels);
    UNROLL
    for (int at = 0; at < run_bytes; at += 64)
      prefetch (target.pixels + at, target.ahead);
    store_run (codec, run, left < RUN ? padded : target.pixels, is);
    if (left < RUN)
      memcpy (target.pixels, padded, (size_t) left << is.sample);
    else
      target.pixels += run_bytes;
  }
}

INLINE void
add_row_as (const BbCodec *codec, const BbSummation *summation, const BbRowFeed *feed, Variant is)
{
  if (!feed->line)
    add_row (codec, summation, *feed, true, false, is);
  else if (summation->whole)
    add_row (codec, summation, *feed, true, true, is);
  else
    add_row (codec, summation, *feed, false, true, is);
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
blur_row_as (const BbCodec *codec, const BbSummation *summation, const float *line,
             const BbTarget *target, BbAlpha alpha, BbTransfer transfer, BbSample sample,
             int channels)
{
  const Variant is = {alpha, transfer, sample, channels};
  if (summation->whole)
    blur_row (codec, summation, line, *target, true, is);
  else
    blur_row (codec, summation, line, *target, false, is);
}

static void
row_along (const BbCodec *codec, const BbSummation *summation, const float *line,
           const BbTarget *target)
{
  const BbTransfer none = BB_TRANSFER_NONE, srgb = BB_TRANSFER_SRGB_8_BIT;
  const int channels = codec->channels;
  if (codec->sample == BB_U16)
    WITH_COUNT (channels, blur_row_as, codec, summation, line, target, BB_ALPHA_NONE, none, BB_U16);
  else if (codec->alpha == BB_ALPHA_NONE && codec->encoding == none)
    WITH_COUNT (channels, blur_row_as, codec, summation, line, target, BB_ALPHA_NONE, none, BB_U8);
  else if (codec->alpha == BB_ALPHA_NONE)
    WITH_COUNT (channels, blur_row_as, codec, summation, line, target, BB_ALPHA_NONE, srgb, BB_U8);
  else if (codec->encoding == none)
    blur_row_as (codec, summation, line, target, BB_ALPHA_STRAIGHT, none, BB_U8, 4);
  else
    blur_row_as (codec, summation, line, target, BB_ALPHA_STRAIGHT, srgb, BB_U8, 4);
}

void
ADD_KERNELS (row_sums) (BbKernels *kernels)
{
  kernels->row_down = row_down;
  kernels->row_along = row_along;
}
