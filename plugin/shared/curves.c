#include "curves.h"

#include "extended-curve.h"

#include <glib.h>
#include <math.h>

typedef struct {
  double gamma;       /* above 0 if the curve is a plain power */
  const Babl *decode; /* otherwise, a fish from stored to linear RGB */
  bool ends_at_white[3];
  BbCurve *curve;
} SpaceCurve;

static double
decode (double stored, int channel, void *user)
{
  const SpaceCurve *space = user;
  double in[3] = {stored, stored, stored};
  double out[3];

  if (space->gamma > 0)
    return pow (stored, space->gamma);
  babl_process (space->decode, in, out, 1);
  return out[channel];
}

/* babl flattens negative values, and a tabulated curve also those above white. */
static double
to_linear (double stored, int channel, void *user)
{
  const SpaceCurve *space = user;

  channel = MIN (channel, 2);
  return extended_curve (decode, space->ends_at_white[channel], stored, channel, user);
}

static SpaceCurve *
space_curve_new (const Babl *babl_space)
{
  SpaceCurve *space = g_new0 (SpaceCurve, 1);

  space->gamma = babl_space_get_gamma (babl_space);
  if (space->gamma <= 0) {
    space->decode = babl_fish (babl_format_with_space ("R'G'B' double", babl_space),
                               babl_format_with_space ("RGB double", babl_space));
    for (int c = 0; c < 3; c++)
      space->ends_at_white[c] = decode (2, c, space) <= decode (1.5, c, space);
  }
  return space;
}

static const BbCurve *
curve_for_space (const Babl *babl_space)
{
  static GMutex mutex;
  static GHashTable *known;
  const BbCurve *curve;
  SpaceCurve *space;

  g_mutex_lock (&mutex);
  if (!known)
    known = g_hash_table_new (NULL, NULL);
  space = g_hash_table_lookup (known, babl_space);
  if (!space) {
    space = space_curve_new (babl_space);
    g_hash_table_insert (known, (gpointer) babl_space, space);
  }
  if (!space->curve)
    space->curve = bb_curve_new (to_linear, space);
  curve = space->curve;
  g_mutex_unlock (&mutex);
  return curve;
}

static bool
space_has_curve (const Babl *space, const char *name)
{
  const Babl *wanted = babl_trc (name);
  const Babl *red, *green, *blue;

  babl_space_get (space, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &red, &green, &blue);
  return red == wanted && (!green || green == wanted) && (!blue || blue == wanted);
}

const BbCurve *
curve_for_format (const Babl *format)
{
  BablModelFlag flags = babl_get_model_flags (format);
  const Babl *space = babl_format_get_space (format);

  if (flags & BABL_MODEL_FLAG_PERCEPTUAL)
    return bb_curve_srgb ();
  if (!(flags & BABL_MODEL_FLAG_NONLINEAR) || space_has_curve (space, "linear"))
    return bb_curve_linear ();
  return space_has_curve (space, "sRGB") ? bb_curve_srgb () : curve_for_space (space);
}
