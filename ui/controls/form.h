/* The controls of an effect, laid out from its parameter table. */
#ifndef BB_UI_FORM_H
#define BB_UI_FORM_H

#include "boxblur-settings.h"
#include "toolkit/compat.h"

typedef struct BbForm BbForm;

/* The form lives as long as its widget. */
BbForm *bb_form_new (const BbEffect *effect, void (*on_change) (void *user), void *user);
GtkWidget *bb_form_widget (const BbForm *form);

/* Chains the axes that are equal, and reports the change. */
void bb_form_show (BbForm *form, const BbChoices *choices);

/* Takes only the parameters that have a role, opens the chains in its way, and reports the change.
 */
void bb_form_place (BbForm *form, const BbSettings *settings);

/* Gives the settings and the map, which is none if it has gone. */
void bb_form_read (BbForm *form, BbChoices *choices);

#endif
