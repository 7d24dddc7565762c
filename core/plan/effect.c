/* From an effect's settings to its plan, and the public questions that a plan answers. */
#include "plan/effect.h"

#include "input/source.h"

#include <math.h>

static bool
is_on (const BbEffect *effect, const char *name, const void *settings)
{
  const BbParam *param = bb_effect_find_param (effect, name);
  return param && bb_param_get (param, settings) != 0;
}

bool
bb_effect_grows (const BbEffect *effect, const void *settings)
{
  return effect && settings && (effect->grows || is_on (effect, "grow", settings));
}

BbStatus
bb_effect_plan (const BbEffect *effect, const void *settings, BbPlan *plan, BbError *error)
{
  if (bb_effect_check (effect, settings, error) != BB_OK)
    return BB_ERROR_ARGUMENT;
  *plan = bb_effect_class (effect)->plan (settings);
  plan->settings = settings;
  plan->linear_light = is_on (effect, "linear-light", settings);
  plan->dither = is_on (effect, "dither", settings);
  plan->grows = bb_effect_grows (effect, settings);
  return BB_OK;
}

bool
bb_effect_reads_map (const BbEffect *effect, const void *settings)
{
  const BbParam *param = bb_effect_find_param (effect, "map");
  return param && bb_param_applies (effect, param, settings);
}

BbStatus
bb_effect_check_map (const BbEffect *effect, const void *settings, BbError *error)
{
  if (!bb_effect_reads_map (effect, settings))
    return BB_OK;
  const BbParam *param = bb_effect_find_param (effect, "map");
  const BbSource *map = bb_param_get_map (param, settings);
  if (!map && param->depends_on)
    return BB_REFUSE (error, "%s is map, but the map is missing", param->depends_on);
  if (bb_effect_grows (effect, settings))
    return BB_REFUSE (error, "grow cannot be used with a map");
  return bb_source_check (map, "the map", error);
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

static BbStatus
plan_for_size (const BbEffect *effect, const void *settings, int width, int height, BbPlan *plan,
               BbError *error)
{
  if (bb_min (width, height) < 1 || bb_max (width, height) > BB_MAX_DIMENSION)
    return BB_REFUSE (error, "the width and height must be from 1 to %d, not %d and %d",
                      BB_MAX_DIMENSION, width, height);
  return bb_effect_plan (effect, settings, plan, error);
}

BbStatus
bb_effect_bounds (const BbEffect *effect, const void *settings, int width, int height,
                  BbRect *bounds)
{
  BbPlan plan;
  if (!bounds || plan_for_size (effect, settings, width, height, &plan, NULL) != BB_OK)
    return BB_ERROR_ARGUMENT;
  *bounds = bb_plan_bounds (&plan, width, height);
  return BB_OK;
}

/* Whether the rectangle has pixels, and is small enough that adding a reach cannot overflow. */
static bool
is_usable (const BbRect *rect)
{
  const int limit = 2 * BB_MAX_DIMENSION;
  return rect && bb_min (rect->width, rect->height) >= 1 &&
         bb_max (rect->width, rect->height) <= limit && bb_min (rect->x, rect->y) >= -limit &&
         bb_max (rect->x, rect->y) <= limit;
}

/* What continues on the far side cannot be a rectangle of its own, so it takes the whole axis. */
static BbRect
across_wrapping_edges (const BbPlan *plan, int width, int height, BbRect rect)
{
  const BbReach reach = bb_plan_reach (plan);
  if (reach.wraps_x && (rect.x < 0 || rect.x + rect.width > width))
    rect = bb_rect_union (rect, (BbRect){0, rect.y, width, 1});
  if (reach.wraps_y && (rect.y < 0 || rect.y + rect.height > height))
    rect = bb_rect_union (rect, (BbRect){rect.x, 0, 1, height});
  return rect;
}

BbStatus
bb_effect_needs (const BbEffect *effect, const void *settings, int width, int height,
                 const BbRect *region, BbRect *needed)
{
  BbPlan plan;
  if (!is_usable (region) || !needed ||
      plan_for_size (effect, settings, width, height, &plan, NULL) != BB_OK)
    return BB_ERROR_ARGUMENT;
  const BbRect places = bb_plan_needs (&plan, width, height, *region);
  *needed = bb_rect_intersect (across_wrapping_edges (&plan, width, height, places),
                               (BbRect){0, 0, width, height});
  return BB_OK;
}

BbStatus
bb_effect_affects (const BbEffect *effect, const void *settings, int width, int height,
                   const BbRect *changed, BbRect *affected)
{
  BbPlan plan;
  if (!is_usable (changed) || !affected ||
      plan_for_size (effect, settings, width, height, &plan, NULL) != BB_OK)
    return BB_ERROR_ARGUMENT;
  *affected = across_wrapping_edges (&plan, width, height,
                                     bb_plan_affects (&plan, width, height, *changed));
  return BB_OK;
}

BbStatus
bb_effect_amounts (const BbEffect *effect, const void *settings, int width, int height,
                   const BbRect *rect, float *amounts, BbError *error)
{
  BbPlan plan;
  if (plan_for_size (effect, settings, width, height, &plan, error) != BB_OK ||
      bb_effect_check_map (effect, settings, error) != BB_OK)
    return BB_ERROR_ARGUMENT;
  if (!effect->has_amounts)
    return BB_REFUSE (error, "%s has no amounts", effect->name);
  if (!amounts || !is_usable (rect) || !bb_rect_contains ((BbRect){0, 0, width, height}, *rect))
    return BB_REFUSE (error, "the amounts need room, and a rectangle within the image");
  BbReadAmounts *read = bb_plan_amounts (&plan);
  const BbStatus status = read ? read (settings, width, height, rect, amounts, rect->width) : BB_OK;
  if (status != BB_OK)
    return bb_fail (error, status);
  const float everywhere = plan.kind == BB_PLAN_COPY ? 0 : 1;
  for (size_t i = 0; i < (size_t) rect->width * rect->height; i++)
    amounts[i] = read ? fabsf (amounts[i]) : everywhere;
  return BB_OK;
}
