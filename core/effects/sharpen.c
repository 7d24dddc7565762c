/* An unsharp mask: adds back what the blur takes away. */
#include "effects/params.h"

static const BbParam params[] = {
    {BB_NAMED (BbSharpen, sigma, "sigma", N_ ("Radiu_s (sigma)"),
               N_ ("The scale in pixels of the detail to bring out")),
     BB_SIGMA (2, 50)},
    {BB_NAMED (BbSharpen, amount, "amount", N_ ("_Amount"),
               N_ ("How much of the detail is added; 1, or 100%, doubles it")),
     BB_RANGE (BB_PARAM_REAL, 0, 10, 0.6), BB_SLIDER (0, 5, 2), .percent = true},
    {BB_NAMED (BbSharpen, threshold, "threshold", N_ ("_Threshold"),
               N_ ("Differences up to this are left alone, which spares noise and skin")),
     BB_RANGE (BB_PARAM_REAL, 0, 1, 0), BB_SLIDER (0, 1, 3), .percent = true},
    /* In linear light an edge's dark fringe is three times as strong as its bright one. */
    BB_LIGHT_PARAMS_FROM (BbSharpen, true, false),
};

static BbPlan
plan_sharpen (const void *settings)
{
  const BbSharpen *sharpen = settings;
  if (sharpen->sigma == 0 || sharpen->amount == 0)
    return (BbPlan){.kind = BB_PLAN_COPY};
  return (BbPlan){.kind = BB_PLAN_COMBINED,
                  .combined = {.box = bb_soft_box (sharpen->sigma, BB_EDGE_CLAMP),
                               .combine = BB_COMBINE_DETAIL,
                               .args = {.amount = (float) sharpen->amount,
                                        .threshold = (float) sharpen->threshold}}};
}

const BbEffectClass bb_sharpen_class = {
    .public = {.name = "sharpen",
               .label = N_ ("Box Sharpen"),
               .summary = N_ ("Bring out detail with an unsharp mask"),
               .help = N_ ("Adds the difference between the image and a blurred copy of it. A "
                           "small sigma sharpens edges, and a large one raises local contrast. "
                           "Flat areas and alpha do not change."),
               .kind = BB_KIND_ENHANCE,
               .param_count = BB_COUNT (params)},
    .params = params,
    .settings_size = sizeof (BbSharpen),
    .plan = plan_sharpen,
};

BbStatus
bb_sharpen (const BbImage *in, const BbImage *out, const BbSharpen *sharpen, const BbRun *run)
{
  return bb_apply (&bb_sharpen_class.public, sharpen, in, out, run);
}
