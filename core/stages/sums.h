/* Chooses how a job's boxes are summed: the fastest way that keeps the promised accuracy. */
#ifndef BB_SUMS_H
#define BB_SUMS_H

#include "render/job.h"

typedef struct {
  BbSlide *slide;
  BbSlider slider[2];
} BbSums;

/* Also moves the values of the job's image to the scale that the sums need. The choice does not
 * depend on the region. */
BbSums bb_sums_choose (BbJob *job);

/* Slides in place, as a BbSlide does. */
static inline void
bb_sums_slide (const BbSums *sums, int axis, float *state, int position, int fed, float *values,
               int count, int streams)
{
  if (sums->slider[axis].passes > 0)
    sums->slide (&sums->slider[axis], state, position, fed, values, values, count, streams);
}

#endif
