#include "form.h"

#include "aperture-view.h"
#include "control.h"
#include "kernel-view.h"
#include "map-list.h"

#include <glib/gi18n-lib.h>

#define FORM_WIDTH 380

typedef struct Field Field;

struct Field {
  BbControl control;
  BbForm *form;
  Field *other_axis;
  GtkWidget *chain; /* shared with the other axis; NULL if the two are never tied */
  GtkWidget *shown; /* is hidden while the parameter does not apply; NULL for a chain's Y */
};

struct BbForm {
  const BbEffect *effect;
  void (*on_change) (void *user);
  void *user;
  BbChoices choices;
  gboolean updating; /* the form is changing its own controls */
  GtkWidget *widget, *kernel_view, *aperture_view;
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

void
bb_form_list_maps (BbForm *form)
{
  for (int i = 0; i < form->effect->param_count; i++) {
    const BbControl *control = &form->fields[i].control;

    if (control->param->type != BB_PARAM_MAP)
      continue;
    form->updating = TRUE;
    bb_map_list_fill (control->input);
    show_quietly (form, control);
  }
}

void
bb_form_follow (BbForm *form, const BbSettings *settings)
{
  for (int i = 0; i < form->effect->param_count; i++) {
    const Field *field = &form->fields[i];

    if (field->shown)
      gtk_widget_set_visible (field->shown,
                              bb_param_applies (form->effect, field->control.param, settings));
  }
  if (form->kernel_view)
    bb_kernel_view_show (form->kernel_view, settings);
  if (form->aperture_view)
    bb_aperture_view_show (form->aperture_view, settings);
}

static void
report_change (BbForm *form)
{
  read_controls (form);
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
  }
  form->updating = FALSE;
  report_change (form);
}

/* ---- Layout ---- */

/* `margins` keeps every control equally wide, whether a chain stands beside it or not. */
static GtkWidget *
add_line (BbForm *form, GtkWidget *content, GtkWidget *chain, GtkSizeGroup *margins)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *margin = chain ? chain : gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  gtk_size_group_add_widget (margins, margin);
  gtk_box_pack_start (GTK_BOX (line), content, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (line), margin, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (form->widget), line, FALSE, FALSE, 0);
  gtk_widget_show_all (line);
  return line;
}

static void
add_pair (BbForm *form, Field *x, Field *y, GtkSizeGroup *margins)
{
  GtkWidget *rows = gtk_box_new (GTK_ORIENTATION_VERTICAL, BB_ROW_SPACING);
  GtkWidget *chain = gimp_chain_button_new (GIMP_CHAIN_RIGHT);

  x->other_axis = y;
  y->other_axis = x;
  x->chain = y->chain = chain;
  gimp_help_set_help_data (chain, _ ("Keep X and Y the same"), NULL);
  g_signal_connect_swapped (chain, "toggled", G_CALLBACK (field_changed), x);
  gtk_box_pack_start (GTK_BOX (rows), x->control.row, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (rows), y->control.row, FALSE, FALSE, 0);
  x->shown = add_line (form, rows, chain, margins);
}

/* Sizes and edges are mostly wanted alike on both axes. Places and shapes in the picture are not.
 */
static gboolean
is_chained (const BbParam *param)
{
  return param->axis != BB_AXIS_NONE && param->role == BB_ROLE_NONE;
}

/* Switches that follow one another share a line. Returns how many it has taken. */
static int
add_switches (BbForm *form, Field *first, int most, GtkSizeGroup *margins)
{
  GtkWidget *boxes = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 3 * BB_SPACING);
  int count = 0;

  for (; count < most && first[count].control.param->type == BB_PARAM_SWITCH; count++) {
    first[count].shown = first[count].control.row;
    gtk_box_pack_start (GTK_BOX (boxes), first[count].shown, FALSE, FALSE, 0);
  }

  GtkWidget *line = add_line (form, boxes, NULL, margins);

  if (count == 1)
    first->shown = line;
  return count;
}

static void
add_single (BbForm *form, Field *field, GtkSizeGroup *margins)
{
  const BbParam *param = field->control.param;

  if (param->role == BB_ROLE_APERTURE) {
    form->aperture_view = bb_aperture_view_new (form->effect);
    gtk_box_pack_end (GTK_BOX (field->control.row), form->aperture_view, FALSE, FALSE, 0);
  }
  field->shown = add_line (form, field->control.row, NULL, margins);
  if (param->unit == BB_UNIT_PASSES) {
    form->kernel_view = bb_kernel_view_new (form->effect);
    add_line (form, form->kernel_view, NULL, margins);
  }
}

static void
lay_out (BbForm *form)
{
  GtkSizeGroup *margins = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  int count = form->effect->param_count;

  for (int i = 0, taken; i < count; i += taken) {
    Field *field = &form->fields[i];

    taken = 1;
    if (is_chained (field->control.param)) {
      add_pair (form, field, field + 1, margins);
      taken = 2;
    } else if (field->control.param->type == BB_PARAM_SWITCH) {
      taken = add_switches (form, field, count - i, margins);
    } else if (field->control.row) {
      add_single (form, field, margins);
    }
  }
  g_object_unref (margins);
}

BbForm *
bb_form_new (const BbEffect *effect, gint32 drawable_id, void (*on_change) (void *user), void *user)
{
  BbForm *form = g_malloc0 (sizeof (BbForm) + effect->param_count * sizeof (Field));
  BbControlContext context = {gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL),
                              gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL), drawable_id};

  form->effect = effect;
  form->on_change = on_change;
  form->user = user;
  form->widget = gtk_box_new (GTK_ORIENTATION_VERTICAL, BB_ROW_SPACING);
  g_object_set_data_full (G_OBJECT (form->widget), "form", form, g_free);
  gtk_widget_set_size_request (form->widget, FORM_WIDTH, -1);

  for (int i = 0; i < effect->param_count; i++) {
    Field *field = &form->fields[i];

    field->form = form;
    bb_control_init (&field->control, bb_effect_param (effect, i), &context,
                     G_CALLBACK (field_changed), field);
  }
  lay_out (form);
  gtk_widget_show (form->widget);
  g_object_unref (context.labels);
  g_object_unref (context.units);
  return form;
}

GtkWidget *
bb_form_widget (const BbForm *form)
{
  return form->widget;
}
