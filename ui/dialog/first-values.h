/* The values that the dialog shows before the user has changed any, fitted to the image. */
#ifndef BB_UI_FIRST_VALUES_H
#define BB_UI_FIRST_VALUES_H

#include "gimp-scene.h"
#include "settings/supplied.h"

/* Turns the last values into those that the dialog opens with, unless it edits a filter. */
void bb_first_values_at_opening (const BbEffect *effect, const BbGimpScene *gimp,
                                 BbChoices *choices);

void bb_first_values_after_reset (const BbEffect *effect, const BbGimpScene *gimp,
                                  BbChoices *choices);

gboolean bb_first_values_of_preset (const BbSuppliedPreset *preset, const BbGimpScene *gimp,
                                    BbChoices *choices, GError **error);

#endif
