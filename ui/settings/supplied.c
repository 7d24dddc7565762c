#include "supplied.h"

#include "text.h"

#include <string.h>

const BbSuppliedPreset *
bb_supplied_preset (const BbEffect *effect, int index)
{
  for (const BbSuppliedPreset *preset = bb_supplied_presets; preset->effect; preset++)
    if (strcmp (preset->effect, effect->name) == 0 && index-- == 0)
      return preset;
  return NULL;
}

gboolean
bb_supplied_preset_read (const BbSuppliedPreset *preset, const BbRect *canvas,
                         const BbRect *selected, BbChoices *choices, GError **error)
{
  const BbEffect *effect = bb_effect_find (preset->effect);
  const BbRect *measure = preset->sizing == BB_SIZED_BY_SELECTION ? selected : canvas;
  BbSettings *settings = &choices->settings;

  bb_choices_defaults (effect, choices);
  bb_choices_suggest (effect, BB_SUITED_WIDTH, BB_SUITED_HEIGHT, choices);
  if (!bb_choices_amend (effect, preset->lines, choices, error))
    return FALSE;
  for (int i = 0; preset->sizing != BB_SIZED_IN_PIXELS && i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (bb_param_is_length (param))
      bb_param_set_for_size (param, settings, bb_param_get (param, settings), measure->width,
                             measure->height);
  }
  return TRUE;
}
