/* Depth of field: each pixel's size follows its distance from the focus, as a map gives it. */
#include "effects/params.h"
#include "render/map.h"

#include <math.h>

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

typedef struct {
  const BbDepth *depth;
  float *amounts;
  ptrdiff_t stride;
} Reading;

static void
take_distances (void *user, const double *distances, int count)
{
  Reading *reading = user;
  const double focus = reading->depth->focus, range = reading->depth->focus_range;
  const double span = fmax (focus, 1 - focus) - range, slope = span > 0 ? 1 / span : 0;
  for (int x = 0; x < count; x++)
    reading->amounts[x] = (float) ((fabs (distances[x] - focus) - range) * slope);
  reading->amounts += reading->stride;
}

static BbStatus
read_amounts (const BbPlan *plan, int width, int height, const BbRect *rect, float *amounts,
              ptrdiff_t stride)
{
  Reading reading = {plan->settings, amounts, stride};
  return bb_map_read (reading.depth->map, width, height, rect, take_distances, &reading);
}

static void
plan_depth (const void *settings, BbPlan *plan)
{
  const BbDepth *depth = settings;
  bb_plan_even (plan, depth->size, depth->passes, depth->linear_light, depth->dither);
  plan->unchanged = depth->size == 1;
  plan->read_amounts = read_amounts;
}

const BbEffectClass bb_depth_class = {
    .public = {.name = "depth",
               .label = N_ ("Box Depth of Field"),
               .summary = N_ ("Blur by distance from the focus, following a depth map"),
               .help = N_ ("Gives each pixel its own fractional size, from none near the focus up "
                           "to the full size at the greatest distance from it. Sharp pixels do not "
                           "spread, so a subject throws no halo on the background."),
               .kind = BB_KIND_BLUR,
               .param_count = BB_COUNT (params)},
    .params = params,
    .settings_size = sizeof (BbDepth),
    .plan = plan_depth,
};

BbStatus
bb_depth (const BbImage *in, const BbImage *out, const BbDepth *depth, const BbRun *run)
{
  return bb_apply (&bb_depth_class.public, depth, in, out, run);
}
