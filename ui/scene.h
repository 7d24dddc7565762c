/* Asks GIMP what the preview must know about the drawable. */
#ifndef BB_UI_SCENE_H
#define BB_UI_SCENE_H

#include "boxblur-dialog.h"
#include "compat.h"
#include "frame.h"

typedef struct {
  BbDialogPixels drawable;
  BbScene scene;
  BbDrawableFacts facts;
  BbSource selection;
} BbGimpScene;

/* `self` must not move while it is open. */
void bb_gimp_scene_open (BbGimpScene *self, const BbDialogHost *host, BbDialogPixels drawable);
void bb_gimp_scene_close (BbGimpScene *self);

#endif
