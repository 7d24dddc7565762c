#include "options.h"

#include "binding.h"
#include "control.h"
#include "toolkit/layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Enough for a lasso that is a little off, or for an ordinary feather. */
#define FIRST_MARGIN 4
#define INDENT (4 * BB_SPACING)

static const BbParam margin_param = {
    .label = N_ ("Margin"),
    .help = N_ ("This many pixels along the selection's border are blurred but do not count. Raise "
                "it if the subject still glows."),
    .type = BB_PARAM_INT,
    .maximum = BB_MAX_MASK_MARGIN,
    .slider_maximum = BB_MAX_MASK_MARGIN,
    .slider_gamma = 2,
    .unit = BB_UNIT_OFFSET,
};

typedef struct {
  BbOptions *options;
  GtkWidget *box;
  const char *help;
  const char *tooltip; /* the help, or why the box is disabled */
  gboolean wish;
} Option;

struct BbOptions {
  const BbEffect *effect;
  const BbDialogHost *host;
  void (*on_change) (void *user);
  void *user;
  gboolean updating;
  GtkWidget *widget, *margin_line, *reason;
  Option selection_only, grow, keep_editable, replace_filter;
  BbControl margin;
};

static void
report_change (BbOptions *self)
{
  if (!self->updating)
    self->on_change (self->user);
}

static void
toggled (Option *option)
{
  if (!option->options->updating)
    option->wish = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (option->box));
  report_change (option->options);
}

void
bb_options_set (BbOptions *self, const BbChoices *choices)
{
  const BbParam *grow = self->effect->grow;
  gboolean margin_was_chosen = choices->selection_only || choices->selection_margin > 0;

  self->selection_only.wish = choices->selection_only;
  self->grow.wish = grow && bb_param_get (grow, &choices->settings) != 0;
  self->keep_editable.wish = choices->keep_editable;
  self->replace_filter.wish = choices->replace_filter;
  self->updating = TRUE;
  gtk_adjustment_set_value (self->margin.input,
                            margin_was_chosen ? choices->selection_margin : FIRST_MARGIN);
  self->updating = FALSE;
}

/* ---- What will happen ---- */

/* `obstacle` is NULL, or says why the box is disabled and `otherwise` instead of the wish. */
static void
show_option (Option *option, const char *obstacle, gboolean otherwise)
{
  const char *tooltip = obstacle ? obstacle : option->help;

  gtk_widget_set_sensitive (option->box, !obstacle);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (option->box),
                                obstacle ? otherwise : option->wish);
  if (tooltip != option->tooltip)
    gimp_help_set_help_data (option->box, tooltip, NULL);
  option->tooltip = tooltip;
}

static BbDialogOutlook
foresee (const BbOptions *self, const BbChoices *choices)
{
  const BbDialogHost *host = self->host;

  return host->foresee ? host->foresee (host->user, choices) : (BbDialogOutlook){0};
}

static void
set_grow (const BbOptions *self, BbChoices *choices, gboolean on)
{
  if (self->effect->grow)
    bb_param_set (self->effect->grow, &choices->settings, on, NULL);
}

/* Sets the switch, and returns why it cannot be on, if so. */
static const char *
settle_grow (const BbOptions *self, gboolean masked, BbChoices *choices)
{
  const char *obstacle = NULL;

  if (!self->effect->grow)
    return NULL;
  if (masked)
    obstacle = _ ("A blur from the selection alone stays inside the layer.");
  else if (effect_needed_map (self->effect, &choices->settings))
    obstacle = _ ("A blur that follows a map stays inside the layer.");
  set_grow (self, choices, !obstacle && self->grow.wish);
  if (!obstacle)
    obstacle = foresee (self, choices).not_growing;
  set_grow (self, choices, !obstacle && self->grow.wish);
  return obstacle;
}

static void
show_editable (BbOptions *self, BbSituation situation, const BbChoices *choices,
               const BbDialogOutlook *outlook)
{
  const char *reason = outlook->not_editable ? outlook->not_editable : outlook->only_editable;

  gtk_widget_set_visible (self->replace_filter.box, situation.has_top_filter);
  show_option (&self->replace_filter, outlook->not_editable, FALSE);
  show_option (&self->keep_editable,
               choices->replace_filter ? _ ("The filter stays editable.") : reason,
               !outlook->not_editable);
  bb_label_set_text (self->reason, reason ? reason : "");
  gtk_widget_set_visible (self->reason, reason && self->host->offers_editable);
}

BbDialogOutlook
bb_options_settle (BbOptions *self, BbSituation situation, BbChoices *choices)
{
  gboolean masked =
      self->effect->takes_mask && situation.has_selection && self->selection_only.wish;

  choices->selection_only = self->selection_only.wish;
  choices->selection_margin = (int) lround (gtk_adjustment_get_value (self->margin.input));
  choices->keep_editable = self->keep_editable.wish;
  choices->replace_filter = self->replace_filter.wish && situation.has_top_filter;

  const char *not_growing = settle_grow (self, masked, choices);
  BbDialogOutlook outlook = foresee (self, choices);

  if (choices->replace_filter && outlook.not_editable) {
    choices->replace_filter = FALSE;
    outlook = foresee (self, choices);
  }

  self->updating = TRUE;
  show_option (&self->selection_only,
               situation.has_selection
                   ? NULL
                   : _ ("This needs a selection. Select the subject, and choose Select > Invert."),
               FALSE);
  gtk_widget_set_visible (self->margin_line, masked);
  show_option (&self->grow, not_growing, FALSE);
  show_editable (self, situation, choices, &outlook);
  self->updating = FALSE;
  return outlook;
}

/* ---- Layout ---- */

static void
add_option (BbOptions *self, GtkWidget *place, Option *option, gboolean offered, const char *label,
            const char *help)
{
  *option =
      (Option){.options = self, .box = gtk_check_button_new_with_mnemonic (label), .help = help};
  g_signal_connect_swapped (option->box, "toggled", G_CALLBACK (toggled), option);
  gtk_box_pack_start (GTK_BOX (place), option->box, FALSE, FALSE, 0);
  gtk_widget_set_visible (option->box, offered);
}

static void
add_margin (BbOptions *self)
{
  GtkWidget *indent = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  bb_control_init (&self->margin, &margin_param, &(BbControlContext){0}, G_CALLBACK (report_change),
                   self);
  self->margin_line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_widget_set_size_request (indent, INDENT, -1);
  gtk_box_pack_start (GTK_BOX (self->margin_line), indent, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (self->margin_line), self->margin.row, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (self->widget), self->margin_line, FALSE, FALSE, 0);
  gtk_widget_show_all (self->margin_line);
}

BbOptions *
bb_options_new (const BbEffect *effect, const BbDialogHost *host, void (*on_change) (void *user),
                void *user)
{
  BbOptions *self = g_new (BbOptions, 1);
  const BbParam *grow = effect->grow;
  GtkWidget *shared_line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 3 * BB_SPACING);

  *self = (BbOptions){.effect = effect,
                      .host = host,
                      .on_change = on_change,
                      .user = user,
                      .widget = gtk_box_new (GTK_ORIENTATION_VERTICAL, BB_ROW_SPACING),
                      .reason = bb_paragraph_new ()};
  g_object_set_data_full (G_OBJECT (self->widget), "options", self, g_free);
  add_option (self, self->widget, &self->selection_only, effect->takes_mask,
              _ ("_Blur only from the selection (no halo)"),
              _ ("Pixels outside the selection do not count, so a sharp subject leaves no glow on "
                 "its blurred background"));
  add_margin (self);
  gtk_box_pack_start (GTK_BOX (self->widget), shared_line, FALSE, FALSE, 0);
  gtk_widget_show (shared_line);
  add_option (self, shared_line, &self->grow, grow != NULL, grow ? _ (grow->label) : "",
              grow ? _ (grow->help) : NULL);
  add_option (self, shared_line, &self->keep_editable, host->offers_editable, _ ("_Keep editable"),
              _ ("Leave a filter on the layer, which you can change or remove later, instead of "
                 "changing its pixels"));
  add_option (self, self->widget, &self->replace_filter, FALSE,
              _ ("Change the layer's existing filter"),
              _ ("The layer's top filter is this effect. Untick this to add a second one."));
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
