/* The block that gives each pixel an aperture of its own size, and lets near things hide far ones.
 *
 * A pixel is shared between the two layers of the ladder whose amounts are next to its own. Layers
 * are blurred one by one, from near to far. With K a layer's aperture, w the pixels' weight in it,
 * and `farther` their weight in all layers behind it:
 *
 *     result += left × K(w × C) / K(w + farther)        left ×= K(farther) / K(w + farther)
 *
 * Dividing by what is not nearer, rather than by 1, is what keeps seams and halos away. What is
 * left at the end lay hidden behind a foreground. It gets K(farther × C) / K(farther) of the last
 * layer that covered the pixel. */
#ifndef BB_DEPTH_LAYERS_H
#define BB_DEPTH_LAYERS_H

#include "planes/aperture.h"
#include "planes/pipeline.h"

/* For a plan that reads amounts, and whose reach is that of bb_ladder (size). It gives the channels
 * and a weight, which is 0 for a sharp pixel that nothing covers. */
BbStream *bb_depth_layers (BbPipeline *pipeline, BbApertureShape shape, double size,
                           BbHighlights highlights);

#endif
