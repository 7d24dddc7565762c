/* What the parts of the preview share: preview.c paints, input.c follows mouse and keys, and
 * toolbar.c has the controls. */
#ifndef BB_UI_PREVIEW_PARTS_H
#define BB_UI_PREVIEW_PARTS_H

#include "handles/handles.h"
#include "pictures.h"
#include "preview.h"

typedef enum { BB_IDLE, BB_PRESSING, BB_PANNING, BB_SPLITTING, BB_PLACING } BbGesture;

typedef struct {
  GtkWidget *effect, *split, *guides, *amounts, *alone; /* check boxes */
  GtkWidget *zoom, *fit, *status, *obstacle;
} BbToolbar;

struct BbPreview {
  GtkWidget *widget, *canvas, *scroll_x, *scroll_y;
  BbToolbar toolbar;
  BbPainter painter;
  guint resize_idle;
  gboolean updating; /* it is changing its own controls */

  BbViewport viewport;
  BbPictures *pictures;
  BbFrameRequest request;
  double split; /* where the divider is, as a share of the pane's width */

  const BbHandles *handles; /* those that serve the settings, or NULL */
  BbPlacement placement;    /* its scene is NULL while the preview has none */
  BbPlacedFunc on_placed;
  void *user;

  BbGesture gesture;
  guint button; /* that began it */
  BbDrag drag;
  int hovered_part;
  BbPoint grabbed; /* in the drawable */
  BbSettings settings_at_press;
  double scrolled; /* by a touchpad, towards the next step of the zoom */
};

/* Follows any change of the viewport, the request or the toolbar. */
void bb_preview_update (BbPreview *self);
/* For a change that needs no new picture. */
void bb_preview_redraw (BbPreview *self);
gboolean bb_preview_is_split (const BbPreview *self);
gboolean bb_preview_has_guides (const BbPreview *self);

void bb_preview_zoom_to (BbPreview *self, double zoom);
void bb_preview_zoom_step (BbPreview *self, int direction);
void bb_preview_connect_input (BbPreview *self);

GtkWidget *bb_toolbar_new (BbPreview *preview);
void bb_toolbar_update (BbPreview *preview);
void bb_toolbar_show_stack (BbPreview *preview, const BbStack *stack);
void bb_toolbar_show_handles (BbPreview *preview);
/* Flips the check box that has this key with Ctrl. Returns whether there is one. */
gboolean bb_toolbar_take_key (BbPreview *preview, guint key);

#endif
