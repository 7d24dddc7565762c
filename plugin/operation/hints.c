/* The property keys that tell GIMP how to show a parameter, and when. */
#include "operation.h"

#include <string.h>

/* A parameter NAME-x is followed by NAME-y. */
static bool
pair_applies_together (const BbEffect *effect, const BbParam *param)
{
  int index = 0;

  while (bb_effect_param (effect, index) != param)
    index++;
  index += param->axis == BB_AXIS_X ? 1 : -1;
  return bb_effect_param (effect, index)->applies_for == param->applies_for;
}

/* GIMP chains two neighbours that have an axis, takes both for spin buttons, and hides them as one.
 * If they were also marked as distances, it would replace their sliders by linear ones from 0 to
 * the layer's size. Marked as coordinates, they start unchained and get a picker. */
static void
set_unit (GParamSpec *spec, const BbEffect *effect, const BbParam *param)
{
  const char *unit = NULL;

  if (param->axis != BB_AXIS_NONE && pair_applies_together (effect, param))
    gegl_param_spec_set_property_key (spec, "axis", param->axis == BB_AXIS_X ? "x" : "y");

  if (param->role == BB_ROLE_CENTER)
    unit = "relative-coordinate";
  else if (param->unit == BB_UNIT_DEGREES)
    unit = "degree";
  else if (param->axis == BB_AXIS_NONE && param->unit != BB_UNIT_NONE &&
           param->unit != BB_UNIT_PASSES)
    unit = "pixel-distance";
  if (unit)
    gegl_param_spec_set_property_key (spec, "unit", unit);
}

/* Whether `other` is the parameter on which `param` depends, or one of that pair. */
static bool
depends_on (const BbParam *param, const BbParam *other)
{
  size_t length = strlen (param->depends_on);

  return strncmp (other->name, param->depends_on, length) == 0 &&
         strlen (other->name) == length + (other->axis != BB_AXIS_NONE ? strlen ("-x") : 0);
}

/* In the language of GIMP's dialogs: "focus {ellipse, band}", or "!grow". */
static void
append_test (GString *condition, const BbParam *other, unsigned values)
{
  const char *separator = " {";
  const BbChoiceInfo *choice;

  if (!other->choices) {
    g_string_append_printf (condition, "%s%s", values & 1 ? "!" : "", other->name);
    return;
  }
  g_string_append (condition, other->name);
  for (int i = 0; (choice = bb_param_choice (other, i)); i++) {
    if (values >> i & 1) {
      g_string_append_printf (condition, "%s%s", separator, choice->name);
      separator = ", ";
    }
  }
  g_string_append_c (condition, '}');
}

static void
set_condition (GParamSpec *spec, const BbEffect *effect, const BbParam *param)
{
  g_autoptr (GString) condition = g_string_new (NULL);
  const BbParam *other;

  for (int i = 0; (other = effect_param_or_grow (effect, i)); i++) {
    if (!depends_on (param, other))
      continue;
    if (condition->len)
      g_string_append (condition, " | ");
    /* What is itself hidden has no say. */
    if (other->depends_on)
      g_string_append_printf (condition, "$%s.visible & ", other->name);
    append_test (condition, other, param->applies_for);
  }
  gegl_param_spec_set_property_key (spec, "visible", condition->str);
}

void
hints_set (GParamSpec *spec, const BbEffect *effect, const BbParam *param)
{
  if (param->type == BB_PARAM_REAL || param->type == BB_PARAM_INT)
    set_unit (spec, effect, param);
  if (param->depends_on)
    set_condition (spec, effect, param);
}
