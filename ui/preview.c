#include "preview.h"

#include "rect.h"
#include "renderer.h"
#include "scene.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MINIMUM_SIZE 240

/* GimpDrawablePreview would fetch the original from GIMP and flash it before each result. */
typedef struct {
  GimpScrolledPreview parent;
  const BbEffect *effect;
  const BbDialogHost *host;
  BbGimpScene gimp;
  BbRenderer *renderer;
  GtkWidget *status;

  gint32 map_id;
  const BbSource *map;
  BbSettings settings;
  gboolean complete; /* the settings can be rendered */
  BbRect bounds;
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
  g_autofree guchar *pixels = g_malloc0_n (view.height, stride);

  if (frame && frame->pixels)
    bb_rect_copy (&frame->rect, frame->pixels, (ptrdiff_t) frame->rect.width * BB_FRAME_PIXEL_SIZE,
                  &view, pixels, stride, BB_FRAME_PIXEL_SIZE);
  gimp_preview_area_draw (GIMP_PREVIEW_AREA (area_of (self)), 0, 0, view.width, view.height,
                          GIMP_RGBA_IMAGE, pixels, stride);
}

static void
show_status (BbPreview *self, BbStatus status)
{
  const char *text = status == BB_OK             ? ""
                     : status == BB_ERROR_MEMORY ? _ ("Not enough memory for the preview")
                                                 : _ ("The preview could not be made");

  if (strcmp (gtk_label_get_text (GTK_LABEL (self->status)), text) != 0)
    gtk_label_set_text (GTK_LABEL (self->status), text);
}

static void
take_frame (BbFrame *frame, void *user)
{
  BbPreview *self = user;

  bb_frame_free (self->frame);
  self->frame = frame;
  show_status (self, frame->status);
  paint (self);
}

static void
request_frame (BbPreview *self, gboolean settings_changed)
{
  gboolean show_effect = self->complete && gimp_preview_get_update (GIMP_PREVIEW (self));
  BbFrameRequest request = {.effect = show_effect ? self->effect : NULL,
                            .settings = self->settings};
  BbRect view = visible_rect (self);

  if (!self->renderer || !self->centred || !bb_rect_intersect (&view, &self->bounds, &request.rect))
    return;
  /* The parent class asks for each picture twice, the second time after a delay. */
  if (!settings_changed && request.effect == self->requested.effect &&
      memcmp (&request.rect, &self->requested.rect, sizeof request.rect) == 0)
    return;
  self->requested = request;
  bb_renderer_request (self->renderer, &request);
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

/* The view starts on the middle of the selection, once its size is known. */
static void
centre_once (BbPreview *self)
{
  const BbRect *selected = &self->gimp.facts.selected;
  BbRect view = visible_rect (self);
  const BbRect *bounds = &self->bounds;

  if (self->centred)
    return;

  int x = selected->x + (selected->width - view.width) / 2;
  int y = selected->y + (selected->height - view.height) / 2;

  /* In the middle of an opaque layer, what grows around it would be out of sight. */
  if (self->effect->grows && !self->gimp.facts.has_alpha && !self->gimp.facts.selection)
    x = y = G_MAXINT;
  self->centred = TRUE;
  gimp_scrolled_preview_set_position (
      GIMP_SCROLLED_PREVIEW (self), CLAMP (x, bounds->x, bounds->x + bounds->width - view.width),
      CLAMP (y, bounds->y, bounds->y + bounds->height - view.height));
}

static void
set_bounds (BbPreview *self, const BbRect *bounds)
{
  BbRect view = visible_rect (self);

  if (memcmp (bounds, &self->bounds, sizeof *bounds) == 0)
    return;
  self->bounds = *bounds;
  gimp_preview_set_bounds (GIMP_PREVIEW (self), bounds->x, bounds->y, bounds->x + bounds->width,
                           bounds->y + bounds->height);
  if (self->centred) {
    int right = bounds->x + MAX (bounds->width - view.width, 0);
    int bottom = bounds->y + MAX (bounds->height - view.height, 0);

    gimp_scrolled_preview_set_position (GIMP_SCROLLED_PREVIEW (self),
                                        CLAMP (view.x, bounds->x, right),
                                        CLAMP (view.y, bounds->y, bottom));
  }
  /* The parent class fits the view to the bounds only when it is allocated. */
  gtk_widget_queue_resize (area_of (self));
}

static void
set_map (BbPreview *self, gint32 map_id)
{
  const BbDialogHost *host = self->host;

  if (map_id == self->map_id || !self->renderer)
    return;
  bb_renderer_set_map (self->renderer, NULL);
  if (self->map)
    host->close_map (host->user, self->map);
  self->map_id = map_id;
  self->map = map_id == BB_NO_DRAWABLE ? NULL : host->open_map (host->user, map_id);
  bb_renderer_set_map (self->renderer, self->map);
}

void
bb_preview_show (GtkWidget *preview, const BbChoices *choices)
{
  BbPreview *self = (BbPreview *) preview;
  const BbDialogHost *host = self->host;
  BbRect bounds = {0, 0, host->source->width, host->source->height};

  self->settings = choices->settings;
  self->complete = TRUE;
  for (int i = 0; i < self->effect->param_count; i++) {
    const BbParam *param = bb_effect_param (self->effect, i);

    if (param->type == BB_PARAM_MAP) {
      set_map (self, choices->map_id);
      self->complete = self->map != NULL;
    } else if (param->type == BB_PARAM_EDGE_COLOR) {
      bb_param_set_color (param, &self->settings, &host->edge_color);
    } else if (param->type == BB_PARAM_COLOR) {
      BbColor chosen = bb_param_get_color (param, &choices->settings);
      BbColor stored = host->store_color (host->user, &chosen);

      bb_param_set_color (param, &self->settings, &stored);
    }
  }
  bb_effect_bounds (self->effect, &self->settings, bounds.width, bounds.height, &bounds);
  set_bounds (self, &bounds);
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
bb_preview_new (const BbEffect *effect, const BbDialogHost *host)
{
  BbPreview *self = g_object_new (bb_preview_get_type (), NULL);
  GtkWidget *area = area_of (self);
  GimpColorConfig *color_config = gimp_get_color_configuration ();

  self->effect = effect;
  self->host = host;
  bb_gimp_scene_open (&self->gimp, host);
  self->renderer = bb_renderer_new (&self->gimp.scene, take_frame, self);
  show_status (self, self->renderer ? BB_OK : BB_ERROR_MEMORY);

  bb_compat_set_checks (area);
  gimp_preview_area_set_color_config (GIMP_PREVIEW_AREA (area), color_config);
  if (color_config)
    g_object_unref (color_config);
  gtk_widget_set_size_request (area, MINIMUM_SIZE, MINIMUM_SIZE);
  g_signal_connect_data (area, "size-allocate", G_CALLBACK (centre_once), self, NULL,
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
  bb_frame_free (g_steal_pointer (&self->frame));
  bb_gimp_scene_close (&self->gimp);
  self->centred = FALSE;
  G_OBJECT_CLASS (bb_preview_parent_class)->dispose (object);
}

static void
bb_preview_init (BbPreview *self)
{
  self->map_id = BB_NO_DRAWABLE;
  self->status = gtk_label_new (NULL);
  gtk_box_pack_end (GTK_BOX (gimp_preview_get_controls (GIMP_PREVIEW (self))), self->status, FALSE,
                    FALSE, 0);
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
