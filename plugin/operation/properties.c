/* An effect's parameters, and its switch `grow`, as properties. A property's id is its index for
 * effect_param_or_grow, plus one. */
#include "effect-info.h"
#include "operation.h"

#include <glib/gi18n-lib.h>

#define FLAGS (G_PARAM_READWRITE | GEGL_PARAM_PAD_INPUT)

/* Whether this value of the choice asks for a map, which the operation then cannot be given. */
static bool
needs_missing_map (const BbEffect *effect, const BbParam *choice, int value)
{
  BbSettings settings;

  bb_effect_defaults (effect, &settings);
  bb_param_set (choice, &settings, value, NULL);
  return !operation_has_aux_pad (effect) && effect_needed_map (effect, &settings);
}

/* The values must outlive the type, which is for ever. */
static GType
register_choice (const char *name, const BbEffect *effect, const BbParam *param)
{
  GArray *values = g_array_new (TRUE, TRUE, sizeof (GEnumValue));
  const BbChoiceInfo *choice;

  for (int i = 0; (choice = bb_param_choice (param, i)); i++) {
    GEnumValue value = {i, _ (choice->label), choice->name};

    if (needs_missing_map (effect, param, i))
      value.value_name = g_strdup_printf (_ ("%s (not in this filter)"), _ (choice->label));
    g_array_append_val (values, value);
  }
  return g_enum_register_static (name, (GEnumValue *) (void *) g_array_free (values, FALSE));
}

/* "BoxblurEdge" for the kind "edge". Classes are initialised one at a time, under GType's lock. */
static GType
choice_type (const BbEffect *effect, const BbParam *param)
{
  const char *kind = bb_param_choice_kind (param);
  g_autofree char *name = g_strdup_printf ("Boxblur%c%s", g_ascii_toupper (kind[0]), kind + 1);
  GType known = g_type_from_name (name);

  return known ? known : register_choice (name, effect, param);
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

static GParamSpec *
color_spec (const BbParam *param, const char *label)
{
  GeglColor *initial = param_initial_color (param);
  GParamSpec *spec = gegl_param_spec_color (param->name, label, _ (param->help), initial, FLAGS);

  g_object_unref (initial);
  return spec;
}

static GParamSpec *
spec_for (const BbEffect *effect, const BbParam *param)
{
  g_autofree char *label = plain_label (param->label);

  switch (param->type) {
  case BB_PARAM_REAL:
    return real_spec (param, label);
  case BB_PARAM_INT:
    return int_spec (param, label);
  case BB_PARAM_SWITCH:
    return g_param_spec_boolean (param->name, label, _ (param->help), param->initial != 0, FLAGS);
  case BB_PARAM_EDGE:
  case BB_PARAM_CHOICE:
    return gegl_param_spec_enum (param->name, label, _ (param->help), choice_type (effect, param),
                                 param->initial, FLAGS);
  default:
    return color_spec (param, label);
  }
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  Operation *self = OPERATION (object);
  const BbParam *param = effect_param_or_grow (OPERATION_EFFECT (object), id - 1);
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
  const BbParam *param = effect_param_or_grow (OPERATION_EFFECT (object), id - 1);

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
  for (int i = 0; (param = effect_param_or_grow (effect, i)); i++) {
    GParamSpec *spec;

    if (param->type == BB_PARAM_MAP)
      continue;
    spec = spec_for (effect, param);
    hints_set (spec, effect, param);
    g_object_class_install_property (klass, i + 1, spec);
  }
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
