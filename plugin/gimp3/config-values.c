#include "config-values.h"

#include "arguments.h"
#include "effect-info.h"

/* Gives the parameters of a procedure or of a filter by their index, and NULL past the end. */
typedef const BbParam *(*ParamAt) (const BbEffect *effect, int index);

static bool
is_color (const BbParam *param)
{
  return param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR;
}

static bool
read_value (const GValue *value, const BbParam *param, BbChoices *choices, BbError *why)
{
  gpointer object;

  if (param->choices)
    return argument_set (param, choices, bb_param_find_choice (param, g_value_get_string (value)),
                         why);
  if (param->type != BB_PARAM_MAP && !is_color (param))
    return argument_set (param, choices, value_to_number (value), why);

  object = g_value_get_object (value);
  if (object && param->type == BB_PARAM_MAP) {
    choices->map_id = gimp_item_get_id (object);
  } else if (object) {
    BbColor color = color_from_gegl (object);

    bb_param_set_color (param, &choices->settings, &color);
  }
  return true;
}

static void
write_value (GValue *value, const BbParam *param, const BbChoices *choices)
{
  if (param->choices) {
    g_value_set_string (value, bb_param_choice (param, argument_get (param, choices))->name);
  } else if (is_color (param)) {
    BbColor color = bb_param_get_color (param, &choices->settings);

    g_value_take_object (value, color_to_gegl (&color));
  } else {
    value_set_number (value, argument_get (param, choices));
  }
}

/* Makes `value` ready for the parameter's property; false if there is none, as for a filter's map.
 */
static bool
init_value (GValue *value, GObject *config, const BbParam *param)
{
  const GParamSpec *spec = g_object_class_find_property (G_OBJECT_GET_CLASS (config), param->name);

  return spec && g_value_init (value, spec->value_type);
}

static bool
read_all (GObject *config, const BbEffect *effect, ParamAt param_at, BbChoices *choices,
          BbError *why)
{
  const BbParam *param;

  bb_choices_defaults (effect, choices);
  for (int i = 0; (param = param_at (effect, i)); i++) {
    g_auto (GValue) value = G_VALUE_INIT;

    if (!init_value (&value, config, param))
      continue;
    g_object_get_property (config, param->name, &value);
    if (!read_value (&value, param, choices, why))
      return false;
  }
  return true;
}

static void
write_all (GObject *config, const BbEffect *effect, ParamAt param_at, const BbChoices *choices)
{
  const BbParam *param;

  for (int i = 0; (param = param_at (effect, i)); i++) {
    g_auto (GValue) value = G_VALUE_INIT;

    if (param->type == BB_PARAM_MAP || !init_value (&value, config, param))
      continue;
    write_value (&value, param, choices);
    g_object_set_property (config, param->name, &value);
  }
}

bool
config_read_choices (GObject *config, const BbEffect *effect, BbChoices *choices, BbError *why)
{
  return read_all (config, effect, argument_at, choices, why);
}

void
config_write_choices (GObject *config, const BbEffect *effect, const BbChoices *choices)
{
  write_all (config, effect, argument_at, choices);
}

bool
config_read_settings (GObject *config, const BbEffect *effect, BbSettings *settings)
{
  BbChoices choices;

  if (!read_all (config, effect, effect_param_or_grow, &choices, NULL))
    return false;
  *settings = choices.settings;
  return true;
}

void
config_write_settings (GObject *config, const BbEffect *effect, const BbSettings *settings)
{
  write_all (config, effect, effect_param_or_grow, &(BbChoices){.settings = *settings});
}
