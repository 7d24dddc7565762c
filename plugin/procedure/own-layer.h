/* What an effect that grows puts beneath a layer, without that layer, on a new one below it. */
#ifndef BOXBLUR_OWN_LAYER_H
#define BOXBLUR_OWN_LAYER_H

#include "procedure.h"

/* What the new layer covers, in the coordinates of `source`. */
BbStatus own_layer_bounds (const BbEffect *effect, const BbSettings *settings,
                           const BbSource *source, BbRect *bounds);

/* Gives the rows of own_layer_bounds to `sink` from top to bottom, at coordinates of its own. */
BbStatus own_layer_render (const BbEffect *effect, const BbSettings *settings,
                           const BbSource *source, const BbSink *sink, const BbRun *run);

/* Inserts the layer, still transparent. Returns HOST_NONE if GIMP refuses. */
HostDrawable own_layer_insert (const Call *call, HostDrawable above, const BbRect *bounds);

#endif
