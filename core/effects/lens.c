/* What a camera does: each light spreads into the aperture's shape, the more the further it lies
 * from the focus. */
#include "effects/distance.h"
#include "effects/params.h"
#include "planes/aperture-sum.h"
#include "planes/depth-layers.h"
#include "planes/ladder.h"

#include <math.h>

static const BbChoiceSet apertures = {"aperture",
                                      (const BbChoiceInfo[]){
                                          [BB_APERTURE_ROUND] = {"round", N_ ("Round")},
                                          [BB_APERTURE_PENTAGON] = {"pentagon", N_ ("Pentagon")},
                                          [BB_APERTURE_HEXAGON] = {"hexagon", N_ ("Hexagon")},
                                          [BB_APERTURE_HEPTAGON] = {"heptagon", N_ ("Heptagon")},
                                          [BB_APERTURE_OCTAGON] = {"octagon", N_ ("Octagon")},
                                      }};

static const BbChoiceSet focuses = {"focus",
                                    (const BbChoiceInfo[]){
                                        [BB_FOCUS_NONE] = {"none", N_ ("Nothing")},
                                        [BB_FOCUS_ELLIPSE] = {"ellipse", N_ ("An ellipse")},
                                        [BB_FOCUS_BAND] = {"band", N_ ("A band")},
                                        [BB_FOCUS_MAP] = {"map", N_ ("A distance in a depth map")},
                                    }};

#define WITH_SHAPE BB_ONLY_WHEN ("focus", 1U << BB_FOCUS_ELLIPSE | 1U << BB_FOCUS_BAND)
#define WITH_MAP BB_ONLY_WHEN ("focus", 1U << BB_FOCUS_MAP)
#define RADIUS(axis_)                                                                              \
  BB_RANGE (BB_PARAM_REAL, 0.01, 2, 0.25), BB_SLIDER (0.01, 1, 1),                                 \
      .percent = true, .axis = (axis_), .role = BB_ROLE_FOCUS_RADIUS

static const BbParam params[] = {
    {BB_NAMED (BbLens, size, "size", N_ ("_Size"),
               N_ ("The aperture's diameter in pixels where the blur is strongest")),
     BB_RANGE (BB_PARAM_REAL, 1, 1000, 31), BB_SLIDER (1, 300, 2), .unit = BB_UNIT_SIZE,
     BB_SUGGEST (60)},
    {BB_NAMED (BbLens, aperture, "aperture", N_ ("_Aperture"), N_ ("The shape that a light takes")),
     BB_CHOICE (apertures, BB_APERTURE_OCTAGON), .role = BB_ROLE_APERTURE},
    {BB_NAMED (
         BbLens, rotation, "rotation", N_ ("Rotatio_n"),
         N_ ("How far the aperture is turned anticlockwise, in degrees; at 0 a corner points up")),
     BB_ANGLE, .role = BB_ROLE_APERTURE_ROTATION,
     BB_ONLY_WHEN ("aperture", ~(1U << BB_APERTURE_ROUND))},
    {BB_NAMED (BbLens, highlights, "highlights", N_ ("Hi_ghlights"),
               N_ ("How much more bright lights count, so that lamps become bright discs")),
     BB_FRACTION (0), BB_SUGGEST (0.6)},
    {BB_NAMED (
         BbLens, threshold, "threshold", N_ ("_Threshold"),
         N_ ("The brightness above which a light counts as a highlight, as a share of white")),
     BB_FRACTION (0.7), BB_SUGGEST (0.8)},
    {BB_NAMED (BbLens, focus, "focus", N_ ("In _focus"), N_ ("What stays sharp")),
     BB_CHOICE (focuses, BB_FOCUS_MAP)},
    BB_CENTER_PARAMS (BbLens, WITH_SHAPE),
    {BB_NAMED (BbLens, radius_x, "radius-x", N_ ("Radius X"),
               N_ ("The sharp ellipse's radius along its angle, as a fraction of the image's "
                   "shorter side")),
     RADIUS (BB_AXIS_X), BB_ONLY_WHEN ("focus", 1U << BB_FOCUS_ELLIPSE)},
    {BB_NAMED (BbLens, radius_y, "radius-y", N_ ("Radius Y"),
               N_ ("The sharp part's radius across its angle, as a fraction of the image's shorter "
                   "side")),
     RADIUS (BB_AXIS_Y), WITH_SHAPE},
    {BB_NAMED (BbLens, angle, "angle", N_ ("Angl_e"),
               N_ ("How far the sharp part is turned anticlockwise from level, in degrees")),
     BB_ANGLE, .role = BB_ROLE_FOCUS_ANGLE, WITH_SHAPE},
    {BB_NAMED (BbLens, falloff, "falloff", N_ ("Fa_lloff"),
               N_ ("How far from the sharp part the blur reaches its full size, as a fraction of "
                   "the image's shorter side")),
     BB_RANGE (BB_PARAM_REAL, 0, 2, 0.25), BB_SLIDER (0, 1, 1), .percent = true,
     .role = BB_ROLE_FOCUS_FALLOFF, WITH_SHAPE},
    {BB_NAMED (BbLens, map, "map", N_ ("Depth _map"),
               N_ ("Each pixel's distance, from black (near) to white (far); it is scaled to fit")),
     .type = BB_PARAM_MAP, WITH_MAP},
    {BB_NAMED (BbLens, invert_map, "invert-map", N_ ("White is near"),
               N_ ("Read the map the other way round, with white near and black far")),
     BB_SWITCH (false), .role = BB_ROLE_MAP_INVERSION, WITH_MAP},
    {BB_NAMED (BbLens, distance, "distance", N_ ("Distance"),
               N_ ("The distance that is sharp, from 0 (near) to 1, or 100% (far)")),
     BB_FRACTION (0), .role = BB_ROLE_MAP_VALUE, WITH_MAP},
    {BB_NAMED (BbLens, range, "range", N_ ("Focus range"),
               N_ ("Distances this close to the focus stay sharp")),
     BB_FRACTION (0.1), WITH_MAP},
    BB_LIGHT_PARAMS (BbLens),
};

static const BbParam grow = BB_GROW_PARAM (BbLens);

int
bb_aperture_corners (BbAperture aperture)
{
  const bool is_polygon = aperture >= BB_APERTURE_PENTAGON && aperture <= BB_APERTURE_OCTAGON;
  return is_polygon ? 5 + (int) (aperture - BB_APERTURE_PENTAGON) : 0;
}

/* A band is an ellipse that is endless along its angle. */
static BbStatus
read_shape (const void *settings, int width, int height, const BbRect *rect, float *amounts,
            ptrdiff_t stride)
{
  const BbLens *lens = settings;
  const double side = bb_min (width, height), angle = lens->angle * BB_RADIANS_PER_DEGREE;
  const double cosine = cos (angle) / side, sine = sin (angle) / side;
  const double squeeze = lens->focus == BB_FOCUS_ELLIPSE ? lens->radius_y / lens->radius_x : 0;
  const double radius = lens->radius_y, slope = 1 / fmax (lens->falloff, 1e-9);
  const double center_x = lens->center_x * width - 0.5;
  const int left = rect->x, count = rect->width;
  for (int y = rect->y; y < rect->y + rect->height; y++, amounts += stride) {
    const double up = lens->center_y * height - 0.5 - y;
    for (int i = 0; i < count; i++) {
      const double right = left + i - center_x;
      const double along = (right * cosine + up * sine) * squeeze,
                   across = up * cosine - right * sine;
      amounts[i] = bb_amount ((sqrt (along * along + across * across) - radius) * slope);
    }
  }
  return BB_OK;
}

static BbStatus
read_map (const void *settings, int width, int height, const BbRect *rect, float *amounts,
          ptrdiff_t stride)
{
  const BbLens *lens = settings;
  const BbDepthMap map = {lens->map, lens->invert_map, lens->distance, lens->range,
                          .near_is_minus = true};
  return bb_depth_map_amounts (&map, width, height, rect, amounts, stride);
}

/* A lamp that the camera has clipped to white was far brighter: up to 256 times, at full
 * highlights. The ramp to that ends at white, or a tenth above the threshold if that is more. */
static BbHighlights
highlights_of (const BbLens *lens)
{
  return (BbHighlights){.gain = (float) (pow (256, lens->highlights) - 1),
                        .threshold = (float) lens->threshold,
                        .steepness = (float) (1 / fmax (1 - lens->threshold, 0.1))};
}

static BbStream *
build (BbPipeline *pipeline, const void *settings)
{
  const BbLens *lens = settings;
  const BbApertureShape shape = {bb_aperture_corners (lens->aperture),
                                 lens->rotation * BB_RADIANS_PER_DEGREE};
  if (lens->focus != BB_FOCUS_NONE)
    return bb_depth_layers (pipeline, shape, lens->size, highlights_of (lens));

  const BbLayer everything = {.highlights = highlights_of (lens)};
  const BbApertureFilter filter =
      bb_aperture_filter (pipeline->job->arena, shape, lens->size, bb_crisp_spacing (lens->size));
  BbStream *weighed = bb_formula (pipeline, pipeline->kernels->weigh_layer,
                                  bb_pipeline_keep (pipeline, &everything, sizeof everything),
                                  pipeline->channels + 1);
  return bb_aperture_sum (pipeline, weighed, bb_pipeline_keep (pipeline, &filter, sizeof filter),
                          1);
}

static BbPlan
plan_lens (const void *settings)
{
  const BbLens *lens = settings;
  if (lens->size == 1)
    return (BbPlan){.kind = BB_PLAN_COPY};
  BbPipelinePlan pipeline = {.build = build,
                             .reach = bb_aperture_reach (lens->size, bb_crisp_spacing (lens->size)),
                             .magnifies_errors = lens->highlights > 0};
  if (lens->focus != BB_FOCUS_NONE) {
    pipeline.reach = bb_ladder (lens->size).reach;
    pipeline.read_amounts = lens->focus == BB_FOCUS_MAP ? read_map : read_shape;
  }
  return (BbPlan){.kind = BB_PLAN_PIPELINE, .pipeline = pipeline};
}

const BbEffectClass bb_lens_class = {
    .public = {.name = "lens",
               .label = N_ ("Box Lens Blur"),
               .summary = N_ ("Blur as a camera does, with round lights and a part in focus"),
               .help =
                   N_ ("Spreads each light into the shape of an aperture. An ellipse, a band or a "
                       "distance in a depth map can stay sharp. What lies before the focus spills "
                       "over what lies behind it, and sharp things throw no halo."),
               .kind = BB_KIND_BLUR,
               .takes_mask = true,
               .param_count = BB_COUNT (params),
               .grow = &grow,
               .has_amounts = true},
    .params = params,
    .settings_size = sizeof (BbLens),
    .plan = plan_lens,
};

BbStatus
bb_lens (const BbImage *in, const BbImage *out, const BbLens *lens, const BbRun *run)
{
  return bb_apply (&bb_lens_class.public, lens, in, out, run);
}
