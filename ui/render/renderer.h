/* Renders frames on a thread of its own, so that the dialog stays responsive.
 *
 * libgimp may be called from the main thread alone. So these functions are called there, and the
 * default main context runs the callback and every read of the scene. */
#ifndef BB_UI_RENDERER_H
#define BB_UI_RENDERER_H

#include "frame.h"

typedef struct BbRenderer BbRenderer;

/* The callback owns the frame. */
typedef void (*BbFrameFunc) (BbFrame *frame, void *user);

/* The scene's sources must outlive the renderer. Returns NULL if the thread cannot start. */
BbRenderer *bb_renderer_new (const BbScene *scene, BbFrameFunc on_frame, void *user);
void bb_renderer_free (BbRenderer *self);

/* Drops all work. Afterwards the scene's previous map is no longer in use. */
void bb_renderer_set_map (BbRenderer *self, const BbSource *map);

/* Supersedes all earlier requests for the same side. A shrunk frame comes as a draft at once, and
 * exactly when the requests have paused. The last frame delivered for a side is always the exact
 * one of its last request, or an error. */
void bb_renderer_request (BbRenderer *self, const BbFrameRequest *request);

#endif
