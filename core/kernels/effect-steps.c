/* What effects do to each pixel before and after their blur. docs/effects.md has the formulas. */
#include "kernels/table.h"

/* A difference this small, relative to the colour, is the blur's own rounding in a flat area. */
#define ROUNDING 2e-6F

/* The largest colour channel, and at least 0. */
INLINE Floats
brightest (const BbStep *step, const Floats *pixel)
{
  Floats most = splat (0);
  for (int c = 0; c < step->colors; c++)
    most = at_least (most, pixel[c]);
  return most;
}

static void
keep_highlights (const BbStep *shared, float *pixels, int count)
{
  const BbStep step = *shared;
  Floats *pixel = (Floats *) pixels;
  for (int i = 0; i < count; i++, pixel += step.colors + step.alpha) {
    Floats brightness = brightest (&step, pixel);
    if (step.alpha) /* premultiplied light at alpha 0 is as bright as it is */
      brightness = choose (pixel[step.colors] != 0, brightness / pixel[step.colors], brightness);
    const Floats ramp = at_most ((brightness - step.threshold) * step.steepness, splat (1));
    const Floats gain = step.amount * ramp * ramp * (3 - 2 * ramp);
    for (int c = 0; c < step.colors; c++)
      pixel[c] = keep_where ((ramp > 0) & (pixel[c] > 0), pixel[c] * gain);
  }
}

INLINE void
add_detail (const BbStep *step, const Floats *blurred, const Floats *source, Floats *result)
{
  Floats alpha = splat (1), to_own_alpha = alpha;
  if (step->alpha) {
    alpha = result[step->colors] = source[step->colors];
    to_own_alpha = ratio (alpha, blurred[step->colors]);
  }
  for (int c = 0; c < step->colors; c++) {
    const Floats own = source[c];
    const Floats ignored = at_least (step->threshold * alpha, ROUNDING * magnitude (own));
    Floats detail = keep_where (alpha != 0, own - blurred[c] * to_own_alpha);
    detail -= at_least (at_most (detail, ignored), -ignored);
    /* Overshoot stops at black: there is no negative light. */
    result[c] = at_least (own + step->amount * detail, at_most (own, splat (0)));
  }
}

INLINE void
add_glow (const BbStep *step, const Floats *glow, const Floats *source, Floats *result)
{
  for (int c = 0; c < step->colors; c++)
    result[c] = source[c] + glow[c];
  if (step->alpha) {
    /* The least cover that can carry the glow's light. */
    const Floats alpha = source[step->colors], cover = at_most (brightest (step, glow), splat (1));
    result[step->colors] = alpha + (1 - alpha) * cover;
  }
}

INLINE void
put_beneath (const BbStep *step, const Floats *cover, const Floats *source, Floats *result)
{
  const Floats visible = *cover * step->amount * (1 - source[step->colors]);
  for (int c = 0; c <= step->colors; c++)
    result[c] = source[c] + visible * step->color[c];
}

INLINE void
combine_planes (BbCombine how, BbStep step, const Floats *blurred, const Floats *source, int count,
                Floats *result, uint16_t *kept, bool alpha, int channels)
{
  step.alpha = alpha;
  step.colors = channels - alpha;
  for (int i = 0; i < count; i++, source += channels, result += channels) {
    if (how == BB_COMBINE_DETAIL)
      add_detail (&step, blurred + (ptrdiff_t) i * channels, source, result);
    else if (how == BB_COMBINE_GLOW)
      add_glow (&step, blurred + (ptrdiff_t) i * channels, source, result);
    else
      put_beneath (&step, blurred + i, source, result);
    Ints same = result[0] == source[0];
    for (int c = 1; c < channels; c++)
      same &= result[c] == source[c];
    kept[i] = (uint16_t) mask_bits (same);
  }
}

#define DEFINE_COMBINE(name, how)                                                                  \
  static void name (const BbStep *step, const float *blurred, const float *source, int count,      \
                    float *result, uint16_t *kept)                                                 \
  {                                                                                                \
    if (step->alpha || (how) == BB_COMBINE_BENEATH)                                                \
      WITH_COUNT (step->colors + 1, combine_planes, how, *step, (const Floats *) blurred,          \
                  (const Floats *) source, count, (Floats *) result, kept, true);                  \
    else                                                                                           \
      WITH_COUNT (step->colors, combine_planes, how, *step, (const Floats *) blurred,              \
                  (const Floats *) source, count, (Floats *) result, kept, false);                 \
  }

DEFINE_COMBINE (combine_detail, BB_COMBINE_DETAIL)
DEFINE_COMBINE (combine_glow, BB_COMBINE_GLOW)
DEFINE_COMBINE (combine_beneath, BB_COMBINE_BENEATH)

void
ADD_KERNELS (effect_steps) (BbKernels *kernels)
{
  kernels->prepare[BB_PREPARE_HIGHLIGHTS] = keep_highlights;
  kernels->combine[BB_COMBINE_DETAIL] = combine_detail;
  kernels->combine[BB_COMBINE_GLOW] = combine_glow;
  kernels->combine[BB_COMBINE_BENEATH] = combine_beneath;
}
