/* An effect's parameters as properties, with the hints from which GIMP builds its dialog. A
 * property's id is the parameter's index plus one. */
#include "effect-info.h"
#include "operation.h"

#include <glib/gi18n-lib.h>

#define FLAGS (G_PARAM_READWRITE | GEGL_PARAM_PAD_INPUT)

static GType
edge_type (void)
{
  static gsize type;

  if (g_once_init_enter (&type)) {
    GArray *values = g_array_new (TRUE, TRUE, sizeof (GEnumValue));
    const BbEdgeInfo *edge;

    for (int i = 0; (edge = bb_edge_info (i)); i++) {
      GEnumValue value = {i, _ (edge->label), edge->name};

      g_array_append_val (values, value);
    }
    g_once_init_leave (
        &type, g_enum_register_static ("BoxblurEdge",
                                       (GEnumValue *) (void *) g_array_free (values, FALSE)));
  }
  return type;
}

static GParamSpec *
real_spec (const BbParam *param, const char *label)
{
  GParamSpec *spec = gegl_param_spec_double (param->name, label, _ (param->help), param->minimum,
                                             param->maximum, param->initial, param->slider_minimum,
                                             param->slider_maximum, param->slider_gamma, FLAGS);
  bool is_fraction = param->unit == BB_UNIT_NONE;

  gegl_param_spec_double_set_steps (GEGL_PARAM_SPEC_DOUBLE (spec), is_fraction ? 0.01 : 1,
                                    is_fraction ? 0.1 : 10);
  gegl_param_spec_double_set_digits (GEGL_PARAM_SPEC_DOUBLE (spec), is_fraction ? 3 : 2);
  return spec;
}

static GParamSpec *
int_spec (const BbParam *param, const char *label)
{
  GParamSpec *spec = gegl_param_spec_int (param->name, label, _ (param->help), param->minimum,
                                          param->maximum, param->initial, param->slider_minimum,
                                          param->slider_maximum, param->slider_gamma, FLAGS);

  gegl_param_spec_int_set_steps (GEGL_PARAM_SPEC_INT (spec), 1,
                                 param->unit == BB_UNIT_PASSES ? 1 : 10);
  return spec;
}

/* GIMP chains two neighbours that have an axis, and takes both for spin buttons. If they were also
 * marked as distances, it would replace their sliders by linear ones from 0 to the layer's size. */
static GParamSpec *
with_unit (GParamSpec *spec, const BbParam *param)
{
  if (param->axis != BB_AXIS_NONE)
    gegl_param_spec_set_property_key (spec, "axis", param->axis == BB_AXIS_X ? "x" : "y");
  else if (param->unit == BB_UNIT_DEGREES)
    gegl_param_spec_set_property_key (spec, "unit", "degree");
  else if (param->unit != BB_UNIT_NONE && param->unit != BB_UNIT_PASSES)
    gegl_param_spec_set_property_key (spec, "unit", "pixel-distance");
  return spec;
}

static void
enable_only_for_color_edges (GParamSpec *spec, const BbEffect *effect)
{
  GString *condition = g_string_new (NULL);
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (param->type == BB_PARAM_EDGE)
      g_string_append_printf (condition, "%s%s {%s}", condition->len ? " | " : "", param->name,
                              bb_edge_info (BB_EDGE_COLOR)->name);
  gegl_param_spec_set_property_key (spec, "sensitive", condition->str);
  g_string_free (condition, TRUE);
}

static GParamSpec *
color_spec (const BbEffect *effect, const BbParam *param, const char *label)
{
  GeglColor *initial = param_initial_color (param);
  GParamSpec *spec = gegl_param_spec_color (param->name, label, _ (param->help), initial, FLAGS);

  g_object_unref (initial);
  if (param->type == BB_PARAM_EDGE_COLOR)
    enable_only_for_color_edges (spec, effect);
  return spec;
}

static GParamSpec *
spec_for (const BbEffect *effect, const BbParam *param)
{
  g_autofree char *label = plain_label (param->label);

  switch (param->type) {
  case BB_PARAM_REAL:
    return with_unit (real_spec (param, label), param);
  case BB_PARAM_INT:
    return with_unit (int_spec (param, label), param);
  case BB_PARAM_SWITCH:
    return g_param_spec_boolean (param->name, label, _ (param->help), param->initial != 0, FLAGS);
  case BB_PARAM_EDGE:
    return gegl_param_spec_enum (param->name, label, _ (param->help), edge_type (), param->initial,
                                 FLAGS);
  default:
    return color_spec (effect, param, label);
  }
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  Operation *self = OPERATION (object);
  const BbParam *param = bb_effect_param (OPERATION_EFFECT (object), id - 1);
  BbError why;

  if (GEGL_IS_PARAM_SPEC_COLOR (spec)) {
    GeglColor *color = g_value_dup_object (value);

    g_object_unref (self->colors[id - 1]);
    self->colors[id - 1] = color ? color : param_initial_color (param);
  } else if (bb_param_set (param, &self->settings, value_to_number (value), &why) != BB_OK) {
    g_warning ("%s", why.message);
  }
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  Operation *self = OPERATION (object);
  const BbParam *param = bb_effect_param (OPERATION_EFFECT (object), id - 1);

  if (GEGL_IS_PARAM_SPEC_COLOR (spec))
    g_value_set_object (value, self->colors[id - 1]);
  else
    value_set_number (value, bb_param_get (param, &self->settings));
}

static void
finalize (GObject *object)
{
  Operation *self = OPERATION (object);

  for (int i = 0; i < OPERATION_EFFECT (object)->param_count; i++)
    g_clear_object (&self->colors[i]);
  g_free (self->colors);
  G_OBJECT_CLASS (g_type_class_peek (GEGL_TYPE_OPERATION_AREA_FILTER))->finalize (object);
}

void
properties_install (GObjectClass *klass, const BbEffect *effect)
{
  const BbParam *param;

  klass->set_property = set_property;
  klass->get_property = get_property;
  klass->finalize = finalize;
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (param->type != BB_PARAM_MAP)
      g_object_class_install_property (klass, i + 1, spec_for (effect, param));
}

void
properties_init (Operation *self, const BbEffect *effect)
{
  const BbParam *param;

  bb_effect_defaults (effect, &self->settings);
  self->colors = g_new0 (GeglColor *, effect->param_count);
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR)
      self->colors[i] = param_initial_color (param);
}
