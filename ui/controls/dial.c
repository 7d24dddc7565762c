#include "dial.h"

#include "handles/guides.h"
#include "toolkit/layout.h"

#include <math.h>

#define DIAMETER 28
#define TIP_RADIUS 2.5
#define RADIUS (DIAMETER / 2.0 - TIP_RADIUS - 1)

static BbPoint
middle_of (GtkWidget *dial)
{
  GtkAllocation box;

  gtk_widget_get_allocation (dial, &box);
  return (BbPoint){box.width / 2.0, box.height / 2.0};
}

static void
paint (GtkWidget *dial, cairo_t *cr, void *angle)
{
  BbPoint middle = middle_of (dial);
  BbPoint tip = bb_point_along (middle, bb_direction (gtk_adjustment_get_value (angle)), RADIUS);

  cairo_arc (cr, middle.x, middle.y, RADIUS, 0, 2 * G_PI);
  bb_fill_with_alpha (cr, 0.2);
  cairo_set_line_width (cr, 1.5);
  cairo_move_to (cr, middle.x, middle.y);
  cairo_line_to (cr, tip.x, tip.y);
  cairo_stroke (cr);
  cairo_arc (cr, tip.x, tip.y, TIP_RADIUS, 0, 2 * G_PI);
  cairo_fill (cr);
}

/* For a press of the left button, and for motion while it is down. */
static gboolean
turn (GtkWidget *dial, GdkEvent *event, GtkAdjustment *angle)
{
  GdkModifierType keys;
  BbPoint at;

  gdk_event_get_coords (event, &at.x, &at.y);
  gdk_event_get_state (event, &keys);
  if (event->type == GDK_MOTION_NOTIFY ? !(keys & GDK_BUTTON1_MASK) : event->button.button != 1)
    return FALSE;
  gtk_adjustment_set_value (
      angle, round (bb_angle_between (middle_of (dial), at, (keys & GDK_CONTROL_MASK) != 0)));
  return TRUE;
}

GtkWidget *
bb_dial_new (GtkAdjustment *angle)
{
  BbPainter *painter = g_new (BbPainter, 1);
  GtkWidget *dial = bb_compat_canvas_new (painter);

  *painter = (BbPainter){paint, angle};
  g_object_set_data_full (G_OBJECT (dial), "painter", painter, g_free);
  gtk_widget_set_size_request (dial, DIAMETER, DIAMETER);
  gtk_widget_add_events (dial,
                         GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK | GDK_POINTER_MOTION_MASK);
  g_signal_connect (dial, "button-press-event", G_CALLBACK (turn), angle);
  g_signal_connect (dial, "motion-notify-event", G_CALLBACK (turn), angle);
  g_signal_connect_object (angle, "value-changed", G_CALLBACK (gtk_widget_queue_draw), dial,
                           G_CONNECT_SWAPPED);
  return dial;
}
