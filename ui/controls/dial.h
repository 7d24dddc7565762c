/* A dial that shows and turns an angle. */
#ifndef BB_UI_DIAL_H
#define BB_UI_DIAL_H

#include "toolkit/compat.h"

/* `angle` is in degrees from -180 to 180, anticlockwise from level. */
GtkWidget *bb_dial_new (GtkAdjustment *angle);

#endif
