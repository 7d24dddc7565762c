/* One call's work, as the driver and the engines share it.
 *
 * The region is computed in slabs from top to bottom. An engine cuts a slab into tasks, mostly one
 * for each strip of columns, and may keep state from one slab to the next. */
#ifndef BB_JOB_H
#define BB_JOB_H

#include "curve.h"
#include "effect.h"
#include "rows.h"

/* An engine may look this many rows further up than the reach. */
enum { BB_EXTRA_HISTORY = 4 };

/* Amounts of blur below this count as none, which bounds the range of the weights. */
#define BB_LEAST_AMOUNT 0x1p-16F

typedef struct {
  int channels, colors;
  BbSample sample;
  size_t pixel_bytes;
  bool alpha, curved, dither;
  BbCurveTables tables[BB_MAX_CHANNELS];
  float drift; /* how far sums of floats may stray from a flat value, relative to it */
} BbFormat;

typedef struct {
  int y, height;
  uint8_t *pixels; /* where the result for the region's first column goes */
  ptrdiff_t stride;
} BbSlab;

typedef struct BbJob BbJob;

/* A slab's tasks run in one or two phases, each finished before the next begins. */
typedef struct {
  void (*run) (const BbJob *job, int task, int worker);
  int tasks;
} BbPhase;

struct BbJob {
  BbPlan plan;
  BbFormat format;
  float color[BB_MAX_CHANNELS]; /* the plan's, decoded and premultiplied */
  int length[2];                /* the image's width and height */
  int row_columns;              /* the most that a row in `rows` holds */
  BbBox box[2];
  BbRect region;
  int threads;
  BbArena *arena;
  BbRows rows, amounts;
  /* For each of the region's columns and rows, where the edge makes it matter: the kernel's weight
   * inside the image. */
  const float *inside[2];
  BbSlab slab;

  /* An engine's start sets these, and may raise the slab's height. */
  int slab_rows;
  BbPhase phases[2];
  void *state;
};

/* Each prepares a job. A lack of memory, then or later, shows in the arena. */
typedef struct {
  const char *name;
  void (*start_blocks) (BbJob *job);
  bool (*start_fused) (BbJob *job); /* false when the job is not for it */
  void (*start_tables) (BbJob *job);
} BbEngines;

/* The engines for the best instruction set that the processor has and BOXBLUR_ISA allows. */
const BbEngines *bb_engines (void);

/* Fills in the job's description from a checked plan and source. */
BbStatus bb_job_init (BbJob *job, const BbSource *source, int threads);

/* Picks an engine and starts it. */
BbStatus bb_job_start (BbJob *job);

/* What the sum along x or y is multiplied by at the region's column or row `index`. */
static inline float
bb_job_gain (const BbJob *job, int axis, int index)
{
  return job->plan.edge[axis] == BB_EDGE_SHRINK ? 1 / job->inside[axis][index] : 1;
}

/* How much of the edge colour is left beside the image, at the region's row `index`, once the
 * columns there have been blurred: the corners may be zero. */
static inline float
bb_job_side_strength (const BbJob *job, int index)
{
  if (job->plan.edge[BB_X] != BB_EDGE_COLOR)
    return 0;
  return job->plan.edge[BB_Y] == BB_EDGE_ZERO ? job->inside[BB_Y][index] : 1;
}

#endif
