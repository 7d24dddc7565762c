/* A glow: the bright parts, blurred and added back as light. */
#include "effects/params.h"

#include <math.h>

/* With a hard threshold, rounding would decide whether a pixel that lies right on it glows. */
#define LEAST_SOFTNESS 1e-3

static const BbParam params[] = {
    {BB_NAMED (BbBloom, sigma, "sigma", N_ ("_Spread (sigma)"),
               N_ ("How far the glow spreads, as a standard deviation in pixels")),
     BB_SIGMA (15, 300)},
    {BB_NAMED (BbBloom, threshold, "threshold", N_ ("_Threshold"),
               N_ ("The brightness at which the glow begins, as a share of white")),
     BB_RANGE (BB_PARAM_REAL, 0, 100, 0.5), BB_SLIDER (0, 1, 1), .percent = true},
    {BB_NAMED (BbBloom, softness, "softness", N_ ("So_ftness"),
               N_ ("How far above the threshold the glow reaches its full strength")),
     BB_RANGE (BB_PARAM_REAL, 0, 100, 0.4), BB_SLIDER (0, 1, 1), .percent = true},
    {BB_NAMED (BbBloom, strength, "strength", N_ ("Stre_ngth"),
               N_ ("How much of the bright light is added as glow")),
     BB_RANGE (BB_PARAM_REAL, 0, 10, 0.5), BB_SLIDER (0, 3, 1.5), .percent = true},
    BB_LIGHT_PARAMS (BbBloom),
};

static const BbParam grow = BB_GROW_PARAM (BbBloom);

static BbPlan
plan_bloom (const void *settings)
{
  const BbBloom *bloom = settings;
  if (bloom->strength == 0 && !bloom->grow)
    return (BbPlan){.kind = BB_PLAN_COPY};
  const BbCombineArgs args = {.amount = (float) bloom->strength,
                              .threshold = (float) bloom->threshold,
                              .steepness = (float) (1 / fmax (bloom->softness, LEAST_SOFTNESS))};
  return (BbPlan){.kind = BB_PLAN_COMBINED,
                  .combined = {.box = bb_soft_box (bloom->sigma, BB_EDGE_MIRROR),
                               .prepare = BB_PREPARE_HIGHLIGHTS,
                               .combine = BB_COMBINE_GLOW,
                               .args = args}};
}

const BbEffectClass bb_bloom_class = {
    .public = {.name = "bloom",
               .label = N_ ("Box Bloom"),
               .summary = N_ ("Make the bright parts glow"),
               .help = N_ ("Blurs what is brighter than a soft threshold and adds it back as light "
                           "of the same hue. Highlights above white glow in proportion, and the "
                           "glow spreads into transparency."),
               .kind = BB_KIND_LIGHT_AND_SHADOW,
               .param_count = BB_COUNT (params),
               .grow = &grow},
    .params = params,
    .settings_size = sizeof (BbBloom),
    .plan = plan_bloom,
};

BbStatus
bb_bloom (const BbImage *in, const BbImage *out, const BbBloom *bloom, const BbRun *run)
{
  return bb_apply (&bb_bloom_class.public, bloom, in, out, run);
}
