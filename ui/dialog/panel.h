/* The column beside the preview. */
#ifndef BB_UI_PANEL_H
#define BB_UI_PANEL_H

#include "controls/form.h"
#include "controls/options.h"
#include "controls/preset-bar.h"
#include "notices.h"

/* Its parts live as long as its widget. */
typedef struct {
  GtkWidget *widget, *column;
  BbPresetBar *presets;
  BbForm *form;
  BbOptions *options;
  BbNotices *notices;
} BbPanel;

/* `on_change` gets the listener's `user`. */
BbPanel bb_panel_new (const BbEffect *effect, const BbDialogHost *host, const char *drawable_name,
                      BbPresetListener listener, void (*on_change) (void *user));

/* Shows the choices in the form and the options, and reports the change. */
void bb_panel_show (const BbPanel *self, const BbChoices *choices);

/* Call it when a control or a notice may have come or gone. The window grows to hold them all, as
 * far as the screen allows; beyond that the column scrolls. */
void bb_panel_fit (const BbPanel *self);

#endif
