#include "config-values.h"

#include "effect-info.h"
#include "procedure.h"

static bool
read_argument (GimpProcedureConfig *config, const BbParam *param, BbChoices *choices, BbError *why)
{
  g_auto (GValue) value = G_VALUE_INIT;
  bool is_object = param->type == BB_PARAM_MAP || param->type == BB_PARAM_COLOR;
  gpointer object;

  if (param->type == BB_PARAM_EDGE)
    return bb_param_set (param, &choices->settings,
                         gimp_procedure_config_get_choice_id (config, param->name), why) == BB_OK;

  g_object_get_property (G_OBJECT (config), param->name, &value);
  if (!is_object)
    return bb_param_set (param, &choices->settings, value_to_number (&value), why) == BB_OK;

  object = g_value_get_object (&value);
  if (object && param->type == BB_PARAM_MAP) {
    choices->map_id = gimp_item_get_id (object);
  } else if (object) {
    BbColor color = color_from_gegl (object);

    bb_param_set_color (param, &choices->settings, &color);
  }
  return true;
}

bool
config_read_choices (GimpProcedureConfig *config, const BbEffect *effect, BbChoices *choices,
                     BbError *why)
{
  const BbParam *param;

  bb_choices_defaults (effect, choices);
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (procedure_takes (param) && !read_argument (config, param, choices, why))
      return false;
  return true;
}

static void
write_property (GObject *config, const GParamSpec *spec, const BbParam *param,
                const BbSettings *settings)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_value_init (&value, spec->value_type);
  if (param->type == BB_PARAM_EDGE) {
    g_value_set_string (&value, bb_edge_info (bb_param_get (param, settings))->name);
  } else if (param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR) {
    BbColor color = bb_param_get_color (param, settings);

    g_value_take_object (&value, color_to_gegl (&color));
  } else {
    value_set_number (&value, bb_param_get (param, settings));
  }
  g_object_set_property (config, param->name, &value);
}

void
config_write_settings (GObject *config, const BbEffect *effect, const BbSettings *settings)
{
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++) {
    const GParamSpec *spec =
        g_object_class_find_property (G_OBJECT_GET_CLASS (config), param->name);

    if (spec && param->type != BB_PARAM_MAP)
      write_property (config, spec, param, settings);
  }
}
