/* Spin and zoom: a box along circles, rays or spirals round a centre. */
#include "effects/params.h"

#include <math.h>

/* No pixel of any image moves by a millionth of its width along a path as short as this. */
#define SHORTEST_PATH 1e-12

static const BbParam params[] = {
    {BB_NAMED (BbRadial, spin, "spin", N_ ("_Spin"),
               N_ ("How far the image turns round the center, in degrees anticlockwise")),
     BB_RANGE (BB_PARAM_REAL, -360, 360, 10), BB_SLIDER (-90, 90, 1), .unit = BB_UNIT_DEGREES,
     .role = BB_ROLE_SPIN},
    {BB_NAMED (BbRadial, zoom, "zoom", N_ ("_Zoom"),
               N_ ("How long the streaks are, as a share of their distance from the center")),
     BB_RANGE (BB_PARAM_REAL, 0, 2, 0), BB_SLIDER (0, 1, 2), .percent = true, .role = BB_ROLE_ZOOM},
    BB_CENTER_PARAMS (BbRadial, .depends_on = NULL),
    {BB_NAMED (BbRadial, protect, "protect", N_ ("Pro_tect"),
               N_ ("The radius that stays sharp, as a fraction of the image's shorter side")),
     BB_FRACTION (0), .role = BB_ROLE_PROTECTED_RADIUS},
    BB_LIGHT_PARAMS (BbRadial),
};

static BbPlan
plan_radial (const void *settings)
{
  const BbRadial *radial = settings;
  const double spin = radial->spin * BB_RADIANS_PER_DEGREE;
  if (hypot (spin, radial->zoom) < SHORTEST_PATH)
    return (BbPlan){.kind = BB_PLAN_COPY};
  return (BbPlan){
      .kind = BB_PLAN_SPIRAL,
      .spiral = {spin, radial->zoom, {radial->center_x, radial->center_y}, radial->protect}};
}

const BbEffectClass bb_radial_class = {
    .public = {.name = "radial",
               .label = N_ ("Box Radial Blur"),
               .summary = N_ ("Spin the image round a center, or zoom into it"),
               .help =
                   N_ ("Replaces each pixel by the mean along an arc round the center, along a ray "
                       "from it, or along a spiral where both are set. The middle can stay sharp."),
               .kind = BB_KIND_BLUR,
               .takes_mask = true,
               .param_count = BB_COUNT (params),
               .is_global = true},
    .params = params,
    .settings_size = sizeof (BbRadial),
    .plan = plan_radial,
};

BbStatus
bb_radial (const BbImage *in, const BbImage *out, const BbRadial *radial, const BbRun *run)
{
  return bb_apply (&bb_radial_class.public, radial, in, out, run);
}
