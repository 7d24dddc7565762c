/* All that differs between GIMP 2.10 with GTK 2 (gimp2.c) and GIMP 3 with GTK 3 (gimp3.c). */
#ifndef BB_UI_COMPAT_H
#define BB_UI_COMPAT_H

#include "boxblur-settings.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

#define BB_SPACING 6

/* ---- Drawables ---- */

typedef struct {
  gboolean is_layer; /* not a mask or a channel */
  gboolean has_alpha, alpha_locked;
  gboolean has_filters; /* editable ones that are visible */
  /* The image's red, green, blue and alpha channels. Grey stands for all three colours, and its
   * alpha counts as active, since GIMP answers that question for RGB alone. */
  gboolean active[4];
  int offset_x, offset_y;
  int canvas_width, canvas_height;
  BbRect selected;     /* the selection's bounds in the drawable, or all of it */
  gint32 selection_id; /* BB_NO_DRAWABLE if nothing is selected */
} BbDrawableFacts;

/* What must not have changed when a tile is read, or GIMP ends the plug-in. All is zero for a
 * drawable that has gone. */
typedef struct {
  int width, height, pixel_size;
  gint32 mask_id;
} BbDrawableShape;

BbDrawableShape bb_compat_shape (gint32 drawable_id);
void bb_compat_inspect (gint32 drawable_id, BbDrawableFacts *facts);
gboolean bb_compat_exists (gint32 drawable_id);
char *bb_compat_name (gint32 drawable_id);
/* With alpha, if the drawable has it. */
GdkPixbuf *bb_compat_thumbnail (gint32 drawable_id, int width, int height);

/* The layer's `format` in the colour space of its image. */
const Babl *bb_compat_format_with_space (gint32 layer_id, const Babl *format);

/* Whether values from an earlier OK are on disk. */
gboolean bb_compat_has_last_values (const BbEffect *effect, const char *procedure);

/* ---- Widgets ---- */

void bb_compat_ui_init (const char *program);
void bb_compat_order_buttons (GtkWidget *dialog, int *responses, int count);

/* The screen's pixels to one of the toolkit's. */
int bb_compat_scale_factor (GtkWidget *widget);
void bb_compat_set_cursor (GtkWidget *widget, GdkCursorType type);
/* Transparency, as GIMP's preferences show it, in squares of this size. */
cairo_pattern_t *bb_compat_checks_new (cairo_t *cr, int size);
/* From the profile to the widget's monitor; NULL if there is nothing to convert. */
GimpColorTransform *bb_compat_monitor_transform_new (GtkWidget *widget, GimpColorConfig *config,
                                                     GimpColorProfile *profile, const Babl *format);
void bb_compat_track_monitor (GtkWidget *widget, GCallback on_change, void *user);

/* A labelled slider with a number, which is `scale` times the parameter's. A label that stands
 * apart from it joins `labels`. */
GtkWidget *bb_compat_slider_new (const BbParam *param, GtkAdjustment *value, double scale,
                                 int digits, GtkSizeGroup *labels);

GtkWidget *bb_compat_drawable_combo_new (void);

/* Colours are sRGB. */
GtkWidget *bb_compat_color_button_new (const char *title, int width, int height);
BbColor bb_compat_color_button_get (GtkWidget *button);
void bb_compat_color_button_set (GtkWidget *button, const BbColor *color);

/* The painter's source is the theme's text colour. */
typedef struct {
  void (*paint) (GtkWidget *canvas, cairo_t *cr, void *user);
  void *user;
} BbPainter;

/* `painter` must outlive the canvas. */
GtkWidget *bb_compat_canvas_new (BbPainter *painter);

#endif
