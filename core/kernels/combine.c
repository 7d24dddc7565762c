/* What effects do to each pixel before and after their blur. docs/effects.md has the formulas. */
#include "kernels/table.h"

/* A difference this small, relative to the colour, is the blur's own rounding in a flat area. */
#define ROUNDING 2e-6F

/* The largest colour channel, and at least 0. */
INLINE Floats
brightest (const BbCombineArgs *args, const Floats *pixel)
{
  Floats most = splat (0);
  for (int c = 0; c < args->colors; c++)
    most = at_least (most, pixel[c]);
  return most;
}

static void
keep_highlights (const BbCombineArgs *shared, float *pixels, int count)
{
  const BbCombineArgs args = *shared;
  Floats *pixel = (Floats *) pixels;
  for (int i = 0; i < count; i++, pixel += args.colors + args.alpha) {
    Floats brightness = brightest (&args, pixel);
    if (args.alpha) /* premultiplied light at alpha 0 counts undivided */
      brightness = choose (pixel[args.colors] != 0, brightness / pixel[args.colors], brightness);
    const Floats ramp = at_most ((brightness - args.threshold) * args.steepness, splat (1));
    const Floats gain = args.amount * ramp * ramp * (3 - 2 * ramp);
    for (int c = 0; c < args.colors; c++)
      pixel[c] = keep_where ((ramp > 0) & (pixel[c] > 0), pixel[c] * gain);
  }
}

INLINE void
add_detail (const BbCombineArgs *args, const Floats *blurred, const Floats *source, Floats *result)
{
  Floats alpha = splat (1), to_own_alpha = alpha;
  if (args->alpha) {
    alpha = result[args->colors] = source[args->colors];
    to_own_alpha = ratio (alpha, blurred[args->colors]);
  }
  for (int c = 0; c < args->colors; c++) {
    const Floats own = source[c];
    const Floats ignored = at_least (args->threshold * alpha, ROUNDING * magnitude (own));
    Floats detail = keep_where (alpha != 0, own - blurred[c] * to_own_alpha);
    detail -= at_least (at_most (detail, ignored), -ignored);
    /* Overshoot stops at black: there is no negative light. */
    result[c] = at_least (own + args->amount * detail, at_most (own, splat (0)));
  }
}

INLINE void
add_glow (const BbCombineArgs *args, const Floats *glow, const Floats *source, Floats *result)
{
  for (int c = 0; c < args->colors; c++)
    result[c] = source[c] + glow[c];
  if (args->alpha) {
    /* The glow's own alpha: the least at which its premultiplied colour is no brighter than white.
     */
    const Floats alpha = source[args->colors], cover = at_most (brightest (args, glow), splat (1));
    result[args->colors] = alpha + (1 - alpha) * cover;
  }
}

INLINE void
put_beneath (const BbCombineArgs *args, const Floats *cover, const Floats *source, Floats *result)
{
  const Floats visible = *cover * args->amount * (1 - source[args->colors]);
  for (int c = 0; c <= args->colors; c++)
    result[c] = source[c] + visible * args->color[c];
}

INLINE void
combine_planes (BbCombine how, BbCombineArgs args, const Floats *blurred, const Floats *source,
                int count, Floats *result, uint16_t *kept, bool alpha, int channels)
{
  args.alpha = alpha;
  args.colors = channels - alpha;
  for (int i = 0; i < count; i++, source += channels, result += channels) {
    if (how == BB_COMBINE_DETAIL)
      add_detail (&args, blurred + (ptrdiff_t) i * channels, source, result);
    else if (how == BB_COMBINE_GLOW)
      add_glow (&args, blurred + (ptrdiff_t) i * channels, source, result);
    else
      put_beneath (&args, blurred + i, source, result);
    Ints same = result[0] == source[0];
    for (int c = 1; c < channels; c++)
      same &= result[c] == source[c];
    kept[i] = (uint16_t) mask_bits (same);
  }
}

#define DEFINE_COMBINE(name, how)                                                                  \
  static void name (const BbCombineArgs *args, const float *blurred, const float *source,          \
                    int count, float *result, uint16_t *kept)                                      \
  {                                                                                                \
    if (args->alpha || (how) == BB_COMBINE_BENEATH)                                                \
      WITH_COUNT (args->colors + 1, combine_planes, how, *args, (const Floats *) blurred,          \
                  (const Floats *) source, count, (Floats *) result, kept, true);                  \
    else                                                                                           \
      WITH_COUNT (args->colors, combine_planes, how, *args, (const Floats *) blurred,              \
                  (const Floats *) source, count, (Floats *) result, kept, false);                 \
  }

DEFINE_COMBINE (combine_detail, BB_COMBINE_DETAIL)
DEFINE_COMBINE (combine_glow, BB_COMBINE_GLOW)
DEFINE_COMBINE (combine_beneath, BB_COMBINE_BENEATH)

void
ADD_KERNELS (combine) (BbKernels *kernels)
{
  kernels->prepare[BB_PREPARE_HIGHLIGHTS] = keep_highlights;
  kernels->combine[BB_COMBINE_DETAIL] = combine_detail;
  kernels->combine[BB_COMBINE_GLOW] = combine_glow;
  kernels->combine[BB_COMBINE_BENEATH] = combine_beneath;
}
