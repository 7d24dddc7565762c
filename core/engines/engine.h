/* The engines, which cut a job into tasks and drive the kernels. docs/method.md explains each. */
#ifndef BB_ENGINE_H
#define BB_ENGINE_H

#include "render/job.h"

typedef struct {
  const char *name;
  bool (*takes) (const BbJob *job);
  /* Sets the job's phases. A lack of memory, then or later, shows in the arena. */
  void (*start) (BbJob *job);
} BbEngine;

extern const BbEngine bb_variable_engine, bb_slanted_engine, bb_buffered_engine, bb_streamed_engine;

/* The first engine that takes the job. Where the choice depends on the region, the engines in
 * question give the same bytes. */
const BbEngine *bb_engine_for (const BbJob *job);

/* One of `count` strips of the region, which are cut at multiples of BB_STRIP_STEP from its edge.
 */
enum { BB_STRIP_STEP = 64 };
BbRange bb_strip_at (const BbJob *job, int index, int count);

#endif
