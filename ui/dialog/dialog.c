#include "boxblur-dialog.h"

#include "binding.h"
#include "controls/undo.h"
#include "first-values.h"
#include "gimp-scene.h"
#include "help.h"
#include "interest.h"
#include "panel.h"
#include "preview/preview.h"
#include "settings/window-state.h"

#include <gdk/gdkkeysyms.h>
#include <glib/gi18n-lib.h>

#define RESPONSE_RESET 1
#define DEFAULT_WIDTH 1020
#define DEFAULT_HEIGHT 640

typedef struct {
  const BbEffect *effect;
  const BbDialogHost *host;
  const char *drawable_name;
  BbGimpScene gimp;
  BbChoices choices; /* as the controls last showed them */
  gboolean has_top_filter;

  GtkWidget *window;
  BbPreview *preview;
  BbPanel panel;
  BbUndo *undo; /* NULL until the first choices are shown, and while a step is undone */

  guint refresh_idle;
  gboolean was_away; /* it has lost the focus since it last looked at the image */
  gboolean closing;
} Dialog;

/* ---- Following the controls and the image ---- */

static void
give_up (Dialog *dialog, const char *reason)
{
  dialog->closing = TRUE;
  gimp_message (reason);
  if (dialog->window)
    gtk_dialog_response (GTK_DIALOG (dialog->window), GTK_RESPONSE_CANCEL);
}

static gboolean
open_scene (Dialog *dialog)
{
  g_autoptr (GError) error = NULL;

  if (!bb_compat_exists (dialog->host->drawable_id)) {
    g_autofree char *reason =
        g_strdup_printf (_ ("“%s” was deleted, or its image was closed."), dialog->drawable_name);

    give_up (dialog, reason);
  } else if (!bb_gimp_scene_open (&dialog->gimp, &error)) {
    give_up (dialog, error->message);
  }
  return !dialog->closing;
}

static gboolean
read_top_filter (const Dialog *dialog, BbSettings *settings)
{
  const BbDialogHost *host = dialog->host;

  bb_effect_defaults (dialog->effect, settings);
  return host->read_top_filter && host->read_top_filter (host->user, settings);
}

static void
show_scene (Dialog *dialog)
{
  bb_preview_set_scene (dialog->preview, &dialog->gimp.scene);
  bb_notices_inspect (dialog->panel.notices, &dialog->gimp);
  bb_form_list_maps (dialog->panel.form);
  dialog->has_top_filter = read_top_filter (dialog, &(BbSettings){0});
}

static gboolean
reopen_scene (Dialog *dialog)
{
  bb_preview_set_scene (dialog->preview, NULL);
  bb_gimp_scene_close (&dialog->gimp);
  if (!open_scene (dialog))
    return FALSE;
  show_scene (dialog);
  return TRUE;
}

/* GIMP tells a plug-in of no change, so all that has been read is read again. */
static gboolean
follow_image (Dialog *dialog)
{
  const BbWatchedDrawable *now = &dialog->gimp.drawable, before = *now;
  gint32 map_id = dialog->gimp.map.id;

  if (!reopen_scene (dialog))
    return FALSE;
  if (map_id != BB_NO_DRAWABLE && !bb_compat_exists (map_id))
    bb_notices_report (dialog->panel.notices, _ ("The map was deleted, or its image was closed."));
  else if (dialog->choices.replace_filter && !dialog->has_top_filter)
    bb_notices_report (dialog->panel.notices,
                       _ ("The filter that you were changing is no longer the layer's top one."));
  else if (now->shape.width != before.shape.width || now->shape.height != before.shape.height ||
           now->opened.format != before.opened.format)
    bb_notices_report (
        dialog->panel.notices,
        _ ("The layer was resized or converted. The preview shows it as it is now."));
  return TRUE;
}

static void
follow_map (Dialog *dialog)
{
  gint32 map_id = effect_needed_map (dialog->effect, &dialog->choices.settings)
                      ? dialog->choices.map_id
                      : BB_NO_DRAWABLE;

  if (map_id == dialog->gimp.map.id)
    return;
  bb_preview_set_map (dialog->preview, NULL);
  bb_gimp_scene_set_map (&dialog->gimp, map_id);
  bb_preview_set_map (dialog->preview, dialog->gimp.scene.map);
}

static gboolean
is_complete (const Dialog *dialog)
{
  return dialog->gimp.scene.map || !effect_needed_map (dialog->effect, &dialog->choices.settings);
}

/* A call that grows gets the drawable with alpha. */
static gboolean
follow_growing (Dialog *dialog)
{
  gboolean grows = bb_effect_grows (dialog->effect, &dialog->choices.settings);

  if (grows == dialog->gimp.grows)
    return TRUE;
  dialog->gimp.grows = grows;
  return reopen_scene (dialog);
}

/* Brings everything into line with the controls. */
static void
update (Dialog *dialog, gboolean image_may_have_changed)
{
  const BbPanel *panel = &dialog->panel;
  BbChoices *choices = &dialog->choices;

  /* A number that loses the focus as the window goes reports a change. */
  if (dialog->closing)
    return;
  if ((image_may_have_changed || !bb_gimp_scene_is_current (&dialog->gimp)) &&
      !follow_image (dialog))
    return;
  bb_form_read (panel->form, choices);

  gboolean has_selection = dialog->gimp.scene.selection != NULL;
  BbDialogOutlook outlook = bb_options_settle (
      panel->options, (BbSituation){has_selection, dialog->has_top_filter}, choices);

  if (!follow_growing (dialog))
    return;
  follow_map (dialog);

  BbFrameRequest request = {
      .effect = is_complete (dialog) ? dialog->effect : NULL,
      .masked = choices->selection_only && dialog->effect->takes_mask && has_selection,
      .margin = choices->selection_margin,
      .own_layer = outlook.own_layer,
      .settings = bb_gimp_scene_bind (&dialog->gimp, dialog->effect, choices)};

  bb_form_follow (panel->form, &choices->settings);
  bb_notices_show (panel->notices, &dialog->gimp, choices, &outlook);
  bb_preset_bar_follow (panel->presets, choices);
  bb_panel_fit (panel);
  bb_preview_show (dialog->preview, &request);
  gtk_dialog_set_response_sensitive (GTK_DIALOG (dialog->window), GTK_RESPONSE_OK,
                                     is_complete (dialog));
}

static void
controls_changed (void *user)
{
  Dialog *dialog = user;

  if (!dialog->closing)
    bb_notices_report (dialog->panel.notices, NULL);
  update (dialog, FALSE);
  if (dialog->undo && !dialog->closing)
    bb_undo_record (dialog->undo, &dialog->choices);
}

static gboolean
refresh (gpointer user)
{
  Dialog *dialog = user;

  dialog->refresh_idle = 0;
  update (dialog, TRUE);
  return G_SOURCE_REMOVE;
}

static void
refresh_soon (void *user)
{
  Dialog *dialog = user;

  if (!dialog->refresh_idle)
    dialog->refresh_idle = g_idle_add_full (G_PRIORITY_HIGH_IDLE, refresh, dialog, NULL);
}

static gboolean
focus_changed (GtkWidget *window, const GdkEventFocus *event, Dialog *dialog)
{
  if (event->in && dialog->was_away)
    refresh_soon (dialog);
  /* The list of a combo box takes the focus too, and gives no way to the image. */
  dialog->was_away =
      !event->in &&
      !GTK_IS_MENU (gtk_window_group_get_current_grab (gtk_window_get_group (GTK_WINDOW (window))));
  return FALSE;
}

/* Keeps the map and the manner of applying, which belong to the image at hand and not to a look. */
static void
take_look (const BbChoices *look, void *user)
{
  Dialog *dialog = user;
  BbChoices choices = *look;

  choices.map_id = dialog->choices.map_id;
  choices.keep_editable = dialog->choices.keep_editable;
  choices.replace_filter = dialog->choices.replace_filter;
  bb_panel_show (&dialog->panel, &choices);
}

static void
take_placement (const BbSettings *settings, void *user)
{
  bb_form_place (((Dialog *) user)->panel.form, settings);
}

static void
report (const char *message, void *user)
{
  const BbPanel *panel = &((Dialog *) user)->panel;

  bb_notices_report (panel->notices, message);
  bb_panel_fit (panel);
}

static void
take_supplied (const BbSuppliedPreset *preset, void *user)
{
  Dialog *dialog = user;
  g_autoptr (GError) error = NULL;
  BbChoices choices;

  if (!bb_first_values_of_preset (preset, &dialog->gimp, &choices, &error)) {
    report (error->message, dialog);
    return;
  }
  take_look (&choices, dialog);
  if (choices.selection_only && !dialog->gimp.scene.selection)
    report (_ ("This preset is meant for a selection of what is to be blurred."), dialog);
}

/* ---- Keys ---- */

static void
step_in_history (Dialog *dialog, gboolean forward)
{
  BbUndo *undo = g_steal_pointer (&dialog->undo);
  const BbChoices *choices = bb_undo_step (undo, forward);

  if (choices)
    bb_panel_show (&dialog->panel, choices);
  dialog->undo = undo;
}

static gboolean
key_pressed (GtkWidget *window, const GdkEventKey *event, Dialog *dialog)
{
  guint key = event->state & GDK_CONTROL_MASK ? gdk_keyval_to_lower (event->keyval) : 0;
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (window));

  if (key != GDK_KEY_s && key != GDK_KEY_z && key != GDK_KEY_y)
    return bb_preview_take_shortcut (dialog->preview, event);
  /* A number that is still being typed counts. */
  if (GTK_IS_SPIN_BUTTON (focus))
    gtk_spin_button_update (GTK_SPIN_BUTTON (focus));
  if (key == GDK_KEY_s)
    bb_preset_bar_save (dialog->panel.presets);
  else
    step_in_history (dialog, key == GDK_KEY_y || (event->state & GDK_SHIFT_MASK));
  return TRUE;
}

/* ---- Layout ---- */

static void
show_help (G_GNUC_UNUSED const char *help_id, gpointer window)
{
  const Dialog *dialog = g_object_get_data (window, "dialog");

  bb_help_show (dialog->effect, window);
}

static void
build (Dialog *dialog, const BbWindowState *state)
{
  const char *procedure = dialog->host->procedure;
  int order[] = {RESPONSE_RESET, GTK_RESPONSE_OK, GTK_RESPONSE_CANCEL};
  GtkWidget *columns = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2 * BB_SPACING);
  GtkWidget *window = gimp_dialog_new (_ (dialog->effect->label), procedure, NULL, 0, show_help,
                                       procedure, _ ("_Reset"), RESPONSE_RESET, _ ("_Cancel"),
                                       GTK_RESPONSE_CANCEL, _ ("_OK"), GTK_RESPONSE_OK, NULL);

  dialog->window = window;
  dialog->panel =
      bb_panel_new (dialog->effect, dialog->host, dialog->drawable_name,
                    (BbPresetListener){take_look, take_supplied, report, dialog}, controls_changed);
  dialog->preview = bb_preview_new (dialog->effect, state->zoom, bb_interest_find (&dialog->gimp),
                                    take_placement, dialog);

  g_object_set_data (G_OBJECT (window), "dialog", dialog);
  bb_compat_order_buttons (window, order, G_N_ELEMENTS (order));
  gtk_dialog_set_default_response (GTK_DIALOG (window), GTK_RESPONSE_OK);
  gtk_window_set_default_size (GTK_WINDOW (window), state->width, state->height);
  gimp_window_set_transient (GTK_WINDOW (window));
  g_signal_connect (window, "focus-in-event", G_CALLBACK (focus_changed), dialog);
  g_signal_connect (window, "focus-out-event", G_CALLBACK (focus_changed), dialog);
  g_signal_connect (window, "key-press-event", G_CALLBACK (key_pressed), dialog);

  gtk_container_set_border_width (GTK_CONTAINER (columns), 2 * BB_SPACING);
  gtk_box_pack_start (GTK_BOX (columns), bb_preview_widget (dialog->preview), TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (columns), dialog->panel.widget, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (gtk_dialog_get_content_area (GTK_DIALOG (window))), columns, TRUE,
                      TRUE, 0);
  gtk_widget_show (columns);
}

/* ---- Running ---- */

/* The top filter's values, if it can be changed, and else the last ones. */
static void
show_first_choices (Dialog *dialog)
{
  const BbDialogHost *host = dialog->host;
  BbChoices first = dialog->choices;

  first.keep_editable = first.keep_editable || host->prefers_editable;

  BbChoices editing = first;

  editing.keep_editable = editing.replace_filter = TRUE;
  if (read_top_filter (dialog, &editing.settings) &&
      !(host->foresee && host->foresee (host->user, &editing).not_editable))
    first = editing;
  else
    bb_first_values_at_opening (dialog->effect, &dialog->gimp, &first);
  bb_panel_show (&dialog->panel, &first);
  dialog->undo = bb_undo_new (dialog->effect, &dialog->choices);
}

static void
reset (Dialog *dialog)
{
  BbChoices choices;

  bb_first_values_after_reset (dialog->effect, &dialog->gimp, &choices);
  take_look (&choices, dialog);
}

static gboolean
wait_for_ok (Dialog *dialog)
{
  while (!dialog->closing) {
    int response = gimp_dialog_run (GIMP_DIALOG (dialog->window));

    if (response == RESPONSE_RESET) {
      reset (dialog);
    } else if (response == GTK_RESPONSE_OK) {
      update (dialog, FALSE);
      if (!dialog->closing && is_complete (dialog))
        return TRUE;
    } else {
      break;
    }
  }
  return FALSE;
}

static void
close_window (Dialog *dialog)
{
  BbWindowState state = {.zoom = bb_preview_zoom (dialog->preview)};
  g_autoptr (GError) error = NULL;

  gtk_window_get_size (GTK_WINDOW (dialog->window), &state.width, &state.height);
  if (!bb_window_state_save (dialog->effect, gimp_directory (), &state, &error))
    g_printerr ("boxblur: %s\n", error->message);

  dialog->closing = TRUE;
  bb_preview_set_scene (dialog->preview, NULL);
  gtk_widget_destroy (dialog->window);
  g_clear_handle_id (&dialog->refresh_idle, g_source_remove);
  bb_preview_free (dialog->preview);
  bb_undo_free (dialog->undo);
  /* No main loop runs from here on, and the window must not linger while the effect is applied. */
  gdk_display_flush (gdk_display_get_default ());
}

gboolean
bb_dialog_run (const BbEffect *effect, const BbDialogHost *host, BbChoices *choices)
{
  g_autofree char *name = bb_compat_name (host->drawable_id);
  Dialog dialog = {
      .effect = effect, .host = host, .drawable_name = name ? name : "", .choices = *choices};
  BbWindowState state = {DEFAULT_WIDTH, DEFAULT_HEIGHT, 1};

  dialog.gimp = (BbGimpScene){.host = host,
                              .on_outdated = refresh_soon,
                              .user = &dialog,
                              .grows = effect->grows,
                              .opens_masked = effect->alone != NULL};
  if (!open_scene (&dialog))
    return FALSE;

  bb_compat_ui_init ("boxblur");
  bb_window_state_load (effect, gimp_directory (), &state);
  build (&dialog, &state);
  show_scene (&dialog);
  show_first_choices (&dialog);
  gtk_widget_show (dialog.window);
  gtk_widget_child_focus (bb_form_widget (dialog.panel.form), GTK_DIR_TAB_FORWARD);

  gboolean accepted = wait_for_ok (&dialog);

  if (accepted)
    *choices = dialog.choices;
  close_window (&dialog);
  bb_gimp_scene_close (&dialog.gimp);
  return accepted;
}
