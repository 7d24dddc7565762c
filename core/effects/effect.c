/* The list of effects, and what can be told of one without running it. */
#include "effects/effect.h"

#include "engines/box.h"

#include <math.h>
#include <string.h>

static const BbEffectClass *const effects[] = {
    &bb_blur_class,   &bb_gaussian_class, &bb_sharpen_class,    &bb_bloom_class,
    &bb_shadow_class, &bb_depth_class,    &bb_tilt_shift_class, &bb_motion_class,
};

const BbEffect *
bb_effect_at (int index)
{
  return index >= 0 && index < BB_COUNT (effects) ? &effects[index]->public : NULL;
}

const BbEffect *
bb_effect_find (const char *name)
{
  for (int i = 0; name && i < BB_COUNT (effects); i++)
    if (strcmp (effects[i]->public.name, name) == 0)
      return &effects[i]->public;
  return NULL;
}

BbStatus
bb_effect_plan (const BbEffect *effect, const void *settings, BbPlan *plan, BbError *error)
{
  *plan = (BbPlan){.settings = settings};
  BbStatus status = bb_effect_check (effect, settings, error);
  if (status == BB_OK)
    bb_effect_class (effect)->plan (settings, plan);
  return status;
}

int
bb_plan_grid_step (const BbPlan *plan)
{
  const int step = bb_min ((int) plan->size[BB_X] / 36, BB_MOST_GRID_STEP);
  const bool is_plain = !plan->combine && !plan->read_amounts && plan->slope == 0;
  return is_plain && plan->passes >= 3 && step >= BB_LEAST_GRID_STEP ? step : 0;
}

BbReach
bb_plan_reach (const BbPlan *plan)
{
  int reach[] = {bb_box (plan->size[BB_X], plan->passes).reach,
                 bb_box (plan->size[BB_Y], plan->passes).reach};
  /* Shearing there and back takes in a neighbour each time. */
  if (plan->slope != 0)
    reach[!plan->major] = (int) (fabs (plan->slope) * reach[plan->major]) + 2;
  /* Reducing and expanding take in four cells, and each coarse box can end half a cell further. */
  const int step = bb_plan_grid_step (plan);
  if (step > 0)
    reach[BB_X] += 4 * step + bb_div_up (plan->passes * (step + 1), 2);
  const int x = reach[BB_X], y = reach[BB_Y];
  return (BbReach){.left = bb_max (x + plan->shift[BB_X], 0),
                   .right = bb_max (x - plan->shift[BB_X], 0),
                   .top = bb_max (y + plan->shift[BB_Y], 0),
                   .bottom = bb_max (y - plan->shift[BB_Y], 0),
                   .wraps_x = plan->edge[BB_X] == BB_EDGE_WRAP,
                   .wraps_y = plan->edge[BB_Y] == BB_EDGE_WRAP};
}

BbStatus
bb_effect_reach (const BbEffect *effect, const void *settings, BbReach *reach)
{
  BbPlan plan;
  if (!reach || bb_effect_plan (effect, settings, &plan, NULL) != BB_OK)
    return BB_ERROR_ARGUMENT;
  *reach = bb_plan_reach (&plan);
  return BB_OK;
}

BbRect
bb_plan_bounds (const BbEffect *effect, const BbPlan *plan, int width, int height)
{
  BbReach reach = effect->grows ? bb_plan_reach (plan) : (BbReach){.left = 0};
  return (BbRect){-reach.right, -reach.bottom, width + reach.left + reach.right,
                  height + reach.top + reach.bottom};
}

BbStatus
bb_effect_bounds (const BbEffect *effect, const void *settings, int width, int height,
                  BbRect *bounds)
{
  BbPlan plan;
  if (!bounds || bb_min (width, height) < 1 || bb_max (width, height) > BB_MAX_DIMENSION ||
      bb_effect_plan (effect, settings, &plan, NULL) != BB_OK)
    return BB_ERROR_ARGUMENT;
  *bounds = bb_plan_bounds (effect, &plan, width, height);
  return BB_OK;
}
