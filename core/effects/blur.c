/* The box blur itself. */
#include "effects/params.h"

static const BbParam params[] = {
    {BB_NAMED (BbBlur, size_x, "size-x", N_ ("Size _X"),
               N_ ("The kernel's width in pixels; 1 leaves rows alone")),
     BB_SIZE (9), .axis = BB_AXIS_X},
    {BB_NAMED (BbBlur, size_y, "size-y", N_ ("Size _Y"),
               N_ ("The kernel's height in pixels; 1 leaves columns alone")),
     BB_SIZE (9), .axis = BB_AXIS_Y},
    BB_PASSES_PARAM (BbBlur, BB_MAX_PASSES, 1),
    BB_EDGE_PARAMS (BbBlur),
    BB_LIGHT_PARAMS (BbBlur),
    BB_EDGE_COLOR_PARAM (BbBlur),
};

static const BbParam grow = BB_GROW_PARAM (BbBlur);

static BbPlan
plan_blur (const void *settings)
{
  const BbBlur *blur = settings;
  if (blur->size_x == 1 && blur->size_y == 1)
    return (BbPlan){.kind = BB_PLAN_COPY};
  const BbParam *edge_color = bb_effect_find_param (&bb_blur_class.public, "edge-color");
  return (BbPlan){.kind = BB_PLAN_BOX,
                  .box = {.size = {blur->size_x, blur->size_y},
                          .passes = blur->passes,
                          .edge = {blur->edge_x, blur->edge_y},
                          .color = bb_param_get_color (edge_color, blur)}};
}

const BbEffectClass bb_blur_class = {
    .public = {.name = "blur",
               .label = N_ ("Box Blur"),
               .summary = N_ ("Average each pixel with the rectangle around it"),
               .help = N_ (
                   "Replaces each pixel by the mean of a centered rectangle, whose size may be "
                   "fractional and may differ between the axes. Further passes round the box "
                   "towards a Gaussian. Color is weighed by alpha, so hidden color never bleeds."),
               .kind = BB_KIND_BLUR,
               .takes_mask = true,
               .param_count = BB_COUNT (params),
               .grow = &grow},
    .params = params,
    .settings_size = sizeof (BbBlur),
    .plan = plan_blur,
};

BbStatus
bb_blur (const BbImage *in, const BbImage *out, const BbBlur *blur, const BbRun *run)
{
  return bb_apply (&bb_blur_class.public, blur, in, out, run);
}
