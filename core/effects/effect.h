/* What an effect's file provides: a description, and a plan that the engines carry out. */
#ifndef BB_EFFECT_H
#define BB_EFFECT_H

#include "kernels/kernels.h"

/* Marks a string for translation by the front ends. */
#define N_(text) text

typedef struct BbPlan BbPlan;

struct BbPlan {
  const void *settings;
  double size[2];
  int passes;
  BbEdge edge[2];
  bool linear_light, dither;
  BbColor color;
  bool unchanged;  /* the result is the source */
  bool alpha_only; /* only alpha is blurred */
  /* Where not 0, the box lies along a line that moves this far across, from -1 to 1, for each pixel
   * along the `major` axis. The other axis then has size 1. */
  double slope;
  int major;
  int shift[2]; /* moves the blurred picture */

  BbPrepare prepare; /* turns source pixels into what is blurred */
  /* Turns the blurred pixels into the result. One that comes out equal to the source's keeps the
   * source's bytes. */
  BbCombine combine;
  BbStep step; /* the numbers for both; the job adds the channels and the colour */

  /* Optional: gives each pixel of `rect` its own size, as an amount from 0 (size 1) to 1 (`size`);
   * others are clamped. It runs on the caller's thread. `stride` counts floats. */
  BbStatus (*read_amounts) (const BbPlan *plan, int width, int height, const BbRect *rect,
                            float *amounts, ptrdiff_t stride);
};

typedef struct {
  BbEffect public;
  const BbParam *params;
  size_t settings_size;
  /* Fills in a zeroed plan from settings that are in range. */
  void (*plan) (const void *settings, BbPlan *plan);
} BbEffectClass;

extern const BbEffectClass bb_blur_class, bb_gaussian_class, bb_sharpen_class, bb_bloom_class,
    bb_shadow_class, bb_depth_class, bb_tilt_shift_class, bb_motion_class;

static inline const BbEffectClass *
bb_effect_class (const BbEffect *effect)
{
  return (const BbEffectClass *) effect;
}

/* Checks the settings and plans the effect. */
BbStatus bb_effect_plan (const BbEffect *effect, const void *settings, BbPlan *plan,
                         BbError *error);

/* The largest step of a coarse grid that the plan's reach leaves room for, or 0. */
int bb_plan_grid_step (const BbPlan *plan);

BbReach bb_plan_reach (const BbPlan *plan);

/* The whole result of a plan on an image of this size. */
BbRect bb_plan_bounds (const BbEffect *effect, const BbPlan *plan, int width, int height);

#endif
