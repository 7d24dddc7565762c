#include "preset-bar.h"

#include "settings/presets.h"
#include "toolkit/layout.h"

#include <glib/gi18n-lib.h>

#define NO_PRESET (-1)

struct BbPresetBar {
  const BbEffect *effect;
  BbPresetListener listener;
  GtkWidget *widget, *combo, *delete_button;
  GPtrArray *paths; /* of the user's presets, in the order of the list */
  char *text;       /* of the current choices */
  gboolean updating;
};

/* ---- The list ---- */

static const char *
chosen_path (const BbPresetBar *self)
{
  int row = gtk_combo_box_get_active (GTK_COMBO_BOX (self->combo));

  return row == NO_PRESET || row >= (int) self->paths->len ? NULL : self->paths->pdata[row];
}

/* Below the user's presets, if there are any, comes a separator. */
static int
first_supplied_row (const BbPresetBar *self)
{
  return self->paths->len > 0 ? (int) self->paths->len + 1 : 0;
}

static gboolean
is_separator (GtkTreeModel *rows, GtkTreeIter *row, gpointer user)
{
  GtkTreePath *place = gtk_tree_model_get_path (rows, row);
  int index = gtk_tree_path_get_indices (place)[0];

  gtk_tree_path_free (place);
  return index == first_supplied_row (user) - 1;
}

static void
append_supplied (const BbPresetBar *self)
{
  GtkComboBoxText *combo = GTK_COMBO_BOX_TEXT (self->combo);
  const BbSuppliedPreset *preset;

  for (int i = 0; (preset = bb_supplied_preset (self->effect, i)); i++) {
    if (i == 0 && self->paths->len > 0)
      gtk_combo_box_text_append_text (combo, "");
    gtk_combo_box_text_append_text (combo, _ (preset->name));
  }
}

/* `chosen` is a path, or NULL. */
static void
fill_list (BbPresetBar *self, const char *chosen)
{
  GtkComboBox *combo = GTK_COMBO_BOX (self->combo);

  self->updating = TRUE;
  gtk_list_store_clear (GTK_LIST_STORE (gtk_combo_box_get_model (combo)));
  g_clear_pointer (&self->paths, g_ptr_array_unref);
  self->paths = bb_presets_list (self->effect, gimp_directory ());
  for (int i = 0; i < (int) self->paths->len; i++) {
    g_autofree char *name = bb_preset_name (self->paths->pdata[i]);

    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (combo), name);
    if (g_strcmp0 (self->paths->pdata[i], chosen) == 0)
      gtk_combo_box_set_active (combo, i);
  }
  append_supplied (self);
  self->updating = FALSE;
}

static void
load (const BbPresetBar *self, const char *path)
{
  const BbPresetListener *listener = &self->listener;
  g_autoptr (GError) error = NULL;
  BbChoices preset;

  if (bb_settings_read (self->effect, path, &preset, &error) || bb_is_unknown_key_error (error))
    listener->on_chosen (&preset, listener->user);
  if (error)
    listener->on_error (error->message, listener->user);
}

static void
choose (BbPresetBar *self)
{
  int row = gtk_combo_box_get_active (GTK_COMBO_BOX (self->combo));
  const char *path = chosen_path (self);

  gtk_widget_set_sensitive (self->delete_button, path != NULL);
  if (row == NO_PRESET || self->updating)
    return;
  self->updating = TRUE;
  if (path)
    load (self, path);
  else if (row >= first_supplied_row (self))
    self->listener.on_supplied (bb_supplied_preset (self->effect, row - first_supplied_row (self)),
                                self->listener.user);
  self->updating = FALSE;
}

void
bb_preset_bar_follow (BbPresetBar *self, const BbChoices *choices)
{
  g_autofree char *before = self->text;

  self->text = bb_choices_to_text (self->effect, choices);
  if (!self->updating && g_strcmp0 (before, self->text) != 0)
    gtk_combo_box_set_active (GTK_COMBO_BOX (self->combo), NO_PRESET);
}

/* ---- Deleting ---- */

/* Add the button that gives GTK_RESPONSE_OK, and then call `ask`. */
static GtkWidget *
question_new (const BbPresetBar *self, const char *title, GtkWidget *content)
{
  GtkWidget *window =
      gimp_dialog_new (title, "boxblur-preset", gtk_widget_get_toplevel (self->widget),
                       GTK_DIALOG_MODAL, NULL, NULL, _ ("_Cancel"), GTK_RESPONSE_CANCEL, NULL);

  gtk_container_set_border_width (GTK_CONTAINER (content), 2 * BB_SPACING);
  gtk_box_pack_start (GTK_BOX (gtk_dialog_get_content_area (GTK_DIALOG (window))), content, FALSE,
                      FALSE, 0);
  gtk_widget_show_all (content);
  return window;
}

static gboolean
ask (GtkWidget *window, int default_response)
{
  int order[] = {GTK_RESPONSE_OK, GTK_RESPONSE_CANCEL};

  bb_compat_order_buttons (window, order, G_N_ELEMENTS (order));
  gtk_dialog_set_default_response (GTK_DIALOG (window), default_response);
  return gimp_dialog_run (GIMP_DIALOG (window)) == GTK_RESPONSE_OK;
}

static gboolean
confirm_deleting (const BbPresetBar *self, const char *path)
{
  g_autofree char *name = bb_preset_name (path);
  g_autofree char *text = g_strdup_printf (_ ("Delete the preset “%s” for good?"), name);
  GtkWidget *content = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0), *label = bb_paragraph_new ();

  bb_label_set_text (label, text);
  gtk_container_add (GTK_CONTAINER (content), label);

  GtkWidget *window = question_new (self, _ ("Delete Preset"), content);

  gimp_dialog_add_button (GIMP_DIALOG (window), _ ("_Delete"), GTK_RESPONSE_OK);

  gboolean confirmed = ask (window, GTK_RESPONSE_CANCEL);

  gtk_widget_destroy (window);
  return confirmed;
}

static void
delete_chosen (BbPresetBar *self)
{
  g_autofree char *path = g_strdup (chosen_path (self));
  g_autoptr (GError) error = NULL;

  if (!confirm_deleting (self, path))
    return;
  if (bb_preset_delete (path, &error))
    fill_list (self, NULL);
  else
    self->listener.on_error (error->message, self->listener.user);
}

/* ---- Saving ---- */

typedef struct {
  const BbEffect *effect;
  GtkWidget *entry, *button;
  char *path; /* for the name as it stands; NULL while there is none */
} Question;

static void
name_changed (Question *question)
{
  g_autofree char *name = g_strstrip (g_strdup (gtk_entry_get_text (GTK_ENTRY (question->entry))));

  g_free (question->path);
  question->path = *name ? bb_preset_path (question->effect, gimp_directory (), name) : NULL;
  gtk_widget_set_sensitive (question->button, question->path != NULL);
  gtk_button_set_label (GTK_BUTTON (question->button),
                        question->path && g_file_test (question->path, G_FILE_TEST_EXISTS)
                            ? _ ("_Replace")
                            : _ ("_Save"));
}

/* NULL if the user thinks better of it. */
static char *
ask_for_path (const BbPresetBar *self)
{
  Question question = {.effect = self->effect, .entry = gtk_entry_new ()};
  GtkWidget *window = question_new (self, _ ("Save Preset"),
                                    bb_labelled_row_new (_ ("_Name"), question.entry, NULL));

  question.button = gimp_dialog_add_button (GIMP_DIALOG (window), _ ("_Save"), GTK_RESPONSE_OK);
  gtk_entry_set_max_length (GTK_ENTRY (question.entry), BB_LONGEST_PRESET_NAME);
  gtk_entry_set_width_chars (GTK_ENTRY (question.entry), BB_LONGEST_PRESET_NAME / 2);
  gtk_entry_set_activates_default (GTK_ENTRY (question.entry), TRUE);
  g_signal_connect_swapped (question.entry, "changed", G_CALLBACK (name_changed), &question);
  name_changed (&question);
  gtk_widget_grab_focus (question.entry);

  if (!ask (window, GTK_RESPONSE_OK))
    g_clear_pointer (&question.path, g_free);
  g_signal_handlers_disconnect_by_data (question.entry, &question);
  gtk_widget_destroy (window);
  return question.path;
}

void
bb_preset_bar_save (BbPresetBar *self)
{
  g_autofree char *path = ask_for_path (self);
  g_autoptr (GError) error = NULL;

  if (!path)
    return;
  if (bb_settings_write (path, self->text, &error))
    fill_list (self, path);
  else
    self->listener.on_error (error->message, self->listener.user);
}

/* ---- Layout ---- */

static GtkWidget *
add_button (BbPresetBar *self, const char *icon, const char *help, void (*on_click) (BbPresetBar *))
{
  GtkWidget *button = bb_icon_button_new (icon);

  gimp_help_set_help_data (button, help, NULL);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_click), self);
  gtk_box_pack_start (GTK_BOX (self->widget), button, FALSE, FALSE, 0);
  return button;
}

/* A long name must not widen the dialog. */
static GtkWidget *
list_new (void)
{
  GtkWidget *combo = gtk_combo_box_text_new ();
  g_autoptr (GList) cells = gtk_cell_layout_get_cells (GTK_CELL_LAYOUT (combo));

  g_object_set (cells->data, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  return combo;
}

static void
free_bar (gpointer data)
{
  BbPresetBar *self = data;

  g_ptr_array_unref (self->paths);
  g_free (self->text);
  g_free (self);
}

BbPresetBar *
bb_preset_bar_new (const BbEffect *effect, BbPresetListener listener)
{
  BbPresetBar *self = g_new (BbPresetBar, 1);

  *self = (BbPresetBar){.effect = effect, .listener = listener, .combo = list_new ()};
  self->widget = bb_labelled_row_new (_ ("Presets"), self->combo, NULL);
  g_object_set_data_full (G_OBJECT (self->widget), "preset-bar", self, free_bar);
  add_button (self, GIMP_ICON_LIST_ADD, _ ("Save these settings as a preset (Ctrl+S)"),
              bb_preset_bar_save);
  self->delete_button =
      add_button (self, GIMP_ICON_EDIT_DELETE, _ ("Delete the chosen preset"), delete_chosen);
  gtk_widget_set_sensitive (self->delete_button, FALSE);
  gtk_combo_box_set_row_separator_func (GTK_COMBO_BOX (self->combo), is_separator, self, NULL);
  g_signal_connect_swapped (self->combo, "changed", G_CALLBACK (choose), self);
  fill_list (self, NULL);
  gtk_widget_show_all (self->widget);
  return self;
}

GtkWidget *
bb_preset_bar_widget (const BbPresetBar *self)
{
  return self->widget;
}
