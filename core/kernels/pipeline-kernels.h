/* The kernels under the blocks of planes/, and the formulas of the effects that are built on those.
 * It is a part of kernels.h, whose rules hold here. */
#ifndef BB_PIPELINE_KERNELS_H
#define BB_PIPELINE_KERNELS_H

#include "base/common.h"

/* What a formula is given for a run of pixels. All four are elements. */
typedef struct {
  int channels;
  bool alpha;
  const float *pixels;  /* the source, decoded and premultiplied */
  const float *weights; /* how much each counts: 0 beyond the image, else the mask's weight or 1 */
  const float *amounts; /* NULL if the plan reads none */
  const float *input;   /* the stream before, or NULL */
} BbOperands;

/* Works out `count` elements, each from its own pixels alone. */
typedef void BbFormula (const void *constants, const BbOperands *operands, int count, float *out);

/* The constants of the formulas in smooth.c. */
typedef struct {
  float threshold_squared, detail;
  bool precise; /* the moments are precise planes */
} BbGuidedFilter;

/* A pixel's weight is multiplied by 1 + gain × t², where t is steepness × (brightness - threshold),
 * held to 0…1. Its brightness is three parts of its brightest channel and one of their mean. */
typedef struct {
  float gain, threshold, steepness;
} BbHighlights;

/* The planes of a layer's sums. Each kind adds to the one before. */
typedef enum {
  BB_LAYER_OWN,            /* the channels times the layer's weight, and that weight */
  BB_LAYER_FARTHER_WEIGHT, /* the weight of all farther layers */
  BB_LAYER_FARTHER_COLOR   /* the channels times that */
} BbLayerPlanes;

static inline int
bb_layer_planes (BbLayerPlanes planes, int channels)
{
  return planes == BB_LAYER_FARTHER_COLOR ? 2 * channels + 2 : channels + 1 + (int) planes;
}

/* A slice of depth. A pixel's share in it falls from 1 at `amount` to 0 at its neighbours' amounts.
 * Without amounts, every pixel is wholly in it. */
typedef struct {
  BbHighlights highlights;
  float nearer, amount, farther;
  BbLayerPlanes planes;
} BbLayer;

/* The picture of the layers so far, as rows of elements. */
typedef struct {
  float *settled; /* the channels and their weight */
  float *left;    /* the share of each pixel that no layer has covered yet */
  float *hidden; /* as `settled`: a guess for that share, from behind the last layer; may be NULL */
} BbComposite;

/* One term of a sum. At place p it is weight × rows[row][p + x], with the rows of sum_taps. */
typedef struct {
  int16_t row, x;
  float weight;
} BbTap;

/* Weighted sums of taps. Sum i has the next tap_counts[i] taps, and is written to row
 * first_row + i. Later sums may take that row, with an x of 0. */
typedef struct {
  const BbTap *taps;
  const int *tap_counts;
  int count, first_row;
} BbTapSums;

enum { BB_SQUARE_SIDE = 16 };

typedef struct {
  /* The reverse of transpose_band, for `count` elements in each of `lanes` rows. */
  void (*transpose_rows) (const float *rows, int count, int planes, float *columns);
  /* The reverse of copy_plane, from any alignment. */
  void (*spread_plane) (const float *from, int planes, int count, float *to);

  /* These work on plain arrays of floats at any alignment, and round `count` up to whole vectors.
   */

  /* a × a_weight + b × b_weight. `b` may be NULL, and `out` may be `a`. */
  void (*mix) (const float *a, float a_weight, const float *b, float b_weight, int count,
               float *out);
  /* out[i] is the mean of in[2i], twice in[2i + 1], and in[2i + 2]. `out` may be `in`. */
  void (*halve) (const float *in, int count, float *out);
  /* For `count` inputs: out[2i] is in[i], and out[2i + 1] lies halfway to the next. */
  void (*double_up) (const float *in, int count, float *out);
  /* Works out the sums for `count` places along the rows. Taps are added in their order. */
  void (*sum_taps) (const BbTapSums *sums, float *const *rows, int count);
  /* The least value above `bound` in a square, or infinity. Its rows lie `stride` apart. */
  float (*least_above) (const float *square, ptrdiff_t stride, float bound);

  /* smooth.c has the contracts. Their constants are a BbGuidedFilter. */
  BbFormula *smooth_moments, *smooth_blend, *smooth_result;

  /* The planes of a BbLayer, before they are blurred. */
  BbFormula *weigh_layer;
  /* Puts a blurred layer behind the composite. */
  void (*add_layer) (const BbLayer *layer, const float *sums, int channels, int count,
                     const BbComposite *composite);
} BbPipelineKernels;

#endif
