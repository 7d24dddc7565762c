/* What the writer and the reader of an effect's choices agree on. */
#ifndef BB_UI_TEXT_H
#define BB_UI_TEXT_H

#include "boxblur-settings.h"

/* Raise this only when an old reader would misread the new text: it skips keys that it lacks. */
#define BB_FORMAT_VERSION "1"
#define BB_SECTION "boxblur"
#define BB_KEY_SELECTION_ONLY "selection-only"
#define BB_KEY_SELECTION_MARGIN "selection-margin"

/* A map and the edge colour come from GIMP at each run. */
static inline gboolean
bb_param_is_remembered (const BbParam *param)
{
  return param->type != BB_PARAM_MAP && param->type != BB_PARAM_EDGE_COLOR;
}

/* Changes what the lines KEY=VALUE name, and keeps the rest. They have no version and no effect. */
gboolean bb_choices_amend (const BbEffect *effect, const char *lines, BbChoices *choices,
                           GError **error);

#endif
