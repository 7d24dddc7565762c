/* Depth of field: each pixel's size follows its distance from the focus, as a map gives it. */
#include "effects/distance.h"
#include "effects/params.h"

static const BbParam params[] = {
    {BB_NAMED (BbDepth, map, "map", N_ ("Depth _map"),
               N_ ("Each pixel's distance, from black (near) to white (far); it is scaled to fit")),
     .type = BB_PARAM_MAP},
    BB_LARGEST_SIZE_PARAM (BbDepth, 21),
    {BB_NAMED (BbDepth, focus, "focus", N_ ("_Focus"),
               N_ ("The distance that is sharp, from 0 (near) to 1, or 100% (far)")),
     BB_FRACTION (0), .role = BB_ROLE_MAP_VALUE},
    {BB_NAMED (BbDepth, focus_range, "focus-range", N_ ("Focus ra_nge"),
               N_ ("Distances this close to the focus stay sharp")),
     BB_FRACTION (0.1)},
    BB_PASSES_PARAM (BbDepth, 4, 2),
    BB_LIGHT_PARAMS (BbDepth),
};

static BbStatus
read_amounts (const void *settings, int width, int height, const BbRect *rect, float *amounts,
              ptrdiff_t stride)
{
  const BbDepth *depth = settings;
  const BbDepthMap map = {.map = depth->map, .focus = depth->focus, .range = depth->focus_range};
  return bb_depth_map_amounts (&map, width, height, rect, amounts, stride);
}

static BbPlan
plan_depth (const void *settings)
{
  const BbDepth *depth = settings;
  if (depth->size == 1)
    return (BbPlan){.kind = BB_PLAN_COPY};
  return (BbPlan){.kind = BB_PLAN_VARIABLE, .variable = {depth->size, depth->passes, read_amounts}};
}

const BbEffectClass bb_depth_class = {
    .public = {.name = "depth",
               .label = N_ ("Box Depth of Field"),
               .summary = N_ ("Blur by distance from the focus, following a depth map"),
               .help = N_ ("Gives each pixel its own fractional size, from none near the focus up "
                           "to the full size at the greatest distance from it. Sharp pixels do not "
                           "spread, so a subject throws no halo on the background."),
               .kind = BB_KIND_BLUR,
               .param_count = BB_COUNT (params),
               .has_amounts = true},
    .params = params,
    .settings_size = sizeof (BbDepth),
    .plan = plan_depth,
};

BbStatus
bb_depth (const BbImage *in, const BbImage *out, const BbDepth *depth, const BbRun *run)
{
  return bb_apply (&bb_depth_class.public, depth, in, out, run);
}
