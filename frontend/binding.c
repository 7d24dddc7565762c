#include "binding.h"

const BbParam *
effect_param_of_type (const BbEffect *effect, BbParamType type)
{
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (param->type == type)
      return param;
  return NULL;
}

const BbParam *
effect_param_or_grow (const BbEffect *effect, int index)
{
  return index == effect->param_count ? effect->grow : bb_effect_param (effect, index);
}

const BbParam *
effect_needed_map (const BbEffect *effect, const BbSettings *settings)
{
  const BbParam *map = effect_param_of_type (effect, BB_PARAM_MAP);

  return map && bb_param_applies (effect, map, settings) ? map : NULL;
}

void
bind_map (const BbEffect *effect, BbSettings *settings, const BbSource *map)
{
  const BbParam *param = effect_param_of_type (effect, BB_PARAM_MAP);

  if (param)
    bb_param_set_map (param, settings, map);
}

void
bind_edge_color (const BbEffect *effect, BbSettings *settings, const BbColor *color)
{
  const BbParam *param = effect_param_of_type (effect, BB_PARAM_EDGE_COLOR);

  if (param)
    bb_param_set_color (param, settings, color);
}

void
bind_colors (const BbEffect *effect, BbSettings *settings, StoreColor store, void *user)
{
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++) {
    if ((param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR) &&
        bb_param_applies (effect, param, settings)) {
      BbColor srgb = bb_param_get_color (param, settings);
      BbColor stored = store (user, &srgb);

      stored.set = true;
      bb_param_set_color (param, settings, &stored);
    }
  }
}
