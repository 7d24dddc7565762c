/* All that differs between GIMP 2.10 with GTK 2 (gimp2.c) and GIMP 3 with GTK 3 (gimp3.c). */
#ifndef BB_UI_COMPAT_H
#define BB_UI_COMPAT_H

#include "boxblur-settings.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

#define BB_SPACING 6
#define BB_ROW_SPACING 3

/* ---- Drawables ---- */

typedef struct {
  gboolean is_layer; /* not a mask or a channel */
  gboolean has_alpha, alpha_locked;
  int visible_filters; /* editable ones */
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

gint32 bb_compat_image_of (gint32 drawable_id);
char *bb_compat_image_name (gint32 image_id);

/* Arrays of gint32 ids: the newest image first, layers and channels from the top. */
GArray *bb_compat_images (void);
GArray *bb_compat_layers (gint32 image_id);
GArray *bb_compat_channels (gint32 image_id);
/* Empty unless the layer is a group. */
GArray *bb_compat_children (gint32 layer_id);

/* The layer's `format` in the colour space of its image. */
const Babl *bb_compat_format_with_space (gint32 layer_id, const Babl *format);

/* ---- The stack of layers ---- */

typedef struct {
  gboolean visible; /* if not, nothing else is filled in */
  gboolean is_group, passes_through, is_floating, has_alpha;
  gboolean has_filters; /* editable ones that are visible */
  gboolean shows_mask;  /* instead of its pixels */
  /* The babl encoding in which it is laid over its backdrop; NULL if its mode does anything else.
   */
  const char *mixed_as;
  double opacity;
  BbRect bounds;  /* in the image */
  gint32 mask_id; /* BB_NO_DRAWABLE unless a mask is applied */
} BbLayerFacts;

void bb_compat_inspect_layer (gint32 layer_id, BbLayerFacts *facts);
/* The drawable itself, or the layer whose mask it is; BB_NO_DRAWABLE for a channel. */
gint32 bb_compat_layer_of (gint32 drawable_id);
/* BB_NO_DRAWABLE at the top level. */
gint32 bb_compat_group_of (gint32 layer_id);
/* From the top: the members of a group, or without one the top level of the drawable's image.
 * Free the list with g_free. */
gint32 *bb_compat_list_layers (gint32 drawable_id, gint32 group_id, int *count);
/* The babl space by whose curve GIMP decodes pixels in `format` when it mixes them. */
const Babl *bb_compat_mixing_space (const Babl *format);

/* Whether values from an earlier OK are on disk. */
gboolean bb_compat_has_last_values (const BbEffect *effect, const char *procedure);

/* ---- Widgets ---- */

void bb_compat_ui_init (const char *program);
void bb_compat_order_buttons (GtkWidget *dialog, int *responses, int count);

/* Lets a touchpad scroll over the widget, where the toolkit has events for that. */
void bb_compat_take_smooth_scrolling (GtkWidget *widget);
/* Returns FALSE for the click of a wheel. Otherwise a distance of 1 stands for one such click. */
gboolean bb_compat_smooth_scroll (const GdkEventScroll *event, double *right, double *down);

/* A scrolled window whose scrollbar does not hide until the pointer finds it. */
GtkWidget *bb_compat_scroller_new (void);

/* What the widget needs at least, and what its monitor has for windows. */
int bb_compat_needed_height (GtkWidget *widget);
int bb_compat_screen_height (GtkWidget *widget);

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
