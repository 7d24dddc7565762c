/* Finds the stored pixels under a place of the result, for bb_output_rows. */
#include "job/output.h"

void
bb_output_at (const BbJob *job, const float *blurred, BbRect place, const BbTarget *target,
              const BbScratch *scratch)
{
  const bool hides_source = job->plan.kind == BB_PLAN_COMBINED && job->plan.combined.hides_source;
  const BbRect shown = {0, 0, hides_source ? 0 : job->length[BB_X], job->length[BB_Y]};
  const uint8_t *source[BB_MOST_LANES], *mask[BB_MOST_LANES];
  uint8_t *spare = (uint8_t *) scratch->words;
  for (int y = 0; y < place.height; y++, spare += place.width * job->pixel_bytes) {
    source[y] = bb_input_span (&job->image, shown, place.x, place.y + y, place.width, spare);
    mask[y] = job->masked ? bb_window_pixel (&job->mask.rows, place.x, place.y + y) : NULL;
  }
  bb_output_rows (job, blurred, source, mask, target, scratch);
}
