/* The controls of an effect, laid out from its parameter table. */
#ifndef BB_UI_FORM_H
#define BB_UI_FORM_H

#include "boxblur-settings.h"
#include "compat.h"

typedef struct BbForm BbForm;

/* `complete` is what bb_form_read returns. */
typedef void (*BbChoicesFunc) (const BbChoices *choices, gboolean complete, void *user);

/* The form lives as long as its widget. */
BbForm *bb_form_new (const BbEffect *effect, BbChoicesFunc on_change, void *user);
GtkWidget *bb_form_widget (const BbForm *form);

/* Chains the axes that are equal, and reports the change. */
void bb_form_show (BbForm *form, const BbChoices *choices);

/* Reads the controls anew. Returns FALSE while a map is missing, which the form then says. */
gboolean bb_form_read (BbForm *form, BbChoices *choices);

#endif
