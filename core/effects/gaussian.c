/* The box blur whose passes have a given variance. */
#include "effects/params.h"

static const BbParam params[] = {
    {BB_NAMED (BbGaussian, sigma_x, "sigma-x", N_ ("Radius _X (sigma)"),
               N_ ("The horizontal standard deviation in pixels")),
     BB_SIGMA (5, 300), .axis = BB_AXIS_X},
    {BB_NAMED (BbGaussian, sigma_y, "sigma-y", N_ ("Radius _Y (sigma)"),
               N_ ("The vertical standard deviation in pixels")),
     BB_SIGMA (5, 300), .axis = BB_AXIS_Y},
    BB_PASSES_PARAM (BbGaussian, BB_MAX_PASSES, 3),
    BB_EDGE_PARAMS (BbGaussian),
    BB_LIGHT_PARAMS (BbGaussian),
    BB_EDGE_COLOR_PARAM (BbGaussian),
};

static const BbParam grow = BB_GROW_PARAM (BbGaussian);

static BbPlan
plan_gaussian (const void *settings)
{
  const BbGaussian *gaussian = settings;
  BbBlur blur = {.size_x = bb_size_for_sigma (gaussian->sigma_x, gaussian->passes),
                 .size_y = bb_size_for_sigma (gaussian->sigma_y, gaussian->passes),
                 .passes = gaussian->passes,
                 .edge_x = gaussian->edge_x,
                 .edge_y = gaussian->edge_y,
                 .edge_color = gaussian->edge_color};
  return bb_blur_class.plan (&blur);
}

const BbEffectClass bb_gaussian_class = {
    .public = {.name = "gaussian",
               .label = N_ ("Box Gaussian"),
               .summary = N_ ("Blur smoothly by a standard deviation"),
               .help = N_ ("Approximates a Gaussian blur by repeated box blurs, with the "
                           "fractional box size that gives exactly the variance asked for. More "
                           "passes come closer to the Gaussian's shape."),
               .kind = BB_KIND_BLUR,
               .takes_mask = true,
               .param_count = BB_COUNT (params),
               .grow = &grow},
    .params = params,
    .settings_size = sizeof (BbGaussian),
    .plan = plan_gaussian,
};

BbStatus
bb_gaussian (const BbImage *in, const BbImage *out, const BbGaussian *gaussian, const BbRun *run)
{
  return bb_apply (&bb_gaussian_class.public, gaussian, in, out, run);
}
