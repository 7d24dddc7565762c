/* Mixes a scene's stack of layers as GIMP's projection does, a row at a time. */
#ifndef BB_UI_COMPOSITOR_H
#define BB_UI_COMPOSITOR_H

#include "scene.h"

typedef struct BbCompositor BbCompositor;

/* For rows that begin at `x` of the drawable. With `own_layer`, the row that it is given lies on a
 * new layer below the unchanged drawable. Returns NULL when memory runs out. */
BbCompositor *bb_compositor_new (const BbScene *scene, int x, int width, gboolean own_layer);
/* Accepts NULL. */
void bb_compositor_free (BbCompositor *self);

/* Takes the drawable's row and leaves the image's, both as linear "RGBA float" in the scene's
 * mixing space. Returns false if a read fails. */
bool bb_compositor_mix_row (BbCompositor *self, int y, float *light);

/* GIMP's "replace" mode: moves `pixel` a share of the way to `other`, with alpha weighing colour.
 */
void bb_mix_pixel (float *pixel, const float *other, float share);

#endif
