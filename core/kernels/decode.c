/* From stored pixels to values. */
#include "kernels/transfer.h"
#include "simd/planes.h"

#define PER_LEVEL(term, power) (float) ((term) / (power))

/* The polynomials are minimax fits from the knee to white. This one is in 8-bit levels, and is
 * within 0.012 of a level. */
static const float srgb_8_bit[] = {0.000924230146F,
                                   PER_LEVEL (0.0325716995, 255.0),
                                   PER_LEVEL (0.520617604, 255.0 * 255),
                                   PER_LEVEL (0.663699925, 255.0 * 255 * 255),
                                   PER_LEVEL (-0.303304076, 255.0 * 255 * 255 * 255),
                                   PER_LEVEL (0.0855951905, 255.0 * 255 * 255 * 255 * 255)};
/* This gives t^0.4 from the root of t, within 6e-7 of its size. */
static const float srgb_16_bit[] = {0.027668111F, 1.43472564F, -1.29403949F,  2.06731129F,
                                    -2.43437052F, 1.85928679F, -0.816616952F, 0.156035721F};

/* A copy of the codec, which stores cannot be taken to change, and what follows from it. */
typedef struct {
  BbCodec codec;
  float scaled_srgb[BB_COUNT (srgb_8_bit)]; /* gives values at once */
} Decoder;

INLINE Decoder
decoder_for (const BbCodec *codec)
{
  Decoder decoder = {.codec = *codec};
  UNROLL
  for (int i = 0; i < BB_COUNT (srgb_8_bit); i++)
    decoder.scaled_srgb[i] = srgb_8_bit[i] * codec->span + (i == 0 ? codec->black : 0);
  return decoder;
}

/* `levels` are whole unless the colour was premultiplied. */
INLINE Floats
light_of (const float *table, Floats levels, Variant is)
{
  const float white = bb_white_level (is.sample);
  if (is.transfer == BB_TRANSFER_NONE)
    return is.sample == BB_F32 ? levels : levels * (1 / white);
  if (is.sample == BB_F32)
    return map_floats (table, levels);
  if (is.transfer == BB_TRANSFER_TABLE && is.alpha != BB_ALPHA_PREMULTIPLIED)
    return (Floats) gather (table, (Words) truncate_floats (levels));
  if (is.transfer == BB_TRANSFER_TABLE) {
    const Ints below = truncate_floats (at_most (levels, splat (white - 1)));
    const Floats low = (Floats) gather (table, (Words) below);
    return mul_add ((Floats) gather (table + 1, (Words) below) - low, levels - to_floats (below),
                    low);
  }
  Floats curved;
  if (is.sample == BB_U8 && is.transfer == BB_TRANSFER_SRGB_8_BIT) {
    curved = polynomial (srgb_8_bit, BB_COUNT (srgb_8_bit), levels);
  } else {
    const Floats t = mul_add (levels, splat (1 / (1.055F * white)), splat (0.055F / 1.055F));
    curved = polynomial (srgb_16_bit, BB_COUNT (srgb_16_bit), square_root (t)) * (t * t);
    curved = at_most (curved, splat (1));
  }
  return choose_above (levels, splat (SRGB_KNEE * white), curved,
                       levels * (1 / (SRGB_SLOPE * white)));
}

INLINE Floats
decode_alone (const Decoder *decoder, const float *table, Floats levels, Variant is)
{
  const float span = decoder->codec.span, per_level = span / bb_white_level (is.sample);
  const Floats black = splat (decoder->codec.black);
  if (is.sample == BB_F32)
    return light_of (table, levels, is);
  if (is.transfer == BB_TRANSFER_NONE)
    return mul_add (levels, splat (per_level), black);
  if (is.sample == BB_U8 && is.transfer == BB_TRANSFER_SRGB_8_BIT)
    return choose_above (levels, splat (SRGB_KNEE * UINT8_MAX),
                         polynomial (decoder->scaled_srgb, BB_COUNT (srgb_8_bit), levels),
                         mul_add (levels, splat (per_level / SRGB_SLOPE), black));
  return mul_add (light_of (table, levels, is), splat (span), black);
}

/* `stored` has levels, or the bits of floats. */
INLINE void
decode_element (const Decoder *decoder, const Words *stored, Floats *element, Variant is)
{
  const BbCodec *codec = &decoder->codec;
  const float white = bb_white_level (is.sample);
  const int last = is.channels - 1;
  Floats levels[BB_MAX_CHANNELS];
  UNROLL
  for (int c = 0; c < is.channels; c++)
    levels[c] = is.sample == BB_F32 ? (Floats) stored[c] : to_floats ((Ints) stored[c]);
  if (is.channels == 1 || is.alpha == BB_ALPHA_NONE) {
    UNROLL
    for (int c = 0; c < is.channels; c++)
      element[c] = decode_alone (decoder, codec->decode_tables[c], levels[c], is);
    return;
  }
  const Floats alpha = levels[last] * (codec->span / white), black = splat (codec->black);
  UNROLL
  for (int c = 0; c < last; c++) {
    Floats cover = alpha;
    if (is.alpha == BB_ALPHA_PREMULTIPLIED) {
      cover =
          is.sample == BB_F32 ? cover_of (levels[c], alpha) : at_least (levels[c], levels[last]);
      levels[c] = ratio (levels[c], cover) * white;
      cover *= codec->span / white;
    }
    const Floats light = light_of (codec->decode_tables[c], levels[c], is);
    /* Not even a NaN shows from under zero alpha. */
    element[c] = is.sample == BB_F32 ? keep_where (cover != 0, light * cover)
                                     : mul_add (light, cover, black);
  }
  element[last] = is.sample == BB_F32 ? levels[last] : alpha + black;
}

INLINE Words
sample_of (const Words *words, int index, BbSample sample)
{
  if (sample == BB_U8)
    return byte_of (words[index / 4], index % 4);
  return sample == BB_U16 ? words[index / 2] >> index % 2 * 16 & UINT16_MAX : words[index];
}

INLINE void
decode_words (const BbCodec *codec, const Words *words, int count, Floats *columns, BbAlpha alpha,
              BbTransfer transfer, BbSample sample, int channels)
{
  const Variant is = {alpha, transfer, sample, channels};
  const Decoder decoder = decoder_for (codec);
  const int per_word = 4 / bb_sample_bytes (is.sample);
  for (int x = 0; x < count; x += per_word, words += is.channels) {
    Words copy[BB_MAX_CHANNELS];
    UNROLL
    for (int c = 0; c < is.channels; c++)
      copy[c] = words[c];
    UNROLL
    for (int i = 0; i < per_word; i++, columns += is.channels) {
      Words stored[BB_MAX_CHANNELS];
      UNROLL
      for (int c = 0; c < is.channels; c++)
        stored[c] = sample_of (copy, i * is.channels + c, is.sample);
      decode_element (&decoder, stored, columns, is);
    }
  }
}

static void
decode_columns (const BbCodec *codec, const uint32_t *words, int count, float *columns)
{
  const BbTransfer transfer = codec->decoding;
  WITH_VARIANT (decode_words, codec, (const Words *) words, count, (Floats *) columns);
}

INLINE void
decode_pixels (const BbCodec *codec, const uint8_t *const *rows, int width, int height,
               Floats *element, BbAlpha alpha, BbTransfer transfer, BbSample sample, int channels)
{
  const Variant is = {alpha, transfer, sample, channels};
  const Decoder decoder = decoder_for (codec);
  const size_t pixel = bb_pixel_bytes (is.channels, is.sample);
  uint8_t padded[LANES * BB_MOST_PIXEL_BYTES];
  if (width % LANES)
    memset (padded, 0, LANES * pixel);
  for (int y = 0; y < height; y++) {
    const uint8_t *pixels = rows[y];
    for (int left = width; left > 0; left -= LANES, element += is.channels) {
      Words stored[BB_MAX_CHANNELS];
      if (left < LANES)
        pixels = memcpy (padded, pixels, left * pixel);
      load_planes (pixels, is.sample, is.channels, stored);
      decode_element (&decoder, stored, element, is);
      pixels += LANES * pixel;
    }
  }
}

static void
decode_rows (const BbCodec *codec, const uint8_t *const *rows, int width, int height,
             float *elements)
{
  const BbTransfer transfer = codec->decoding;
  WITH_VARIANT (decode_pixels, codec, rows, width, height, (Floats *) elements);
}

void
ADD_KERNELS (decode) (BbKernels *kernels)
{
  kernels->decode_columns = decode_columns;
  kernels->decode_rows = decode_rows;
}
