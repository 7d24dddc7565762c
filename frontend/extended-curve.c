#include "extended-curve.h"

#include <math.h>

/* Long enough that the rounding of a 16-bit table does not show in the slope. */
#define TANGENT_STEP 0.01

/* A table that ends level would make all brighter values one, so the line is at least as steep as
 * the one from black to white. */
static double
beyond_white (BbToLinear to_linear, double stored, int channel, void *user)
{
  double white = to_linear (1, channel, user);
  double tangent = (white - to_linear (1 - TANGENT_STEP, channel, user)) / TANGENT_STEP;

  return white + (stored - 1) * fmax (tangent, white - to_linear (0, channel, user));
}

double
extended_curve (BbToLinear to_linear, bool is_table, double stored, int channel, void *user)
{
  if (isnan (stored))
    return stored;

  double size = fabs (stored);
  double light = is_table && size > 1 ? beyond_white (to_linear, size, channel, user)
                                      : to_linear (size, channel, user);

  return stored < 0 ? 2 * to_linear (0, channel, user) - light : light;
}
