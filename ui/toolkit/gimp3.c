/* GIMP 3 and GTK 3. */
#include "compat.h"

#include <glib/gi18n-lib.h>

#define SRGB_FORMAT "R'G'B'A double"

BbDrawableShape
bb_compat_shape (gint32 drawable_id)
{
  if (!bb_compat_exists (drawable_id))
    return (BbDrawableShape){0};

  GimpDrawable *drawable = gimp_drawable_get_by_id (drawable_id);
  GimpLayerMask *mask =
      GIMP_IS_LAYER (drawable) ? gimp_layer_get_mask (GIMP_LAYER (drawable)) : NULL;

  return (BbDrawableShape){gimp_drawable_get_width (drawable), gimp_drawable_get_height (drawable),
                           gimp_drawable_get_bpp (drawable),
                           mask ? gimp_item_get_id (GIMP_ITEM (mask)) : BB_NO_DRAWABLE};
}

static int
count_visible_filters (GimpDrawable *drawable)
{
  g_autofree GimpDrawableFilter **filters = gimp_drawable_get_filters (drawable);
  int count = 0;

  for (int i = 0; filters && filters[i]; i++)
    count += gimp_drawable_filter_get_visible (filters[i]);
  return count;
}

void
bb_compat_inspect (gint32 drawable_id, BbDrawableFacts *facts)
{
  GimpDrawable *drawable = gimp_drawable_get_by_id (drawable_id);
  GimpImage *image = gimp_item_get_image (GIMP_ITEM (drawable));
  gboolean grey = gimp_image_get_base_type (image) == GIMP_GRAY;
  BbRect *selected = &facts->selected;

  *facts = (BbDrawableFacts){.is_layer = GIMP_IS_LAYER (drawable)};
  facts->has_alpha = gimp_drawable_has_alpha (drawable);
  facts->alpha_locked = facts->is_layer && gimp_layer_get_lock_alpha (GIMP_LAYER (drawable));
  for (int c = 0; c < 3; c++)
    facts->active[c] =
        gimp_image_get_component_active (image, grey ? GIMP_CHANNEL_GRAY : GIMP_CHANNEL_RED + c);
  facts->active[3] = grey || gimp_image_get_component_active (image, GIMP_CHANNEL_ALPHA);
  gimp_drawable_get_offsets (drawable, &facts->offset_x, &facts->offset_y);
  gimp_drawable_mask_intersect (drawable, &selected->x, &selected->y, &selected->width,
                                &selected->height);
  facts->canvas_width = gimp_image_get_width (image);
  facts->canvas_height = gimp_image_get_height (image);
  facts->selection_id = gimp_selection_is_empty (image)
                            ? BB_NO_DRAWABLE
                            : gimp_item_get_id (GIMP_ITEM (gimp_image_get_selection (image)));
  facts->visible_filters = count_visible_filters (drawable);
}

gboolean
bb_compat_exists (gint32 drawable_id)
{
  return gimp_item_id_is_valid (drawable_id);
}

char *
bb_compat_name (gint32 drawable_id)
{
  return gimp_item_get_name (gimp_item_get_by_id (drawable_id));
}

GdkPixbuf *
bb_compat_thumbnail (gint32 drawable_id, int width, int height)
{
  return gimp_drawable_get_thumbnail (gimp_drawable_get_by_id (drawable_id), width, height,
                                      GIMP_PIXBUF_KEEP_ALPHA);
}

gint32
bb_compat_image_of (gint32 drawable_id)
{
  return gimp_image_get_id (gimp_item_get_image (gimp_item_get_by_id (drawable_id)));
}

char *
bb_compat_image_name (gint32 image_id)
{
  return gimp_image_get_name (gimp_image_get_by_id (image_id));
}

/* Frees the list, which holds images or items. */
static GArray *
take_ids (GList *objects)
{
  GArray *ids = g_array_new (FALSE, FALSE, sizeof (gint32));

  for (const GList *link = objects; link; link = link->next) {
    gint32 id =
        GIMP_IS_IMAGE (link->data) ? gimp_image_get_id (link->data) : gimp_item_get_id (link->data);

    g_array_append_val (ids, id);
  }
  g_list_free (objects);
  return ids;
}

GArray *
bb_compat_images (void)
{
  return take_ids (gimp_list_images ());
}

GArray *
bb_compat_layers (gint32 image_id)
{
  return take_ids (gimp_image_list_layers (gimp_image_get_by_id (image_id)));
}

GArray *
bb_compat_channels (gint32 image_id)
{
  return take_ids (gimp_image_list_channels (gimp_image_get_by_id (image_id)));
}

GArray *
bb_compat_children (gint32 layer_id)
{
  GimpItem *layer = gimp_item_get_by_id (layer_id);

  return take_ids (gimp_item_is_group (layer) ? gimp_item_list_children (layer) : NULL);
}

const Babl *
bb_compat_format_with_space (G_GNUC_UNUSED gint32 layer_id, const Babl *format)
{
  return format;
}

static gint32
id_of (gpointer item)
{
  return item ? gimp_item_get_id (item) : BB_NO_DRAWABLE;
}

static const char *
mixed_as (GimpLayer *layer, GimpLayerMode mode)
{
  if (mode == GIMP_LAYER_MODE_NORMAL_LEGACY)
    return "R'G'B'A float";
  if ((mode != GIMP_LAYER_MODE_NORMAL && mode != GIMP_LAYER_MODE_PASS_THROUGH) ||
      gimp_layer_get_composite_mode (layer) > GIMP_LAYER_COMPOSITE_UNION)
    return NULL;
  switch (gimp_layer_get_composite_space (layer)) {
  case GIMP_LAYER_COLOR_SPACE_AUTO:
  case GIMP_LAYER_COLOR_SPACE_RGB_LINEAR:
    return "RGBA float";
  case GIMP_LAYER_COLOR_SPACE_RGB_NON_LINEAR:
    return "R'G'B'A float";
  case GIMP_LAYER_COLOR_SPACE_RGB_PERCEPTUAL:
    return "R~G~B~A float";
  default:
    return NULL;
  }
}

void
bb_compat_inspect_layer (gint32 layer_id, BbLayerFacts *facts)
{
  GimpLayer *layer = gimp_layer_get_by_id (layer_id);
  GimpDrawable *drawable = GIMP_DRAWABLE (layer);

  *facts = (BbLayerFacts){.visible = gimp_item_get_visible (GIMP_ITEM (layer)),
                          .mask_id = BB_NO_DRAWABLE};
  if (!facts->visible)
    return;

  GimpLayerMode mode = gimp_layer_get_mode (layer);
  GimpLayerMask *mask = gimp_layer_get_mask (layer);

  facts->is_group = gimp_item_is_group (GIMP_ITEM (layer));
  facts->passes_through = mode == GIMP_LAYER_MODE_PASS_THROUGH;
  facts->is_floating = gimp_layer_is_floating_sel (layer);
  facts->has_alpha = gimp_drawable_has_alpha (drawable);
  facts->has_filters = count_visible_filters (drawable) > 0;
  facts->mixed_as = mixed_as (layer, mode);
  facts->opacity = gimp_layer_get_opacity (layer) / 100;
  gimp_drawable_get_offsets (drawable, &facts->bounds.x, &facts->bounds.y);
  facts->bounds.width = gimp_drawable_get_width (drawable);
  facts->bounds.height = gimp_drawable_get_height (drawable);
  facts->shows_mask = mask && gimp_layer_get_show_mask (layer);
  if (mask && gimp_layer_get_apply_mask (layer))
    facts->mask_id = id_of (mask);
}

gint32
bb_compat_layer_of (gint32 drawable_id)
{
  GimpItem *item = gimp_item_get_by_id (drawable_id);

  if (GIMP_IS_LAYER_MASK (item))
    return id_of (gimp_layer_from_mask (GIMP_LAYER_MASK (item)));
  return GIMP_IS_LAYER (item) ? drawable_id : BB_NO_DRAWABLE;
}

gint32
bb_compat_group_of (gint32 layer_id)
{
  return id_of (gimp_item_get_parent (gimp_item_get_by_id (layer_id)));
}

gint32 *
bb_compat_list_layers (gint32 drawable_id, gint32 group_id, int *count)
{
  GimpImage *image = gimp_item_get_image (gimp_item_get_by_id (drawable_id));
  g_autofree GimpItem **layers = group_id != BB_NO_DRAWABLE
                                     ? gimp_item_get_children (gimp_item_get_by_id (group_id))
                                     : (GimpItem **) gimp_image_get_layers (image);

  *count = layers ? (int) gimp_core_object_array_get_length ((GObject **) layers) : 0;

  gint32 *ids = g_new (gint32, *count);

  for (int i = 0; i < *count; i++)
    ids[i] = id_of (layers[i]);
  return ids;
}

const Babl *
bb_compat_mixing_space (const Babl *format)
{
  return babl_format_get_space (format);
}

/* libgimp loads this file before a procedure runs, and has no call that says whether it did. */
gboolean
bb_compat_has_last_values (G_GNUC_UNUSED const BbEffect *effect, const char *procedure)
{
  g_autofree char *name = g_strdup_printf ("GimpProcedureConfigRun-%s.last", procedure);
  g_autofree char *path = g_build_filename (gimp_directory (), "plug-in-settings", name, NULL);

  return g_file_test (path, G_FILE_TEST_EXISTS);
}

void
bb_compat_ui_init (const char *program)
{
  gimp_ui_init (program);
}

void
bb_compat_order_buttons (GtkWidget *dialog, int *responses, int count)
{
  gimp_dialog_set_alternative_button_order_from_array (GIMP_DIALOG (dialog), count, responses);
}

void
bb_compat_take_smooth_scrolling (GtkWidget *widget)
{
  gtk_widget_add_events (widget, GDK_SMOOTH_SCROLL_MASK);
}

gboolean
bb_compat_smooth_scroll (const GdkEventScroll *event, double *right, double *down)
{
  return gdk_event_get_scroll_deltas ((const GdkEvent *) event, right, down);
}

GtkWidget *
bb_compat_scroller_new (void)
{
  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "overlay-scrolling", FALSE, NULL);
}

int
bb_compat_needed_height (GtkWidget *widget)
{
  GtkRequisition needed;

  gtk_widget_get_preferred_size (widget, &needed, NULL);
  return needed.height;
}

int
bb_compat_screen_height (GtkWidget *widget)
{
  GdkRectangle area;

  gdk_monitor_get_workarea (gtk_widget_get_realized (widget) ? gimp_widget_get_monitor (widget)
                                                             : gimp_get_monitor_at_pointer (),
                            &area);
  return area.height;
}

int
bb_compat_scale_factor (GtkWidget *widget)
{
  return gtk_widget_get_scale_factor (widget);
}

void
bb_compat_set_cursor (GtkWidget *widget, GdkCursorType type)
{
  GdkCursor *cursor = gdk_cursor_new_for_display (gtk_widget_get_display (widget), type);

  gdk_window_set_cursor (gtk_widget_get_window (widget), cursor);
  if (cursor)
    g_object_unref (cursor);
}

cairo_pattern_t *
bb_compat_checks_new (cairo_t *cr, int size)
{
  GeglColor *light = (GeglColor *) gimp_check_custom_color1 ();
  GeglColor *dark = (GeglColor *) gimp_check_custom_color2 ();

  /* This replaces both by new colours. */
  gimp_checks_get_colors (gimp_check_type (), &light, &dark);

  cairo_pattern_t *checks = gimp_cairo_checkerboard_create (cr, size, light, dark);

  g_object_unref (light);
  g_object_unref (dark);
  return checks;
}

GimpColorTransform *
bb_compat_monitor_transform_new (GtkWidget *widget, GimpColorConfig *config,
                                 GimpColorProfile *profile, const Babl *format)
{
  return gimp_widget_get_color_transform (widget, config, profile, format, format, NULL,
                                          GIMP_COLOR_RENDERING_INTENT_RELATIVE_COLORIMETRIC, FALSE);
}

void
bb_compat_track_monitor (GtkWidget *widget, GCallback on_change, void *user)
{
  gimp_widget_track_monitor (widget, on_change, user, NULL);
}

GtkWidget *
bb_compat_slider_new (const BbParam *param, GtkAdjustment *value, double scale, int digits,
                      G_GNUC_UNUSED GtkSizeGroup *labels)
{
  GtkWidget *slider = gimp_spin_scale_new (value, _ (param->label), digits);

  gimp_spin_scale_set_scale_limits (GIMP_SPIN_SCALE (slider), scale * param->slider_minimum,
                                    scale * param->slider_maximum);
  gimp_spin_scale_set_gamma (GIMP_SPIN_SCALE (slider), param->slider_gamma);
  gtk_entry_set_activates_default (GTK_ENTRY (slider), TRUE);
  return slider;
}

GtkWidget *
bb_compat_color_button_new (const char *title, int width, int height)
{
  GeglColor *black = gegl_color_new ("black");
  GtkWidget *button =
      gimp_color_button_new (title, width, height, black, GIMP_COLOR_AREA_SMALL_CHECKS);

  g_object_unref (black);
  return button;
}

BbColor
bb_compat_color_button_get (GtkWidget *button)
{
  GeglColor *color = gimp_color_button_get_color (GIMP_COLOR_BUTTON (button));
  double rgba[4];

  gegl_color_get_pixel (color, babl_format (SRGB_FORMAT), rgba);
  g_object_unref (color);
  return (BbColor){.set = true, .channel = {rgba[0], rgba[1], rgba[2]}, .alpha = rgba[3]};
}

void
bb_compat_color_button_set (GtkWidget *button, const BbColor *color)
{
  GeglColor *converted = gegl_color_new (NULL);
  double rgba[4] = {color->channel[0], color->channel[1], color->channel[2], color->alpha};

  gegl_color_set_pixel (converted, babl_format (SRGB_FORMAT), rgba);
  gimp_color_button_set_color (GIMP_COLOR_BUTTON (button), converted);
  g_object_unref (converted);
}

static gboolean
canvas_draw (GtkWidget *canvas, cairo_t *cr, BbPainter *painter)
{
  GtkStyleContext *style = gtk_widget_get_style_context (canvas);
  GdkRGBA text;

  gtk_style_context_get_color (style, gtk_style_context_get_state (style), &text);
  gdk_cairo_set_source_rgba (cr, &text);
  painter->paint (canvas, cr, painter->user);
  return TRUE;
}

GtkWidget *
bb_compat_canvas_new (BbPainter *painter)
{
  GtkWidget *canvas = gtk_drawing_area_new ();

  g_signal_connect (canvas, "draw", G_CALLBACK (canvas_draw), painter);
  return canvas;
}
