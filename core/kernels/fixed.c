#include "fixed.h"

#include "codec.h"

#include <math.h>

/* Passes that run together, with their sums in registers. */
enum { PASSES_AT_ONCE = 3 };

/* A float still holds half steps up to here. */
#define MOST_STEPS 0x1p22

/* How many levels the result moves, at worst, for each unit of error in what is blurred. */
static double
levels_per_error (const BbFormat *format)
{
  /* Alpha's own error counts again in the colour; a curve is steep only where there is little. */
  double slope = white_level (format->sample) * (format->alpha ? 2.0 : 1.0);
  for (int c = 0; format->curved && c < format->colors; c++)
    slope = fmax (slope, format->tables[c].steepest);
  /* Dividing by alpha magnifies an error, and the promised accuracy follows suit below 1/8. */
  return format->alpha ? 8 * slope : slope;
}

void
bb_fix_sliders (const BbJob *job, Slider *sliders)
{
  const BbFormat *format = &job->format;
  if (format->sample == BB_F32 || format->dither || job->plan.prepare || job->plan.combine)
    return;
  double steps[2], error = 0;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    /* Rounding can leave a value a little above 1. */
    steps[axis] = floor (fmin (MOST_STEPS, 0.999 * 0x1p31 / (sliders[axis].block + 1)));
    /* Shrinking divides by the weight inside, which is at least a half unless the image is short.
     */
    const bool shrinks = job->plan.edge[axis] == BB_EDGE_SHRINK;
    if (shrinks && job->length[axis] <= job->box[axis].reach)
      return;
    error += (shrinks ? 2 : 1) * sliders[axis].passes * 0.5 / steps[axis];
  }
  if (error * levels_per_error (format) > (format->sample == BB_U8 ? 0.06 : 0.2))
    return;
  for (int axis = BB_X; axis <= BB_Y; axis++)
    sliders[axis].steps = (float) steps[axis];
}

typedef struct {
  Words *sums; /* for each pass and plane, of its values in the ring */
  Words *ring; /* the last block of inputs, each for all passes and planes */
  const Floats *in;
  Floats *out;
  int phase, count;
} Stream;

/* A fractional box is a blend of the window with its two end taps and without them. */
INLINE void
run_passes (const Slider *slider, Stream stream, int passes, bool whole, int planes)
{
  const ptrdiff_t stride = (ptrdiff_t) slider->passes * planes;
  const Floats steps = splat (slider->steps), half = splat (0.5F);
  const Floats outer_weight = splat (slider->end_weight);
  const Floats inner_weight = splat (slider->inner_weight - slider->end_weight);
  const Floats last_outer_weight = outer_weight / steps, last_inner_weight = inner_weight / steps;
  const Words *const ring_end = stream.ring + slider->block * stride;
  Words sums[PASSES_AT_ONCE * BB_MAX_CHANNELS], *ring = stream.ring + stream.phase * stride;
  UNROLL
  for (int i = 0; i < passes * planes; i++)
    sums[i] = stream.sums[i];
  for (int n = 0; n < stream.count; n++, stream.in += planes, stream.out += planes) {
    UNROLL
    for (int c = 0; c < planes; c++) {
      Floats value = mul_add (stream.in[c], steps, half);
      UNROLL
      for (int pass = 0, i = c; pass < passes; pass++, i += planes) {
        const bool last = pass == passes - 1;
        const Words own = (Words) truncate_floats (value);
        const Words outer = sums[i] + own, inner = sums[i] - ring[i];
        sums[i] = whole ? outer - ring[i] : inner + own;
        ring[i] = own;
        value = last ? splat (0) : half;
        if (!whole)
          value =
              mul_add (to_floats ((Ints) inner), last ? last_inner_weight : inner_weight, value);
        value = mul_add (to_floats ((Ints) outer), last ? last_outer_weight : outer_weight, value);
      }
      stream.out[c] = value;
    }
    ring = ring + stride == ring_end ? stream.ring : ring + stride;
  }
  UNROLL
  for (int i = 0; i < passes * planes; i++)
    stream.sums[i] = sums[i];
}

INLINE void
run_some_passes (const Slider *slider, Stream stream, int passes, bool whole)
{
  if (passes == 1)
    WITH_CHANNELS (slider->planes, run_passes, slider, stream, 1, whole);
  else if (passes == 2)
    WITH_CHANNELS (slider->planes, run_passes, slider, stream, 2, whole);
  else
    WITH_CHANNELS (slider->planes, run_passes, slider, stream, PASSES_AT_ONCE, whole);
}

const Floats *
bb_slide_fixed (const Slider *slider, Floats *state, int position, int fed, const Floats *in,
                Floats *out, int count)
{
  if (slider->passes == 0)
    return in;
  const int awake = bb_min (slider->passes, bb_div_up (fed + count, slider->block));
  for (int pass = 0; pass < awake; pass += PASSES_AT_ONCE, in = out) {
    Words *sums = (Words *) state + (ptrdiff_t) pass * slider->planes;
    const Stream stream = {sums,
                           sums + (ptrdiff_t) slider->passes * slider->planes,
                           in,
                           out,
                           bb_mod (position, slider->block),
                           count};
    if (slider->end_weight == slider->inner_weight)
      run_some_passes (slider, stream, awake - pass, true);
    else
      run_some_passes (slider, stream, awake - pass, false);
  }
  return out;
}
