/* What the tiled engines share: a blur along and then down, one tile at a time.
 *
 * Sliding down is easy to vectorise, with a column in each lane. To slide along, a band is
 * transposed as it is read, so that each lane is a row. It is transposed back to slide down. */
#ifndef BB_TILE_BLUR_H
#define BB_TILE_BLUR_H

#include "engines/tiled/band.h"

typedef struct {
  /* The layout of a tile's rows. Either `samples` is 1 and an element has a vector for each of the
   * `planes`; or the channels stay interleaved, `planes` is 1 and a pixel has that many `samples`.
   * See bb_codec_flatten. */
  int planes, samples;
  BbCodec encoder;
  /* NULL unless an edge shrinks. Then, for each of the region's columns and rows, 1 over the part
   * of the kernel's weight that falls inside the image. */
  const float *gains[2];
  BbScratch *scratch; /* for each worker */
} BbTileBlur;

void bb_tile_blur_init (BbTileBlur *blur, BbJob *job);

/* The vectors in one row of a tile, each of which is a stream on the way down. */
int bb_tile_streams (const BbJob *job, const BbTileBlur *blur, int width);

/* The floats of state for a band on its way along, and for a tile on its way down. */
size_t bb_along_state (const BbJob *job);
size_t bb_down_state (const BbJob *job, const BbTileBlur *blur, int width);

/* Blurs the band's next tile along, and transposes it into `rows`. The band's results begin at
 * column `first`; for the tile that starts there, the halo is fed first. */
void bb_blur_along (const BbJob *job, const BbTileBlur *blur, const BbBand *band, float *state,
                    int first, BbRange tile, const BbScratch *scratch, float *rows);

/* Slides down the scratch's `rows`, which yield the results for `place`, and stores those. The
 * results begin at row `first`: above it the rows only fill the window, and nothing is stored. */
void bb_blur_down (const BbJob *job, const BbTileBlur *blur, float *state, int first, BbRect place,
                   const BbScratch *scratch);

/* Turns the scratch's blurred `rows` into the result for `place`. */
void bb_store_tile (const BbJob *job, const BbTileBlur *blur, BbRect place,
                    const BbScratch *scratch);

/* For engines that keep rows once they are blurred along: the rows that the region needs. Unless
 * the edge wraps, they end one row beyond it. That row stands for all the rows there if the edge
 * supplies a constant; otherwise those repeat rows of the image. */
BbRange bb_rows_to_blur (const BbJob *job);

/* Which of the `kept` rows equals row `y`. */
int bb_row_that_stands_for (const BbJob *job, BbRange kept, int y);

/* The source row that is fed when the result's row `y` comes out. */
static inline int
bb_leading_row (const BbJob *job, int y)
{
  return y - job->shift[BB_Y] + job->box[BB_Y].reach;
}

/* The height of the band at `y`. A band that fills the window ends at `first`, where the results
 * begin, and any other at the end of the slab. */
static inline int
bb_band_height (const BbJob *job, int y, int first)
{
  return bb_min (job->kernels.lanes, (y < first ? first : bb_slab_end (job)) - y);
}

#endif
