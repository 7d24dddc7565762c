/* The choices that an effect starts with. */
#include "boxblur-settings.h"

#include <math.h>

void
bb_choices_defaults (const BbEffect *effect, BbChoices *choices)
{
  *choices = (BbChoices){.map_id = BB_NO_DRAWABLE};
  bb_effect_defaults (effect, &choices->settings);
}

gboolean
bb_param_is_length (const BbParam *param)
{
  return param->unit == BB_UNIT_SIZE || param->unit == BB_UNIT_SIGMA ||
         param->unit == BB_UNIT_OFFSET;
}

void
bb_param_set_for_size (const BbParam *param, BbSettings *settings, double value, int width,
                       int height)
{
  if (bb_param_is_length (param)) {
    double scaled = value * sqrt ((double) width * height / (BB_SUITED_WIDTH * BB_SUITED_HEIGHT));

    /* Whole numbers read better, but a length must not round away to nothing. */
    value = fabs (scaled) < 1 && value != 0 ? copysign (1, value) : round (scaled);
  }
  bb_param_set (param, settings, CLAMP (value, param->minimum, param->maximum), NULL);
}

void
bb_choices_suggest (const BbEffect *effect, int width, int height, BbChoices *choices)
{
  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (param->has_suggestion)
      bb_param_set_for_size (param, &choices->settings, param->suggestion, width, height);
  }
}
