/* Depth of field with a built-in map: a sharp band, and blur that grows away from it. */
#include "effects/params.h"

#include <math.h>

static const BbParam params[] = {
    BB_LARGEST_SIZE_PARAM (BbTiltShift, 21),
    {BB_NAMED (BbTiltShift, position, "position", N_ ("Posi_tion"),
               N_ ("Where the middle of the sharp band lies, from 0 (top) to 1, or 100% (bottom)")),
     BB_FRACTION (0.5), .role = BB_ROLE_BAND_POSITION},
    {BB_NAMED (BbTiltShift, angle, "angle", N_ ("A_ngle"),
               N_ ("How far the band is turned anticlockwise from level, in degrees")),
     BB_ANGLE, .role = BB_ROLE_BAND_ANGLE},
    {BB_NAMED (BbTiltShift, width, "width", N_ ("_Width"),
               N_ ("The sharp band's width, as a fraction of the image")),
     BB_FRACTION (0.15), .role = BB_ROLE_BAND_WIDTH},
    {BB_NAMED (
         BbTiltShift, falloff, "falloff", N_ ("_Falloff"),
         N_ ("How far from the band the blur reaches its full size, as a fraction of the image")),
     BB_FRACTION (0.4), .role = BB_ROLE_BAND_FALLOFF},
    BB_PASSES_PARAM (BbTiltShift, 4, 2),
    BB_LIGHT_PARAMS (BbTiltShift),
};

/* `across` runs from 0 to 1 over the image, at right angles to the band:
 *
 *   amount = (|across − position| − width / 2) / falloff */
static BbStatus
read_amounts (const void *settings, int width, int height, const BbRect *rect, float *amounts,
              ptrdiff_t stride)
{
  const BbTiltShift *tilt = settings;
  double across_x = sin (tilt->angle * BB_RADIANS_PER_DEGREE);
  double across_y = cos (tilt->angle * BB_RADIANS_PER_DEGREE);
  const double extent = fabs (across_x) * width + fabs (across_y) * height;
  const double half_band = tilt->width / 2, slope = 1 / fmax (tilt->falloff, 1e-9);
  across_x /= extent;
  across_y /= extent;
  for (int y = 0; y < rect->height; y++, amounts += stride) {
    double at_left = 0.5 - tilt->position + (rect->y + y + 0.5 - height / 2.0) * across_y +
                     (0.5 - width / 2.0) * across_x;
    /* A level band has one amount for each row. */
    const int distinct = across_x == 0 ? 1 : rect->width;
    for (int x = 0; x < distinct; x++)
      amounts[x] = bb_amount ((fabs (at_left + (rect->x + x) * across_x) - half_band) * slope);
    const float last = amounts[distinct - 1];
    for (int x = distinct; x < rect->width; x++)
      amounts[x] = last;
  }
  return BB_OK;
}

static BbPlan
plan_tilt_shift (const void *settings)
{
  const BbTiltShift *tilt = settings;
  if (tilt->size == 1)
    return (BbPlan){.kind = BB_PLAN_COPY};
  return (BbPlan){.kind = BB_PLAN_VARIABLE, .variable = {tilt->size, tilt->passes, read_amounts}};
}

const BbEffectClass bb_tilt_shift_class = {
    .public = {.name = "tilt-shift",
               .label = N_ ("Box Tilt-Shift"),
               .summary = N_ ("Keep a band sharp and blur away from it, like a miniature"),
               .help = N_ ("Keeps a straight band sharp, and lets the blur grow without steps on "
                           "both sides of it up to the full size."),
               .kind = BB_KIND_BLUR,
               .param_count = BB_COUNT (params),
               .has_amounts = true},
    .params = params,
    .settings_size = sizeof (BbTiltShift),
    .plan = plan_tilt_shift,
};

BbStatus
bb_tilt_shift (const BbImage *in, const BbImage *out, const BbTiltShift *tilt_shift,
               const BbRun *run)
{
  return bb_apply (&bb_tilt_shift_class.public, tilt_shift, in, out, run);
}
