#include "arguments.h"

#include <glib/gi18n-lib.h>

/* These two describe the mask, and so are not in the effect's settings. Their offsets are 0: each
 * is set in a variable of its own. */
static const BbParam selection_only = {
    .name = "selection-only",
    .label = N_ ("Selection only"),
    .help = N_ ("Blur only from what is selected, so that the rest leaves no halo"),
    .type = BB_PARAM_SWITCH,
    .maximum = 1,
};

static const BbParam selection_margin = {
    .name = "selection-margin",
    .label = N_ ("Selection margin"),
    .help = N_ ("With selection-only, a rim of this many pixels is blurred but does not count, as "
                "it may hold some of the subject"),
    .type = BB_PARAM_INT,
    .maximum = BB_MAX_MASK_MARGIN,
};

const BbParam *
argument_at (const BbEffect *effect, int index)
{
  const BbParam *appended[] = {effect->takes_mask ? &selection_only : NULL,
                               effect->takes_mask ? &selection_margin : NULL, effect->grow};
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (param->type != BB_PARAM_EDGE_COLOR && index-- == 0)
      return param;
  for (gsize i = 0; i < G_N_ELEMENTS (appended); i++)
    if (appended[i] && index-- == 0)
      return appended[i];
  return NULL;
}

double
argument_get (const BbParam *argument, const BbChoices *choices)
{
  if (argument == &selection_only)
    return choices->selection_only != FALSE;
  if (argument == &selection_margin)
    return choices->selection_margin;
  return bb_param_get (argument, &choices->settings);
}

bool
argument_set (const BbParam *argument, BbChoices *choices, double value, BbError *why)
{
  bool on;

  if (argument == &selection_margin)
    return bb_param_set (argument, &choices->selection_margin, value, why) == BB_OK;
  if (argument != &selection_only)
    return bb_param_set (argument, &choices->settings, value, why) == BB_OK;
  if (bb_param_set (argument, &on, value, why) != BB_OK)
    return false;
  choices->selection_only = on;
  return true;
}
