#include "control.h"

#include "dial.h"
#include "map-list.h"
#include "toolkit/layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SWATCH_WIDTH 64
#define SWATCH_HEIGHT 18

/* From the parameter's value to the number that is shown. */
static double
scale_for (const BbParam *param)
{
  return param->percent ? 100 : 1;
}

static int
digits_for (const BbParam *param)
{
  return param->type == BB_PARAM_INT ? 0 : param->percent ? 1 : param->unit == BB_UNIT_NONE ? 3 : 2;
}

static const char *
unit_for (const BbParam *param)
{
  if (bb_param_is_length (param))
    /* Translators: short for pixels. */
    return _ ("px");
  return param->percent ? "%" : param->unit == BB_UNIT_DEGREES ? "°" : "";
}

static void
make_slider (BbControl *control, const BbControlContext *context)
{
  const BbParam *param = control->param;
  double scale = scale_for (param);
  double step = digits_for (param) > 2 ? 0.01 : 1;
  double page = param->unit == BB_UNIT_PASSES ? 1 : 10 * step;
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, BB_SPACING / 2);
  GtkWidget *unit = gtk_label_new (unit_for (param));

  control->input = gtk_adjustment_new (scale * param->initial, scale * param->minimum,
                                       scale * param->maximum, step, page, 0);
  gtk_label_set_xalign (GTK_LABEL (unit), 0);
  if (context->units)
    gtk_size_group_add_widget (context->units, unit);
  gtk_box_pack_start (
      GTK_BOX (row),
      bb_compat_slider_new (param, control->input, scale, digits_for (param), context->labels),
      TRUE, TRUE, 0);
  if (param->unit == BB_UNIT_DEGREES)
    gtk_box_pack_end (GTK_BOX (row), bb_dial_new (control->input), FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (row), unit, FALSE, FALSE, 0);
  control->row = row;
}

static GtkWidget *
choice_combo_new (const BbParam *param)
{
  GtkWidget *combo = g_object_new (GIMP_TYPE_INT_COMBO_BOX, NULL);
  const BbChoiceInfo *choice;

  for (int value = 0; (choice = bb_param_choice (param, value)); value++) {
    /* A procedure takes the colour of that edge mode from GIMP. */
    gboolean is_background = param->type == BB_PARAM_EDGE && value == BB_EDGE_COLOR;
    const char *label = is_background ? _ ("Background color") : _ (choice->label);

    gimp_int_combo_box_append (GIMP_INT_COMBO_BOX (combo), GIMP_INT_STORE_VALUE, value,
                               GIMP_INT_STORE_LABEL, label, -1);
  }
  return combo;
}

static GtkWidget *
color_button_new (const BbParam *param)
{
  g_autofree char *title = bb_plain_label (param);
  GtkWidget *button = bb_compat_color_button_new (title, SWATCH_WIDTH, SWATCH_HEIGHT);

  gimp_color_button_set_update (GIMP_COLOR_BUTTON (button), TRUE);
  return button;
}

void
bb_control_init (BbControl *control, const BbParam *param, const BbControlContext *context,
                 GCallback on_change, void *user)
{
  const char *signal = "changed";

  *control = (BbControl){.param = param};
  switch (param->type) {
  case BB_PARAM_REAL:
  case BB_PARAM_INT:
    make_slider (control, context);
    signal = "value-changed";
    break;
  case BB_PARAM_SWITCH:
    control->input = control->row = gtk_check_button_new_with_mnemonic (_ (param->label));
    signal = "toggled";
    break;
  case BB_PARAM_CHOICE:
  case BB_PARAM_EDGE:
    control->input = choice_combo_new (param);
    break;
  case BB_PARAM_MAP:
    control->input = bb_map_list_new (context->drawable_id);
    break;
  case BB_PARAM_COLOR:
    control->input = color_button_new (param);
    signal = "color-changed";
    break;
  case BB_PARAM_EDGE_COLOR:
    return;
  }
  if (!control->row)
    control->row = bb_labelled_row_new (_ (param->label), control->input, context->labels);
  gimp_help_set_help_data (control->row, _ (param->help), NULL);
  g_signal_connect_swapped (control->input, signal, on_change, user);
}

void
bb_control_show (const BbControl *control, const BbChoices *choices)
{
  const BbParam *param = control->param;
  const BbSettings *settings = &choices->settings;
  BbColor color;

  switch (param->type) {
  case BB_PARAM_REAL:
  case BB_PARAM_INT:
    gtk_adjustment_set_value (control->input, scale_for (param) * bb_param_get (param, settings));
    break;
  case BB_PARAM_SWITCH:
    gtk_toggle_button_set_active (control->input, bb_param_get (param, settings) != 0);
    break;
  case BB_PARAM_CHOICE:
  case BB_PARAM_EDGE:
    gimp_int_combo_box_set_active (control->input, (int) bb_param_get (param, settings));
    break;
  case BB_PARAM_MAP:
    bb_map_list_set (control->input, choices->map_id);
    break;
  case BB_PARAM_COLOR:
    color = bb_param_get_color (param, settings);
    bb_compat_color_button_set (control->input, &color);
    break;
  case BB_PARAM_EDGE_COLOR:
    break;
  }
}

/* A dragged slider holds more digits than it shows. The number shown is the one that counts. */
static double
shown_value (const BbControl *control)
{
  double steps = pow (10, digits_for (control->param));

  return round (gtk_adjustment_get_value (control->input) * steps) /
         (steps * scale_for (control->param));
}

void
bb_control_read (const BbControl *control, BbChoices *choices)
{
  const BbParam *param = control->param;
  BbSettings *settings = &choices->settings;
  BbColor color;
  int active = 0;

  switch (param->type) {
  case BB_PARAM_REAL:
  case BB_PARAM_INT:
    bb_param_set (param, settings, shown_value (control), NULL);
    break;
  case BB_PARAM_SWITCH:
    bb_param_set (param, settings, gtk_toggle_button_get_active (control->input), NULL);
    break;
  case BB_PARAM_CHOICE:
  case BB_PARAM_EDGE:
    if (gimp_int_combo_box_get_active (control->input, &active))
      bb_param_set (param, settings, active, NULL);
    break;
  case BB_PARAM_MAP:
    choices->map_id = bb_map_list_get (control->input);
    break;
  case BB_PARAM_COLOR:
    color = bb_compat_color_button_get (control->input);
    bb_param_set_color (param, settings, &color);
    break;
  case BB_PARAM_EDGE_COLOR:
    break;
  }
}
