/* The check boxes that say how the effect is applied. Each shows what will happen, and keeps the
 * user's wish while the image overrules it. */
#ifndef BB_UI_OPTIONS_H
#define BB_UI_OPTIONS_H

#include "boxblur-dialog.h"
#include "toolkit/compat.h"

typedef struct BbOptions BbOptions;

/* They live as long as their widget. */
BbOptions *bb_options_new (const BbEffect *effect, gboolean offers_editable,
                           void (*on_change) (void *user), void *user);
GtkWidget *bb_options_widget (const BbOptions *self);

/* These two are about the wishes. */
void bb_options_set (BbOptions *self, const BbChoices *choices);
void bb_options_read (const BbOptions *self, BbChoices *choices);

void bb_options_show (BbOptions *self, gboolean has_selection, const BbDialogOutlook *outlook);

#endif
