/* A box along a line at any angle. */
#include "effects/params.h"

#include <math.h>

static const BbParam params[] = {
    {BB_NAMED (BbMotion, length, "length", N_ ("Le_ngth"),
               N_ ("How far each pixel is drawn out, in pixels")),
     BB_SIZE (25), .role = BB_ROLE_LINE_LENGTH, BB_SUGGEST (60)},
    {BB_NAMED (BbMotion, angle, "angle", N_ ("Ang_le"),
               N_ ("The direction of the motion, in degrees anticlockwise from level")),
     BB_ANGLE, .role = BB_ROLE_LINE_ANGLE},
    BB_PASSES_PARAM (BbMotion, BB_MAX_PASSES, 1),
    BB_EDGE_PARAMS (BbMotion),
    BB_LIGHT_PARAMS (BbMotion),
    BB_EDGE_COLOR_PARAM (BbMotion),
};

static const BbParam grow = BB_GROW_PARAM (BbMotion);

static BbPlan
plan_motion (const void *settings)
{
  const BbMotion *motion = settings;
  /* Split the angle into whole quarter turns, which choose the axis, and a `turn` of up to 45°. */
  const double quarters = ceil (motion->angle / 90 - 0.5);
  const double turn = (motion->angle - 90 * quarters) * BB_RADIANS_PER_DEGREE;
  const int major = (int) quarters % 2 == 0 ? BB_X : BB_Y;
  double size[] = {1, 1};
  size[major] = motion->length;
  if (turn != 0) /* the size along the axis that gives the line its length's variance */
    size[major] = bb_size_for_sigma (bb_sigma_for_size (motion->length, 1) * cos (turn), 1);
  const BbBlur blur = {.size_x = size[BB_X],
                       .size_y = size[BB_Y],
                       .passes = motion->passes,
                       .edge_x = motion->edge_x,
                       .edge_y = motion->edge_y,
                       .edge_color = motion->edge_color};
  const BbPlan level = bb_blur_class.plan (&blur);
  if (turn == 0 || level.kind == BB_PLAN_COPY)
    return level;
  const double slope = major == BB_X ? -tan (turn) : tan (turn); /* y points down */
  return (BbPlan){.kind = BB_PLAN_SLANTED, .slanted = {level.box, major, slope}};
}

const BbEffectClass bb_motion_class = {
    .public = {.name = "motion",
               .label = N_ ("Box Motion Blur"),
               .summary = N_ ("Streak the image along a line at any angle"),
               .help = N_ ("Replaces each pixel by the mean of a centered line, as a moving camera "
                           "would. Further passes let the streaks fade at their ends."),
               .kind = BB_KIND_BLUR,
               .takes_mask = true,
               .param_count = BB_COUNT (params),
               .grow = &grow},
    .params = params,
    .settings_size = sizeof (BbMotion),
    .plan = plan_motion,
};

BbStatus
bb_motion (const BbImage *in, const BbImage *out, const BbMotion *motion, const BbRun *run)
{
  return bb_apply (&bb_motion_class.public, motion, in, out, run);
}
