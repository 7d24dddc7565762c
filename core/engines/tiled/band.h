/* Reads a band of source rows as columns of values: transposed, so that each lane is a row, then
 * decoded, extended beyond the edges, and weighed by the mask or prepared by the effect. */
#ifndef BB_BAND_H
#define BB_BAND_H

#include "job/scratch.h"

typedef struct {
  /* A row for each lane. Where the edge supplies a constant instead, any other row stands in, to be
   * overwritten after decoding. They are NULL only if every row is such a constant. */
  const uint8_t *rows[BB_MOST_LANES];
  unsigned constant; /* a bit for each lane that has a constant */
  ptrdiff_t ahead;   /* from a pixel to one that is read later, to prefetch it */
  BbCodec codec;     /* flattened if it can be */
  int samples;       /* what bb_codec_flatten returned */
} BbBandRows;

typedef struct {
  BbBandRows image, mask;
} BbBand;

/* Finds the `height` rows from `y`, which may lie beyond the image. Further lanes repeat the last.
 */
void bb_band_aim (const BbJob *job, int y, int height, BbBand *band);

/* Fills the scratch's `columns` with `count` elements from column `x`, at most a tile's width. It
 * overwrites all the other buffers but `rows`. */
void bb_band_read (const BbJob *job, const BbBand *band, int x, int count,
                   const BbScratch *scratch);

#endif
