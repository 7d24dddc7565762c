/* A quick likeness of a shrunk frame: the effect, scaled down, on a reduced copy of the scene. Its
 * cost goes with the frame's size, where that of the exact frame goes with the drawable's. */
#ifndef BB_UI_DRAFT_H
#define BB_UI_DRAFT_H

#include "frame.h"

typedef struct BbDrafter BbDrafter;

/* Keeps the reduced copy from one frame to the next. The scene's sources must outlive it. */
BbDrafter *bb_drafter_new (const BbScene *scene);
void bb_drafter_free (BbDrafter *self);

BbFrame *bb_drafter_render (BbDrafter *self, const BbFrameRequest *request, const BbRun *run);

#endif
