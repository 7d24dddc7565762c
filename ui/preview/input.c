/* The mouse and the keys on the preview. */
#include "handles/guides.h"
#include "parts.h"

#include <gdk/gdkkeysyms.h>
#include <math.h>

#define LEFT_BUTTON 1
#define MIDDLE_BUTTON 2
#define CLICK_SLACK 4 /* a pointer that moves further is dragging */
#define PAN_STEP 48
#define DIVIDER_HEAD 0.25 /* of the pane's height */

/* ---- Zooming and panning ---- */

void
bb_preview_zoom_to (BbPreview *self, double zoom)
{
  self->viewport.wanted_zoom = zoom;
  bb_preview_update (self);
}

void
bb_preview_zoom_step (BbPreview *self, int direction)
{
  bb_preview_zoom_to (self, bb_viewport_next_zoom (&self->viewport, direction));
}

static void
pan_by (BbPreview *self, double right, double down)
{
  BbPoint corner =
      bb_viewport_to_drawable (&self->viewport, (BbPoint){right * PAN_STEP, down * PAN_STEP});

  bb_viewport_move (&self->viewport, corner, (BbPoint){0, 0});
  bb_preview_update (self);
}

/* A touchpad reports fractions of a wheel's click, which add up to steps of the zoom. */
static gboolean
wheel_turned (BbPreview *self, const GdkEventScroll *event)
{
  double right, down;

  if (self->gesture != BB_IDLE)
    return TRUE;
  if (!bb_compat_smooth_scroll (event, &right, &down)) {
    right = (event->direction == GDK_SCROLL_RIGHT) - (event->direction == GDK_SCROLL_LEFT);
    down = (event->direction == GDK_SCROLL_DOWN) - (event->direction == GDK_SCROLL_UP);
  }
  /* Fingers never move straight, so only the main direction counts. */
  if (fabs (right) > fabs (down)) {
    pan_by (self, right, 0);
    return TRUE;
  }

  self->scrolled = (self->scrolled * down < 0 ? 0 : self->scrolled) + down;
  for (int steps = (int) fabs (self->scrolled); steps > 0; steps--)
    bb_viewport_zoom (&self->viewport, bb_viewport_next_zoom (&self->viewport, down < 0 ? 1 : -1),
                      (BbPoint){event->x, event->y});
  self->scrolled = fmod (self->scrolled, 1);
  bb_preview_update (self);
  return TRUE;
}

static gboolean
zoom_by_key (BbPreview *self, const GdkEventKey *event)
{
  gunichar key = gdk_keyval_to_unicode (event->keyval);

  if (key == '+' || key == '=' || key == '-')
    bb_preview_zoom_step (self, key == '-' ? -1 : 1);
  else if (key == '0' || key == '1')
    bb_preview_zoom_to (self, key == '0' ? BB_ZOOM_FIT : 1);
  else
    return FALSE;
  return TRUE;
}

gboolean
bb_preview_take_shortcut (BbPreview *self, const GdkEventKey *event)
{
  return (event->state & GDK_CONTROL_MASK) &&
         (zoom_by_key (self, event) ||
          bb_toolbar_take_key (self, gdk_keyval_to_lower (event->keyval)));
}

static gboolean
key_pressed (BbPreview *self, const GdkEventKey *event)
{
  guint key = event->keyval;
  int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  int down = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);

  if (!right && !down)
    return zoom_by_key (self, event);
  pan_by (self, right, down);
  return TRUE;
}

/* ---- Dragging and clicking ---- */

static gboolean
takes_clicks (const BbPreview *self)
{
  return bb_preview_has_guides (self) && self->handles->click;
}

/* What a press of the left button would begin. */
static BbGesture
gesture_at (const BbPreview *self, BbPoint at, int *part)
{
  const BbHandles *handles = self->handles;

  *part = bb_preview_has_guides (self) && handles->part_at ? handles->part_at (&self->placement, at)
                                                           : BB_NO_PART;
  /* Handles come first, but can cover the whole pane, so the divider keeps its head. */
  if (bb_preview_is_split (self) && fabs (at.x - self->split * self->viewport.width) <= BB_GRIP &&
      (*part == BB_NO_PART || at.y < self->viewport.height * DIVIDER_HEAD))
    return BB_SPLITTING;
  return *part != BB_NO_PART ? BB_PLACING : BB_PRESSING;
}

static void
show_cursor (const BbPreview *self, BbGesture gesture)
{
  static const GdkCursorType cursors[] = {[BB_PRESSING] = GDK_LEFT_PTR,
                                          [BB_PANNING] = GDK_FLEUR,
                                          [BB_SPLITTING] = GDK_SB_H_DOUBLE_ARROW,
                                          [BB_PLACING] = GDK_HAND2};

  bb_compat_set_cursor (self->canvas, gesture == BB_PRESSING && takes_clicks (self)
                                          ? GDK_CROSSHAIR
                                          : cursors[gesture]);
}

static void
hover (BbPreview *self, BbPoint at)
{
  int part;
  BbGesture gesture = gesture_at (self, at, &part);

  show_cursor (self, gesture);
  if (part != self->hovered_part) {
    self->hovered_part = part;
    bb_preview_redraw (self);
  }
}

static gboolean
pointer_left (BbPreview *self)
{
  if (self->gesture == BB_IDLE) {
    self->hovered_part = BB_NO_PART;
    bb_preview_redraw (self);
  }
  return FALSE;
}

static gboolean
button_pressed (BbPreview *self, const GdkEventButton *event)
{
  BbPoint at = {event->x, event->y};

  if (event->type != GDK_BUTTON_PRESS || self->gesture != BB_IDLE || event->button > MIDDLE_BUTTON)
    return FALSE;
  /* This takes in a number that was being typed, so it comes before the settings are kept. */
  gtk_widget_grab_focus (self->canvas);
  self->button = event->button;
  self->gesture =
      event->button == LEFT_BUTTON ? gesture_at (self, at, &self->drag.part) : BB_PANNING;
  self->drag.from = at;
  self->grabbed = bb_viewport_to_drawable (&self->viewport, at);
  self->settings_at_press = self->placement.settings;
  return TRUE;
}

static gboolean
pointer_moved (BbPreview *self, const GdkEventMotion *event)
{
  BbPoint at = {event->x, event->y};

  if (self->gesture == BB_PRESSING &&
      (!takes_clicks (self) || bb_point_distance (at, self->drag.from) > CLICK_SLACK))
    self->gesture = BB_PANNING;
  if (self->gesture == BB_IDLE)
    hover (self, at);
  else
    show_cursor (self, self->gesture);

  if (self->gesture == BB_PANNING) {
    bb_viewport_move (&self->viewport, self->grabbed, at);
    bb_preview_update (self);
  } else if (self->gesture == BB_SPLITTING) {
    self->split = CLAMP (at.x / self->viewport.width, 0, 1);
    gtk_widget_queue_draw (self->canvas);
  } else if (self->gesture == BB_PLACING && bb_preview_has_guides (self)) {
    BbPlacement moved = self->placement;

    moved.settings = self->settings_at_press;
    self->drag.to = at;
    self->drag.snaps = (event->state & GDK_CONTROL_MASK) != 0;
    self->handles->drag (&moved, &self->drag);
    self->on_placed (&moved.settings, self->user);
  }
  return TRUE;
}

static gboolean
button_released (BbPreview *self, const GdkEventButton *event)
{
  gboolean clicked = self->gesture == BB_PRESSING && takes_clicks (self);

  if (event->button != self->button)
    return FALSE;
  self->gesture = BB_IDLE;
  if (clicked) {
    self->handles->click (&self->placement, self->drag.from);
    self->on_placed (&self->placement.settings, self->user);
  }
  bb_preview_update (self);
  return TRUE;
}

/* The release will go elsewhere. */
static gboolean
grab_broken (BbPreview *self)
{
  self->gesture = BB_IDLE;
  return FALSE;
}

void
bb_preview_connect_input (BbPreview *self)
{
  GtkWidget *canvas = self->canvas;

  gtk_widget_set_can_focus (canvas, TRUE);
  gtk_widget_add_events (canvas, GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK |
                                     GDK_POINTER_MOTION_MASK | GDK_SCROLL_MASK |
                                     GDK_LEAVE_NOTIFY_MASK | GDK_KEY_PRESS_MASK);
  bb_compat_take_smooth_scrolling (canvas);
  g_signal_connect_swapped (canvas, "button-press-event", G_CALLBACK (button_pressed), self);
  g_signal_connect_swapped (canvas, "motion-notify-event", G_CALLBACK (pointer_moved), self);
  g_signal_connect_swapped (canvas, "button-release-event", G_CALLBACK (button_released), self);
  g_signal_connect_swapped (canvas, "leave-notify-event", G_CALLBACK (pointer_left), self);
  g_signal_connect_swapped (canvas, "grab-broken-event", G_CALLBACK (grab_broken), self);
  g_signal_connect_swapped (canvas, "scroll-event", G_CALLBACK (wheel_turned), self);
  g_signal_connect_swapped (canvas, "key-press-event", G_CALLBACK (key_pressed), self);
}
