#include "form.h"

#include "control.h"
#include "kernel-view.h"

#include <glib/gi18n-lib.h>

#define FORM_WIDTH 380

typedef struct Field Field;

struct Field {
  BbControl control;
  BbForm *form;
  Field *other_axis;
  GtkWidget *chain; /* shared with the other axis */
};

struct BbForm {
  const BbEffect *effect;
  void (*on_change) (void *user);
  void *user;
  BbChoices choices;
  gboolean updating; /* the form is changing its own controls */
  GtkWidget *widget, *kernel_view;
  Field fields[];
};

static void
read_controls (BbForm *form)
{
  for (int i = 0; i < form->effect->param_count; i++)
    bb_control_read (&form->fields[i].control, &form->choices);
}

static void
show_quietly (BbForm *form, const BbControl *control)
{
  form->updating = TRUE;
  bb_control_show (control, &form->choices);
  form->updating = FALSE;
}

void
bb_form_read (BbForm *form, BbChoices *choices)
{
  read_controls (form);
  for (int i = 0; i < form->effect->param_count; i++)
    if (form->fields[i].control.param->type == BB_PARAM_MAP &&
        form->choices.map_id == BB_NO_DRAWABLE)
      show_quietly (form, &form->fields[i].control);
  choices->settings = form->choices.settings;
  choices->map_id = form->choices.map_id;
}

static void
report_change (BbForm *form)
{
  read_controls (form);
  if (form->kernel_view)
    bb_kernel_view_show (form->kernel_view, &form->choices.settings);
  form->on_change (form->user);
}

static double
value_of (const Field *field)
{
  return bb_param_get (field->control.param, &field->form->choices.settings);
}

static void
field_changed (Field *field)
{
  BbForm *form = field->form;

  if (form->updating)
    return;
  if (field->chain && gimp_chain_button_get_active (GIMP_CHAIN_BUTTON (field->chain))) {
    const BbControl *other = &field->other_axis->control;

    bb_control_read (&field->control, &form->choices);
    bb_param_set (other->param, &form->choices.settings, value_of (field), NULL);
    show_quietly (form, other);
  }
  report_change (form);
}

void
bb_form_show (BbForm *form, const BbChoices *choices)
{
  form->choices = *choices;
  form->updating = TRUE;
  for (int i = 0; i < form->effect->param_count; i++) {
    const Field *field = &form->fields[i];

    bb_control_show (&field->control, choices);
    if (field->chain)
      gimp_chain_button_set_active (GIMP_CHAIN_BUTTON (field->chain),
                                    value_of (field) == value_of (field->other_axis));
  }
  form->updating = FALSE;
  report_change (form);
}

void
bb_form_place (BbForm *form, const BbSettings *settings)
{
  form->updating = TRUE;
  for (int i = 0; i < form->effect->param_count; i++) {
    const Field *field = &form->fields[i];
    const BbParam *param = field->control.param;

    if (param->role == BB_ROLE_NONE)
      continue;
    bb_param_set (param, &form->choices.settings, bb_param_get (param, settings), NULL);
    bb_control_show (&field->control, &form->choices);
    if (param->axis == BB_AXIS_Y && value_of (field) != value_of (field->other_axis))
      gimp_chain_button_set_active (GIMP_CHAIN_BUTTON (field->chain), FALSE);
  }
  form->updating = FALSE;
  report_change (form);
}

/* ---- Layout ---- */

/* `margins` keeps every control equally wide, whether a chain stands beside it or not. */
static void
add_line (BbForm *form, GtkWidget *content, GtkWidget *chain, GtkSizeGroup *margins)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *margin = chain ? chain : gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  gtk_size_group_add_widget (margins, margin);
  gtk_box_pack_start (GTK_BOX (line), content, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (line), margin, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (form->widget), line, FALSE, FALSE, 0);
  gtk_widget_show_all (line);
}

static void
add_pair (BbForm *form, Field *x, Field *y, GtkSizeGroup *margins)
{
  GtkWidget *rows = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2);
  GtkWidget *chain = gimp_chain_button_new (GIMP_CHAIN_RIGHT);

  x->other_axis = y;
  y->other_axis = x;
  x->chain = y->chain = chain;
  gimp_help_set_help_data (chain, _ ("Keep X and Y the same"), NULL);
  g_signal_connect_swapped (chain, "toggled", G_CALLBACK (field_changed), x);
  gtk_box_pack_start (GTK_BOX (rows), x->control.row, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (rows), y->control.row, FALSE, FALSE, 0);
  add_line (form, rows, chain, margins);
}

static void
lay_out (BbForm *form)
{
  GtkSizeGroup *margins = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

  for (int i = 0; i < form->effect->param_count; i++) {
    Field *field = &form->fields[i];
    const BbParam *param = field->control.param;

    if (param->axis == BB_AXIS_X)
      add_pair (form, field, field + 1, margins);
    else if (param->axis == BB_AXIS_NONE && field->control.row)
      add_line (form, field->control.row, NULL, margins);

    if (param->unit == BB_UNIT_PASSES) {
      form->kernel_view = bb_kernel_view_new (form->effect);
      add_line (form, form->kernel_view, NULL, margins);
    }
  }
  g_object_unref (margins);
}

BbForm *
bb_form_new (const BbEffect *effect, void (*on_change) (void *user), void *user)
{
  BbForm *form = g_malloc0 (sizeof (BbForm) + effect->param_count * sizeof (Field));
  BbColumns columns = {gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL),
                       gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL)};

  form->effect = effect;
  form->on_change = on_change;
  form->user = user;
  form->widget = gtk_box_new (GTK_ORIENTATION_VERTICAL, BB_SPACING);
  g_object_set_data_full (G_OBJECT (form->widget), "form", form, g_free);
  gtk_widget_set_size_request (form->widget, FORM_WIDTH, -1);

  for (int i = 0; i < effect->param_count; i++) {
    Field *field = &form->fields[i];

    field->form = form;
    bb_control_init (&field->control, bb_effect_param (effect, i), &columns,
                     G_CALLBACK (field_changed), field);
  }
  lay_out (form);
  gtk_widget_show (form->widget);
  g_object_unref (columns.labels);
  g_object_unref (columns.units);
  return form;
}

GtkWidget *
bb_form_widget (const BbForm *form)
{
  return form->widget;
}
