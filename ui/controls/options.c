#include "options.h"

#include "toolkit/layout.h"

#include <glib/gi18n-lib.h>

typedef struct {
  BbOptions *options;
  GtkWidget *box;
  gboolean wish;
} Option;

struct BbOptions {
  void (*on_change) (void *user);
  void *user;
  gboolean updating;
  GtkWidget *widget, *reason;
  Option selection_only, keep_editable;
};

static void
toggled (Option *option)
{
  BbOptions *self = option->options;

  if (self->updating)
    return;
  option->wish = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (option->box));
  self->on_change (self->user);
}

static void
show_option (const Option *option, gboolean is_free, gboolean otherwise)
{
  gtk_widget_set_sensitive (option->box, is_free);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (option->box),
                                is_free ? option->wish : otherwise);
}

void
bb_options_show (BbOptions *self, gboolean has_selection, const BbDialogOutlook *outlook)
{
  const char *reason = outlook->not_editable ? outlook->not_editable : outlook->only_editable;

  self->updating = TRUE;
  show_option (&self->selection_only, has_selection, FALSE);
  show_option (&self->keep_editable, !reason, !outlook->not_editable);
  self->updating = FALSE;
  bb_label_set_text (self->reason, reason ? reason : "");
  gtk_widget_set_visible (self->reason, reason && gtk_widget_get_visible (self->keep_editable.box));
}

void
bb_options_set (BbOptions *self, const BbChoices *choices)
{
  self->selection_only.wish = choices->selection_only;
  self->keep_editable.wish = choices->keep_editable;
}

void
bb_options_read (const BbOptions *self, BbChoices *choices)
{
  choices->selection_only = self->selection_only.wish;
  choices->keep_editable = self->keep_editable.wish;
}

static void
add_option (BbOptions *self, Option *option, gboolean offered, const char *label, const char *help)
{
  *option = (Option){.options = self, .box = gtk_check_button_new_with_mnemonic (label)};
  gimp_help_set_help_data (option->box, help, NULL);
  g_signal_connect_swapped (option->box, "toggled", G_CALLBACK (toggled), option);
  gtk_box_pack_start (GTK_BOX (self->widget), option->box, FALSE, FALSE, 0);
  gtk_widget_set_visible (option->box, offered);
}

BbOptions *
bb_options_new (const BbEffect *effect, gboolean offers_editable, void (*on_change) (void *user),
                void *user)
{
  BbOptions *self = g_new (BbOptions, 1);

  *self = (BbOptions){.on_change = on_change,
                      .user = user,
                      .widget = gtk_box_new (GTK_ORIENTATION_VERTICAL, BB_SPACING),
                      .reason = bb_paragraph_new ()};
  g_object_set_data_full (G_OBJECT (self->widget), "options", self, g_free);
  add_option (self, &self->selection_only, effect->takes_mask,
              _ ("_Blur only from the selection (no halo)"),
              _ ("Pixels outside the selection do not count, so a sharp subject leaves no glow on "
                 "its blurred background. This needs a selection."));
  add_option (self, &self->keep_editable, offers_editable, _ ("_Keep editable"),
              _ ("Leave a filter on the layer, which you can change or remove later, instead of "
                 "changing its pixels"));
  gimp_label_set_attributes (GTK_LABEL (self->reason), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
  gtk_box_pack_start (GTK_BOX (self->widget), self->reason, FALSE, FALSE, 0);
  gtk_widget_show (self->widget);
  return self;
}

GtkWidget *
bb_options_widget (const BbOptions *self)
{
  return self->widget;
}
