#include "slide.h"

#include "codec.h"

/* A sum is kept as a large part and a small one that takes this many terms before it is folded in.
 * That holds its error near one rounding however long the block is. */
enum { TERMS_PER_FOLD = 16 };

typedef struct {
  Floats small[BB_MAX_CHANNELS], large[BB_MAX_CHANNELS];
} Sums;

INLINE void
fold (Sums *sums, int planes)
{
  UNROLL
  for (int c = 0; c < planes; c++) {
    Floats total = sums->large[c] + sums->small[c];
    Floats lost = sums->small[c] - (total - sums->large[c]);
    sums->small[c] = keep_where (is_finite (total), lost);
    sums->large[c] = total;
  }
}

INLINE void
clear (Sums *sums, int planes)
{
  UNROLL
  for (int c = 0; c < planes; c++)
    sums->small[c] = sums->large[c] = splat (0);
}

/* Replaces each of a block's values by its share of the window that has it as the trailing tap. */
INLINE void
sum_backwards (Floats *values, int block, Floats inner, Floats end, int planes)
{
  Sums sums;
  clear (&sums, planes);
  Floats *value = values + (ptrdiff_t) block * planes;
  for (int left = block; left > 0; left -= TERMS_PER_FOLD) {
    for (int i = bb_min (left, TERMS_PER_FOLD); i > 0; i--) {
      value -= planes;
      UNROLL
      for (int c = 0; c < planes; c++) {
        Floats own = value[c];
        value[c] = mul_add (own, end, sums.small[c]) + sums.large[c];
        sums.small[c] = mul_add (own, inner, sums.small[c]);
      }
    }
    if (left > TERMS_PER_FOLD)
      fold (&sums, planes);
  }
}

/* The state is the forward sums, then one block: this block's values up to `phase`, and from there
 * the backward sums of the block before. */
INLINE void
slide_once (const Slider *slider, Floats *state, int phase, const Floats *in, Floats *out,
            int count, int planes)
{
  const Floats inner = splat (slider->inner_weight), end = splat (slider->end_weight);
  const int block = slider->block;
  Floats *values = state + (ptrdiff_t) 2 * planes;
  Sums sums;
  UNROLL
  for (int c = 0; c < planes; c++) {
    sums.small[c] = state[c];
    sums.large[c] = state[planes + c];
  }
  while (count > 0) {
    int run = bb_min (count, bb_min (block, (phase | (TERMS_PER_FOLD - 1)) + 1) - phase);
    Floats *value = values + (ptrdiff_t) phase * planes;
    for (int i = 0; i < run; i++, in += planes, out += planes, value += planes) {
      UNROLL
      for (int c = 0; c < planes; c++) {
        Floats own = in[c], behind = value[c] + sums.large[c];
        value[c] = own;
        out[c] = mul_add (own, end, sums.small[c]) + behind;
        sums.small[c] = mul_add (own, inner, sums.small[c]);
      }
    }
    count -= run;
    phase += run;
    if (phase == block) {
      sum_backwards (values, block, inner, end, planes);
      clear (&sums, planes);
      phase = 0;
    } else if (phase % TERMS_PER_FOLD == 0) {
      fold (&sums, planes);
    }
  }
  UNROLL
  for (int c = 0; c < planes; c++) {
    state[c] = sums.small[c];
    state[planes + c] = sums.large[c];
  }
}

const Floats *
bb_slide (const Slider *slider, Floats *state, int position, int fed, const Floats *in, Floats *out,
          int count)
{
  int phase = slider->passes > 0 ? bb_mod (position, slider->block) : 0;
  /* A pass rests until the one before it has valid results. */
  for (int pass = 0; pass < slider->passes && fed + count > pass * slider->block; pass++) {
    WITH_CHANNELS (slider->planes, slide_once, slider, state, phase, in, out, count);
    state += (ptrdiff_t) (slider->block + 2) * slider->planes;
    in = out;
  }
  return in;
}
