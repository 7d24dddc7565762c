/* Box passes over a stream of float vectors, without subtraction.
 *
 * The axis is cut into blocks one kernel long, fixed to the image's coordinates. A window is then
 * the end of one block plus the start of the next, so a NaN or a huge value counts only in the
 * windows that hold it, and a sum has the same terms in the same order wherever the stream began.
 */
#ifndef BB_SLIDE_H
#define BB_SLIDE_H

#include "box.h"
#include "primitives.h"

#define bb_slide BB_PER_ISA (bb_slide)

typedef struct {
  int passes; /* none for size 1 */
  int block;  /* the distance between the two end taps */
  int planes; /* vectors in one element of the stream */
  float inner_weight, end_weight;
  float steps; /* from 0 to 1 for the sums in fixed.h, or 0 */
} Slider;

INLINE Slider
slider_for (const BbBox *box, int planes)
{
  return (Slider){box->half > 0 ? box->passes : 0,
                  2 * box->half,
                  planes,
                  (float) (1 / box->size),
                  (float) (box->end_weight / box->size),
                  0};
}

/* How many vectors a stream's state has. They start as zeros, or as another stream left them. */
INLINE size_t
slider_state_vectors (const Slider *slider)
{
  return (size_t) slider->passes * (slider->block + 2) * slider->planes;
}

/* Takes the `count` elements from `position`, after `fed` earlier ones. Each result is centred one
 * reach before its input, and is valid once two reaches have been fed. `out` may be `in`.
 * Returns where the results are: `in` itself if there is no pass. */
const Floats *bb_slide (const Slider *slider, Floats *state, int position, int fed,
                        const Floats *in, Floats *out, int count);

#endif
