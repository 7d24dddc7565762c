#include "layout.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define PARAGRAPH_CHARACTERS 40

GtkWidget *
bb_labelled_row_new (const char *label, GtkWidget *widget, GtkSizeGroup *labels)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, BB_SPACING);
  GtkWidget *name = gtk_label_new_with_mnemonic (label);

  gtk_label_set_xalign (GTK_LABEL (name), 0);
  if (labels)
    gtk_size_group_add_widget (labels, name);
  gtk_box_pack_start (GTK_BOX (row), name, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (row), widget, TRUE, TRUE, 0);
  g_object_set_data (G_OBJECT (row), "label", name);
  bb_labelled_row_set_target (row, widget);
  return row;
}

void
bb_labelled_row_set_target (GtkWidget *row, GtkWidget *target)
{
  gtk_label_set_mnemonic_widget (g_object_get_data (G_OBJECT (row), "label"), target);
}

GtkWidget *
bb_paragraph_new (void)
{
  GtkWidget *label = gtk_label_new (NULL);

  gtk_label_set_xalign (GTK_LABEL (label), 0);
  gtk_label_set_line_wrap (GTK_LABEL (label), TRUE);
  gtk_label_set_line_wrap_mode (GTK_LABEL (label), PANGO_WRAP_WORD_CHAR);
  gtk_label_set_width_chars (GTK_LABEL (label), PARAGRAPH_CHARACTERS);
  gtk_label_set_max_width_chars (GTK_LABEL (label), PARAGRAPH_CHARACTERS);
  return label;
}

void
bb_label_set_text (GtkWidget *label, const char *text)
{
  if (strcmp (gtk_label_get_text (GTK_LABEL (label)), text) != 0)
    gtk_label_set_text (GTK_LABEL (label), text);
}

GtkWidget *
bb_icon_button_new (const char *icon)
{
  GtkWidget *button = gtk_button_new ();

  gtk_button_set_relief (GTK_BUTTON (button), GTK_RELIEF_NONE);
  gtk_container_add (GTK_CONTAINER (button),
                     gtk_image_new_from_icon_name (icon, GTK_ICON_SIZE_MENU));
  return button;
}

void
bb_fill_with_alpha (cairo_t *cr, double alpha)
{
  cairo_save (cr);
  cairo_clip (cr);
  cairo_paint_with_alpha (cr, alpha);
  cairo_restore (cr);
}

char *
bb_plain_label (const BbParam *param)
{
  return gimp_strip_uline (_ (param->label));
}
