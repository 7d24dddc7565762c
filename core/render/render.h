/* Runs a job from its source to its output. */
#ifndef BB_RENDER_H
#define BB_RENDER_H

#include "plan/effect.h"

/* A checked call. Its result goes straight into `image`, which is as large as the region, or else
 * to `sink`. */
typedef struct {
  BbPlan plan;
  const BbSource *source;
  BbRect region;
  const BbImage *image;
  bool in_place; /* `image` is the source's own */
  const BbSink *sink;
  const BbRun *run;
} BbCall;

BbStatus bb_render_call (const BbCall *call);

#endif
