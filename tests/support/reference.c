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

/* How one channel of one pixel is stored. */
typedef struct {
  double gamma, alpha;
  bool premultiplied;
} Storage;

static double
stored_of (double light, Storage storage)
{
  if (storage.premultiplied)
    return through_cover (from_linear, light, storage.alpha, storage.gamma);
  return from_linear (storage.alpha == 0 ? 0 : light / storage.alpha, storage.gamma);
}

/* How far the stored value moves when the light moves by `error`. */
static double
stored_error (double light, double error, Storage storage)
{
  return fmax (stored_of (light + error, storage) - stored_of (light, storage),
               stored_of (light, storage) - stored_of (light - error, storage));
}

static double
float_bound (double light, double magnitude, double cancellation, Storage storage)
{
  /* Light below the least normal float has fewer digits than that, or none. */
  if (magnitude > 0 && magnitude < FLT_MIN)
    return stored_of (FLT_MIN, storage);
  /* The curve's table adds to what a subtraction lays bare. */
  return 1e-4 * stored_of (magnitude, storage) +
         stored_error (light, (storage.gamma == 1 ? 1 : 20) * cancellation * magnitude, storage);
}

/* Where the mask is 0, a pixel keeps its bytes. */
static void
keep_unmasked (Reference reference, const Input *input)
{
  const Picture mask = mask_of (input);
  const int channels = input->image->channels;
  for (size_t i = 0; i < picture_count (reference.exact); i++) {
    const int pixel = (int) (i / channels);
    if (mask.values[pixel] > 0)
      continue;
    reference.exact.values[i] =
        sample_get (input->image, pixel % mask.width, pixel / mask.width, (int) (i % channels));
    reference.tolerance.values[i] = 0;
  }
  free (mask.values);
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
  const double dither = 0.5 * is_on (effect, settings, "dither");
  const double levels =
      dither + (image->sample == BB_U8 ? 0.6 * fmax (outcome.coarseness, 1)
                                       : fmax (0.001 * white * outcome.coarseness, 1));

  for (size_t i = 0; i < picture_count (outcome.light); i += image->channels) {
    double *value = outcome.light.values + i, *bound = outcome.magnitude.values + i;
    const Storage color = {input.gamma, image->alpha ? value[colors] : 1,
                           image->alpha && image->premultiplied};
    for (int c = 0; c < image->channels; c++) {
      const Storage storage = c < colors ? color : (Storage){1, 1, false};
      const double light = value[c], magnitude = bound[c];
      value[c] = stored_of (light, storage);
      if (image->sample == BB_F32) {
        bound[c] = float_bound (light, magnitude, outcome.cancellation, storage) +
                   0.001 * outcome.coarseness * fmax (1, fabs (value[c]));
      } else {
        value[c] = white * fmax (0, fmin (value[c], 1));
        bound[c] = levels + white * stored_error (light, outcome.cancellation * magnitude, storage);
      }
      if (!storage.premultiplied)
        bound[c] = storage.alpha == 0 ? INFINITY : bound[c] * fmax (1, 1 / (8 * storage.alpha));
    }
  }
  const Reference reference = {outcome.light, outcome.magnitude};
  if (input.mask)
    keep_unmasked (reference, &input);
  return reference;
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
