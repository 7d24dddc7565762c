/* The controls of an effect, laid out from its parameter table. Only those that apply are shown. */
#ifndef BB_UI_FORM_H
#define BB_UI_FORM_H

#include "boxblur-settings.h"
#include "toolkit/compat.h"

typedef struct BbForm BbForm;

/* The form lives as long as its widget. */
BbForm *bb_form_new (const BbEffect *effect, gint32 drawable_id, void (*on_change) (void *user),
                     void *user);
GtkWidget *bb_form_widget (const BbForm *form);

/* Chains the axes that are equal, and reports the change. */
void bb_form_show (BbForm *form, const BbChoices *choices);

/* Takes only the parameters that have a role, and reports the change. */
void bb_form_place (BbForm *form, const BbSettings *settings);

/* Lists the maps that are open now. Call it at first, and when an image may have changed. */
void bb_form_list_maps (BbForm *form);

/* Hides what does not apply to the settings, which the options have completed. */
void bb_form_follow (BbForm *form, const BbSettings *settings);

/* Gives the settings and the map, which is none if it has gone. */
void bb_form_read (BbForm *form, BbChoices *choices);

#endif
