#include "pictures.h"

#include "render/rect.h"
#include "render/renderer.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define PATIENCE_MILLISECONDS 300
#define FRAME_FORMAT "R'G'B'A u8"

typedef struct {
  BbFrameRequest requested;
  BbRect bounds; /* of the whole of what was requested */
  gboolean awaited;
  gboolean outdated; /* the scene has changed since the request */
  BbStatus status;
  cairo_surface_t *surface; /* of the latest frame, or NULL */
  BbRect area;              /* that it covers in the drawable */
} Picture;

struct BbPictures {
  GtkWidget *canvas;
  void (*on_change) (void *user);
  void *user;
  BbRenderer *renderer;
  const BbScene *scene; /* while there is a renderer */
  GimpColorTransform *to_monitor;
  Picture sides[BB_SIDES];
  guint patience_timer;
  gboolean lagging;
};

static gboolean
report_lag (gpointer user)
{
  BbPictures *self = user;

  self->patience_timer = 0;
  self->lagging = TRUE;
  self->on_change (self->user);
  return G_SOURCE_REMOVE;
}

/* An old picture or a draft must not pass for the result. */
static void
watch_for_lag (BbPictures *self)
{
  if (!self->patience_timer && (self->sides[BB_BEFORE].awaited || self->sides[BB_AFTER].awaited))
    self->patience_timer = g_timeout_add (PATIENCE_MILLISECONDS, report_lag, self);
}

static cairo_surface_t *
surface_of (const BbPictures *self, BbFrame *frame)
{
  const BbRect *rect = &frame->rect;
  const Babl *format = babl_format (FRAME_FORMAT);
  g_autoptr (GObject) pixbuf = G_OBJECT (
      gdk_pixbuf_new_from_data (frame->pixels, GDK_COLORSPACE_RGB, TRUE, 8, rect->width,
                                rect->height, rect->width * BB_FRAME_PIXEL_SIZE, NULL, NULL));

  if (self->to_monitor)
    gimp_color_transform_process_pixels (self->to_monitor, format, frame->pixels, format,
                                         frame->pixels, (gsize) rect->width * rect->height);
  return gimp_cairo_surface_create_from_pixbuf (GDK_PIXBUF (pixbuf));
}

static void
take_frame (BbFrame *frame, void *user)
{
  BbPictures *self = user;
  Picture *picture = &self->sides[frame->side];
  const BbRect *rect = &frame->rect;

  g_clear_pointer (&picture->surface, cairo_surface_destroy);
  if (frame->pixels)
    picture->surface = surface_of (self, frame);
  picture->area =
      (BbRect){rect->x, rect->y, rect->width * frame->shrink, rect->height * frame->shrink};
  picture->status = frame->status;
  picture->awaited =
      frame->serial != picture->requested.serial || (frame->is_draft && frame->pixels);
  bb_frame_free (frame);

  g_clear_handle_id (&self->patience_timer, g_source_remove);
  self->lagging = FALSE;
  watch_for_lag (self);
  self->on_change (self->user);
}

static gboolean
shows_the_same (const BbFrameRequest *a, const BbFrameRequest *b)
{
  /* Settings are only ever copied whole, so their bytes can be compared. */
  return a->masked == b->masked && a->margin == b->margin && a->own_layer == b->own_layer &&
         a->in_place == b->in_place && a->shows_amounts == b->shows_amounts &&
         a->shrink == b->shrink && memcmp (&a->rect, &b->rect, sizeof a->rect) == 0 &&
         memcmp (a->settings.reserved, b->settings.reserved, sizeof a->settings.reserved) == 0;
}

void
bb_pictures_want (BbPictures *self, const BbFrameRequest *request, const BbViewport *viewport)
{
  Picture *picture = &self->sides[bb_frame_side (request)];
  BbFrameRequest placed = *request;

  if (!self->renderer)
    return;

  BbRect cover = bb_viewport_cover (viewport), bounds = bb_frame_bounds (self->scene, request);

  if (!bb_rect_intersect (&cover, &bounds, &placed.rect))
    return;
  placed.shrink = bb_viewport_shrink (viewport);
  placed.serial = picture->requested.serial + 1;

  /* After a fresh look at the image, the picture on the screen is most likely better than a draft.
   */
  placed.skip_draft = shows_the_same (&placed, &picture->requested);
  if (placed.skip_draft && !picture->outdated)
    return;
  picture->bounds = bounds;
  picture->requested = placed;
  picture->awaited = TRUE;
  picture->outdated = FALSE;
  bb_renderer_request (self->renderer, &placed);
  watch_for_lag (self);
}

void
bb_pictures_paint (const BbPictures *self, BbSide side, const BbViewport *viewport, cairo_t *cr)
{
  const Picture *picture = &self->sides[side];
  const BbRect *area = &picture->area;
  BbPoint origin = bb_viewport_to_pane (viewport, (BbPoint){0, 0});
  double scale = bb_viewport_scale (viewport);
  BbRect cover = bb_viewport_cover (viewport), shown;

  if (!picture->surface || !bb_rect_intersect (area, &cover, &shown) ||
      !bb_rect_intersect (&shown, &picture->bounds, &shown))
    return;

  double shrink = (double) area->width / cairo_image_surface_get_width (picture->surface);
  cairo_pattern_t *checks = bb_compat_checks_new (cr, 4 << gimp_check_size ());

  cairo_save (cr);
  cairo_set_antialias (cr, CAIRO_ANTIALIAS_NONE);
  cairo_set_source (cr, checks);
  cairo_translate (cr, origin.x, origin.y);
  cairo_scale (cr, scale, scale);
  cairo_rectangle (cr, shown.x, shown.y, shown.width, shown.height);
  cairo_fill_preserve (cr);

  cairo_translate (cr, area->x, area->y);
  cairo_scale (cr, shrink, shrink);
  cairo_set_source_surface (cr, picture->surface, 0, 0);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  cairo_pattern_set_filter (cairo_get_source (cr), shrink == 1 && viewport->zoom >= 2
                                                       ? CAIRO_FILTER_NEAREST
                                                       : CAIRO_FILTER_BILINEAR);
  cairo_fill (cr);
  cairo_restore (cr);
  cairo_pattern_destroy (checks);
}

const char *
bb_pictures_status (const BbPictures *self)
{
  if (self->lagging)
    return _ ("Updating...");
  for (int side = 0; side < BB_SIDES; side++) {
    if (self->sides[side].status == BB_ERROR_MEMORY)
      return _ ("Not enough memory for the preview");
    if (self->sides[side].status != BB_OK)
      return _ ("The preview could not be made");
  }
  return NULL;
}

/* The renderer has dropped whatever it was asked for. */
static void
outdate (BbPictures *self, BbStatus status)
{
  for (int side = 0; side < BB_SIDES; side++) {
    Picture *picture = &self->sides[side];

    if (picture->awaited)
      picture->requested.shrink = 0;
    picture->outdated = TRUE;
    picture->awaited = FALSE;
    picture->status = status;
  }
  g_clear_handle_id (&self->patience_timer, g_source_remove);
  self->lagging = FALSE;
}

void
bb_pictures_set_scene (BbPictures *self, const BbScene *scene)
{
  g_clear_pointer (&self->renderer, bb_renderer_free);
  self->scene = scene;
  if (scene)
    self->renderer = bb_renderer_new (scene, take_frame, self);
  outdate (self, scene && !self->renderer ? BB_ERROR_MEMORY : BB_OK);
}

void
bb_pictures_set_map (BbPictures *self, const BbSource *map)
{
  if (!self->renderer)
    return;
  bb_renderer_set_map (self->renderer, map);
  outdate (self, BB_OK);
}

static void
follow_monitor (BbPictures *self)
{
  g_autoptr (GObject) config = G_OBJECT (gimp_get_color_configuration ());
  g_autoptr (GObject) srgb = G_OBJECT (gimp_color_profile_new_rgb_srgb ());

  g_clear_object (&self->to_monitor);
  if (config)
    self->to_monitor =
        bb_compat_monitor_transform_new (self->canvas, GIMP_COLOR_CONFIG (config),
                                         GIMP_COLOR_PROFILE (srgb), babl_format (FRAME_FORMAT));
}

static void
monitor_changed (G_GNUC_UNUSED GtkWidget *canvas, BbPictures *self)
{
  follow_monitor (self);
}

BbPictures *
bb_pictures_new (GtkWidget *canvas, void (*on_change) (void *user), void *user)
{
  BbPictures *self = g_new (BbPictures, 1);

  *self = (BbPictures){.canvas = canvas, .on_change = on_change, .user = user};
  g_signal_connect_swapped (canvas, "map", G_CALLBACK (follow_monitor), self);
  bb_compat_track_monitor (canvas, G_CALLBACK (monitor_changed), self);
  return self;
}

void
bb_pictures_free (BbPictures *self)
{
  bb_pictures_set_scene (self, NULL);
  for (int side = 0; side < BB_SIDES; side++)
    g_clear_pointer (&self->sides[side].surface, cairo_surface_destroy);
  g_clear_object (&self->to_monitor);
  g_free (self);
}
