/* The presets that come with Boxblur. Their table is data/presets.c. */
#ifndef BB_UI_SUPPLIED_H
#define BB_UI_SUPPLIED_H

#include "boxblur-settings.h"

/* What a preset's lengths grow with. They are written for 6 megapixels of it. */
typedef enum {
  BB_SIZED_IN_PIXELS, /* nothing */
  BB_SIZED_BY_CANVAS,
  BB_SIZED_BY_SELECTION
} BbSizing;

typedef struct {
  const char *effect;
  const char *name; /* a message id */
  BbSizing sizing;
  const char *lines; /* as in a preset's file; what they leave out has its first value */
} BbSuppliedPreset;

/* Ends with an entry of zeros. */
extern const BbSuppliedPreset bb_supplied_presets[];

/* NULL past the effect's last. */
const BbSuppliedPreset *bb_supplied_preset (const BbEffect *effect, int index);

/* `canvas` and `selected` give sizes alone. An error is a fault in the table. */
gboolean bb_supplied_preset_read (const BbSuppliedPreset *preset, const BbRect *canvas,
                                  const BbRect *selected, BbChoices *choices, GError **error);

#endif
