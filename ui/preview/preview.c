#include "handles/guides.h"
#include "parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MINIMUM_SIZE 240
#define BACKDROP_ALPHA 0.07
#define CAPTION_MARGIN 6
#define SCROLL_STEP 0.1 /* of the pane */
#define SCROLLBAR_GAP 2 /* GIMP 3's themes draw a bar beyond its own room */

static gboolean
is_ticked (GtkWidget *box)
{
  return gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (box));
}

static gboolean
shows_effect (const BbPreview *self)
{
  return self->request.effect && is_ticked (self->toolbar.effect);
}

gboolean
bb_preview_is_split (const BbPreview *self)
{
  return shows_effect (self) && is_ticked (self->toolbar.split);
}

gboolean
bb_preview_has_guides (const BbPreview *self)
{
  return self->handles && self->placement.scene && self->request.effect &&
         is_ticked (self->toolbar.guides);
}

/* ---- Painting ---- */

static void
paint_side (const BbPreview *self, cairo_t *cr, BbSide side, double left, double right)
{
  cairo_save (cr);
  cairo_rectangle (cr, left, 0, right - left, self->viewport.height);
  cairo_clip (cr);
  bb_pictures_paint (self->pictures, side, &self->viewport, cr);
  cairo_restore (cr);
}

static void
paint_caption (const BbPreview *self, cairo_t *cr, BbSide side, double divider)
{
  g_autoptr (GObject) layout = G_OBJECT (gtk_widget_create_pango_layout (
      self->canvas, side == BB_BEFORE ? _ ("Before") : _ ("After")));
  int width, height;

  pango_layout_get_pixel_size (PANGO_LAYOUT (layout), &width, &height);
  width += 2 * CAPTION_MARGIN;

  double left = side == BB_BEFORE ? divider - CAPTION_MARGIN - width : divider + CAPTION_MARGIN;

  cairo_set_source_rgba (cr, 0, 0, 0, 0.55);
  cairo_rectangle (cr, left, CAPTION_MARGIN, width, height + 2);
  cairo_fill (cr);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_move_to (cr, left + CAPTION_MARGIN, CAPTION_MARGIN + 1);
  pango_cairo_show_layout (cr, PANGO_LAYOUT (layout));
}

static void
paint (G_GNUC_UNUSED GtkWidget *canvas, cairo_t *cr, void *user)
{
  const BbPreview *self = user;
  const BbViewport *viewport = &self->viewport;
  double divider = bb_preview_is_split (self) ? round (self->split * viewport->width)
                   : shows_effect (self)      ? 0
                                              : viewport->width;

  cairo_paint_with_alpha (cr, BACKDROP_ALPHA);
  paint_side (self, cr, BB_BEFORE, 0, divider);
  paint_side (self, cr, BB_AFTER, divider, viewport->width);
  if (bb_preview_is_split (self)) {
    bb_guide_line (cr, (BbPoint){divider, 0}, (BbPoint){divider, viewport->height}, FALSE);
    paint_caption (self, cr, BB_BEFORE, divider);
    paint_caption (self, cr, BB_AFTER, divider);
  }
  if (bb_preview_has_guides (self))
    self->handles->paint (&self->placement, cr);
}

/* ---- Keeping up ---- */

static void
show_scroll (GtkWidget *bar, int start, int length, double position, double page)
{
  GtkAdjustment *scroll = gtk_range_get_adjustment (GTK_RANGE (bar));

  /* An idle bar keeps its room, or the pane would change its size with the zoom. */
  gtk_widget_set_child_visible (bar, length - page > 0.5);
  page = MIN (page, length);
  gtk_adjustment_configure (scroll, CLAMP (position, start, start + length - page), start,
                            start + length, page * SCROLL_STEP, page, page);
}

static void
update_scrollbars (BbPreview *self)
{
  const BbViewport *viewport = &self->viewport;
  const BbRect *bounds = &viewport->bounds;
  BbPoint corner = bb_viewport_to_drawable (viewport, (BbPoint){0, 0});
  double scale = bb_viewport_scale (viewport);

  show_scroll (self->scroll_x, bounds->x, bounds->width, corner.x, viewport->width / scale);
  show_scroll (self->scroll_y, bounds->y, bounds->height, corner.y, viewport->height / scale);
}

void
bb_preview_redraw (BbPreview *self)
{
  self->updating = TRUE;
  update_scrollbars (self);
  bb_toolbar_update (self);
  self->updating = FALSE;
  gtk_widget_queue_draw (self->canvas);
}

static void
pictures_changed (void *self)
{
  bb_preview_redraw (self);
}

void
bb_preview_update (BbPreview *self)
{
  const BbScene *scene = self->placement.scene;
  BbViewport *viewport = &self->viewport;

  if (!scene || !viewport->width)
    return;
  self->request.in_place = !is_ticked (self->toolbar.alone);
  self->request.shows_amounts = self->request.effect && is_ticked (self->toolbar.amounts);
  /* A result that grows must not move the picture from under a drag. */
  if (self->gesture != BB_PLACING) {
    BbFrameRequest alone = self->request;

    alone.in_place = FALSE;
    viewport->subject = bb_frame_bounds (scene, &alone);
    viewport->bounds = bb_frame_bounds (scene, &self->request);
  }
  bb_viewport_settle (viewport);

  if (shows_effect (self))
    bb_pictures_want (self->pictures, &self->request, viewport);
  if (!shows_effect (self) || bb_preview_is_split (self))
    bb_pictures_want (self->pictures, &(BbFrameRequest){.in_place = self->request.in_place},
                      viewport);
  bb_preview_redraw (self);
}

static void
scrolled (BbPreview *self)
{
  BbPoint corner = {gtk_range_get_value (GTK_RANGE (self->scroll_x)),
                    gtk_range_get_value (GTK_RANGE (self->scroll_y))};

  if (self->updating)
    return;
  bb_viewport_move (&self->viewport, corner, (BbPoint){0, 0});
  bb_preview_update (self);
}

static gboolean
follow_pane (gpointer user)
{
  BbPreview *self = user;
  GtkAllocation pane;

  gtk_widget_get_allocation (self->canvas, &pane);
  self->resize_idle = 0;
  self->viewport.width = pane.width;
  self->viewport.height = pane.height;
  self->viewport.scale_factor = bb_compat_scale_factor (self->canvas);
  bb_preview_update (self);
  return G_SOURCE_REMOVE;
}

/* The toolbar must not change while the window is being laid out. */
static void
pane_changed (BbPreview *self)
{
  if (!self->resize_idle)
    self->resize_idle = g_idle_add_full (G_PRIORITY_HIGH_IDLE, follow_pane, self, NULL);
}

void
bb_preview_set_scene (BbPreview *self, const BbScene *scene)
{
  self->placement.scene = scene;
  bb_pictures_set_scene (self->pictures, scene);
  if (scene)
    bb_toolbar_show_stack (self, &scene->stack);
}

void
bb_preview_set_map (BbPreview *self, const BbSource *map)
{
  self->placement.has_pick = FALSE;
  bb_pictures_set_map (self->pictures, map);
}

void
bb_preview_show (BbPreview *self, const BbFrameRequest *request)
{
  const BbHandles *before = self->handles;

  self->request = *request;
  self->placement.settings = request->settings;
  self->handles = bb_handles_of (&self->placement);
  /* A part means something to one kind of handles alone. */
  if (self->handles != before) {
    self->hovered_part = BB_NO_PART;
    if (self->gesture == BB_PLACING)
      self->gesture = BB_IDLE;
  }
  bb_toolbar_show_handles (self);
  bb_preview_update (self);
}

double
bb_preview_zoom (const BbPreview *self)
{
  return self->viewport.wanted_zoom;
}

/* ---- Layout ---- */

static GtkWidget *
add_scrollbar (BbPreview *self, GtkWidget *box, GtkOrientation orientation)
{
  GtkWidget *bar = gtk_scrollbar_new (orientation, NULL);

  g_signal_connect_swapped (bar, "value-changed", G_CALLBACK (scrolled), self);
  gtk_box_pack_end (GTK_BOX (box), bar, FALSE, FALSE, 0);
  return bar;
}

static GtkWidget *
scrolled_pane_new (BbPreview *self)
{
  GtkWidget *pane = gtk_box_new (GTK_ORIENTATION_VERTICAL, SCROLLBAR_GAP);
  GtkWidget *upper = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, SCROLLBAR_GAP);

  gtk_box_pack_start (GTK_BOX (upper), self->canvas, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (pane), upper, TRUE, TRUE, 0);
  self->scroll_y = add_scrollbar (self, upper, GTK_ORIENTATION_VERTICAL);
  self->scroll_x = add_scrollbar (self, pane, GTK_ORIENTATION_HORIZONTAL);
  return pane;
}

BbPreview *
bb_preview_new (const BbEffect *effect, double zoom, BbPoint interest, BbPlacedFunc on_placed,
                void *user)
{
  BbPreview *self = g_new (BbPreview, 1);

  *self = (BbPreview){
      .painter = {paint, self},
      .viewport = {.scale_factor = 1,
                   .zoom = 1,
                   .wanted_zoom = bb_handles_open_fitted (effect) ? BB_ZOOM_FIT : zoom,
                   .wanted_middle = interest},
      .split = 0.5,
      .placement = {.effect = effect, .viewport = &self->viewport},
      .on_placed = on_placed,
      .user = user,
  };
  self->canvas = bb_compat_canvas_new (&self->painter);
  self->pictures = bb_pictures_new (self->canvas, pictures_changed, self);
  gtk_widget_set_size_request (self->canvas, MINIMUM_SIZE, MINIMUM_SIZE);
  g_signal_connect_swapped (self->canvas, "size-allocate", G_CALLBACK (pane_changed), self);
  g_signal_connect_swapped (self->canvas, "notify::scale-factor", G_CALLBACK (pane_changed), self);
  bb_preview_connect_input (self);

  self->widget = gtk_box_new (GTK_ORIENTATION_VERTICAL, BB_SPACING);
  gtk_box_pack_start (GTK_BOX (self->widget), scrolled_pane_new (self), TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (self->widget), bb_toolbar_new (self), FALSE, FALSE, 0);
  gtk_widget_show_all (self->widget);
  return self;
}

void
bb_preview_free (BbPreview *self)
{
  g_clear_handle_id (&self->resize_idle, g_source_remove);
  bb_pictures_free (self->pictures);
  g_free (self);
}

GtkWidget *
bb_preview_widget (const BbPreview *self)
{
  return self->widget;
}
