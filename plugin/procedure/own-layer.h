/* A new layer for what an effect puts beneath an existing one. */
#ifndef BOXBLUR_OWN_LAYER_H
#define BOXBLUR_OWN_LAYER_H

#include "procedure.h"

/* Inserts the layer, still transparent, with `bounds` in the coordinates of `above`. Returns
 * HOST_NONE if GIMP refuses. */
HostDrawable own_layer_insert (const Call *call, HostDrawable above, const BbRect *bounds);

#endif
