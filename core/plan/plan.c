/* What can be told of a plan without running it. */
#include "plan/plan.h"

#include "plan/spiral.h"

#include <math.h>

bool
bb_plan_takes_mask (const BbPlan *plan)
{
  return plan->kind != BB_PLAN_COMBINED && plan->kind != BB_PLAN_VARIABLE;
}

static BbBoxPlan
stated_box (const BbPlan *plan)
{
  switch (plan->kind) {
  case BB_PLAN_BOX:
    return plan->box;
  case BB_PLAN_COMBINED:
    return plan->combined.box;
  case BB_PLAN_SLANTED:
    return plan->slanted.box;
  case BB_PLAN_VARIABLE:
    return (BbBoxPlan){.size = {plan->variable.size, plan->variable.size},
                       .passes = plan->variable.passes,
                       .edge = {BB_EDGE_CLAMP, BB_EDGE_CLAMP}};
  default:
    return (BbBoxPlan){.size = {1, 1}, .passes = 1, .edge = {BB_EDGE_SHRINK, BB_EDGE_SHRINK}};
  }
}

BbBoxPlan
bb_plan_box (const BbPlan *plan)
{
  BbBoxPlan box = stated_box (plan);
  if (plan->grows)
    box.edge[BB_X] = box.edge[BB_Y] = BB_EDGE_ZERO;
  return box;
}

BbReadAmounts *
bb_plan_amounts (const BbPlan *plan)
{
  if (plan->kind == BB_PLAN_VARIABLE)
    return plan->variable.read_amounts;
  return plan->kind == BB_PLAN_PIPELINE ? plan->pipeline.read_amounts : NULL;
}

int
bb_plan_grid_spacing (const BbPlan *plan)
{
  if (plan->kind != BB_PLAN_BOX || plan->box.passes < 3)
    return 0;
  const int spacing = bb_min ((int) plan->box.size[BB_X] / 36, BB_MOST_GRID_SPACING);
  return spacing >= BB_LEAST_GRID_SPACING ? spacing : 0;
}

/* How far the effect's own kernel extends along an axis, before any shift. */
static int
kernel_reach (const BbPlan *plan, int axis)
{
  const BbBoxPlan box = bb_plan_box (plan);
  if (plan->kind == BB_PLAN_PIPELINE)
    return plan->pipeline.reach;
  if (plan->kind == BB_PLAN_SPIRAL)
    return BB_MAX_DIMENSION;
  /* The shear and the shear back each take in one more neighbour across the line. */
  if (plan->kind == BB_PLAN_SLANTED && axis != plan->slanted.major)
    return (int) (fabs (plan->slanted.slope) * bb_box (box.size[!axis], box.passes).reach) + 2;
  return bb_box (box.size[axis], box.passes).reach;
}

static int
shift_of (const BbPlan *plan, int axis)
{
  return plan->kind == BB_PLAN_COMBINED ? plan->combined.shift[axis] : 0;
}

BbReach
bb_plan_reach (const BbPlan *plan)
{
  const BbBoxPlan box = bb_plan_box (plan);
  int x = kernel_reach (plan, BB_X);
  const int y = kernel_reach (plan, BB_Y);
  /* On a coarse grid, reducing and expanding take in four cells, and each pass can end half a cell
   * further out. */
  const int spacing = bb_plan_grid_spacing (plan);
  if (spacing > 0)
    x += 4 * spacing + bb_div_up (box.passes * (spacing + 1), 2);
  return (BbReach){.left = bb_max (x + shift_of (plan, BB_X), 0),
                   .right = bb_max (x - shift_of (plan, BB_X), 0),
                   .top = bb_max (y + shift_of (plan, BB_Y), 0),
                   .bottom = bb_max (y - shift_of (plan, BB_Y), 0),
                   .wraps_x = box.edge[BB_X] == BB_EDGE_WRAP,
                   .wraps_y = box.edge[BB_Y] == BB_EDGE_WRAP};
}

BbRect
bb_plan_bounds (const BbPlan *plan, int width, int height)
{
  const BbRect image = {0, 0, width, height};
  if (!plan->grows)
    return image;
  const int x = kernel_reach (plan, BB_X), y = kernel_reach (plan, BB_Y);
  const BbRect blurred = {shift_of (plan, BB_X) - x, shift_of (plan, BB_Y) - y, width + 2 * x,
                          height + 2 * y};
  const bool hides_source = plan->kind == BB_PLAN_COMBINED && plan->combined.hides_source;
  return hides_source ? blurred : bb_rect_union (blurred, image);
}

static BbRect
widened (BbRect rect, int left, int right, int top, int bottom)
{
  return (BbRect){rect.x - left, rect.y - top, rect.width + left + right,
                  rect.height + top + bottom};
}

BbRect
bb_plan_needs (const BbPlan *plan, int width, int height, BbRect region)
{
  if (plan->kind == BB_PLAN_SPIRAL)
    return bb_spiral_sweep (&plan->spiral, width, height, region);
  const BbReach reach = bb_plan_reach (plan);
  return widened (region, reach.left, reach.right, reach.top, reach.bottom);
}

BbRect
bb_plan_affects (const BbPlan *plan, int width, int height, BbRect changed)
{
  if (plan->kind == BB_PLAN_SPIRAL)
    return bb_spiral_sweep (&plan->spiral, width, height, changed);
  const BbReach reach = bb_plan_reach (plan);
  return widened (changed, reach.right, reach.left, reach.bottom, reach.top);
}
