/* A GTK 3 module that turns the mouse into a touchpad on Wayland, which Xvfb cannot be: a click of
 * the wheel becomes a smooth scroll of a quarter of one, for the windows that ask for those. */
#include <gtk/gtk.h>

#define SHARE 0.25

static void
handle_event (GdkEvent *event, G_GNUC_UNUSED gpointer user)
{
  if (event->type == GDK_SCROLL) {
    GdkEventScroll *scroll = &event->scroll;
    GdkScrollDirection direction = scroll->direction;

    if (!(gdk_window_get_events (scroll->window) & GDK_SMOOTH_SCROLL_MASK))
      return;
    scroll->delta_x = SHARE * ((direction == GDK_SCROLL_RIGHT) - (direction == GDK_SCROLL_LEFT));
    scroll->delta_y = SHARE * ((direction == GDK_SCROLL_DOWN) - (direction == GDK_SCROLL_UP));
    scroll->direction = GDK_SCROLL_SMOOTH;
  }
  gtk_main_do_event (event);
}

static gboolean
take_events (G_GNUC_UNUSED gpointer user)
{
  gdk_event_handler_set (handle_event, NULL, NULL);
  return G_SOURCE_REMOVE;
}

G_MODULE_EXPORT void gtk_module_init (void);

void
gtk_module_init (void)
{
  /* libgimpui sets a handler of its own after the modules are loaded. */
  g_idle_add (take_events, NULL);
}
