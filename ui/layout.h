/* Arrangements of widgets that GTK 2 and 3 both understand. */
#ifndef BB_UI_LAYOUT_H
#define BB_UI_LAYOUT_H

#include "compat.h"

/* A box with a label, which joins `labels` and whose mnemonic leads to `widget`, and that widget,
 * which takes the remaining width. */
GtkWidget *bb_labelled_row_new (const char *label, GtkWidget *widget, GtkSizeGroup *labels);
/* Makes the mnemonic lead elsewhere. */
void bb_labelled_row_set_target (GtkWidget *row, GtkWidget *target);

/* Left-aligned text that wraps at about this many characters. */
GtkWidget *bb_paragraph_new (const char *text, int characters);

/* A parameter's translated label without its mnemonic. Free it with g_free. */
char *bb_plain_label (const BbParam *param);

#endif
