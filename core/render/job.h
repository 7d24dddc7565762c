/* One call's work, as the slab loop and the engines share it. docs/architecture.md has the terms.
 */
#ifndef BB_JOB_H
#define BB_JOB_H

#include "effects/effect.h"
#include "render/rows.h"

/* The image or its mask, as the engines read it. */
typedef struct {
  BbRows rows;
  BbEdge edge[2];
  BbCodec codec;
  /* As values: what lies beyond an edge of colour, and beyond one of zero or that shrinks. */
  float color[BB_MAX_CHANNELS], nothing[BB_MAX_CHANNELS];
} BbInput;

typedef struct {
  int y, height;
  uint8_t *pixels; /* where the result for the region's first column goes */
  ptrdiff_t stride;
} BbSlab;

/* How the boxes are summed; stages/sums.h chooses. */
typedef struct {
  BbSlide *slide;
  BbSlider slider[2];
  int coarse_step; /* the columns that one node can stand for, or 0 */
} BbSums;

typedef struct BbJob BbJob;

/* A slab's tasks run in one or two phases, each finished before the next begins. */
typedef struct {
  void (*run) (const BbJob *job, int task, int worker);
  int tasks;
} BbPhase;

struct BbJob {
  BbPlan plan;
  BbKernels kernels;
  int length[2]; /* the image's width and height */
  size_t pixel_bytes;
  BbBox box[2];
  BbRect region;
  int threads;
  bool buffered; /* the caller reads or writes between slabs */
  BbArena *arena;

  BbInput image, mask;
  bool masked;
  BbMasking masking;
  BbRows amounts;
  BbSums sums;
  int planes; /* of what is blurred */
  BbSlab slab;

  /* An engine's start sets these, and may change the slab's height. */
  int slab_rows;
  BbPhase phases[2];
  void *state;
};

/* A further thread pays from one pass over this many samples. Tests lower it, so that small images
 * get threads too. */
extern double bb_samples_per_thread;

/* Describes the job, whose plan, region and arena are set, from a checked source. `mask` has the
 * image's size and one channel, or is NULL. Returns false when memory runs out. */
bool bb_job_init (BbJob *job, const BbSource *source, const BbSource *mask, int threads);

/* The columns or rows that the region's result depends on. */
BbRange bb_job_needs (const BbJob *job, int axis);

/* What stands at a place that is beyond the image on these axes, or NULL if it is a pixel. */
const float *bb_input_constant (const BbInput *input, bool beyond_x, bool beyond_y);

/* Whether these stored pixels of the mask are known to weigh 1, all of them. */
bool bb_mask_is_full (const BbJob *job, const uint8_t *const *rows, size_t offset, int width,
                      int height);

/* One of `count` strips of the region, which are cut at multiples of BB_STRIP_STEP from its edge.
 */
enum { BB_STRIP_STEP = 64 };
BbRange bb_strip_at (const BbJob *job, int index, int count);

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
