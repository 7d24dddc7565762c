/* Turns rows of blurred values into stored pixels, through the mask or the effect's last step. */
#ifndef BB_FINISH_H
#define BB_FINISH_H

#include "stages/scratch.h"

/* Whether the result needs the source's own pixels again. */
static inline bool
bb_finish_needs_source (const BbJob *job)
{
  return job->masked || job->plan.combine != BB_COMBINE_NONE;
}

/* A target in the current slab. */
BbTarget bb_target_at (const BbJob *job, BbRect place);

/* Encodes `blurred`, whose elements have the job's planes. `source` and `mask` point to the stored
 * pixels under each of the target's rows, where they are needed. */
void bb_finish_rows (const BbJob *job, const float *blurred, const uint8_t *const *source,
                     const uint8_t *const *mask, const BbTarget *target, const BbScratch *scratch);

#endif
