#include "boxblur-dialog.h"

#include "binding.h"
#include "controls/form.h"
#include "controls/options.h"
#include "controls/preset-bar.h"
#include "gimp-scene.h"
#include "help.h"
#include "interest.h"
#include "notices.h"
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

  GtkWidget *window;
  BbPreview *preview;
  BbPresetBar *presets;
  BbForm *form;
  BbOptions *options;
  BbNotices *notices;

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

static void
show_scene (Dialog *dialog)
{
  bb_preview_set_scene (dialog->preview, &dialog->gimp.scene);
  bb_notices_inspect (dialog->notices, &dialog->gimp);
}

/* GIMP tells a plug-in of no change, so all that has been read is read again. */
static gboolean
reopen_scene (Dialog *dialog)
{
  const BbWatchedDrawable *now = &dialog->gimp.drawable, before = *now;
  gint32 map_id = dialog->gimp.map.id;

  bb_preview_set_scene (dialog->preview, NULL);
  bb_gimp_scene_close (&dialog->gimp);
  if (!open_scene (dialog))
    return FALSE;
  show_scene (dialog);

  if (map_id != BB_NO_DRAWABLE && !bb_compat_exists (map_id))
    bb_notices_report (dialog->notices, _ ("The map was deleted, or its image was closed."));
  else if (now->shape.width != before.shape.width || now->shape.height != before.shape.height ||
           now->opened.format != before.opened.format)
    bb_notices_report (
        dialog->notices,
        _ ("The layer was resized or converted. The preview shows it as it is now."));
  return TRUE;
}

static void
follow_map (Dialog *dialog)
{
  if (dialog->choices.map_id == dialog->gimp.map.id)
    return;
  bb_preview_set_map (dialog->preview, NULL);
  bb_gimp_scene_set_map (&dialog->gimp, dialog->choices.map_id);
  bb_preview_set_map (dialog->preview, dialog->gimp.scene.map);
}

static gboolean
is_complete (const Dialog *dialog)
{
  return dialog->gimp.scene.map || !effect_param_of_type (dialog->effect, BB_PARAM_MAP);
}

/* Brings everything into line with the controls. */
static void
update (Dialog *dialog, gboolean image_may_have_changed)
{
  const BbDialogHost *host = dialog->host;
  BbChoices *choices = &dialog->choices;

  /* A number that loses the focus as the window goes reports a change. */
  if (dialog->closing)
    return;
  if ((image_may_have_changed || !bb_gimp_scene_is_current (&dialog->gimp)) &&
      !reopen_scene (dialog))
    return;
  bb_form_read (dialog->form, choices);
  bb_options_read (dialog->options, choices);
  follow_map (dialog);

  gboolean has_selection = dialog->gimp.scene.selection != NULL;
  BbDialogOutlook outlook =
      host->foresee ? host->foresee (host->user, choices) : (BbDialogOutlook){0};
  BbFrameRequest request = {
      .effect = is_complete (dialog) ? dialog->effect : NULL,
      .masked = choices->selection_only && dialog->effect->takes_mask && has_selection,
      .margin = choices->selection_margin,
      .settings = bb_gimp_scene_bind (&dialog->gimp, dialog->effect, choices)};

  bb_options_show (dialog->options, has_selection, &outlook);
  bb_notices_show (dialog->notices, &dialog->gimp, choices, outlook.remark);
  bb_preset_bar_follow (dialog->presets, choices);
  bb_preview_show (dialog->preview, &request);
  gtk_dialog_set_response_sensitive (GTK_DIALOG (dialog->window), GTK_RESPONSE_OK,
                                     is_complete (dialog));
}

static void
controls_changed (void *user)
{
  Dialog *dialog = user;

  if (!dialog->closing)
    bb_notices_report (dialog->notices, NULL);
  update (dialog, FALSE);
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

static void
show_choices (Dialog *dialog, const BbChoices *choices)
{
  bb_options_set (dialog->options, choices);
  bb_form_show (dialog->form, choices);
}

/* Keeps the map and the manner of applying, which belong to the image at hand and not to a look. */
static void
take_look (const BbChoices *look, void *user)
{
  Dialog *dialog = user;
  BbChoices choices = *look;

  choices.map_id = dialog->choices.map_id;
  choices.keep_editable = dialog->choices.keep_editable;
  show_choices (dialog, &choices);
}

static void
take_placement (const BbSettings *settings, void *user)
{
  bb_form_place (((Dialog *) user)->form, settings);
}

static void
report_error (const char *message, void *user)
{
  bb_notices_report (((Dialog *) user)->notices, message);
}

static gboolean
key_pressed (GtkWidget *window, const GdkEventKey *event, Dialog *dialog)
{
  if (!(event->state & GDK_CONTROL_MASK) || gdk_keyval_to_lower (event->keyval) != GDK_KEY_s)
    return bb_preview_take_shortcut (dialog->preview, event);

  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (window));

  if (GTK_IS_SPIN_BUTTON (focus))
    gtk_spin_button_update (GTK_SPIN_BUTTON (focus));
  bb_preset_bar_save (dialog->presets);
  return TRUE;
}

/* ---- Layout ---- */

static void
show_help (G_GNUC_UNUSED const char *help_id, gpointer window)
{
  const Dialog *dialog = g_object_get_data (window, "dialog");

  bb_help_show (dialog->effect, window);
}

/* As in GIMP's own filters: the effect, and what it works on. */
static GtkWidget *
heading_new (const Dialog *dialog)
{
  g_autofree char *markup = g_markup_printf_escaped (
      "<big><b>%s</b></big>\n<small>%s</small>", _ (dialog->effect->label), dialog->drawable_name);
  GtkWidget *heading =
      g_object_new (GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "ellipsize",
                    PANGO_ELLIPSIZE_END, "max-width-chars", 1, "visible", TRUE, NULL);

  gtk_label_set_xalign (GTK_LABEL (heading), 0);
  gimp_help_set_help_data (heading, _ (dialog->effect->summary), NULL);
  return heading;
}

static GtkWidget *
side_new (Dialog *dialog)
{
  const BbEffect *effect = dialog->effect;
  GtkWidget *side = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2 * BB_SPACING);

  dialog->presets = bb_preset_bar_new (effect, (BbPresetListener){take_look, report_error, dialog});
  dialog->form = bb_form_new (effect, controls_changed, dialog);
  dialog->options =
      bb_options_new (effect, dialog->host->offers_editable, controls_changed, dialog);
  dialog->notices = bb_notices_new (effect);

  GtkWidget *parts[] = {heading_new (dialog), bb_preset_bar_widget (dialog->presets),
                        bb_form_widget (dialog->form), bb_options_widget (dialog->options),
                        bb_notices_widget (dialog->notices)};

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    gtk_box_pack_start (GTK_BOX (side), parts[i], FALSE, FALSE, 0);
  gtk_widget_show (side);
  return side;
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
  gtk_box_pack_start (GTK_BOX (columns), side_new (dialog), FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (gtk_dialog_get_content_area (GTK_DIALOG (window))), columns, TRUE,
                      TRUE, 0);
  gtk_widget_show (columns);
}

/* ---- Running ---- */

static void
suggest (const Dialog *dialog, BbChoices *choices)
{
  const BbSource *source = dialog->gimp.scene.source;

  bb_choices_suggest (dialog->effect, source->width, source->height, choices);
}

/* The defaults count as a choice once a user has pressed OK on them. */
static gboolean
is_first_use (const Dialog *dialog, const BbChoices *choices)
{
  for (int i = 0; i < dialog->effect->param_count; i++) {
    const BbParam *param = bb_effect_param (dialog->effect, i);

    if (param->has_suggestion && bb_param_get (param, &choices->settings) != param->initial)
      return FALSE;
  }
  return !bb_compat_has_last_values (dialog->effect, dialog->host->procedure);
}

static void
reset (Dialog *dialog)
{
  BbChoices choices;

  bb_choices_defaults (dialog->effect, &choices);
  suggest (dialog, &choices);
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

  dialog.gimp = (BbGimpScene){
      .host = host, .on_outdated = refresh_soon, .user = &dialog, .grows = effect->grows};
  if (!open_scene (&dialog))
    return FALSE;
  if (is_first_use (&dialog, choices))
    suggest (&dialog, &dialog.choices);

  bb_compat_ui_init ("boxblur");
  bb_window_state_load (effect, gimp_directory (), &state);
  build (&dialog, &state);
  show_scene (&dialog);
  show_choices (&dialog, &dialog.choices);
  gtk_widget_show (dialog.window);
  gtk_widget_child_focus (bb_form_widget (dialog.form), GTK_DIR_TAB_FORWARD);

  gboolean accepted = wait_for_ok (&dialog);

  if (accepted)
    *choices = dialog.choices;
  close_window (&dialog);
  bb_gimp_scene_close (&dialog.gimp);
  return accepted;
}
