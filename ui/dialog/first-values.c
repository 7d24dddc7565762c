#include "first-values.h"

/* The defaults count as a choice once a user has pressed OK on them. */
static gboolean
is_first_use (const BbEffect *effect, const char *procedure, const BbChoices *choices)
{
  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (param->has_suggestion && bb_param_get (param, &choices->settings) != param->initial)
      return FALSE;
  }
  return !bb_compat_has_last_values (effect, procedure);
}

static void
suggest (const BbEffect *effect, const BbGimpScene *gimp, BbChoices *choices)
{
  bb_choices_suggest (effect, gimp->scene.source->width, gimp->scene.source->height, choices);
}

static void
center_on_selection (const BbEffect *effect, const BbGimpScene *gimp, BbChoices *choices)
{
  const BbRect *selected = &gimp->facts.selected;
  const BbSource *source = gimp->scene.source;

  for (int i = 0; gimp->scene.selection && i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (param->role == BB_ROLE_CENTER)
      bb_param_set (param, &choices->settings,
                    param->axis == BB_AXIS_X
                        ? (selected->x + selected->width / 2.0) / source->width
                        : (selected->y + selected->height / 2.0) / source->height,
                    NULL);
  }
}

void
bb_first_values_at_opening (const BbEffect *effect, const BbGimpScene *gimp, BbChoices *choices)
{
  if (is_first_use (effect, gimp->host->procedure, choices))
    suggest (effect, gimp, choices);
  center_on_selection (effect, gimp, choices);
}

void
bb_first_values_after_reset (const BbEffect *effect, const BbGimpScene *gimp, BbChoices *choices)
{
  bb_choices_defaults (effect, choices);
  suggest (effect, gimp, choices);
  center_on_selection (effect, gimp, choices);
}

gboolean
bb_first_values_of_preset (const BbSuppliedPreset *preset, const BbGimpScene *gimp,
                           BbChoices *choices, GError **error)
{
  const BbDrawableFacts *facts = &gimp->facts;
  BbRect canvas = {0, 0, facts->canvas_width, facts->canvas_height};

  if (!bb_supplied_preset_read (preset, &canvas, &facts->selected, choices, error))
    return FALSE;
  center_on_selection (bb_effect_find (preset->effect), gimp, choices);
  return TRUE;
}
