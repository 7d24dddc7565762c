/* A blur along and then down, one tile at a time: what the general engines share.
 *
 * Sliding down is easy to vectorise, with a column in each lane. To slide along, a band is
 * transposed as it is read, so that each lane is a row; it is transposed back before it slides
 * down.
 */
#ifndef BB_TILE_BLUR_H
#define BB_TILE_BLUR_H

#include "engines/tiled/band.h"

typedef struct {
  /* In a tile's rows, a pixel has `planes`, or is `samples` pixels of one plane. */
  int planes, samples;
  BbCodec encoder;
  /* Where an edge shrinks: for each of the region's columns and rows, 1 over the weight inside. */
  const float *gains[2];
  BbScratch *scratch;
} BbTileBlur;

void bb_tile_blur_init (BbTileBlur *blur, BbJob *job);

/* The vectors in one row of a tile, each of which is a stream on the way down. */
int bb_tile_streams (const BbJob *job, const BbTileBlur *blur, int width);

/* The floats of state for a band on its way along, and for a tile on its way down. */
size_t bb_along_state (const BbJob *job);
size_t bb_down_state (const BbJob *job, const BbTileBlur *blur, int width);

/* Blurs the band's next tile along, into `rows`. The band began at column `first`. */
void bb_blur_along (const BbJob *job, const BbTileBlur *blur, const BbBand *band, float *state,
                    int first, BbRange tile, const BbScratch *scratch, float *rows);

/* Feeds the scratch's `rows` down a tile whose results begin at row `first`, and stores those for
 * `place` unless it is still above that. */
void bb_blur_down (const BbJob *job, const BbTileBlur *blur, float *state, int first, BbRect place,
                   const BbScratch *scratch);

/* Turns the scratch's blurred `rows` into the result for `place`. */
void bb_store_tile (const BbJob *job, const BbTileBlur *blur, BbRect place,
                    const BbScratch *scratch);

/* The source row that is fed when the result's row `y` comes out. */
static inline int
bb_leading_row (const BbJob *job, int y)
{
  return y - job->shift[BB_Y] + job->box[BB_Y].reach;
}

/* The height of the band at `y`, which ends where the results begin or the slab ends. */
static inline int
bb_band_height (const BbJob *job, int y, int first)
{
  return bb_min (job->kernels.lanes, (y < first ? first : bb_slab_end (job)) - y);
}

#endif
