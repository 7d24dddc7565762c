/* GIMP 2.10 and GTK 2. */
#include "compat.h"

#include "layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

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
  if (!gimp_selection_is_empty (image))
    facts->selection = gimp_drawable_get_buffer (gimp_image_get_selection (image));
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
  return gimp_drawable_get_thumbnail (drawable_id, width, height, GIMP_PIXBUF_SMALL_CHECKS);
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

GtkWidget *
bb_compat_preview_frame (GimpPreview *preview)
{
  return preview->frame;
}

void
bb_compat_set_checks (GtkWidget *preview_area)
{
  g_object_set (preview_area, "check-size", gimp_check_size (), "check-type", gimp_check_type (),
                NULL);
}

/* This libgimpui has no slider with a curve, so a scale from 0 to 1 follows the value. */
typedef struct {
  const BbParam *param;
  GtkAdjustment *value, *position;
  gboolean following;
} Slider;

static void
slider_follow (GtkAdjustment *changed, Slider *slider)
{
  const BbParam *param = slider->param;
  double span = param->slider_maximum - param->slider_minimum;
  double now = gtk_adjustment_get_value (changed);

  if (slider->following)
    return;
  slider->following = TRUE;
  if (changed == slider->value) {
    double fraction = CLAMP ((now - param->slider_minimum) / span, 0, 1);

    gtk_adjustment_set_value (slider->position, pow (fraction, 1 / param->slider_gamma));
  } else {
    gtk_adjustment_set_value (slider->value,
                              param->slider_minimum + span * pow (now, param->slider_gamma));
  }
  slider->following = FALSE;
}

GtkWidget *
bb_compat_slider_new (const BbParam *param, GtkAdjustment *value, int digits, GtkSizeGroup *labels)
{
  Slider *slider = g_new0 (Slider, 1);
  GtkAdjustment *position = GTK_ADJUSTMENT (gtk_adjustment_new (0, 0, 1, 0.01, 0.1, 0));
  GtkWidget *scale = gtk_hscale_new (position);
  GtkWidget *spin = gimp_spin_button_new (value, 1, digits);
  GtkWidget *row = bb_labelled_row_new (_ (param->label), scale, labels);

  *slider = (Slider){.param = param, .value = value, .position = position};
  g_object_set_data_full (G_OBJECT (row), "slider", slider, g_free);
  g_signal_connect (value, "value-changed", G_CALLBACK (slider_follow), slider);
  g_signal_connect (position, "value-changed", G_CALLBACK (slider_follow), slider);
  slider_follow (value, slider);

  /* The keyboard uses the number, so each parameter is one stop of the Tab key. */
  gtk_widget_set_can_focus (scale, FALSE);
  gtk_scale_set_draw_value (GTK_SCALE (scale), FALSE);
  gtk_spin_button_set_numeric (GTK_SPIN_BUTTON (spin), TRUE);
  gtk_entry_set_width_chars (GTK_ENTRY (spin), 7);
  gtk_entry_set_activates_default (GTK_ENTRY (spin), TRUE);
  gtk_box_pack_start (GTK_BOX (row), spin, FALSE, FALSE, 0);
  bb_labelled_row_set_target (row, spin);
  return row;
}

GtkWidget *
bb_compat_drawable_combo_new (void)
{
  return gimp_drawable_combo_box_new (NULL, NULL);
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
