/* Below the preview: what it shows, its zoom, and a line that gives a hint or the status. */
#include "parts.h"
#include "toolkit/layout.h"

#include <gdk/gdkkeysyms.h>
#include <glib/gi18n-lib.h>

#define ZOOM_CHARACTERS 6

void
bb_toolbar_show_stack (BbPreview *preview, const BbStack *stack)
{
  const BbToolbar *self = &preview->toolbar;

  gtk_widget_set_visible (self->alone, stack->count > 0);
  gtk_widget_set_visible (self->obstacle, stack->obstacle != NULL);
  if (stack->obstacle)
    bb_label_set_text (self->obstacle, stack->obstacle);
}

void
bb_toolbar_show_handles (BbPreview *preview)
{
  gtk_widget_set_visible (preview->toolbar.guides, preview->handles != NULL);
}

static const char *
hint_for (const BbPreview *preview)
{
  const BbHandles *handles = preview->handles;

  if (!bb_preview_has_guides (preview))
    return "";
  if (handles->part_hints && preview->hovered_part != BB_NO_PART)
    return _ (handles->part_hints[preview->hovered_part]);
  return _ (handles->hint);
}

void
bb_toolbar_update (BbPreview *preview)
{
  const BbToolbar *self = &preview->toolbar;
  const char *status = bb_pictures_status (preview->pictures);
  double percent = 100 * preview->viewport.zoom;
  g_autofree char *zoom = g_strdup_printf ("%.*f%%", percent < 10, percent);

  bb_label_set_text (self->zoom, zoom);
  bb_label_set_text (self->status, status ? status : hint_for (preview));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->fit),
                                preview->viewport.wanted_zoom == BB_ZOOM_FIT);
}

gboolean
bb_toolbar_take_key (BbPreview *preview, guint key)
{
  GtkWidget *box = key == GDK_KEY_l   ? preview->toolbar.alone
                   : key == GDK_KEY_b ? preview->toolbar.amounts
                                      : NULL;

  if (box && gtk_widget_get_visible (box))
    gtk_button_clicked (GTK_BUTTON (box));
  return box != NULL;
}

static void
zoom_in (BbPreview *preview)
{
  bb_preview_zoom_step (preview, 1);
}

static void
zoom_out (BbPreview *preview)
{
  bb_preview_zoom_step (preview, -1);
}

static void
zoom_to_full_size (BbPreview *preview)
{
  bb_preview_zoom_to (preview, 1);
}

static void
toggle_fit (BbPreview *preview)
{
  if (!preview->updating)
    bb_preview_zoom_to (preview, preview->viewport.wanted_zoom == BB_ZOOM_FIT ? 1 : BB_ZOOM_FIT);
}

static GtkWidget *
add_check_box (BbPreview *preview, GtkWidget *row, const char *label, const char *help,
               gboolean ticked)
{
  GtkWidget *box = gtk_check_button_new_with_mnemonic (label);

  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (box), ticked);
  gimp_help_set_help_data (box, help, NULL);
  g_signal_connect_swapped (box, "toggled", G_CALLBACK (bb_preview_update), preview);
  gtk_box_pack_start (GTK_BOX (row), box, FALSE, FALSE, 0);
  return box;
}

static void
add_button (BbPreview *preview, GtkWidget *row, GtkWidget *button, const char *help,
            void (*on_click) (BbPreview *))
{
  gtk_button_set_relief (GTK_BUTTON (button), GTK_RELIEF_NONE);
  gimp_help_set_help_data (button, help, NULL);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_click), preview);
  gtk_box_pack_start (GTK_BOX (row), button, FALSE, FALSE, 0);
}

static GtkWidget *
zoom_controls_new (BbPreview *preview)
{
  BbToolbar *self = &preview->toolbar;
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, BB_SPACING / 2);

  self->zoom = g_object_new (GTK_TYPE_LABEL, "width-chars", ZOOM_CHARACTERS, NULL);
  self->fit = gtk_toggle_button_new_with_label (_ ("Fit"));
  add_button (preview, row, bb_icon_button_new (GIMP_ICON_ZOOM_OUT),
              _ ("Zoom out (Ctrl+minus, or the wheel)"), zoom_out);
  gtk_box_pack_start (GTK_BOX (row), self->zoom, FALSE, FALSE, 0);
  add_button (preview, row, bb_icon_button_new (GIMP_ICON_ZOOM_IN),
              _ ("Zoom in (Ctrl+plus, or the wheel)"), zoom_in);
  add_button (preview, row, self->fit, _ ("Show the whole result (Ctrl+0)"), toggle_fit);
  add_button (preview, row, gtk_button_new_with_label ("1:1"),
              _ ("Show the result pixel for pixel (Ctrl+1)"), zoom_to_full_size);
  return row;
}

static GtkWidget *
remark_new (void)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL);

  gtk_label_set_xalign (GTK_LABEL (label), 0);
  gimp_label_set_attributes (GTK_LABEL (label), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
  return label;
}

static GtkWidget *
check_boxes_new (BbPreview *preview)
{
  BbToolbar *self = &preview->toolbar;
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, BB_SPACING);

  self->effect = add_check_box (preview, row, _ ("_Preview"), NULL, TRUE);
  self->split =
      add_check_box (preview, row, _ ("Split _view"),
                     _ ("Show the original on the left of a line that you can drag"), FALSE);
  self->guides = add_check_box (preview, row, _ ("G_uides"),
                                _ ("Show the guides, and let the mouse change them"), TRUE);
  self->amounts =
      add_check_box (preview, row, _ ("Blur amount"),
                     _ ("Tint each place red by how much it is blurred (Ctrl+B)"), FALSE);
  self->alone = add_check_box (
      preview, row, _ ("Layer alone"),
      _ ("Leave out the other layers, and this one's mask and opacity (Ctrl+L)"), FALSE);
  gtk_widget_set_no_show_all (self->guides, TRUE);
  gtk_widget_set_no_show_all (self->amounts, !preview->placement.effect->has_amounts);
  gtk_widget_set_no_show_all (self->alone, TRUE);
  return row;
}

GtkWidget *
bb_toolbar_new (BbPreview *preview)
{
  BbToolbar *self = &preview->toolbar;
  GtkWidget *bar = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, BB_SPACING);

  self->status = remark_new ();
  self->obstacle = remark_new ();
  gtk_widget_set_no_show_all (self->obstacle, TRUE);
  gtk_box_pack_start (GTK_BOX (row), self->status, TRUE, TRUE, 0);
  gtk_box_pack_end (GTK_BOX (row), zoom_controls_new (preview), FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (bar), row, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (bar), check_boxes_new (preview), FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (bar), self->obstacle, FALSE, FALSE, 0);
  return bar;
}
