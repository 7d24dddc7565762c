/* The pane that shows an effect on the drawable, with the bar of tools below it. */
#ifndef BB_UI_PREVIEW_H
#define BB_UI_PREVIEW_H

#include "render/frame.h"
#include "toolkit/compat.h"
#include "viewport.h"

typedef struct BbPreview BbPreview;

/* Reports a drag or a click, which changes only parameters that have a role. */
typedef void (*BbPlacedFunc) (const BbSettings *settings, void *user);

/* It starts at `zoom`, with `interest` in its middle. Free it after its widget is destroyed. */
BbPreview *bb_preview_new (const BbEffect *effect, double zoom, BbPoint interest,
                           BbPlacedFunc on_placed, void *user);
void bb_preview_free (BbPreview *self);
GtkWidget *bb_preview_widget (const BbPreview *self);

/* The scene is in use until the next call; NULL stops all work. bb_preview_show must follow either
 * of these. */
void bb_preview_set_scene (BbPreview *self, const BbScene *scene);
/* For a change of the scene's map alone. Call it before the old one is closed. */
void bb_preview_set_map (BbPreview *self, const BbSource *map);

/* Takes the effect and its settings from `request`. Without an effect, as while a map is missing,
 * it shows the drawable as it is. */
void bb_preview_show (BbPreview *self, const BbFrameRequest *request);

/* As the user chose it: a factor, or BB_ZOOM_FIT. */
double bb_preview_zoom (const BbPreview *self);

/* Returns whether the key was one of the preview's shortcuts. */
gboolean bb_preview_take_shortcut (BbPreview *self, const GdkEventKey *event);

#endif
