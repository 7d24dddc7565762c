#include "codec.h"
#include "planes.h"

INLINE Floats
decode_plane (Words stored, BbSample sample, const BbCurveTables *tables)
{
  const float *table = tables ? tables->decode : NULL;
  if (USES_CUBICS && sample == BB_U8 && tables && tables->decode_cubics)
    return evaluate_cubics (tables->decode_cubics, to_floats ((Ints) stored));
  if (sample == BB_F32)
    return table ? map_floats (table, (Floats) stored) : (Floats) stored;
  if (table)
    return (Floats) gather (table, stored);
  return to_floats ((Ints) stored) * (1 / white_level (sample));
}

INLINE void
decode_row (const BbFormat *format, const uint8_t *pixels, Floats *row, BbSample sample,
            int channels)
{
  Words planes[BB_MAX_CHANNELS];
  load_planes (pixels, sample, channels, planes);
  if (!format->alpha) {
    UNROLL
    for (int c = 0; c < channels; c++)
      row[c] = decode_plane (planes[c], sample, &format->tables[c]);
    return;
  }
  Floats alpha = decode_plane (planes[channels - 1], sample, NULL);
  UNROLL
  for (int c = 0; c < channels - 1; c++) {
    Floats color = decode_plane (planes[c], sample, &format->tables[c]) * alpha;
    /* Not even a NaN shows from under zero alpha. */
    row[c] = sample == BB_F32 ? keep_where (alpha != 0, color) : color;
  }
  row[channels - 1] = alpha;
}

INLINE void
decode_rows (const BbFormat *shared, const StoredTile *stored, const float *constant, Floats *tile,
             BbSample sample, int channels)
{
  /* Copies, which the stores below cannot be taken to change. */
  const BbFormat format = *shared;
  const StoredTile at = *stored;
  const int bytes = LANES * channels * bb_sample_bytes (sample);
  uint8_t padded[LANES * MOST_PIXEL_BYTES];
  if (at.width < LANES)
    memset (padded, 0, bytes);

  for (int y = 0; y < at.height; y++, tile += channels) {
    if (!at.rows[y]) {
      for (int c = 0; c < channels; c++)
        tile[c] = splat (constant[c]);
      continue;
    }
    const uint8_t *pixels = at.rows[y] + at.offset;
    UNROLL
    for (int line = 0; line < bytes; line += 64)
      prefetch (pixels, 2 * bb_max (bytes, 64) + line);
    if (at.width < LANES)
      pixels = memcpy (padded, pixels, at.width * format.pixel_bytes);
    decode_row (&format, pixels, tile, sample, channels);
  }
}

void
bb_decode_tile (const BbFormat *format, const StoredTile *stored, const float *constant,
                Floats *tile)
{
  WITH_FORMAT (format, decode_rows, format, stored, constant, tile);
}
