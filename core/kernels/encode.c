#include "codec.h"
#include "planes.h"

/* Below this, 1 / alpha could overflow, and an integer's alpha is zero many times over. */
#define LEAST_ALPHA 1e-30F
#define DARKEST_LIGHT 0x1p-64F

/* Thresholds from 0 to 1 that are evenly spread in any small patch: the fractional part of a
 * plane whose slopes are the inverse of the plastic number and its square. */
INLINE Floats
dither_thresholds (int x, int y)
{
  Words phase =
      (Words){EACH_LANE (COUNTING, (uint32_t) x)} * 0xc13fa9a9U + (uint32_t) y * 0x91e10da5U;
  return to_floats ((Ints) (phase >> 8)) * 0x1p-24F;
}

INLINE Floats
to_levels (Floats value, BbSample sample, const void *table, const BbCubics *cubics)
{
  if (!table)
    return clamp_floats (value, splat (0), splat (1)) * white_level (sample);
  if (USES_CUBICS && sample == BB_U8 && cubics)
    return evaluate_cubics (cubics, clamp_floats (value, splat (0), splat (1 - 0x1p-24F)));
  value = clamp_floats (value, splat (DARKEST_LIGHT), splat (1));
  Words entry = node_of (value) - BB_DARKEST_NODE;
  if (sample == BB_U16)
    return interpolate (table, entry, value);
  Words packed = gather (table, entry);
  Floats step = to_floats ((Ints) packed & UINT16_MAX) * to_floats (past_node (value));
  return mul_add (step, splat (0x1p-8F / (1 << BB_NODE_SHIFT)),
                  to_floats ((Ints) (packed >> 16)) * 0x1p-8F);
}

INLINE Words
encode_plane (const BbFormat *format, Floats value, BbSample sample, const BbCurveTables *tables,
              Floats thresholds)
{
  const void *table = tables ? tables->encode : NULL;
  if (sample == BB_F32)
    return (Words) (table ? map_floats (table, value) : value);
  Floats levels = to_levels (value, sample, table, tables ? tables->encode_cubics : NULL);
  if (!format->dither)
    return (Words) truncate_floats (levels + 0.5F);
  /* Thresholds keep clear of whole levels by what the sums and the table may be off, so that flat
   * stays flat. */
  float least = table ? (sample == BB_U8 ? 0.01F : 0.06F) : 0x1p-12F;
  Floats margin = mul_add (levels, splat (format->drift), splat (least));
  return (Words) truncate_floats (levels + clamp_floats (thresholds, margin, 1 - margin));
}

INLINE void
encode_row (const BbFormat *format, const Floats *row, Floats thresholds, uint8_t *pixels,
            BbSample sample, int channels)
{
  Words planes[BB_MAX_CHANNELS];
  if (format->alpha) {
    Floats alpha = row[channels - 1];
    Floats inverse = keep_where (alpha > LEAST_ALPHA, 1 / alpha);
    UNROLL
    for (int c = 0; c < channels - 1; c++) {
      Floats color = row[c] * inverse;
      if (sample == BB_F32)
        color = keep_where (alpha != 0, row[c] / alpha);
      planes[c] = encode_plane (format, color, sample, &format->tables[c], thresholds);
    }
    planes[channels - 1] = encode_plane (format, alpha, sample, NULL, thresholds);
  } else {
    UNROLL
    for (int c = 0; c < channels; c++)
      planes[c] = encode_plane (format, row[c], sample, &format->tables[c], thresholds);
  }
  store_planes (pixels, sample, channels, planes);
}

INLINE void
encode_rows (const BbFormat *shared, const Floats *tile, BbRect place, uint8_t *pixels,
             ptrdiff_t stride, BbSample sample, int channels)
{
  const BbFormat format = *shared; /* a copy, which the stores below cannot be taken to change */
  const int bytes = LANES * channels * bb_sample_bytes (sample);
  uint8_t padded[LANES * MOST_PIXEL_BYTES];
  for (int y = 0; y < place.height; y++, tile += channels) {
    uint8_t *row = pixels + y * stride;
    UNROLL
    for (int line = 0; line < bytes; line += 64)
      prefetch_to_write (row, 3 * bb_max (bytes, 64) + line);
    Floats thresholds = format.dither ? dither_thresholds (place.x, place.y + y) : splat (0);
    encode_row (&format, tile, thresholds, place.width < LANES ? padded : row, sample, channels);
    if (place.width < LANES)
      memcpy (row, padded, place.width * format.pixel_bytes);
  }
}

void
bb_encode_tile (const BbFormat *format, const Floats *tile, BbRect place, uint8_t *pixels,
                ptrdiff_t stride)
{
  WITH_FORMAT (format, encode_rows, format, tile, place, pixels, stride);
}
