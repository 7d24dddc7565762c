/* Arrangements of widgets that GTK 2 and 3 both understand. */
#ifndef BB_UI_LAYOUT_H
#define BB_UI_LAYOUT_H

#include "compat.h"

/* A box with a label, which joins `labels`, if any, and whose mnemonic leads to `widget`, and that
 * widget, which takes the remaining width. */
GtkWidget *bb_labelled_row_new (const char *label, GtkWidget *widget, GtkSizeGroup *labels);
/* Makes the mnemonic lead elsewhere. */
void bb_labelled_row_set_target (GtkWidget *row, GtkWidget *target);

/* A label that wraps to suit the column of controls. */
GtkWidget *bb_paragraph_new (void);
/* Spares the window a new layout if the text is the same. */
void bb_label_set_text (GtkWidget *label, const char *text);

GtkWidget *bb_icon_button_new (const char *icon);

/* Fills the path with the current source, made fainter. */
void bb_fill_with_alpha (cairo_t *cr, double alpha);

/* A parameter's translated label without its mnemonic. Free it with g_free. */
char *bb_plain_label (const BbParam *param);

#endif
