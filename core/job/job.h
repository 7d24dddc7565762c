/* One call's work, as the slab loop and the engines share it. docs/architecture.md explains slab,
 * strip, band, tile and the other terms. */
#ifndef BB_JOB_H
#define BB_JOB_H

#include "input/row-window.h"
#include "plan/plan.h"

/* The columns of a tile, and what strips are cut at multiples of. */
enum { BB_TILE_WIDTH = 64, BB_STRIP_ALIGNMENT = BB_TILE_WIDTH };

/* The image or its mask, as the engines read it. */
typedef struct {
  BbRowWindow rows;
  BbEdge edge[2];
  BbCodec codec;
  /* The values beyond an edge: `color` for BB_EDGE_COLOR, `nothing` for _ZERO and _SHRINK. */
  float color[BB_MAX_CHANNELS], nothing[BB_MAX_CHANNELS];
} BbInput;

typedef struct {
  int y, height;
  uint8_t *pixels; /* where the result for the region's first column goes */
  ptrdiff_t stride;
} BbSlab;

/* How the boxes are summed; job/sums.h chooses. */
typedef struct {
  BbSumPasses *slide;
  BbSummation summation[2];
  int grid_spacing; /* the columns that one node can stand for, or 0 */
} BbSums;

typedef struct BbJob BbJob;

/* A slab's tasks run in one or two phases, each finished before the next begins. */
typedef struct {
  void (*run) (const BbJob *job, int task, int worker);
  int tasks;
} BbPhase;

struct BbJob {
  BbPlan plan;
  BbRect region;
  BbArena *arena;

  /* bb_job_init works these out from the plan and the source. */
  BbKernels kernels;
  int length[2]; /* the image's width and height */
  size_t pixel_bytes;
  bool has_alpha;
  BbRange needed[2]; /* the columns and rows that the region depends on, edges included */
  BbBox box[2];      /* as bb_plan_box has it */
  int passes, shift[2];
  float color[BB_MAX_CHANNELS]; /* the box's colour, decoded and premultiplied, with white at 1 */
  BbSums sums;
  int threads;

  BbInput image, mask;
  BbRowWindow amounts; /* one float for each pixel, if the plan reads amounts */
  bool masked;
  BbMasking masking;
  /* Each pixel is multiplied by a weight, which is blurred with it as one more plane. */
  bool weighted;
  int planes; /* of what is blurred */

  bool copies_rows; /* the caller's thread reads or writes rows between slabs */
  BbSlab slab;      /* the one being computed */

  /* An engine's start sets these. It may change `slab_rows`, and lower `threads`. */
  int slab_rows;
  BbPhase phases[2];
  void *state;
};

/* The work for which one more thread is started, in samples times passes. Tests lower it, so that
 * small images get threads too. */
extern double bb_samples_per_thread;

/* Describes the job, whose plan, region and arena are set, from a checked source. `mask` has the
 * image's size and one channel, or is NULL. Returns false when memory runs out. */
bool bb_job_init (BbJob *job, const BbSource *source, const BbSource *mask, int threads);

/* The value at a place that lies beyond the image on these axes. NULL where the edges repeat one of
 * the image's own pixels there. */
const float *bb_input_constant (const BbInput *input, bool beyond_x, bool beyond_y);

/* Whether these stored pixels of the mask are known to weigh 1, all of them. */
bool bb_mask_is_full (const BbJob *job, const uint8_t *const *rows, size_t offset, int width,
                      int height);

/* The stored pixels from x, y on, `count` of them. Those outside `bounds`, which must lie in the
 * input's window, are zeros; the row is then put together in `spare`. */
const uint8_t *bb_input_span (const BbInput *input, BbRect bounds, int x, int y, int count,
                              uint8_t *spare);

/* Whether the result is a box mean of the pixels and no more, with no weight on any of them. */
static inline bool
bb_job_is_plain (const BbJob *job)
{
  return (job->plan.kind == BB_PLAN_BOX || job->plan.kind == BB_PLAN_SLANTED) && !job->weighted;
}

/* One of `count` strips of the region, which are about equally wide. */
BbRange bb_strip_at (const BbJob *job, int index, int count);

/* How many strips to use if one, with its halo on both sides, should be about `best_width` columns.
 * It is a multiple of the threads unless the strips would be mostly halo. */
int bb_strip_count (const BbJob *job, int best_width);

/* The most columns that one of `count` strips can have, with its halo. */
int bb_strip_room (const BbJob *job, int count);

static inline int
bb_slab_end (const BbJob *job)
{
  return job->slab.y + job->slab.height;
}

/* Where the result for x, y goes. */
static inline uint8_t *
bb_slab_pixel (const BbJob *job, int x, int y)
{
  return job->slab.pixels + (y - job->slab.y) * job->slab.stride +
         (x - job->region.x) * job->pixel_bytes;
}

#endif
