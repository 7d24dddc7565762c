/* Reads, writes and checks an effect's settings through its table of parameters. */
#include "plan/effect.h"

#include <math.h>
#include <stdio.h>

const BbParam *
bb_effect_param (const BbEffect *effect, int index)
{
  bool exists = effect && index >= 0 && index < effect->param_count;
  return exists ? &bb_effect_class (effect)->params[index] : NULL;
}

const BbParam *
bb_effect_find_param (const BbEffect *effect, const char *name)
{
  if (!effect || !name)
    return NULL;
  const BbParam *param;
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (strcmp (param->name, name) == 0)
      return param;
  const BbParam *const unlisted[] = {effect->grow, effect->alone};
  for (int i = 0; i < BB_COUNT (unlisted); i++)
    if (unlisted[i] && strcmp (unlisted[i]->name, name) == 0)
      return unlisted[i];
  return NULL;
}

const BbChoiceInfo *
bb_param_choice (const BbParam *param, int value)
{
  const bool exists = param && param->choices && value >= 0 && value <= param->maximum;
  return exists ? &param->choices->values[value] : NULL;
}

const char *
bb_param_choice_kind (const BbParam *param)
{
  return param && param->choices ? param->choices->kind : NULL;
}

/* `name` is in lower case. Unlike strcasecmp, this is the same in every locale. */
static bool
spells (const char *text, const char *name)
{
  for (; *name; name++, text++)
    if (*text != *name && (*text < 'A' || *text > 'Z' || *text - 'A' + 'a' != *name))
      return false;
  return *text == '\0';
}

int
bb_param_find_choice (const BbParam *param, const char *name)
{
  const BbChoiceInfo *choice;
  for (int value = 0; name && (choice = bb_param_choice (param, value)); value++)
    if (spells (name, choice->name))
      return value;
  return -1;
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
  case BB_PARAM_CHOICE:
    return *(int *) field (param, settings);
  case BB_PARAM_SWITCH:
    return *(bool *) field (param, settings);
  default:
    return NAN;
  }
}

static BbStatus
refuse_choice (const BbParam *param, double value, BbError *error)
{
  char names[128] = "";
  const BbChoiceInfo *choice;
  for (int i = 0; (choice = bb_param_choice (param, i)); i++) {
    const char *separator = i < param->maximum ? ", " : " or ";
    snprintf (names + strlen (names), sizeof names - strlen (names), "%s%s", i ? separator : "",
              choice->name);
  }
  return BB_REFUSE (error, "%s must be from 0 to %g (%s), not %.10g", param->name, param->maximum,
                    names, value);
}

static BbStatus
check_number (const BbParam *param, double value, BbError *error)
{
  bool whole = param->type != BB_PARAM_REAL;
  if (value >= param->minimum && value <= param->maximum && (!whole || value == floor (value)))
    return BB_OK;
  if (param->choices)
    return refuse_choice (param, value, error);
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

/* The parameter that `param` depends on and that lets it apply, or NULL if none does. */
static const BbParam *
enabler_of (const BbEffect *effect, const BbParam *param, const void *settings)
{
  static const char *const suffixes[] = {"", "-x", "-y"};
  for (int i = 0; i < BB_COUNT (suffixes); i++) {
    char name[64];
    snprintf (name, sizeof name, "%s%s", param->depends_on, suffixes[i]);
    const BbParam *other = bb_effect_find_param (effect, name);
    if (!other)
      continue;
    const double value = bb_param_get (other, settings);
    if (value >= 0 && value <= other->maximum && param->applies_for >> (int) value & 1)
      return other;
  }
  return NULL;
}

bool
bb_param_applies (const BbEffect *effect, const BbParam *param, const void *settings)
{
  if (!effect || !settings)
    return false;
  while (param && param->depends_on)
    param = enabler_of (effect, param, settings);
  return param != NULL;
}

BbStatus
bb_effect_scale (const BbEffect *effect, void *settings, double factor)
{
  if (!(factor > 0 && factor <= BB_MAX_DIMENSION) ||
      bb_effect_check (effect, settings, NULL) != BB_OK)
    return BB_ERROR_ARGUMENT;
  const BbParam *param;
  for (int i = 0; factor != 1 && (param = bb_effect_param (effect, i)); i++) {
    double value = bb_param_get (param, settings);
    /* Size 1 is no blur at any scale, so it is a size's standard deviation that is scaled. */
    if (param->unit == BB_UNIT_SIZE)
      value = bb_size_for_sigma (bb_sigma_for_size (value, 1) * factor, 1);
    else if (param->unit == BB_UNIT_SIGMA || param->unit == BB_UNIT_OFFSET)
      value *= factor;
    else
      continue;
    value = fmax (param->minimum, fmin (value, param->maximum));
    bb_param_set (param, settings, param->type == BB_PARAM_INT ? round (value) : value, NULL);
  }
  return BB_OK;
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
    else if (is_number (param) &&
             (bb_param_get (param, settings) != 0 || bb_param_applies (effect, param, settings)))
      status = check_number (param, bb_param_get (param, settings), error);
  }
  return status;
}
