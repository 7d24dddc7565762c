#include "layout.h"

#include <glib/gi18n-lib.h>

GtkWidget *
bb_labelled_row_new (const char *label, GtkWidget *widget, GtkSizeGroup *labels)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, BB_SPACING);
  GtkWidget *name = gtk_label_new_with_mnemonic (label);

  gtk_label_set_xalign (GTK_LABEL (name), 0);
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
bb_paragraph_new (const char *text, int characters)
{
  GtkWidget *label = gtk_label_new (text);

  gtk_label_set_xalign (GTK_LABEL (label), 0);
  gtk_label_set_line_wrap (GTK_LABEL (label), TRUE);
  gtk_label_set_width_chars (GTK_LABEL (label), characters);
  gtk_label_set_max_width_chars (GTK_LABEL (label), characters);
  return label;
}

char *
bb_plain_label (const BbParam *param)
{
  return gimp_strip_uline (_ (param->label));
}
