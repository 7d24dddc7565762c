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

static bool
uses_edge_color (const BbEffect *effect, const BbSettings *settings)
{
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (param->type == BB_PARAM_EDGE && bb_param_get (param, settings) == BB_EDGE_COLOR)
      return true;
  return false;
}

void
bind_colors (const BbEffect *effect, BbSettings *settings, StoreColor store, void *user)
{
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++) {
    if (param->type == BB_PARAM_COLOR ||
        (param->type == BB_PARAM_EDGE_COLOR && uses_edge_color (effect, settings))) {
      BbColor srgb = bb_param_get_color (param, settings);
      BbColor stored = store (user, &srgb);

      stored.set = true;
      bb_param_set_color (param, settings, &stored);
    }
  }
}
