/* The scene as GIMP has it. The image stays editable while the dialog is open, and GIMP ends a
 * plug-in that reads from a drawable which has gone or changed its shape. So these sources look
 * first, and fail instead. */
#ifndef BB_UI_GIMP_SCENE_H
#define BB_UI_GIMP_SCENE_H

#include "boxblur-dialog.h"
#include "render/scene.h"
#include "toolkit/compat.h"

typedef struct BbGimpScene BbGimpScene;

typedef struct {
  BbSource source;
  BbDialogPixels opened; /* its source is NULL while there is none */
  gint32 id;
  BbDrawableShape shape;
  gint64 checked_at;
  BbGimpScene *scene;
} BbWatchedDrawable;

struct BbGimpScene {
  const BbDialogHost *host;
  /* Called in the middle of a read that fails for this reason. */
  void (*on_outdated) (void *user);
  void *user;
  gboolean grows;        /* the result exceeds the drawable, which is therefore opened with alpha */
  gboolean opens_masked; /* the host applies a layer's mask to its pixels, as for a shadow */

  BbScene scene;
  BbDrawableFacts facts;
  BbWatchedDrawable drawable, selection, map;
  struct {
    BbWatchedDrawable pixels, mask;
  } layers[BB_MOST_LAYERS]; /* of the scene's stack */
};

/* Set the first five fields beforehand. `self` must not move while it is open. It has no map. */
gboolean bb_gimp_scene_open (BbGimpScene *self, GError **error);
void bb_gimp_scene_close (BbGimpScene *self);

/* Closes the previous map. */
void bb_gimp_scene_set_map (BbGimpScene *self, gint32 map_id);

/* Whether the drawable, the selection and the map can still be read. */
gboolean bb_gimp_scene_is_current (BbGimpScene *self);

/* The settings with their colours as the drawable stores them. */
BbSettings bb_gimp_scene_bind (const BbGimpScene *self, const BbEffect *effect,
                               const BbChoices *choices);

#endif
