/* Says what size and passes amount to, and plots that kernel against a Gaussian. */
#ifndef BB_UI_KERNEL_VIEW_H
#define BB_UI_KERNEL_VIEW_H

#include "toolkit/compat.h"

GtkWidget *bb_kernel_view_new (const BbEffect *effect);
void bb_kernel_view_show (GtkWidget *widget, const BbSettings *settings);

#endif
