/* The controls that say how the effect is applied. Each check box shows what will happen, and keeps
 * the user's wish while the image or another choice overrules it. */
#ifndef BB_UI_OPTIONS_H
#define BB_UI_OPTIONS_H

#include "boxblur-dialog.h"
#include "toolkit/compat.h"

typedef struct BbOptions BbOptions;

/* They live as long as their widget. */
BbOptions *bb_options_new (const BbEffect *effect, const BbDialogHost *host,
                           void (*on_change) (void *user), void *user);
GtkWidget *bb_options_widget (const BbOptions *self);

/* Takes the wishes, and reports no change. */
void bb_options_set (BbOptions *self, const BbChoices *choices);

/* What the image allows. */
typedef struct {
  gboolean has_selection;
  gboolean has_top_filter; /* of this effect */
} BbSituation;

/* Completes choices that hold the form's values, as bb_dialog_run returns them, and shows the
 * outcome. Returns the host's outlook for them. */
BbDialogOutlook bb_options_settle (BbOptions *self, BbSituation situation, BbChoices *choices);

#endif
