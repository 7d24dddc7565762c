/* A soft shadow: the image's alpha, blurred, moved, coloured and put beneath it. */
#include "effects/params.h"

#define OFFSET                                                                                     \
  BB_RANGE (BB_PARAM_INT, -5000, 5000, 10), BB_SLIDER (-100, 100, 1), .unit = BB_UNIT_OFFSET,      \
                                                                      .role = BB_ROLE_OFFSET

static const BbParam params[] = {
    {BB_NAMED (BbShadow, sigma, "sigma", N_ ("_Softness (sigma)"),
               N_ ("How soft the shadow is, as a standard deviation in pixels")),
     BB_SIGMA (8, 300)},
    {BB_NAMED (BbShadow, offset_x, "offset-x", N_ ("Offset _X"),
               N_ ("How many pixels to the right the shadow falls")),
     OFFSET, .axis = BB_AXIS_X},
    {BB_NAMED (BbShadow, offset_y, "offset-y", N_ ("Offset _Y"),
               N_ ("How many pixels down the shadow falls")),
     OFFSET, .axis = BB_AXIS_Y},
    {BB_NAMED (BbShadow, color, "color", N_ ("Co_lor"), N_ ("The shadow's color")),
     BB_PLAIN_RANGE (BB_PARAM_COLOR, 0, 1, 0)},
    {BB_NAMED (BbShadow, opacity, "opacity", N_ ("Op_acity"),
               N_ ("How much the shadow covers where it is densest")),
     BB_FRACTION (0.6)},
    BB_LIGHT_PARAMS (BbShadow),
};

static const BbParam alone = {BB_NAMED (BbShadow, alone, "alone", N_ ("Shadow alone"),
                                        N_ ("Give the shadow without the image that casts it")),
                              BB_SWITCH (false)};

static BbPlan
plan_shadow (const void *settings)
{
  const BbShadow *shadow = settings;
  BbBoxPlan box = bb_soft_box (shadow->sigma, BB_EDGE_ZERO);
  box.color = bb_param_get_color (bb_effect_find_param (&bb_shadow_class.public, "color"), shadow);
  return (BbPlan){.kind = BB_PLAN_COMBINED,
                  .combined = {.box = box,
                               .alpha_only = true,
                               .shift = {shadow->offset_x, shadow->offset_y},
                               .combine = BB_COMBINE_BENEATH,
                               .args = {.amount = (float) shadow->opacity},
                               .hides_source = shadow->alone}};
}

const BbEffectClass bb_shadow_class = {
    .public = {.name = "shadow",
               .label = N_ ("Box Shadow"),
               .summary = N_ ("Put a soft shadow beneath the image"),
               .help = N_ (
                   "Blurs the image's alpha, moves it, colors it and puts it beneath the image, "
                   "which grows so that the shadow is never cut off. Opaque pixels do not change."),
               .kind = BB_KIND_LIGHT_AND_SHADOW,
               .grows = true,
               .param_count = BB_COUNT (params),
               .alone = &alone},
    .params = params,
    .settings_size = sizeof (BbShadow),
    .plan = plan_shadow,
};

BbStatus
bb_shadow (const BbImage *in, const BbImage *out, const BbShadow *shadow, const BbRun *run)
{
  return bb_apply (&bb_shadow_class.public, shadow, in, out, run);
}
