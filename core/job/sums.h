/* Chooses how a job's boxes are summed: the fastest way that keeps the promised accuracy. */
#ifndef BB_SUMS_H
#define BB_SUMS_H

#include "job/job.h"

/* The passes of a box for block sums, and their change to running sums of values up to `span`. */
BbSummation bb_summation_for (const BbBox *box);
void bb_summation_use_bias (BbSummation *summation, double span);

/* For block sums whose error stays near one rounding, however long the box. */
BbSummation bb_compensated_summation (const BbBox *box);

/* Also moves the values of the job's image to the scale that the sums need. The choice does not
 * depend on the region. */
void bb_sums_choose (BbJob *job);

/* For running sums that round only in decoding: lowers the span of the image's values to at most
 * `largest`, if the result stays accurate. The edge colour is left behind. */
bool bb_sums_narrow_span (BbJob *job, double largest);

/* Slides in place, as a BbSumPasses does. */
static inline void
bb_sums_slide (const BbJob *job, int axis, float *state, int position, int fed, float *values,
               int count, int streams)
{
  const BbSums *sums = &job->sums;
  if (sums->summation[axis].passes > 0)
    sums->slide (&sums->summation[axis], state, position, fed, values, values, count, streams);
}

#endif
