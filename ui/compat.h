/* All that differs between GIMP 2.10 with GTK 2 (compat-2.c) and GIMP 3 with GTK 3 (compat-3.c). */
#ifndef BB_UI_COMPAT_H
#define BB_UI_COMPAT_H

#include <boxblur.h>
#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

#define BB_SPACING 6

/* ---- Drawables ---- */

typedef struct {
  gboolean is_layer; /* not a mask or a channel */
  gboolean has_alpha, alpha_locked;
  /* The image's red, green, blue and alpha channels. Grey stands for all three colours, and its
   * alpha counts as active, since GIMP answers that question for RGB alone. */
  gboolean active[4];
  int offset_x, offset_y;
  BbRect selected;       /* the selection's bounds in the drawable, or all of it */
  GeglBuffer *selection; /* a new reference, or NULL if nothing is selected */
} BbDrawableFacts;

void bb_compat_inspect (gint32 drawable_id, BbDrawableFacts *facts);
gboolean bb_compat_exists (gint32 drawable_id);
char *bb_compat_name (gint32 drawable_id);
GdkPixbuf *bb_compat_thumbnail (gint32 drawable_id, int width, int height);

/* The layer's `format` in the colour space of its image. */
const Babl *bb_compat_format_with_space (gint32 layer_id, const Babl *format);

/* ---- Widgets ---- */

void bb_compat_ui_init (const char *program);
void bb_compat_order_buttons (GtkWidget *dialog, int *responses, int count);

/* The aspect frame that holds the preview's picture and scrollbars. */
GtkWidget *bb_compat_preview_frame (GimpPreview *preview);
/* Applies GIMP's preferences for transparency. */
void bb_compat_set_checks (GtkWidget *preview_area);

/* A labelled slider with a number. A label that stands apart from it joins `labels`. */
GtkWidget *bb_compat_slider_new (const BbParam *param, GtkAdjustment *value, int digits,
                                 GtkSizeGroup *labels);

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
