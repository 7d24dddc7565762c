#include "reference.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool
is_on (const BbEffect *effect, const BbSettings *settings, const char *name)
{
  return bb_param_get (bb_effect_find_param (effect, name), settings) != 0;
}

/* How far the stored value moves when the light moves by `error`. */
static double
stored_error (double light, double error, double gamma)
{
  return fmax (from_linear (light + error, gamma) - from_linear (light, gamma),
               from_linear (light, gamma) - from_linear (light - error, gamma));
}

Reference
reference_new (const BbEffect *effect, const BbSettings *settings, Input input)
{
  if (!is_on (effect, settings, "linear-light"))
    input.gamma = 1;
  const BbImage *image = input.image;
  const Outcome outcome = formula (effect->name, settings, &input);
  const int colors = image->channels - image->alpha;
  const double white = white_of (image->sample);
  /* A dither rounds either way, which adds half a level. */
  const double levels =
      (image->sample == BB_U8 ? 0.6 : 1) + 0.5 * is_on (effect, settings, "dither");

  for (size_t i = 0; i < picture_count (outcome.light); i += image->channels) {
    double *value = outcome.light.values + i, *bound = outcome.magnitude.values + i;
    const double pixel_alpha = image->alpha ? value[colors] : 1;
    for (int c = 0; c < image->channels; c++) {
      const double alpha = c < colors ? pixel_alpha : 1, gamma = c < colors ? input.gamma : 1;
      const double light = alpha == 0 ? 0 : value[c] / alpha, magnitude = bound[c] / alpha;
      const double cancelled = outcome.cancellation * magnitude;
      value[c] = from_linear (light, gamma);
      if (image->sample == BB_F32) {
        /* The curve's table adds to what a subtraction lays bare. */
        bound[c] = 1e-4 * from_linear (magnitude, gamma) +
                   stored_error (light, gamma == 1 ? cancelled : 20 * cancelled, gamma);
        /* Light below the least normal float has fewer digits than that, or none. */
        if (magnitude > 0 && magnitude * alpha < FLT_MIN)
          bound[c] = from_linear (FLT_MIN / alpha, gamma);
      } else {
        value[c] = white * fmax (0, fmin (value[c], 1));
        bound[c] = levels + white * stored_error (light, cancelled, gamma);
      }
      bound[c] = alpha == 0 ? INFINITY : bound[c] * fmax (1, 1 / (8 * alpha));
    }
  }
  return (Reference){outcome.light, outcome.magnitude};
}

void
reference_free (Reference reference)
{
  free (reference.exact.values);
  free (reference.tolerance.values);
}

static bool
is_close (double actual, double exact, double tolerance)
{
  if (tolerance == INFINITY && isfinite (exact))
    return true;
  if (isnan (exact))
    return isnan (actual);
  return actual == exact || (isfinite (exact) && fabs (actual - exact) <= tolerance);
}

bool
reference_matches (Reference reference, const BbImage *result, BbError *mismatch)
{
  const Picture exact = reference.exact;
  if (result->width != exact.width || result->height != exact.height) {
    snprintf (mismatch->message, sizeof mismatch->message, "%dx%d, not %dx%d", result->width,
              result->height, exact.width, exact.height);
    return false;
  }
  for (size_t i = 0; i < picture_count (exact); i++) {
    int c = (int) (i % exact.channels), x = (int) (i / exact.channels % exact.width);
    int y = (int) (i / exact.channels / exact.width);
    double actual = sample_get (result, x, y, c);
    if (!is_close (actual, exact.values[i], reference.tolerance.values[i])) {
      snprintf (mismatch->message, sizeof mismatch->message,
                "channel %d at %d,%d is %.9g, not %.9g within %.3g", c, x, y, actual,
                exact.values[i], reference.tolerance.values[i]);
      return false;
    }
  }
  return true;
}
