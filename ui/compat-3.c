/* GIMP 3 and GTK 3. */
#include "compat.h"

#include <glib/gi18n-lib.h>

#define SRGB_FORMAT "R'G'B'A double"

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
  if (!gimp_selection_is_empty (image))
    facts->selection = gimp_drawable_get_buffer (GIMP_DRAWABLE (gimp_image_get_selection (image)));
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
                                      GIMP_PIXBUF_SMALL_CHECKS);
}

const Babl *
bb_compat_format_with_space (G_GNUC_UNUSED gint32 layer_id, const Babl *format)
{
  return format;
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

GtkWidget *
bb_compat_preview_frame (GimpPreview *preview)
{
  return gimp_preview_get_frame (preview);
}

void
bb_compat_set_checks (GtkWidget *preview_area)
{
  g_object_set (preview_area, "check-size", gimp_check_size (), "check-type", gimp_check_type (),
                "check-custom-color1", gimp_check_custom_color1 (), "check-custom-color2",
                gimp_check_custom_color2 (), NULL);
}

GtkWidget *
bb_compat_slider_new (const BbParam *param, GtkAdjustment *value, int digits,
                      G_GNUC_UNUSED GtkSizeGroup *labels)
{
  GtkWidget *slider = gimp_spin_scale_new (value, _ (param->label), digits);

  gimp_spin_scale_set_scale_limits (GIMP_SPIN_SCALE (slider), param->slider_minimum,
                                    param->slider_maximum);
  gimp_spin_scale_set_gamma (GIMP_SPIN_SCALE (slider), param->slider_gamma);
  gtk_entry_set_activates_default (GTK_ENTRY (slider), TRUE);
  return slider;
}

GtkWidget *
bb_compat_drawable_combo_new (void)
{
  return gimp_drawable_combo_box_new (NULL, NULL, NULL);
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
