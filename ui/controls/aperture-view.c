#include "aperture-view.h"

#include "toolkit/layout.h"

#include <math.h>

#define DIAMETER 34

typedef struct {
  const BbEffect *effect;
  BbPainter painter;
  int corners;     /* 0 is round */
  double rotation; /* radians, anticlockwise from a corner that points up */
} ApertureView;

static void
paint_shape (GtkWidget *canvas, cairo_t *cr, void *user)
{
  const ApertureView *view = user;
  double radius = DIAMETER / 2.0 - 1;
  GtkAllocation box;

  gtk_widget_get_allocation (canvas, &box);
  cairo_translate (cr, box.width / 2.0, box.height / 2.0);
  if (view->corners == 0)
    cairo_arc (cr, 0, 0, radius, 0, 2 * G_PI);
  for (int i = 0; i < view->corners; i++) {
    double angle = view->rotation + 2 * G_PI * i / view->corners;

    cairo_line_to (cr, -radius * sin (angle), -radius * cos (angle));
  }
  bb_fill_with_alpha (cr, 0.7);
}

void
bb_aperture_view_show (GtkWidget *widget, const BbSettings *settings)
{
  ApertureView *view = g_object_get_data (G_OBJECT (widget), "aperture-view");

  for (int i = 0; i < view->effect->param_count; i++) {
    const BbParam *param = bb_effect_param (view->effect, i);

    if (param->role == BB_ROLE_APERTURE)
      view->corners = bb_aperture_corners ((BbAperture) bb_param_get (param, settings));
    else if (param->role == BB_ROLE_APERTURE_ROTATION)
      view->rotation = bb_param_get (param, settings) * G_PI / 180;
  }
  gtk_widget_queue_draw (widget);
}

GtkWidget *
bb_aperture_view_new (const BbEffect *effect)
{
  ApertureView *view = g_new (ApertureView, 1);
  GtkWidget *canvas = bb_compat_canvas_new (&view->painter);

  *view = (ApertureView){.effect = effect, .painter = {paint_shape, view}};
  g_object_set_data_full (G_OBJECT (canvas), "aperture-view", view, g_free);
  gtk_widget_set_size_request (canvas, DIAMETER, DIAMETER);
  return canvas;
}
