/* The window behind the Help button. GIMP's manual has no page for a plug-in from elsewhere. */
#ifndef BB_UI_HELP_H
#define BB_UI_HELP_H

#include "toolkit/compat.h"

void bb_help_show (const BbEffect *effect, GtkWindow *parent);

#endif
