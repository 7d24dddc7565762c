/* Turns rows of blurred values into stored pixels, by way of the mask or the plan's combination. */
#ifndef BB_OUTPUT_H
#define BB_OUTPUT_H

#include "job/scratch.h"

/* Whether the result needs the source's own pixels again. */
static inline bool
bb_output_needs_source (const BbJob *job)
{
  return job->weighted || job->plan.kind == BB_PLAN_COMBINED;
}

/* A target in the current slab. */
BbTarget bb_target_at (const BbJob *job, BbRect place);

/* Encodes `blurred`, whose elements have the job's planes. `source` and `mask` point to the stored
 * pixels under each of the target's rows, where they are needed. */
void bb_output_rows (const BbJob *job, const float *blurred, const uint8_t *const *source,
                     const uint8_t *const *mask, const BbTarget *target, const BbScratch *scratch);

/* The same for up to BB_MOST_LANES rows at `place` in the image, whose stored pixels it finds by
 * itself. It spoils the scratch's `words`. */
void bb_output_at (const BbJob *job, const float *blurred, BbRect place, const BbTarget *target,
                   const BbScratch *scratch);

#endif
