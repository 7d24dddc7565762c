/* Runs a job from its source to its output. */
#ifndef BB_RENDER_H
#define BB_RENDER_H

#include "effect.h"

/* Computes `region` straight into `image`, which is as large, or else gives it to `sink`. */
BbStatus bb_render_region (const BbPlan *plan, const BbSource *source, BbRect region,
                           const BbImage *image, const BbSink *sink, const BbRun *run);

#endif
