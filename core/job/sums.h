/* Chooses how a job's boxes are summed: the fastest way that keeps the promised accuracy. */
#ifndef BB_SUMS_H
#define BB_SUMS_H

#include "job/job.h"

/* How many levels an integer result may be off before it is rounded: what the promised accuracy
 * leaves beside that rounding, less a little to spare. An engine takes a job only within this. */
static inline double
bb_error_budget (BbSample sample)
{
  return sample == BB_U8 ? 0.095 : 0.45;
}

/* The passes of a box, for block sums. */
BbSummation bb_summation_for (const BbBox *box);

/* The same for block sums whose error stays near one rounding, however long the box. */
BbSummation bb_compensated_summation (const BbBox *box);

/* Adapts a summation to running sums of values from BB_BIAS to BB_BIAS + span. */
void bb_summation_use_bias (BbSummation *summation, double span);

/* Sets the job's sums, and gives its image's codec and edge constants the bias and span that those
 * need. The choice does not depend on the region. */
void bb_sums_choose (BbJob *job);

/* Lowers the span of the image's values to at most `largest`, if the result stays within the
 * budget. It is for running sums that round only as they decode, and for edges without a colour,
 * since the edge colour is not rescaled. */
bool bb_sums_narrow_span (BbJob *job, double largest);

/* Slides the passes of an axis over `values` in place. BbSumPasses explains the arguments. */
static inline void
bb_sums_slide (const BbJob *job, int axis, float *state, int position, int fed, float *values,
               int count, int streams)
{
  const BbSums *sums = &job->sums;
  if (sums->summation[axis].passes > 0)
    sums->slide (&sums->summation[axis], state, position, fed, values, values, count, streams);
}

#endif
