/* The engines, which cut a job into tasks and drive the kernels. docs/method.md explains each. */
#ifndef BB_ENGINE_H
#define BB_ENGINE_H

#include "job/job.h"

typedef struct {
  const char *name;
  unsigned kinds; /* a bit for each BbPlanKind that it can run */
  /* Whether it takes a job of such a kind, and keeps the promised accuracy. NULL takes them all. */
  bool (*takes) (const BbJob *job);
  /* Sets the job's phases. A lack of memory, then or later, shows in the arena. */
  void (*start) (BbJob *job);
} BbEngine;

extern const BbEngine bb_variable_engine, bb_slanted_engine, bb_pipeline_engine, bb_spiral_engine,
    bb_short_engine, bb_bytes_engine, bb_one_pass_engine, bb_coarse_engine, bb_buffered_engine,
    bb_streamed_engine;

/* The first engine that takes the job. Where the choice depends on the region, the engines in
 * question give the same bytes. */
const BbEngine *bb_engine_for (const BbJob *job);

/* Whether the job is a plain blur of 8-bit levels as stored, each channel by itself. */
bool bb_job_sums_bytes (const BbJob *job);

/* Whether all that lies beyond the edges could be stored pixels: the image's own, or zeros. */
bool bb_edges_are_pixels (const BbJob *job);

#endif
