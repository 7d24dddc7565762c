/* What the procedures and the operations both derive from the core's table. */
#ifndef BOXBLUR_EFFECT_INFO_H
#define BOXBLUR_EFFECT_INFO_H

#include "binding.h"

#include <gegl.h>

/* Free it with g_free. */
char *effect_operation_name (const BbEffect *effect);

/* Whether the result is known to be the input, so that no pixel need be read. */
bool effect_changes_nothing (const BbEffect *effect, const BbSettings *settings);

/* A translated label without its mnemonic. Free it with g_free. */
char *plain_label (const char *label);

/* Between GEGL's colours and sRGB, which is unbounded here and so holds any gamut. */
BbColor color_from_gegl (GeglColor *color);
GeglColor *color_to_gegl (const BbColor *srgb);
GeglColor *param_initial_color (const BbParam *param);

/* For values that hold a double, an int, a boolean or an enum. */
double value_to_number (const GValue *value);
void value_set_number (GValue *value, double number);

#endif
