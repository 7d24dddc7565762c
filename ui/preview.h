/* GIMP's scrolled preview, showing the frames of a renderer. */
#ifndef BB_UI_PREVIEW_H
#define BB_UI_PREVIEW_H

#include "boxblur-dialog.h"
#include "compat.h"

/* `host` must outlive the widget. */
GtkWidget *bb_preview_new (const BbEffect *effect, const BbDialogHost *host,
                           BbDialogPixels drawable);

/* Shows the result of `choices`, or the drawable as it is while a map is missing. */
void bb_preview_show (GtkWidget *preview, const BbChoices *choices);

#endif
