#include "preview.h"

#include "rect.h"
#include "renderer.h"
#include "scene.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MINIMUM_SIZE 240
#define PATIENCE_MILLISECONDS 300

/* GimpDrawablePreview would fetch the original from GIMP and flash it before each result. */
typedef struct {
  GimpScrolledPreview parent;
  const BbEffect *effect;
  const BbDialogHost *host;
  BbGimpScene gimp;
  BbRenderer *renderer;
  GtkWidget *status, *fit_toggle;
  guint delay_timer, refit_idle;

  gint32 map_id;
  const BbSource *map;
  BbSettings settings;
  gboolean complete;     /* the settings can be rendered */
  BbRect bounds;         /* of the result */
  int shrink;            /* above 1 while the whole result is shown, which then does not scroll */
  BbRect scroll_bounds;  /* `bounds` after shrinking */
  BbRect full_size_view; /* the last one, to go back to */
  gboolean centred;

  BbFrameRequest requested;
  BbFrame *frame; /* the latest */
} BbPreview;

typedef struct {
  GimpScrolledPreviewClass parent;
} BbPreviewClass;

G_DEFINE_TYPE (BbPreview, bb_preview, GIMP_TYPE_SCROLLED_PREVIEW)

static GtkWidget *
area_of (BbPreview *self)
{
  return gimp_preview_get_area (GIMP_PREVIEW (self));
}

static BbRect
visible_rect (BbPreview *self)
{
  BbRect rect;

  gimp_preview_get_position (GIMP_PREVIEW (self), &rect.x, &rect.y);
  gimp_preview_get_size (GIMP_PREVIEW (self), &rect.width, &rect.height);
  return rect;
}

/* After a pan or a resize, the part that the latest frame lacks is transparent until the next. */
static void
paint (BbPreview *self)
{
  const BbFrame *frame = self->frame;
  BbRect view = visible_rect (self);
  int stride = view.width * BB_FRAME_PIXEL_SIZE;
  guchar *pixels = g_malloc0_n (view.height, stride);

  if (frame && frame->pixels && frame->shrink == self->shrink)
    bb_rect_copy (&frame->rect, frame->pixels, (ptrdiff_t) frame->rect.width * BB_FRAME_PIXEL_SIZE,
                  &view, pixels, stride, BB_FRAME_PIXEL_SIZE);
  gimp_preview_area_draw (GIMP_PREVIEW_AREA (area_of (self)), 0, 0, view.width, view.height,
                          GIMP_RGBA_IMAGE, pixels, stride);
  g_free (pixels);
}

static void
show_status (BbPreview *self, const char *text)
{
  if (strcmp (gtk_label_get_text (GTK_LABEL (self->status)), text) != 0)
    gtk_label_set_text (GTK_LABEL (self->status), text);
}

static void
show_outcome (BbPreview *self, BbStatus status)
{
  show_status (self, status == BB_OK             ? ""
                     : status == BB_ERROR_MEMORY ? _ ("Not enough memory for the preview")
                                                 : _ ("The preview could not be made"));
}

/* An old picture must not pass for the result of the new values. */
static gboolean
show_delay (gpointer user)
{
  BbPreview *self = user;

  self->delay_timer = 0;
  show_status (self, _ ("Updating..."));
  return G_SOURCE_REMOVE;
}

static void
take_frame (BbFrame *frame, void *user)
{
  BbPreview *self = user;

  bb_frame_free (self->frame);
  self->frame = frame;
  g_clear_handle_id (&self->delay_timer, g_source_remove);
  show_outcome (self, frame->status);
  if (frame->serial != self->requested.serial)
    self->delay_timer = g_timeout_add (PATIENCE_MILLISECONDS, show_delay, self);
  paint (self);
}

static void
request_frame (BbPreview *self, gboolean settings_changed)
{
  gboolean show_effect = self->complete && gimp_preview_get_update (GIMP_PREVIEW (self));
  BbFrameRequest request = {.effect = show_effect ? self->effect : NULL,
                            .settings = self->settings,
                            .shrink = self->shrink,
                            .serial = self->requested.serial + 1};
  BbRect view = self->shrink > 1 ? self->bounds : visible_rect (self);

  if (!self->renderer || !self->centred || !bb_rect_intersect (&view, &self->bounds, &request.rect))
    return;
  /* The parent class asks for each picture twice, the second time after a delay. */
  if (!settings_changed && request.effect == self->requested.effect &&
      request.shrink == self->requested.shrink &&
      memcmp (&request.rect, &self->requested.rect, sizeof request.rect) == 0)
    return;
  self->requested = request;
  bb_renderer_request (self->renderer, &request);
  if (!self->delay_timer)
    self->delay_timer = g_timeout_add (PATIENCE_MILLISECONDS, show_delay, self);
}

/* The parent class calls this when the view moves, is resized or is toggled. */
static void
draw (GimpPreview *preview)
{
  BbPreview *self = (BbPreview *) preview;

  if (!self->centred)
    return;
  paint (self);
  request_frame (self, FALSE);
}

/* Fills the pop-up in the corner between the scrollbars. */
static void
draw_thumb (GimpPreview *preview, GimpPreviewArea *area, int width, int height)
{
  BbPreview *self = (BbPreview *) preview;
  const BbRect *bounds = &self->bounds;
  double scale = MIN ((double) width / bounds->width, (double) height / bounds->height);
  GdkPixbuf *thumb =
      bb_compat_thumbnail (self->host->drawable_id, MAX (1, (int) (bounds->width * scale)),
                           MAX (1, (int) (bounds->height * scale)));

  if (!thumb)
    return;
  width = gdk_pixbuf_get_width (thumb);
  height = gdk_pixbuf_get_height (thumb);
  gtk_widget_set_size_request (GTK_WIDGET (area), width, height);
  gtk_widget_show (GTK_WIDGET (area));
  gtk_widget_realize (GTK_WIDGET (area));
  gimp_preview_area_draw (area, 0, 0, width, height,
                          gdk_pixbuf_get_has_alpha (thumb) ? GIMP_RGBA_IMAGE : GIMP_RGB_IMAGE,
                          gdk_pixbuf_get_pixels (thumb), gdk_pixbuf_get_rowstride (thumb));
  g_object_unref (thumb);
}

/* Goes as near to x and y as the bounds allow. */
static void
scroll_to (BbPreview *self, int x, int y)
{
  const BbRect *bounds = &self->scroll_bounds;
  GtkAllocation room;

  gtk_widget_get_allocation (area_of (self), &room);

  int right = bounds->x + MAX (bounds->width - room.width, 0);
  int bottom = bounds->y + MAX (bounds->height - room.height, 0);

  gimp_scrolled_preview_set_position (GIMP_SCROLLED_PREVIEW (self), CLAMP (x, bounds->x, right),
                                      CLAMP (y, bounds->y, bottom));
}

/* The view starts on the middle of the selection. */
static void
centre (BbPreview *self)
{
  const BbRect *selected = &self->gimp.facts.selected;
  BbRect view = visible_rect (self);

  self->centred = TRUE;
  /* In the middle of an opaque layer, what grows around it would be out of sight. */
  if (self->effect->grows && !self->gimp.facts.has_alpha && !self->gimp.facts.selection)
    scroll_to (self, G_MAXINT, G_MAXINT);
  else
    scroll_to (self, selected->x + (selected->width - view.width) / 2,
               selected->y + (selected->height - view.height) / 2);
}

static int
wanted_shrink (BbPreview *self)
{
  GtkAllocation room;

  if (!gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->fit_toggle)))
    return 1;
  gtk_widget_get_allocation (area_of (self), &room);
  return 1 + MAX ((self->bounds.width - 1) / MAX (room.width, 1),
                  (self->bounds.height - 1) / MAX (room.height, 1));
}

/* Follows a change of the result's bounds, of the zoom or of the room. */
static void
refit (BbPreview *self)
{
  int shrink = wanted_shrink (self);
  BbRect bounds = bb_rect_shrink (&self->bounds, shrink);

  if (shrink == self->shrink && memcmp (&bounds, &self->scroll_bounds, sizeof bounds) == 0)
    return;
  if (self->shrink == 1)
    self->full_size_view = visible_rect (self);
  self->shrink = shrink;
  self->scroll_bounds = bounds;
  gimp_preview_set_bounds (GIMP_PREVIEW (self), bounds.x, bounds.y, bounds.x + bounds.width,
                           bounds.y + bounds.height);
  /* The parent class fits the view to the bounds only when it is allocated. */
  gtk_widget_queue_resize (area_of (self));
  if (self->centred)
    scroll_to (self, self->full_size_view.x, self->full_size_view.y);
}

static gboolean
refit_when_idle (gpointer user)
{
  BbPreview *self = user;

  self->refit_idle = 0;
  refit (self);
  return G_SOURCE_REMOVE;
}

static void
area_allocated (BbPreview *self)
{
  if (!self->centred)
    centre (self);
  /* A widget must not ask for a new allocation while it gets one. */
  if (!self->refit_idle && wanted_shrink (self) != self->shrink)
    self->refit_idle = g_idle_add (refit_when_idle, self);
}

static void
set_map (BbPreview *self, gint32 map_id)
{
  const BbDialogHost *host = self->host;

  if (map_id == self->map_id || !self->renderer)
    return;
  bb_renderer_set_map (self->renderer, NULL);
  if (self->map)
    host->close (host->user, self->map);
  self->map_id = map_id;
  self->map = map_id == BB_NO_DRAWABLE ? NULL : host->open_map (host->user, map_id).source;
  bb_renderer_set_map (self->renderer, self->map);
}

void
bb_preview_show (GtkWidget *preview, const BbChoices *choices)
{
  BbPreview *self = (BbPreview *) preview;
  const BbDialogHost *host = self->host;

  self->settings = choices->settings;
  self->complete = TRUE;
  for (int i = 0; i < self->effect->param_count; i++) {
    const BbParam *param = bb_effect_param (self->effect, i);

    if (param->type == BB_PARAM_MAP) {
      set_map (self, choices->map_id);
      self->complete = self->map != NULL;
    } else if (param->type == BB_PARAM_EDGE_COLOR) {
      BbColor stored = host->store_color (self->gimp.drawable.format, &host->background);

      bb_param_set_color (param, &self->settings, &stored);
    } else if (param->type == BB_PARAM_COLOR) {
      BbColor chosen = bb_param_get_color (param, &choices->settings);
      BbColor stored = host->store_color (self->gimp.drawable.format, &chosen);

      bb_param_set_color (param, &self->settings, &stored);
    }
  }
  bb_effect_bounds (self->effect, &self->settings, self->gimp.drawable.source->width,
                    self->gimp.drawable.source->height, &self->bounds);
  refit (self);
  request_frame (self, TRUE);
}

/* The aspect frame would keep the picture's first shape however the dialog is resized. */
static void
fill_allocation (BbPreview *self)
{
  GtkWidget *frame = bb_compat_preview_frame (GIMP_PREVIEW (self));
  GtkWidget *content = g_object_ref (gtk_bin_get_child (GTK_BIN (frame)));

  gtk_container_remove (GTK_CONTAINER (frame), content);
  gtk_widget_hide (frame);
  gtk_box_pack_start (GTK_BOX (self), content, TRUE, TRUE, 0);
  g_object_unref (content);
  /* With the scrollbars there from the start, the first allocation is the final one. */
  gtk_widget_show_all (content);
}

GtkWidget *
bb_preview_new (const BbEffect *effect, const BbDialogHost *host, BbDialogPixels drawable)
{
  BbPreview *self = g_object_new (bb_preview_get_type (), NULL);
  GtkWidget *area = area_of (self);
  GimpColorConfig *color_config = gimp_get_color_configuration ();

  self->effect = effect;
  self->host = host;
  bb_gimp_scene_open (&self->gimp, host, drawable);
  self->renderer = bb_renderer_new (&self->gimp.scene, take_frame, self);
  show_outcome (self, self->renderer ? BB_OK : BB_ERROR_MEMORY);

  bb_compat_set_checks (area);
  gimp_preview_area_set_color_config (GIMP_PREVIEW_AREA (area), color_config);
  if (color_config)
    g_object_unref (color_config);
  gtk_widget_set_size_request (area, MINIMUM_SIZE, MINIMUM_SIZE);
  g_signal_connect_data (area, "size-allocate", G_CALLBACK (area_allocated), self, NULL,
                         G_CONNECT_AFTER | G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

static void
dispose (GObject *object)
{
  BbPreview *self = (BbPreview *) object;

  if (self->renderer) {
    set_map (self, BB_NO_DRAWABLE);
    bb_renderer_free (g_steal_pointer (&self->renderer));
  }
  g_clear_handle_id (&self->delay_timer, g_source_remove);
  g_clear_handle_id (&self->refit_idle, g_source_remove);
  bb_frame_free (g_steal_pointer (&self->frame));
  bb_gimp_scene_close (&self->gimp);
  self->centred = FALSE;
  G_OBJECT_CLASS (bb_preview_parent_class)->dispose (object);
}

static void
add_controls (BbPreview *self)
{
  GtkBox *controls = GTK_BOX (gimp_preview_get_controls (GIMP_PREVIEW (self)));

  self->fit_toggle = gtk_check_button_new_with_mnemonic (_ ("_Zoom to fit"));
  gimp_help_set_help_data (self->fit_toggle,
                           _ ("Show the whole result, scaled down. A large layer takes longer."),
                           NULL);
  g_signal_connect_swapped (self->fit_toggle, "toggled", G_CALLBACK (refit), self);
  self->status = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  gtk_label_set_xalign (GTK_LABEL (self->status), 0);
  gtk_box_pack_start (controls, self->status, TRUE, TRUE, BB_SPACING);
  gtk_box_pack_end (controls, self->fit_toggle, FALSE, FALSE, 0);
}

static void
bb_preview_init (BbPreview *self)
{
  self->map_id = BB_NO_DRAWABLE;
  self->shrink = 1;
  add_controls (self);
  /* The parent class would wait before it shows the effect again. */
  g_signal_connect (self, "notify::update", G_CALLBACK (draw), NULL);
  /* Scrollbars that come and go would resize the view while a shadow grows. */
  gimp_scrolled_preview_set_policy (GIMP_SCROLLED_PREVIEW (self), GTK_POLICY_ALWAYS,
                                    GTK_POLICY_ALWAYS);
  fill_allocation (self);
}

static void
bb_preview_class_init (BbPreviewClass *class)
{
  G_OBJECT_CLASS (class)->dispose = dispose;
  GIMP_PREVIEW_CLASS (class)->draw = draw;
  GIMP_PREVIEW_CLASS (class)->draw_thumb = draw_thumb;
}
