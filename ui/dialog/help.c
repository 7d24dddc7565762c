#include "help.h"

#include "toolkit/layout.h"

#include <glib/gi18n-lib.h>

#define PAGE_WIDTH 520
#define PAGE_HEIGHT 440

static void
add_section (GtkTextBuffer *buffer, const char *heading, const char *text)
{
  GtkTextIter end;

  gtk_text_buffer_get_end_iter (buffer, &end);
  gtk_text_buffer_insert_with_tags_by_name (buffer, &end, heading, -1, "heading", NULL);
  gtk_text_buffer_insert (buffer, &end, "\n", -1);
  gtk_text_buffer_insert (buffer, &end, text, -1);
  gtk_text_buffer_insert (buffer, &end, "\n", -1);
}

static void
add_param (GtkTextBuffer *buffer, const BbParam *param)
{
  g_autofree char *label = bb_plain_label (param);

  add_section (buffer, label, _ (param->help));
}

static GtkWidget *
page_new (const BbEffect *effect)
{
  GtkWidget *page = g_object_new (GTK_TYPE_TEXT_VIEW, "editable", FALSE, "cursor-visible", FALSE,
                                  "wrap-mode", GTK_WRAP_WORD, "left-margin", 2 * BB_SPACING,
                                  "right-margin", 2 * BB_SPACING, NULL);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (GTK_TEXT_VIEW (page));

  gtk_text_buffer_create_tag (buffer, "heading", "weight", PANGO_WEIGHT_BOLD, "pixels-above-lines",
                              2 * BB_SPACING, NULL);
  add_section (buffer, _ (effect->summary), _ (effect->help));
  for (int i = 0; i < effect->param_count; i++)
    if (bb_effect_param (effect, i)->type != BB_PARAM_EDGE_COLOR)
      add_param (buffer, bb_effect_param (effect, i));
  if (effect->grow)
    add_param (buffer, effect->grow);
  return page;
}

void
bb_help_show (const BbEffect *effect, GtkWindow *parent)
{
  g_autofree char *title = g_strdup_printf (_ ("Help: %s"), _ (effect->label));
  GtkWidget *dialog =
      gimp_dialog_new (title, "boxblur-help", GTK_WIDGET (parent), GTK_DIALOG_DESTROY_WITH_PARENT,
                       NULL, NULL, _ ("_Close"), GTK_RESPONSE_CLOSE, NULL);
  GtkWidget *scroller = gtk_scrolled_window_new (NULL, NULL);

  gtk_scrolled_window_set_policy (GTK_SCROLLED_WINDOW (scroller), GTK_POLICY_NEVER,
                                  GTK_POLICY_AUTOMATIC);
  gtk_container_add (GTK_CONTAINER (scroller), page_new (effect));
  gtk_box_pack_start (GTK_BOX (gtk_dialog_get_content_area (GTK_DIALOG (dialog))), scroller, TRUE,
                      TRUE, 0);
  gtk_window_set_default_size (GTK_WINDOW (dialog), PAGE_WIDTH, PAGE_HEIGHT);
  g_signal_connect (dialog, "response", G_CALLBACK (gtk_widget_destroy), NULL);
  gtk_widget_show_all (dialog);
}
