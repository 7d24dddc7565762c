/* The arguments of an effect's procedure, after the run mode, the image and the drawable. */
#ifndef BOXBLUR_ARGUMENTS_H
#define BOXBLUR_ARGUMENTS_H

#include <boxblur-settings.h>

/* In order: the parameters but for the edge colour, which is GIMP's background colour; then
 * selection-only, selection-margin and grow, each where the effect has it. NULL past the end. */
const BbParam *argument_at (const BbEffect *effect, int index);

/* As bb_param_get and bb_param_set, for any argument but a colour or a map. */
double argument_get (const BbParam *argument, const BbChoices *choices);
bool argument_set (const BbParam *argument, BbChoices *choices, double value, BbError *why);

#endif
