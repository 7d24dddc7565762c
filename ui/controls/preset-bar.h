/* The list of an effect's presets, the user's own above the supplied ones, with buttons to save and
 * delete. */
#ifndef BB_UI_PRESET_BAR_H
#define BB_UI_PRESET_BAR_H

#include "settings/supplied.h"
#include "toolkit/compat.h"

typedef struct BbPresetBar BbPresetBar;

typedef struct {
  void (*on_chosen) (const BbChoices *preset, void *user);
  void (*on_supplied) (const BbSuppliedPreset *preset, void *user);
  void (*on_error) (const char *message, void *user);
  void *user;
} BbPresetListener;

/* It lives as long as its widget. */
BbPresetBar *bb_preset_bar_new (const BbEffect *effect, BbPresetListener listener);
GtkWidget *bb_preset_bar_widget (const BbPresetBar *self);

/* Tells it what there is to save. A preset is shown as chosen until the choices depart from it. */
void bb_preset_bar_follow (BbPresetBar *self, const BbChoices *choices);

/* Asks for a name, and saves under it. */
void bb_preset_bar_save (BbPresetBar *self);

#endif
