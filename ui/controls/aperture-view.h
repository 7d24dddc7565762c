/* Draws the shape that a light takes, for an effect with the roles of an aperture. */
#ifndef BB_UI_APERTURE_VIEW_H
#define BB_UI_APERTURE_VIEW_H

#include "toolkit/compat.h"

GtkWidget *bb_aperture_view_new (const BbEffect *effect);
void bb_aperture_view_show (GtkWidget *widget, const BbSettings *settings);

#endif
