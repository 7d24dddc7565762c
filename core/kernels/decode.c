/* From stored pixels to values. */
#include "kernels/decoding.h"
#include "simd/planes.h"

/* Sample number `index` of each row, from words that transpose_stored made. */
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
               ptrdiff_t ahead, Floats *element, BbAlpha alpha, BbTransfer transfer,
               BbSample sample, int channels)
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
      UNROLL
      for (size_t at = 0; at < LANES * pixel; at += 64)
        prefetch (pixels + at, ahead);
      if (left < LANES)
        pixels = memcpy (padded, pixels, (size_t) width % LANES * pixel);
      load_planes (pixels, is.sample, is.channels, stored);
      decode_element (&decoder, stored, element, is);
      pixels += LANES * pixel;
    }
  }
}

static void
decode_rows (const BbCodec *codec, const uint8_t *const *rows, int width, int height,
             ptrdiff_t ahead, float *elements)
{
  const BbTransfer transfer = codec->decoding;
  WITH_VARIANT (decode_pixels, codec, rows, width, height, ahead, (Floats *) elements);
}

void
ADD_KERNELS (decode) (BbKernels *kernels)
{
  kernels->decode_columns = decode_columns;
  kernels->decode_rows = decode_rows;
}
