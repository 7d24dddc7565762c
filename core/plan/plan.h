/* What an effect asks the engines to do. An effect's file fills a plan from its settings, and knows
 * nothing of formats, threads or regions. */
#ifndef BB_PLAN_H
#define BB_PLAN_H

#include "kernels/kernels.h"
#include "plan/box.h"

/* Writes an amount for each pixel of `rect`, in an image of this size. An amount is the share of
 * the full blur that a pixel gets, as bb_amount gives it; for a lens it is negative before the
 * focus. `stride` counts floats. It runs on the caller's thread. */
typedef BbStatus BbReadAmounts (const void *settings, int width, int height, const BbRect *rect,
                                float *amounts, ptrdiff_t stride);

/* Holds a value to 0…1. A tiny one becomes 0, which bounds the range of weights made from it. */
static inline float
bb_amount (double value)
{
  /* Compared as a float, so that compilers vectorise the callers' loops. */
  const float rounded = (float) value, amount = rounded >= 0x1p-16F ? rounded : 0;
  return amount < 1 ? amount : 1;
}

/* A separable box blur. */
typedef struct {
  double size[2];
  int passes;
  BbEdge edge[2];
  BbColor color; /* beyond an edge of BB_EDGE_COLOR */
} BbBoxPlan;

/* A box blur that is then combined with the source, pixel by pixel. */
typedef struct {
  BbBoxPlan box;
  bool alpha_only;   /* only alpha is blurred */
  BbPrepare prepare; /* else this turns the source into what is blurred */
  int shift[2];      /* moves the blurred picture */
  BbCombine combine;
  BbCombineArgs args; /* for both; the job adds the channels and the box's colour */
  bool hides_source;  /* combines with transparency instead of the source */
} BbCombinedPlan;

/* A box along a line that moves `slope` across, from -1 to 1 but not 0, for each pixel along the
 * `major` axis. The box has size 1 on the other axis. */
typedef struct {
  BbBoxPlan box;
  int major;
  double slope;
} BbSlantedPlan;

/* A square box whose size goes from 1 to `size` with each pixel's amount. */
typedef struct {
  double size;
  int passes;
  BbReadAmounts *read_amounts;
} BbVariablePlan;

typedef struct BbPipeline BbPipeline;
typedef struct BbStream BbStream;

/* Any chain of the blocks in planes/. */
typedef struct {
  /* Returns the last stream, which has the image's channels and then a weight. The result is their
   * quotient, and a pixel whose weight is 0 keeps its bytes. It is called once for each thread. */
  BbStream *(*build) (BbPipeline *pipeline, const void *settings);
  int reach;                   /* of the whole chain, to each side */
  BbReadAmounts *read_amounts; /* may be NULL */
  bool magnifies_errors;       /* of decoding, which must then be more exact */
} BbPipelinePlan;

/* A box along the paths round a centre, as BbRadial defines them. */
typedef struct {
  double spin; /* in radians */
  double zoom;
  double center[2]; /* as fractions of the image's sides */
  double protect;   /* as a fraction of the shorter side */
} BbSpiralPlan;

typedef enum {
  BB_PLAN_COPY, /* the result is the source */
  BB_PLAN_BOX,
  BB_PLAN_COMBINED,
  BB_PLAN_SLANTED,
  BB_PLAN_VARIABLE,
  BB_PLAN_PIPELINE,
  BB_PLAN_SPIRAL
} BbPlanKind;

typedef struct {
  BbPlanKind kind;
  union {
    BbBoxPlan box;
    BbCombinedPlan combined;
    BbSlantedPlan slanted;
    BbVariablePlan variable;
    BbPipelinePlan pipeline;
    BbSpiralPlan spiral;
  };

  /* bb_effect_plan adds these, from the parameters that effects have in common. */
  const void *settings;
  bool linear_light, dither;
  bool grows; /* the image lies in endless transparency, and the result reaches into that */
} BbPlan;

/* Whether the engines for this kind of plan can weigh pixels by a mask. */
bool bb_plan_takes_mask (const BbPlan *plan);

/* The plan's separable box, with the edges that are in force. A kind without one gives size 1, and
 * edges beyond which nothing counts. */
BbBoxPlan bb_plan_box (const BbPlan *plan);

/* NULL where every pixel gets the full blur. */
BbReadAmounts *bb_plan_amounts (const BbPlan *plan);

/* The widest spacing of a coarse grid that the plan's reach leaves room for, or 0. */
int bb_plan_grid_spacing (const BbPlan *plan);

BbReach bb_plan_reach (const BbPlan *plan);

/* The rest is for an image of `width` by `height`. */

/* The whole result. */
BbRect bb_plan_bounds (const BbPlan *plan, int width, int height);

/* The places that `region` of the result depends on, which may lie beyond the image. */
BbRect bb_plan_needs (const BbPlan *plan, int width, int height, BbRect region);

/* The results that depend on `changed`, but for those across an edge that wraps. */
BbRect bb_plan_affects (const BbPlan *plan, int width, int height, BbRect changed);

#endif
