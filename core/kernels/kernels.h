/* The inner loops, as one table for each instruction set.
 *
 * Kernels are leaves: they take pointers and counts, allocate nothing and call nothing. Values lie
 * in elements. An element is one vector for each plane, and so holds `lanes` pixels: a column of a
 * band, or neighbours in a row. Buffers of elements are aligned to a vector. */
#ifndef BB_KERNELS_H
#define BB_KERNELS_H

#include "color/codec.h"
#include "kernels/area-kernels.h"
#include "kernels/pipeline-kernels.h"
#include "kernels/spiral-kernels.h"

/* A mask adds a plane of weights to the channels. */
enum { BB_MOST_LANES = 16, BB_MOST_PLANES = BB_MAX_CHANNELS + 1, BB_MOST_PIXEL_BYTES = 16 };

/* ---- Stored pixels ---- */

/* Dither thresholds are the fractional part of a plane over the image. Its slopes, in 2^-32, are
 * the inverse of the plastic number and its square, which spreads them evenly in any patch. */
#define BB_DITHER_PER_X 0xc13fa9a9U
#define BB_DITHER_PER_Y 0x91e10da5U

/* Where encoded rows go. */
typedef struct {
  uint8_t *pixels;
  ptrdiff_t stride;
  int width, height;
  uint32_t dither, dither_per_column, dither_per_row;
  ptrdiff_t ahead; /* from a pixel to one that is written later, to prefetch it */
} BbTarget;

/* ---- Box passes ---- */

/* Values from here to twice this have no fraction, so their bits count as integers do. */
#define BB_BIAS 0x1p23F

/* The passes along one axis. */
typedef struct {
  int passes;
  bool whole;       /* every tap weighs `inner_weight` */
  bool compensated; /* for block sums: their error does not grow with the period */
  int period;       /* how many inputs a pass remembers: its taps if whole, else one fewer */
  float inner_weight, end_weight;
  /* For whole running sums, in each three passes: what the first two sums are shifted by so that
   * the next one fits, and the weight that then makes a mean of the first, second or third. */
  uint32_t shifts[2];
  float weights_after_shifts[3];
} BbSummation;

/* The vectors of state that one stream needs. */
static inline size_t
bb_summation_state (const BbSummation *summation)
{
  return (size_t) summation->passes * (summation->period + 2);
}

/* Takes `count` steps of `streams` vectors through the passes. The first step is at `position` on
 * the axis and follows `fed` earlier ones; with none, the state is set up. A result is centred one
 * reach before its input, and is valid once two reaches have been fed. `out` may be `in`. */
typedef void BbSumPasses (const BbSummation *summation, float *state, int position, int fed,
                          const float *in, float *out, int count, int streams);

/* A run of samples on its way down, for one pass. */
typedef struct {
  const uint8_t *entering;
  /* The row a period before: as stored if levels are summed as they are, else decoded in `ring`,
   * where the entering one takes its place. */
  const uint8_t *leaving;
  uint32_t *ring;
  uint32_t *sums; /* start as zeros, and the ring as bias */
  float *line;    /* gets the means; NULL where a whole box's sums are wanted as they are */
  int count;      /* rounded up to four vectors, but for what is read from the rows */
  ptrdiff_t ahead;
} BbRowFeed;

/* ---- A coarse grid ---- */

enum { BB_LEAST_GRID_SPACING = 3, BB_MOST_GRID_SPACING = 32 };

/* A node for each cell of `spacing` columns. */
typedef struct {
  int spacing;
  /* For each column of a cell: its share in the node before, its own and the one after. */
  float weights[BB_MOST_GRID_SPACING][3];
  float own_weight, side_weight; /* of a node and its neighbours, before it is expanded */
} BbGrid;

/* ---- 8-bit levels as stored ---- */

enum { BB_MOST_SHORT_REACH = 9, BB_MOST_DIFFERENCES = 3, BB_INTEGRAL_VECTORS = 4 };

/* A symmetric kernel. */
typedef struct {
  int reach;
  uint16_t weights[BB_MOST_SHORT_REACH + 1]; /* of both taps at each distance, in 65536ths */
} BbTaps;

typedef struct {
  int passes;
  /* Where the last sum would overflow, it is kept as its low `carry_bits` and the rest. */
  int carry_bits;
  /* One pass whose sums fit 16 bits, and which may be fractional. With the sums multiplied by
   * `boost`, its result is (inner taps + end taps × end_weight / 2^16 + rounding) × factor / 2^(16
   * + shift), rounded down. */
  bool narrow;
  uint16_t boost, end_weight, rounding, factor, shift;
} BbBytesAxis;

/* A band of up to 2 × lanes rows. */
typedef struct {
  /* For each row, the source rows that are 0 to P kernels behind the leading one. */
  const uint8_t *taps[2 * BB_MOST_LANES][BB_MOST_DIFFERENCES + 1];
  float scales[2 * BB_MOST_LANES]; /* from the last sum to the result */
  int height;
} BbTapRows;

/* ---- Steps on each pixel, with values from 0 to 1 ---- */

typedef enum { BB_PREPARE_NONE, BB_PREPARE_HIGHLIGHTS, BB_PREPARE_COUNT } BbPrepare;
typedef enum {
  BB_COMBINE_NONE,
  BB_COMBINE_DETAIL,
  BB_COMBINE_GLOW,
  BB_COMBINE_BENEATH, /* takes one blurred plane, of alpha */
  BB_COMBINE_COUNT
} BbCombine;

typedef struct {
  int colors;
  bool alpha;
  float amount, threshold, steepness;
  float color[BB_MAX_CHANNELS]; /* decoded and premultiplied */
} BbCombineArgs;

/* A mask's values run from 0 to `white`. */
typedef struct {
  float white;
  bool inverted;
  bool blends;     /* the result is blended into the source by the mask */
  bool has_margin; /* values outside the mask's core are negated, as input/margin.h gives them */
} BbMasking;

/* ---- The table ---- */

typedef struct {
  const char *name;
  int lanes;

  /* Makes vector i of `words` from bytes 4i to 4i + 3 of each of `lanes` rows. It writes a multiple
   * of `lanes` vectors, reads only `bytes` from `offset`, and prefetches those `ahead`. */
  void (*transpose_stored) (const uint8_t *const *rows, size_t offset, int bytes, ptrdiff_t ahead,
                            uint32_t *words);
  /* Turns `count` elements of columns into `lanes` rows of count / lanes elements, rounded up. */
  void (*transpose_band) (const float *columns, int count, int planes, float *rows);
  /* Turns a rectangle of stored pixels into one of `height` by `width`. */
  void (*transpose_pixels) (const BbCodec *codec, const uint8_t *from, ptrdiff_t from_stride,
                            int width, int height, uint8_t *to, ptrdiff_t to_stride);
  /* Each pixel becomes what lies `fraction` of the way to the next, so it reads one more element. A
   * pixel without weight does not count, even if it is a NaN. */
  void (*shift_row) (float *elements, int count, int planes, float fraction);
  /* Element i of `to` becomes element origins[i] of `from`. */
  void (*pick_elements) (const float *from, const int *origins, int count, int planes, float *to);
  /* Copies one plane of `count` elements. */
  void (*copy_plane) (const float *from, int planes, int count, float *to);

  /* From the words of transpose_stored to `count` elements, rounded up to a multiple of 4. */
  void (*decode_columns) (const BbCodec *codec, const uint32_t *words, int count, float *columns);
  /* A row takes width / lanes elements, rounded up. What is past the width decodes from zeros. */
  void (*decode_rows) (const BbCodec *codec, const uint8_t *const *rows, int width, int height,
                       float *elements);
  /* It may read three vectors past the last element. */
  void (*encode_rows) (const BbCodec *codec, const float *elements, const BbTarget *target);
  /* A float comes back from a curve slightly off, which could turn a tiny gain into a loss. Results
   * that lie between a stored value and its own round trip become the stored value. */
  void (*undo_round_trip) (const uint8_t *stored, const float *trips, int count, uint8_t *results);

  /* Running sums are for values from BB_BIAS up, whose sums over a window fit 31 bits. */
  BbSumPasses *running_sums, *block_sums;
  /* Block sums in doubles. Each two streams are one precise plane: see simd/doubles.h. */
  BbSumPasses *precise_sums;
  /* One pass of running sums, for 8-bit levels or sRGB with no alpha or with four channels, and for
   * 16-bit levels. Along, `line` has the reach on both sides, and two vectors of bias before it.
   * It holds sums instead of values if the codec's bias is 0, and is read eight vectors past its
   * end. */
  void (*row_down) (const BbCodec *codec, const BbSummation *summation, const BbRowFeed *feed);
  void (*row_along) (const BbCodec *codec, const BbSummation *summation, const float *line,
                     const BbTarget *target);

  /* Adds the cells' shares to the nodes, which begin one before the first cell. It sets all but the
   * first two before it adds to them. */
  void (*reduce_columns) (const BbGrid *grid, const float *columns, int cells, int planes,
                          float *nodes);
  /* Makes `count` columns, from the `first` of the cell whose node is the third. */
  void (*expand_columns) (const BbGrid *grid, const float *nodes, int first, int count, int planes,
                          float *columns);

  /* From 2 × reach + 1 rows of levels to 256ths of a level, and back to one row. Both run up to
   * four vectors past the end of `values`. */
  void (*convolve_down) (const BbTaps *taps, const uint8_t *const *rows, int count, ptrdiff_t ahead,
                         uint16_t *values);
  void (*convolve_along) (const BbTaps *taps, const uint16_t *values, int channels,
                          const BbTarget *target);

  /* Feeds a band to up to 4 × lanes samples, whose state is four integrals that start as zeros.
   * Unless `columns` is NULL, it gets one vector of 16-bit values for each sample. */
  void (*differences_down) (const BbBytesAxis *axis, const BbTapRows *band, size_t offset,
                            int count, uint32_t *state, uint32_t *columns);
  /* Feeds `count` pixels of such columns from each tap. The state is two integrals a channel. */
  void (*differences_along) (const BbBytesAxis *axis, const uint32_t *const *taps,
                             const float *scales, int count, int channels, uint32_t *state,
                             uint32_t *results);
  /* Turns columns of levels into rows of bytes. It reads a multiple of 4 × lanes columns. */
  void (*store_columns) (const uint32_t *columns, const BbTarget *target);

  /* Multiplies each value's height above bias by `row_gain` and the gain of its pixel. */
  void (*scale_row) (float *elements, int count, int planes, float bias, float row_gain,
                     const float *pixel_gains);

  void (*prepare[BB_PREPARE_COUNT]) (const BbCombineArgs *args, float *pixels, int count);
  /* `kept` gets a bit for each pixel of each element, set where the result is the source. */
  void (*combine[BB_COMBINE_COUNT]) (const BbCombineArgs *args, const float *blurred,
                                     const float *source, int count, float *result, uint16_t *kept);
  /* How much each pixel counts, for `count` vectors of a mask. A mask that is NULL weighs 1.
   * `weights` may be `mask`. */
  void (*mask_weights) (const BbMasking *masking, const float *mask, int count, float *weights);
  /* Makes elements of channels + 1 planes: the pixels times those weights, then the weights. */
  void (*weigh) (const BbMasking *masking, const float *pixels, const float *mask, int channels,
                 int count, float *weighed);
  /* Divides those, once blurred, by their weight, and blends them into the source. That may be
   * NULL if it gets no share. */
  void (*unweigh) (const BbMasking *masking, const float *blurred, const float *source,
                   const float *mask, int channels, int count, float *result, uint16_t *kept);

  /* Between `count` elements and pixels of four floats. */
  void (*to_pixels) (const float *elements, int planes, int count, float *pixels);
  void (*from_pixels) (const float *pixels, int planes, int count, float *elements);

  BbAreaKernels area;
  BbPipelineKernels pipeline;
  BbSpiralKernels spiral;
} BbKernels;

/* The kernels for the best instruction set that the processor has and BOXBLUR_ISA allows. */
BbKernels bb_kernels (void);

#endif
