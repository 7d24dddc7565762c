/* Runs an effect's own steps on tiles, before and after the blur. */
#ifndef BB_STEPS_H
#define BB_STEPS_H

#include "codec.h"

#define bb_prepare_tile BB_PER_ISA (bb_prepare_tile)
#define bb_finish_tile BB_PER_ISA (bb_finish_tile)
#define bb_keep_source BB_PER_ISA (bb_keep_source)

/* How many vectors a row of a tile has while it is blurred. */
INLINE int
blurred_planes (const BbJob *job)
{
  return job->plan.alpha_only ? 1 : job->format.channels;
}

/* Decodes a tile of the source into what is blurred. */
void bb_prepare_tile (const BbJob *job, const StoredTile *stored, Floats *tile);

/* Writes a blurred tile, which it spoils, to `place` in the current slab. */
void bb_finish_tile (const BbJob *job, Floats *tile, BbRect place);

/* Copies the source's bytes to the current slab, at x + i for each bit i of `pixels`. */
void bb_keep_source (const BbJob *job, int x, int y, unsigned pixels);

#endif
