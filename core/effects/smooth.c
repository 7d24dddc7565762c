/* A blur that keeps edges: a guided filter, with the picture as its own guide. */
#include "effects/params.h"
#include "planes/pipeline.h"

static const BbParam params[] = {
    {BB_NAMED (BbSmooth, size, "size", N_ ("_Size"),
               N_ ("The width in pixels of the largest blemish or grain to smooth")),
     BB_RANGE (BB_PARAM_REAL, 1, 1000, 21), BB_SLIDER (1, 200, 2), .unit = BB_UNIT_SIZE},
    {BB_NAMED (BbSmooth, threshold, "threshold", N_ ("_Threshold"),
               N_ ("Contrast well below this is smoothed, and edges well above it are kept")),
     BB_RANGE (BB_PARAM_REAL, 0.005, 1, 0.06), BB_SLIDER (0.005, 0.5, 2), .percent = true},
    {BB_NAMED (BbSmooth, detail, "detail", N_ ("D_etail"),
               N_ ("How much fine detail is kept: 0 smooths, 1, or 100%, changes nothing, and more "
                   "adds local contrast")),
     BB_PLAIN_RANGE (BB_PARAM_REAL, 0, 4, 0), .percent = true},
    BB_PASSES_PARAM (BbSmooth, 4, 1),
    BB_LIGHT_PARAMS_FROM (BbSmooth, false, false),
};

/* A variance is the difference of two means, and in floats is off by about 4e-7 of white for each
 * pass. Divided by threshold², that must stay under a tenth of an 8-bit level. A float image can be
 * far brighter than white. */
static bool
needs_doubles (const BbSmooth *smooth, BbSample sample)
{
  return sample == BB_F32 || 4e-7 * smooth->passes > 3e-4 * smooth->threshold * smooth->threshold;
}

static BbStream *
build (BbPipeline *pipeline, const void *settings)
{
  const BbSmooth *smooth = settings;
  const BbPipelineKernels *kernels = pipeline->kernels;
  const BbBox box = bb_box (smooth->size, smooth->passes);
  const bool precise = needs_doubles (smooth, pipeline->sample);
  const BbGuidedFilter constants = {(float) (smooth->threshold * smooth->threshold),
                                    (float) smooth->detail, precise};
  const void *filter = bb_pipeline_keep (pipeline, &constants, sizeof constants);
  const int planes = pipeline->colors + 2;

  BbStream *stream = bb_formula (pipeline, kernels->smooth_moments, filter, planes << precise);
  stream = bb_box_sum (pipeline, stream, &box, precise);
  stream = bb_formula_of (pipeline, stream, kernels->smooth_blend, filter, planes);
  stream = bb_box_sum (pipeline, stream, &box, false);
  return bb_formula_of (pipeline, stream, kernels->smooth_result, filter, pipeline->channels + 1);
}

static BbPlan
plan_smooth (const void *settings)
{
  const BbSmooth *smooth = settings;
  if (smooth->size == 1 || smooth->detail == 1)
    return (BbPlan){.kind = BB_PLAN_COPY};
  return (BbPlan){.kind = BB_PLAN_PIPELINE,
                  .pipeline = {.build = build,
                               .reach = 2 * bb_box (smooth->size, smooth->passes).reach,
                               .magnifies_errors = true}};
}

const BbEffectClass bb_smooth_class = {
    .public = {.name = "smooth",
               .label = N_ ("Box Smooth"),
               .summary = N_ ("Smooth skin and noise, and keep the edges"),
               .help =
                   N_ ("Blurs where the image is nearly flat and leaves it alone at edges, with "
                       "one decision for all color channels. With more detail it raises local "
                       "contrast instead. Alpha does not change."),
               .kind = BB_KIND_ENHANCE,
               .takes_mask = true,
               .param_count = BB_COUNT (params)},
    .params = params,
    .settings_size = sizeof (BbSmooth),
    .plan = plan_smooth,
};

BbStatus
bb_smooth (const BbImage *in, const BbImage *out, const BbSmooth *smooth, const BbRun *run)
{
  return bb_apply (&bb_smooth_class.public, smooth, in, out, run);
}
