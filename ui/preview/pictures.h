/* The pictures of before and after: has them rendered for a viewport, keeps them and paints them.
 */
#ifndef BB_UI_PICTURES_H
#define BB_UI_PICTURES_H

#include "render/frame.h"
#include "toolkit/compat.h"
#include "viewport.h"

typedef struct BbPictures BbPictures;

/* `on_change` follows each new picture and each new status. */
BbPictures *bb_pictures_new (GtkWidget *canvas, void (*on_change) (void *user), void *user);
void bb_pictures_free (BbPictures *self);

/* NULL lets go of the scene. Its pictures stay until those of the next one come. */
void bb_pictures_set_scene (BbPictures *self, const BbScene *scene);
void bb_pictures_set_map (BbPictures *self, const BbSource *map);

/* Makes sure that the picture is there or on its way. `request` needs no place and no serial. */
void bb_pictures_want (BbPictures *self, const BbFrameRequest *request, const BbViewport *viewport);

/* Paints the latest picture of that side where it belongs, however the viewport has moved since. */
void bb_pictures_paint (const BbPictures *self, BbSide side, const BbViewport *viewport,
                        cairo_t *cr);

/* What to say if a picture has failed or lags, or else NULL. */
const char *bb_pictures_status (const BbPictures *self);

#endif
