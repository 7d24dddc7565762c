#include "boxblur-dialog.h"

#include "form.h"
#include "help.h"
#include "preview.h"

#include <glib/gi18n-lib.h>

#define RESPONSE_RESET 1
#define DEFAULT_WIDTH 860
#define DEFAULT_HEIGHT 540

typedef struct {
  const BbEffect *effect;
  GtkWidget *window, *preview;
  BbForm *form;
  gboolean closing;
} Dialog;

static void
show_help (G_GNUC_UNUSED const char *help_id, gpointer window)
{
  const Dialog *dialog = g_object_get_data (window, "dialog");

  bb_help_show (dialog->effect, window);
}

static void
choices_changed (const BbChoices *choices, gboolean complete, void *user)
{
  const Dialog *dialog = user;

  /* A number that loses the focus as the window goes reports a change. */
  if (dialog->closing)
    return;
  gtk_dialog_set_response_sensitive (GTK_DIALOG (dialog->window), GTK_RESPONSE_OK, complete);
  bb_preview_show (dialog->preview, choices);
}

/* As in GIMP's own filters: the effect, and what it works on. */
static GtkWidget *
heading_new (const BbEffect *effect, gint32 drawable_id)
{
  g_autofree char *name = bb_compat_name (drawable_id);
  g_autofree char *markup = g_markup_printf_escaped ("<big><b>%s</b></big>\n<small>%s</small>",
                                                     _ (effect->label), name ? name : "");
  GtkWidget *heading = g_object_new (GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE,
                                     "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);

  gtk_label_set_xalign (GTK_LABEL (heading), 0);
  gimp_help_set_help_data (heading, _ (effect->summary), NULL);
  return heading;
}

static void
build (Dialog *dialog, const BbDialogHost *host, BbDialogPixels drawable)
{
  int order[] = {RESPONSE_RESET, GTK_RESPONSE_OK, GTK_RESPONSE_CANCEL};
  GtkWidget *columns = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2 * BB_SPACING);
  GtkWidget *window = gimp_dialog_new (
      _ (dialog->effect->label), host->procedure, NULL, 0, show_help, host->procedure, _ ("_Reset"),
      RESPONSE_RESET, _ ("_Cancel"), GTK_RESPONSE_CANCEL, _ ("_OK"), GTK_RESPONSE_OK, NULL);

  dialog->window = window;
  dialog->preview = bb_preview_new (dialog->effect, host, drawable);
  dialog->form = bb_form_new (dialog->effect, choices_changed, dialog);

  g_object_set_data (G_OBJECT (window), "dialog", dialog);
  bb_compat_order_buttons (window, order, G_N_ELEMENTS (order));
  gtk_dialog_set_default_response (GTK_DIALOG (window), GTK_RESPONSE_OK);
  gtk_window_set_default_size (GTK_WINDOW (window), DEFAULT_WIDTH, DEFAULT_HEIGHT);
  gimp_window_set_transient (GTK_WINDOW (window));

  GtkWidget *form = bb_form_widget (dialog->form);
  GtkWidget *side = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2 * BB_SPACING);

  gtk_box_pack_start (GTK_BOX (side), heading_new (dialog->effect, host->drawable_id), FALSE, FALSE,
                      0);
  gtk_widget_show_all (side);
  gtk_box_pack_start (GTK_BOX (side), form, FALSE, FALSE, 0);
  gtk_container_set_border_width (GTK_CONTAINER (columns), 2 * BB_SPACING);
  gtk_box_pack_start (GTK_BOX (columns), dialog->preview, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (columns), side, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (gtk_dialog_get_content_area (GTK_DIALOG (window))), columns, TRUE,
                      TRUE, 0);
  gtk_widget_show (dialog->preview);
  gtk_widget_show (form);
  gtk_widget_show (columns);
}

/* Keeps the map: it is an input like the drawable, and has no default to go back to. */
static void
reset (const Dialog *dialog)
{
  BbChoices current, defaults;

  bb_form_read (dialog->form, &current);
  bb_choices_defaults (dialog->effect, &defaults);
  defaults.map_id = current.map_id;
  bb_form_show (dialog->form, &defaults);
}

static gboolean
converse (const Dialog *dialog, BbChoices *choices)
{
  for (;;) {
    BbChoices chosen;

    switch (gimp_dialog_run (GIMP_DIALOG (dialog->window))) {
    case RESPONSE_RESET:
      reset (dialog);
      break;
    case GTK_RESPONSE_OK:
      if (bb_form_read (dialog->form, &chosen)) {
        *choices = chosen;
        return TRUE;
      }
      bb_form_show (dialog->form, &chosen);
      break;
    default:
      return FALSE;
    }
  }
}

gboolean
bb_dialog_run (const BbEffect *effect, const BbDialogHost *host, BbChoices *choices)
{
  Dialog dialog = {.effect = effect};
  g_autoptr (GError) error = NULL;
  BbDialogPixels drawable = host->open_drawable (host->user, &error);

  if (!drawable.source) {
    gimp_message (error->message);
    return FALSE;
  }
  bb_compat_ui_init ("boxblur");
  build (&dialog, host, drawable);
  bb_form_show (dialog.form, choices);
  gtk_widget_show (dialog.window);
  gtk_widget_child_focus (bb_form_widget (dialog.form), GTK_DIR_TAB_FORWARD);

  gboolean accepted = converse (&dialog, choices);

  dialog.closing = TRUE;
  gtk_widget_destroy (dialog.window);
  host->close (host->user, drawable.source);
  /* No main loop runs from here on, and the window must not linger while the effect is applied. */
  gdk_display_flush (gdk_display_get_default ());
  return accepted;
}
