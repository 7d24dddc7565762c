/* Turns a band of source rows into columns of what is blurred, edges included. */
#ifndef BB_BAND_H
#define BB_BAND_H

#include "job/scratch.h"

typedef struct {
  const uint8_t *rows[BB_MOST_LANES]; /* all valid, unless every one is a constant */
  unsigned constant;                  /* a bit for each row that the edge supplies */
  ptrdiff_t ahead;                    /* from a pixel to one that is read later, to prefetch it */
} BbBandRows;

typedef struct {
  BbBandRows image, mask;
} BbBand;

/* The `height` rows from `y`. Lanes past them repeat the last. */
void bb_band_aim (const BbJob *job, int y, int height, BbBand *band);

/* Fills the scratch's `columns` with `count` elements from column `x`. It spoils the other buffers.
 */
void bb_band_read (const BbJob *job, const BbBand *band, int x, int count,
                   const BbScratch *scratch);

#endif
