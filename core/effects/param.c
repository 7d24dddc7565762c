/* Reads, writes and checks an effect's settings through its table of parameters. */
#include "effects/effect.h"

#include <math.h>
#include <string.h>

static const BbEdgeInfo edges[] = {
    [BB_EDGE_CLAMP] = {"clamp", N_ ("Extend (repeat edge pixels)")},
    [BB_EDGE_MIRROR] = {"mirror", N_ ("Mirror")},
    [BB_EDGE_WRAP] = {"wrap", N_ ("Wrap (tileable)")},
    [BB_EDGE_ZERO] = {"zero", N_ ("Transparent or black")},
    [BB_EDGE_SHRINK] = {"shrink", N_ ("None (average what is there)")},
    [BB_EDGE_COLOR] = {"color", N_ ("Solid color")},
};

const BbEdgeInfo *
bb_edge_info (int edge)
{
  return edge >= 0 && edge < BB_COUNT (edges) ? &edges[edge] : NULL;
}

const BbParam *
bb_effect_param (const BbEffect *effect, int index)
{
  bool exists = effect && index >= 0 && index < effect->param_count;
  return exists ? &bb_effect_class (effect)->params[index] : NULL;
}

const BbParam *
bb_effect_find_param (const BbEffect *effect, const char *name)
{
  const BbParam *param;
  for (int i = 0; name && (param = bb_effect_param (effect, i)); i++)
    if (strcmp (param->name, name) == 0)
      return param;
  return NULL;
}

static void *
field (const BbParam *param, const void *settings)
{
  return (char *) settings + param->offset;
}

static bool
is_color (const BbParam *param)
{
  return param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR;
}

static bool
is_number (const BbParam *param)
{
  return !is_color (param) && param->type != BB_PARAM_MAP;
}

double
bb_param_get (const BbParam *param, const void *settings)
{
  switch (param->type) {
  case BB_PARAM_REAL:
    return *(double *) field (param, settings);
  case BB_PARAM_INT:
  case BB_PARAM_EDGE:
    return *(int *) field (param, settings);
  case BB_PARAM_SWITCH:
    return *(bool *) field (param, settings);
  default:
    return NAN;
  }
}

static BbStatus
check_number (const BbParam *param, double value, BbError *error)
{
  bool whole = param->type != BB_PARAM_REAL;
  if (value >= param->minimum && value <= param->maximum && (!whole || value == floor (value)))
    return BB_OK;
  if (param->type == BB_PARAM_EDGE)
    return BB_REFUSE (error,
                      "%s must be from 0 to 5 (clamp, mirror, wrap, zero, shrink or color), "
                      "not %.10g",
                      param->name, value);
  return BB_REFUSE (error, "%s must be %sfrom %g to %g, not %.10g", param->name,
                    whole && value != floor (value) ? "a whole number " : "", param->minimum,
                    param->maximum, value);
}

BbStatus
bb_param_set (const BbParam *param, void *settings, double value, BbError *error)
{
  if (!param || !settings)
    return BB_REFUSE (error, "the parameter or the settings are NULL");
  if (!is_number (param))
    return BB_REFUSE (error, "%s is not a number", param->name);
  if (check_number (param, value, error) != BB_OK)
    return BB_ERROR_ARGUMENT;
  if (param->type == BB_PARAM_REAL)
    *(double *) field (param, settings) = value;
  else if (param->type == BB_PARAM_SWITCH)
    *(bool *) field (param, settings) = value != 0;
  else
    *(int *) field (param, settings) = (int) value;
  return BB_OK;
}

BbColor
bb_param_get_color (const BbParam *param, const void *settings)
{
  const BbColor *color = field (param, settings);
  double grey = param->initial;
  return is_color (param) && color->set ? *color : (BbColor){true, {grey, grey, grey, grey}, 1};
}

void
bb_param_set_color (const BbParam *param, void *settings, const BbColor *color)
{
  if (is_color (param))
    *(BbColor *) field (param, settings) = color ? *color : (BbColor){.set = false};
}

const BbSource *
bb_param_get_map (const BbParam *param, const void *settings)
{
  return param->type == BB_PARAM_MAP ? *(const BbSource **) field (param, settings) : NULL;
}

void
bb_param_set_map (const BbParam *param, void *settings, const BbSource *map)
{
  if (param->type == BB_PARAM_MAP)
    *(const BbSource **) field (param, settings) = map;
}

void
bb_effect_defaults (const BbEffect *effect, void *settings)
{
  if (!effect || !settings)
    return;
  memset (settings, 0, bb_effect_class (effect)->settings_size);
  const BbParam *param;
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (is_number (param))
      bb_param_set (param, settings, param->initial, NULL);
}

static BbStatus
check_color (const BbParam *param, BbColor color, BbError *error)
{
  for (int c = 0; c < BB_MAX_CHANNELS; c++)
    if (!(fabs (color.channel[c]) <= 1e6))
      return BB_REFUSE (error, "%s must have channels from -1e6 to 1e6, not %g", param->name,
                        color.channel[c]);
  if (!(color.alpha >= 0 && color.alpha <= 1))
    return BB_REFUSE (error, "%s must have an alpha from 0 to 1, not %g", param->name, color.alpha);
  return BB_OK;
}

BbStatus
bb_effect_check (const BbEffect *effect, const void *settings, BbError *error)
{
  if (!effect || !settings)
    return BB_REFUSE (error, "the %s NULL", effect ? "settings are" : "effect is");
  BbStatus status = BB_OK;
  const BbParam *param;
  for (int i = 0; status == BB_OK && (param = bb_effect_param (effect, i)); i++) {
    if (is_color (param))
      status = check_color (param, bb_param_get_color (param, settings), error);
    else if (is_number (param))
      status = check_number (param, bb_param_get (param, settings), error);
  }
  return status;
}
