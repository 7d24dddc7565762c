#include "kernel-view.h"

#include "toolkit/layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define PLOT_HEIGHT 48
#define PLOT_SIGMAS 3.5

typedef struct {
  const BbEffect *effect;
  GtkWidget *summary, *plot;
  BbPainter painter;
  double size; /* of the wider axis */
  int passes;
} KernelView;

static double
gaussian (double x, double sigma)
{
  return exp (-x * x / (2 * sigma * sigma)) / (sigma * sqrt (2 * G_PI));
}

/* The kernel is a filled shape, and the Gaussian of the same variance is a line. */
static void
paint_plot (GtkWidget *canvas, cairo_t *cr, void *user)
{
  const KernelView *view = user;
  int reach = bb_kernel_reach (view->size, view->passes);
  g_autofree double *weights = g_new0 (double, 2 * MAX (reach, 0) + 1);
  double sigma = bb_sigma_for_size (view->size, view->passes);
  GtkAllocation box;

  gtk_widget_get_allocation (canvas, &box);
  cairo_rectangle (cr, 0, 0, box.width, box.height);
  bb_fill_with_alpha (cr, 0.07);
  if (bb_kernel_weights (view->size, view->passes, weights) != BB_OK)
    return;

  double pixels_per_column = 2 * MAX (PLOT_SIGMAS * sigma, 2.5) / box.width;
  double peak = MAX (weights[reach], sigma > 0 ? MIN (gaussian (0, sigma), 1) : 0);
  double scale = (box.height - 4) / peak;

  for (int column = 0; column < box.width; column++) {
    long tap = lround ((column + 0.5 - box.width / 2.0) * pixels_per_column);

    if (labs (tap) <= reach)
      cairo_rectangle (cr, column, box.height, 1, -weights[reach + tap] * scale);
  }
  bb_fill_with_alpha (cr, 0.35);

  for (int column = 0; sigma > 0 && column <= box.width; column++)
    cairo_line_to (cr, column,
                   box.height - 0.5 -
                       scale * gaussian ((column - box.width / 2.0) * pixels_per_column, sigma));
  cairo_set_line_width (cr, 1.25);
  cairo_stroke (cr);
}

/* How far all passes together spread one pixel. */
static double
spread (double size, int passes)
{
  return round (passes * (size - 1) + 1);
}

static char *
describe (double size_x, double size_y, int passes)
{
  double x = spread (size_x, passes), y = spread (size_y, passes);
  g_autofree char *extent =
      x == y ? g_strdup_printf ("%.0f", x) : g_strdup_printf ("%.0f × %.0f", x, y);

  if (size_x == 1 && size_y == 1)
    return g_strdup (_ ("No blur"));
  if (passes == 1)
    return g_strdup_printf (_ ("A hard-edged blur, %s pixels across"), extent);
  if (passes == 2)
    return g_strdup_printf (_ ("A soft blur, %s pixels across"), extent);
  return g_strdup_printf (_ ("A very soft blur, %s pixels across"), extent);
}

static char *
explain (double size, int passes)
{
  return g_strdup_printf (_ ("The shape shows how one pixel spreads. The line is a true Gaussian "
                             "blur of the same strength: sigma %.2f."),
                          bb_sigma_for_size (size, passes));
}

static int
find_passes (const BbEffect *effect, const BbSettings *settings)
{
  for (int i = 0; i < effect->param_count; i++)
    if (bb_effect_param (effect, i)->unit == BB_UNIT_PASSES)
      return (int) bb_param_get (bb_effect_param (effect, i), settings);
  return 1;
}

static double
find_size (const BbEffect *effect, const BbSettings *settings, BbAxis axis, int passes)
{
  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (param->axis != axis && param->axis != BB_AXIS_NONE)
      continue;
    if (param->unit == BB_UNIT_SIZE)
      return bb_param_get (param, settings);
    if (param->unit == BB_UNIT_SIGMA)
      return bb_size_for_sigma (bb_param_get (param, settings), passes);
  }
  return 1;
}

void
bb_kernel_view_show (GtkWidget *widget, const BbSettings *settings)
{
  KernelView *view = g_object_get_data (G_OBJECT (widget), "kernel-view");
  int passes = find_passes (view->effect, settings);
  double size_x = find_size (view->effect, settings, BB_AXIS_X, passes);
  double size_y = find_size (view->effect, settings, BB_AXIS_Y, passes);
  g_autofree char *summary = describe (size_x, size_y, passes);
  g_autofree char *explanation = explain (MAX (size_x, size_y), passes);

  gimp_help_set_help_data (widget, explanation, NULL);
  view->size = MAX (size_x, size_y);
  view->passes = passes;
  bb_label_set_text (view->summary, summary);
  gtk_widget_queue_draw (view->plot);
}

GtkWidget *
bb_kernel_view_new (const BbEffect *effect)
{
  KernelView *view = g_new (KernelView, 1);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2);

  *view = (KernelView){.effect = effect, .painter = {paint_plot, view}, .size = 1, .passes = 1};
  view->plot = bb_compat_canvas_new (&view->painter);
  view->summary = gtk_label_new (NULL);
  g_object_set_data_full (G_OBJECT (box), "kernel-view", view, g_free);

  gtk_widget_set_size_request (view->plot, -1, PLOT_HEIGHT);
  gtk_label_set_ellipsize (GTK_LABEL (view->summary), PANGO_ELLIPSIZE_END);
  gimp_label_set_attributes (GTK_LABEL (view->summary), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
  gtk_box_pack_start (GTK_BOX (box), view->plot, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (box), view->summary, FALSE, FALSE, 2);
  return box;
}
