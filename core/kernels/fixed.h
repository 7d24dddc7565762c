/* Box passes over a stream of values from 0 to 1, as running sums in fixed point.
 *
 * They take a third of the work of the sums in slide.h, and integers forget exactly what is
 * subtracted. But each pass rounds to a fixed step, which only some images can bear. */
#ifndef BB_FIXED_H
#define BB_FIXED_H

#include "job.h"
#include "slide.h"

#define bb_fix_sliders BB_PER_ISA (bb_fix_sliders)
#define bb_slide_fixed BB_PER_ISA (bb_slide_fixed)

/* Gives the sliders of both axes their `steps` if the job stays accurate with them. The choice does
 * not depend on the region. */
void bb_fix_sliders (const BbJob *job, Slider *sliders);

/* As bb_slide. */
const Floats *bb_slide_fixed (const Slider *slider, Floats *state, int position, int fed,
                              const Floats *in, Floats *out, int count);

#endif
