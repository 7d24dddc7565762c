#include "panel.h"

#include <glib/gi18n-lib.h>

/* The dialog's borders and buttons, and a title bar. */
#define HEIGHT_AROUND_COLUMN 120

/* As in GIMP's own filters: the effect, and what it works on. */
static GtkWidget *
heading_new (const BbEffect *effect, const char *drawable_name)
{
  g_autofree char *markup = g_markup_printf_escaped ("<big><b>%s</b></big>   <small>%s</small>",
                                                     _ (effect->label), drawable_name);
  GtkWidget *heading =
      g_object_new (GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "ellipsize",
                    PANGO_ELLIPSIZE_END, "max-width-chars", 1, "visible", TRUE, NULL);

  gtk_label_set_xalign (GTK_LABEL (heading), 0);
  gimp_help_set_help_data (heading, _ (effect->summary), NULL);
  return heading;
}

static GtkWidget *
scroller_new (GtkWidget *column)
{
  GtkWidget *scroller = bb_compat_scroller_new ();
  GtkWidget *viewport = gtk_viewport_new (NULL, NULL);

  gtk_scrolled_window_set_policy (GTK_SCROLLED_WINDOW (scroller), GTK_POLICY_NEVER,
                                  GTK_POLICY_NEVER);
  gtk_viewport_set_shadow_type (GTK_VIEWPORT (viewport), GTK_SHADOW_NONE);
  gtk_container_add (GTK_CONTAINER (viewport), column);
  gtk_container_add (GTK_CONTAINER (scroller), viewport);
  gtk_container_set_focus_vadjustment (
      GTK_CONTAINER (column), gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (scroller)));
  gtk_widget_set_can_focus (scroller, FALSE);
  gtk_widget_show (column);
  gtk_widget_show (viewport);
  gtk_widget_show (scroller);
  return scroller;
}

BbPanel
bb_panel_new (const BbEffect *effect, const BbDialogHost *host, const char *drawable_name,
              BbPresetListener listener, void (*on_change) (void *user))
{
  BbPanel self = {.column = gtk_box_new (GTK_ORIENTATION_VERTICAL, BB_SPACING + BB_ROW_SPACING),
                  .presets = bb_preset_bar_new (effect, listener),
                  .form = bb_form_new (effect, host->drawable_id, on_change, listener.user),
                  .options = bb_options_new (effect, host, on_change, listener.user),
                  .notices = bb_notices_new (effect)};
  GtkWidget *parts[] = {heading_new (effect, drawable_name), bb_preset_bar_widget (self.presets),
                        bb_form_widget (self.form), bb_options_widget (self.options),
                        bb_notices_widget (self.notices)};

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    gtk_box_pack_start (GTK_BOX (self.column), parts[i], FALSE, FALSE, 0);
  self.widget = scroller_new (self.column);
  return self;
}

void
bb_panel_show (const BbPanel *self, const BbChoices *choices)
{
  bb_options_set (self->options, choices);
  bb_form_show (self->form, choices);
}

void
bb_panel_fit (const BbPanel *self)
{
  int room = MAX (bb_compat_screen_height (self->widget) - HEIGHT_AROUND_COLUMN, 1);
  gboolean scrolls = bb_compat_needed_height (self->column) > room;

  gtk_scrolled_window_set_policy (GTK_SCROLLED_WINDOW (self->widget), GTK_POLICY_NEVER,
                                  scrolls ? GTK_POLICY_ALWAYS : GTK_POLICY_NEVER);
  gtk_widget_set_size_request (self->widget, -1, scrolls ? room : -1);
}
