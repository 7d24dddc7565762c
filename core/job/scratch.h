/* A worker's buffers for one tile. */
#ifndef BB_SCRATCH_H
#define BB_SCRATCH_H

#include "job/job.h"

typedef struct {
  float *columns, *rows;         /* the tile, before and after it is transposed */
  uint32_t *words;               /* stored pixels, transposed */
  float *source, *mask, *result; /* decoded pixels and mask, and what will be encoded */
  uint16_t *kept;                /* for each element, a bit for each pixel that keeps its bytes */
} BbScratch;

/* One for each of the job's threads, with room for `elements`. Returns NULL when memory runs out.
 */
BbScratch *bb_scratch_new (const BbJob *job, int elements);

#endif
