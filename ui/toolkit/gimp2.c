/* GIMP 2.10 and GTK 2. */
#include "compat.h"

#include "layout.h"
#include "settings/files.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* GTK 2 cannot say how much of a monitor the desktop keeps for itself. */
#define DESKTOP_PANEL_HEIGHT 30

BbDrawableShape
bb_compat_shape (gint32 drawable_id)
{
  if (!bb_compat_exists (drawable_id))
    return (BbDrawableShape){0};
  return (BbDrawableShape){gimp_drawable_width (drawable_id), gimp_drawable_height (drawable_id),
                           gimp_drawable_bpp (drawable_id),
                           gimp_item_is_layer (drawable_id) ? gimp_layer_get_mask (drawable_id)
                                                            : BB_NO_DRAWABLE};
}

void
bb_compat_inspect (gint32 drawable_id, BbDrawableFacts *facts)
{
  gint32 image = gimp_item_get_image (drawable_id);
  gboolean grey = gimp_image_base_type (image) == GIMP_GRAY;
  BbRect *selected = &facts->selected;

  *facts = (BbDrawableFacts){.is_layer = gimp_item_is_layer (drawable_id)};
  facts->has_alpha = gimp_drawable_has_alpha (drawable_id);
  facts->alpha_locked = facts->is_layer && gimp_layer_get_lock_alpha (drawable_id);
  for (int c = 0; c < 3; c++)
    facts->active[c] =
        gimp_image_get_component_active (image, grey ? GIMP_CHANNEL_GRAY : GIMP_CHANNEL_RED + c);
  facts->active[3] = grey || gimp_image_get_component_active (image, GIMP_CHANNEL_ALPHA);
  gimp_drawable_offsets (drawable_id, &facts->offset_x, &facts->offset_y);
  gimp_drawable_mask_intersect (drawable_id, &selected->x, &selected->y, &selected->width,
                                &selected->height);
  facts->canvas_width = gimp_image_width (image);
  facts->canvas_height = gimp_image_height (image);
  facts->selection_id =
      gimp_selection_is_empty (image) ? BB_NO_DRAWABLE : gimp_image_get_selection (image);
}

gboolean
bb_compat_exists (gint32 drawable_id)
{
  return gimp_item_is_valid (drawable_id);
}

char *
bb_compat_name (gint32 drawable_id)
{
  return gimp_item_get_name (drawable_id);
}

GdkPixbuf *
bb_compat_thumbnail (gint32 drawable_id, int width, int height)
{
  return gimp_drawable_get_thumbnail (drawable_id, width, height, GIMP_PIXBUF_KEEP_ALPHA);
}

gint32
bb_compat_image_of (gint32 drawable_id)
{
  return gimp_item_get_image (drawable_id);
}

char *
bb_compat_image_name (gint32 image_id)
{
  return gimp_image_get_name (image_id);
}

static GArray *
list_ids (gint *(*list) (gint32 owner_id, gint *count), gint32 owner_id)
{
  int count = 0;
  g_autofree gint32 *ids = list (owner_id, &count);

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (gint32)), ids, count);
}

GArray *
bb_compat_images (void)
{
  int count = 0;
  g_autofree gint32 *ids = gimp_image_list (&count);

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (gint32)), ids, count);
}

GArray *
bb_compat_layers (gint32 image_id)
{
  return list_ids (gimp_image_get_layers, image_id);
}

GArray *
bb_compat_channels (gint32 image_id)
{
  return list_ids (gimp_image_get_channels, image_id);
}

GArray *
bb_compat_children (gint32 layer_id)
{
  return gimp_item_is_group (layer_id) ? list_ids (gimp_item_get_children, layer_id)
                                       : g_array_new (FALSE, FALSE, sizeof (gint32));
}

/* Formats carry no space here, so it comes from the image's profile. */
const Babl *
bb_compat_format_with_space (gint32 layer_id, const Babl *format)
{
  GimpColorProfile *profile = gimp_image_get_color_profile (gimp_item_get_image (layer_id));

  if (!profile)
    return format;

  const Babl *with_space = gimp_color_profile_get_format (
      profile, format, GIMP_COLOR_RENDERING_INTENT_RELATIVE_COLORIMETRIC, NULL);

  g_object_unref (profile);
  return with_space ? with_space : format;
}

static const char *
mixed_as (gint32 layer_id, GimpLayerMode mode)
{
  if (mode == GIMP_LAYER_MODE_NORMAL_LEGACY)
    return "R'G'B'A float";
  if ((mode != GIMP_LAYER_MODE_NORMAL && mode != GIMP_LAYER_MODE_PASS_THROUGH) ||
      gimp_layer_get_composite_mode (layer_id) > GIMP_LAYER_COMPOSITE_UNION)
    return NULL;
  return gimp_layer_get_composite_space (layer_id) == GIMP_LAYER_COLOR_SPACE_RGB_PERCEPTUAL
             ? "R'G'B'A float"
             : "RGBA float";
}

void
bb_compat_inspect_layer (gint32 layer_id, BbLayerFacts *facts)
{
  *facts = (BbLayerFacts){.visible = gimp_item_get_visible (layer_id), .mask_id = BB_NO_DRAWABLE};
  if (!facts->visible)
    return;

  GimpLayerMode mode = gimp_layer_get_mode (layer_id);
  gint32 mask_id = gimp_layer_get_mask (layer_id);

  facts->is_group = gimp_item_is_group (layer_id);
  facts->passes_through = mode == GIMP_LAYER_MODE_PASS_THROUGH;
  facts->is_floating = gimp_layer_is_floating_sel (layer_id);
  facts->has_alpha = gimp_drawable_has_alpha (layer_id);
  facts->mixed_as = mixed_as (layer_id, mode);
  facts->opacity = gimp_layer_get_opacity (layer_id) / 100;
  gimp_drawable_offsets (layer_id, &facts->bounds.x, &facts->bounds.y);
  facts->bounds.width = gimp_drawable_width (layer_id);
  facts->bounds.height = gimp_drawable_height (layer_id);
  facts->shows_mask = mask_id != BB_NO_DRAWABLE && gimp_layer_get_show_mask (layer_id);
  if (mask_id != BB_NO_DRAWABLE && gimp_layer_get_apply_mask (layer_id))
    facts->mask_id = mask_id;
}

gint32
bb_compat_layer_of (gint32 drawable_id)
{
  if (gimp_item_is_layer_mask (drawable_id))
    return gimp_layer_from_mask (drawable_id);
  return gimp_item_is_layer (drawable_id) ? drawable_id : BB_NO_DRAWABLE;
}

gint32
bb_compat_group_of (gint32 layer_id)
{
  return gimp_item_get_parent (layer_id);
}

gint32 *
bb_compat_list_layers (gint32 drawable_id, gint32 group_id, int *count)
{
  if (group_id != BB_NO_DRAWABLE)
    return gimp_item_get_children (group_id, count);
  return gimp_image_get_layers (gimp_item_get_image (drawable_id), count);
}

/* This GIMP mixes every image as if it were sRGB. */
const Babl *
bb_compat_mixing_space (G_GNUC_UNUSED const Babl *format)
{
  return babl_space ("sRGB");
}

gboolean
bb_compat_has_last_values (const BbEffect *effect, G_GNUC_UNUSED const char *procedure)
{
  g_autofree char *path = bb_settings_path (gimp_directory (), effect->name);

  return g_file_test (path, G_FILE_TEST_EXISTS);
}

void
bb_compat_ui_init (const char *program)
{
  gimp_ui_init (program, TRUE);
}

void
bb_compat_order_buttons (GtkWidget *dialog, int *responses, int count)
{
  gtk_dialog_set_alternative_button_order_from_array (GTK_DIALOG (dialog), count, responses);
}

void
bb_compat_take_smooth_scrolling (G_GNUC_UNUSED GtkWidget *widget)
{
}

gboolean
bb_compat_smooth_scroll (G_GNUC_UNUSED const GdkEventScroll *event, double *right, double *down)
{
  *right = *down = 0;
  return FALSE;
}

GtkWidget *
bb_compat_scroller_new (void)
{
  return gtk_scrolled_window_new (NULL, NULL);
}

int
bb_compat_needed_height (GtkWidget *widget)
{
  GtkRequisition needed;

  gtk_widget_size_request (widget, &needed);
  return needed.height;
}

int
bb_compat_screen_height (GtkWidget *widget)
{
  GdkScreen *screen = gtk_widget_get_screen (widget);
  GdkWindow *window = gtk_widget_get_window (widget);
  GdkRectangle area;

  gdk_screen_get_monitor_geometry (screen,
                                   window ? gdk_screen_get_monitor_at_window (screen, window)
                                          : gimp_get_monitor_at_pointer (&screen),
                                   &area);
  return area.height - DESKTOP_PANEL_HEIGHT;
}

int
bb_compat_scale_factor (G_GNUC_UNUSED GtkWidget *widget)
{
  return 1;
}

void
bb_compat_set_cursor (GtkWidget *widget, GdkCursorType type)
{
  GdkCursor *cursor = gdk_cursor_new_for_display (gtk_widget_get_display (widget), type);

  gdk_window_set_cursor (gtk_widget_get_window (widget), cursor);
  if (cursor)
    gdk_cursor_unref (cursor);
}

cairo_pattern_t *
bb_compat_checks_new (cairo_t *cr, int size)
{
  guchar shades[2];
  GimpRGB colors[2];

  gimp_checks_get_shades (gimp_check_type (), &shades[0], &shades[1]);
  for (int i = 0; i < 2; i++)
    gimp_rgba_set_uchar (&colors[i], shades[i], shades[i], shades[i], G_MAXUINT8);
  return gimp_cairo_checkerboard_create (cr, size, &colors[0], &colors[1]);
}

GimpColorTransform *
bb_compat_monitor_transform_new (GtkWidget *widget, GimpColorConfig *config,
                                 GimpColorProfile *profile, const Babl *format)
{
  return gimp_widget_get_color_transform (widget, config, profile, format, format);
}

void
bb_compat_track_monitor (GtkWidget *widget, GCallback on_change, void *user)
{
  gimp_widget_track_monitor (widget, on_change, user);
}

/* This libgimpui has no slider with a curve, so a scale from 0 to 1 follows the value. */
typedef struct {
  double start, span, gamma;
  GtkAdjustment *value, *position;
  gboolean following;
} Slider;

static void
slider_follow (GtkAdjustment *changed, Slider *slider)
{
  double now = gtk_adjustment_get_value (changed);

  if (slider->following)
    return;
  slider->following = TRUE;
  if (changed == slider->value) {
    double fraction = CLAMP ((now - slider->start) / slider->span, 0, 1);

    gtk_adjustment_set_value (slider->position, pow (fraction, 1 / slider->gamma));
  } else {
    gtk_adjustment_set_value (slider->value,
                              slider->start + slider->span * pow (now, slider->gamma));
  }
  slider->following = FALSE;
}

GtkWidget *
bb_compat_slider_new (const BbParam *param, GtkAdjustment *value, double scale, int digits,
                      GtkSizeGroup *labels)
{
  Slider *slider = g_new0 (Slider, 1);
  GtkAdjustment *position = GTK_ADJUSTMENT (gtk_adjustment_new (0, 0, 1, 0.01, 0.1, 0));
  GtkWidget *track = gtk_hscale_new (position);
  GtkWidget *spin = gimp_spin_button_new (value, 1, digits);
  GtkWidget *row = bb_labelled_row_new (_ (param->label), track, labels);

  *slider = (Slider){.start = scale * param->slider_minimum,
                     .span = scale * (param->slider_maximum - param->slider_minimum),
                     .gamma = param->slider_gamma,
                     .value = value,
                     .position = position};
  g_object_set_data_full (G_OBJECT (row), "slider", slider, g_free);
  g_signal_connect (value, "value-changed", G_CALLBACK (slider_follow), slider);
  g_signal_connect (position, "value-changed", G_CALLBACK (slider_follow), slider);
  slider_follow (value, slider);

  /* The keyboard uses the number, so each parameter is one stop of the Tab key. */
  gtk_widget_set_can_focus (track, FALSE);
  gtk_scale_set_draw_value (GTK_SCALE (track), FALSE);
  gtk_spin_button_set_numeric (GTK_SPIN_BUTTON (spin), TRUE);
  gtk_entry_set_width_chars (GTK_ENTRY (spin), 7);
  gtk_entry_set_activates_default (GTK_ENTRY (spin), TRUE);
  gtk_box_pack_start (GTK_BOX (row), spin, FALSE, FALSE, 0);
  bb_labelled_row_set_target (row, spin);
  return row;
}

GtkWidget *
bb_compat_color_button_new (const char *title, int width, int height)
{
  return gimp_color_button_new (title, width, height, &(GimpRGB){.a = 1},
                                GIMP_COLOR_AREA_SMALL_CHECKS);
}

BbColor
bb_compat_color_button_get (GtkWidget *button)
{
  GimpRGB rgb;

  gimp_color_button_get_color (GIMP_COLOR_BUTTON (button), &rgb);
  return (BbColor){.set = true, .channel = {rgb.r, rgb.g, rgb.b}, .alpha = rgb.a};
}

void
bb_compat_color_button_set (GtkWidget *button, const BbColor *color)
{
  GimpRGB rgb = {color->channel[0], color->channel[1], color->channel[2], color->alpha};

  gimp_color_button_set_color (GIMP_COLOR_BUTTON (button), &rgb);
}

static gboolean
canvas_expose (GtkWidget *canvas, G_GNUC_UNUSED GdkEventExpose *event, BbPainter *painter)
{
  cairo_t *cr = gdk_cairo_create (gtk_widget_get_window (canvas));

  gdk_cairo_set_source_color (cr, &gtk_widget_get_style (canvas)->fg[GTK_STATE_NORMAL]);
  painter->paint (canvas, cr, painter->user);
  cairo_destroy (cr);
  return TRUE;
}

GtkWidget *
bb_compat_canvas_new (BbPainter *painter)
{
  GtkWidget *canvas = gtk_drawing_area_new ();

  g_signal_connect (canvas, "expose-event", G_CALLBACK (canvas_expose), painter);
  return canvas;
}
