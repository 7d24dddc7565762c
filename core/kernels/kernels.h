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

/* The bias of the values in running sums. Floats from 2^23 up to 2^24 are whole numbers, and their
 * bits count up by one from each to the next. So such a value is a fixed-point number that can be
 * used as a float or as an integer, and any float arithmetic that gives one rounds it to a unit. */
#define BB_BIAS 0x1p23F

/* The box passes along one axis. A box has inner taps, and one end tap on each side. */
typedef struct {
  int passes;
  bool whole; /* the size is an odd whole number, so the end taps weigh as the inner ones do */
  bool compensated; /* for block sums: their error does not grow with the period */
  /* The length of a pass's ring buffer of inputs: the number of taps if whole, else one fewer. */
  int period;
  float inner_weight, end_weight;
  /* Whole running sums take up to three passes together, and divide only after the last. The sums
   * of the first two are shifted right by `shifts`, so that the next sum fits 31 bits. The weights
   * turn the sum of the first, second or third pass into a mean. */
  uint32_t shifts[2];
  float weights_after_shifts[3];
} BbSummation;

/* The vectors of state that one stream needs: for each pass, its ring buffer and two sums. */
static inline size_t
bb_summation_state (const BbSummation *summation)
{
  return (size_t) summation->passes * (summation->period + 2);
}

/* Slides the passes over `count` steps. A step is one position on the axis, and has `streams`
 * vectors that are blurred independently. The first step is at `position`, and `fed` steps have
 * gone into `state` before it; with 0 the state is initialised. Result i is centred one reach
 * before input i, and is valid once two reaches have been fed before that input. `out` may be `in`.
 */
typedef void BbSumPasses (const BbSummation *summation, float *state, int position, int fed,
                          const float *in, float *out, int count, int streams);

/* One row's update of the window sums down the columns, for a single pass. */
typedef struct {
  const uint8_t *entering; /* stored samples */
  /* The row that entered one period ago. If the codec has a curve or alpha, `ring` may hold it
   * decoded, and then gets the entering row in its place. Otherwise `ring` is NULL and `leaving`
   * has it as stored. While the window fills, both may be NULL, and then no means are written. */
  const uint8_t *leaving;
  uint32_t *ring; /* starts as BB_BIAS */
  uint32_t
      *sums;    /* start as zeros; of levels if there is neither a curve nor alpha, else of units */
  float *means; /* gets biased values; NULL if the sums are all that is wanted */
  int count;    /* samples; ring, sums and means need room for a multiple of four vectors */
  ptrdiff_t ahead; /* from a stored sample to one that is read later, to prefetch it */
} BbRowFeed;

/* ---- A coarse grid ---- */

enum { BB_LEAST_GRID_SPACING = 3, BB_MOST_GRID_SPACING = 32 };

/* The columns are grouped into cells of `spacing`, and each cell is represented by one node. */
typedef struct {
  int spacing;
  /* A quadratic B-spline: the share that each column of a cell has in the node of the cell before,
   * in its own node, and in that of the cell after. */
  float weights[BB_MOST_GRID_SPACING][3];
  /* Three taps over the nodes, applied before they are expanded to columns. */
  float own_weight, side_weight;
} BbGrid;

/* ---- 8-bit levels as stored ---- */

enum { BB_MOST_SHORT_REACH = 9, BB_MOST_DIFFERENCES = 3, BB_INTEGRAL_VECTORS = 4 };

/* A symmetric kernel that is applied directly. */
typedef struct {
  int reach;
  uint16_t weights[BB_MOST_SHORT_REACH + 1]; /* of both taps at each distance, in 65536ths */
} BbTaps;

/* The passes along one axis, as a difference followed by running sums: see kernels/differences.c.
 */
typedef struct {
  int passes;
  /* If not 0, the last sum would overflow a word. Its low `carry_bits` then stay in one word, and
   * the rest is carried into another, from which the result comes. */
  int carry_bits;
  /* A narrow axis has one pass, whose sum fits 16 bits, and which may be fractional. With every tap
   * multiplied by `boost`, and each division rounding down:
   *
   *   total = inner taps + end taps × end_weight / 2^16 + rounding
   *   result = total × factor / 2^(16 + shift)
   *
   * `end_weight` is 0 for a whole box, all of whose taps are inner ones. `boost` is at most 127 on
   * the way down, and 1 on the way along. */
  bool narrow;
  uint16_t boost, end_weight, rounding, factor, shift;
} BbBytesAxis;

/* A band of up to 2 × lanes rows on its way down. */
typedef struct {
  /* For each row of the band: the source row that enters the window, and those 1 to `passes`
   * periods above that one. */
  const uint8_t *taps[2 * BB_MOST_LANES][BB_MOST_DIFFERENCES + 1];
  float scales[2 * BB_MOST_LANES]; /* turn each row's last sum into its result */
  int height;
} BbTapRows;

/* ---- Work on each pixel, with values from 0 to 1 ---- */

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

  /* Decodes the words of transpose_stored to `count` elements, rounded up to a multiple of 4. */
  void (*decode_columns) (const BbCodec *codec, const uint32_t *words, int count, float *columns);
  /* Decodes each row to width / lanes elements, rounded up. Lanes past the width decode from zeros.
   * It prefetches the bytes that lie `ahead` of those. */
  void (*decode_rows) (const BbCodec *codec, const uint8_t *const *rows, int width, int height,
                       ptrdiff_t ahead, float *elements);
  /* The reverse, with the same layout. It may read three vectors past the last element. */
  void (*encode_rows) (const BbCodec *codec, const float *elements, const BbTarget *target);
  /* A float that is decoded and encoded again comes back slightly off, which could turn a tiny gain
   * into a loss. `trips` has that round trip for each stored float. A result that lies between the
   * two becomes the stored float. */
  void (*undo_round_trip) (const uint8_t *stored, const float *trips, int count, uint8_t *results);

  /* Running sums take values from BB_BIAS up, if the units in a window add up to less than 2^31.
   * Block sums take any floats. */
  BbSumPasses *running_sums, *block_sums;
  /* Block sums in doubles. Each two streams are one precise plane: see simd/doubles.h. */
  BbSumPasses *precise_sums;
  /* One pass of running sums on a row whose channels stay interleaved. The codec is for 16-bit
   * levels without alpha, or for 8-bit levels or sRGB, without alpha or with straight alpha in four
   * channels. */
  void (*row_down) (const BbCodec *codec, const BbSummation *summation, const BbRowFeed *feed);
  /* Blurs such a row along, and encodes it. `row` has a halo of one reach on each side, and holds
   * biased values, or integer sums if the codec's bias is 0. The two vectors before it must hold
   * the bias, and eight vectors past its end are read. */
  void (*row_along) (const BbCodec *codec, const BbSummation *summation, const float *row,
                     const BbTarget *target);

  /* Adds the columns of `cells` cells to their nodes. `nodes` begins with the node before the first
   * cell and has cells + 2 elements. The first two are added to, and the others are overwritten. */
  void (*reduce_columns) (const BbGrid *grid, const float *columns, int cells, int planes,
                          float *nodes);
  /* Interpolates `count` columns from the nodes, beginning with column `first` of a cell. `nodes`
   * begins two before that cell. */
  void (*expand_columns) (const BbGrid *grid, const float *nodes, int first, int count, int planes,
                          float *columns);

  /* Convolves `count` samples of 2 × reach + 1 rows of levels, giving 256ths of a level. It may
   * write four vectors past the end of `values`. */
  void (*convolve_down) (const BbTaps *taps, const uint8_t *const *rows, int count, ptrdiff_t ahead,
                         uint16_t *values);
  /* Convolves such a row, which has a halo of one reach on each side, and rounds it to levels. It
   * may read four vectors past its end. */
  void (*convolve_along) (const BbTaps *taps, const uint16_t *values, int channels,
                          const BbTarget *target);

  /* Slides down a band, for up to 4 × lanes samples from byte `offset` of its rows. The state is 4
   * × BB_INTEGRAL_VECTORS vectors, and starts as zeros. Unless `columns` is NULL, it gets a vector
   * for each sample, with a 16-bit result for each row. */
  void (*differences_down) (const BbBytesAxis *axis, const BbTapRows *band, size_t offset,
                            int count, uint32_t *state, uint32_t *columns);
  /* Slides along `count` pixels of such columns, and gives columns of levels. `taps[i]` points to
   * the columns i periods back. The state is 2 × BB_INTEGRAL_VECTORS vectors for each channel. */
  void (*differences_along) (const BbBytesAxis *axis, const uint32_t *const *taps,
                             const float *scales, int count, int channels, uint32_t *state,
                             uint32_t *results);
  /* Turns columns of levels into rows of bytes. It reads a multiple of 4 × lanes columns. */
  void (*store_columns) (const uint32_t *columns, const BbTarget *target);

  /* Multiplies each value, apart from its bias, by `row_gain` and by the gain of its pixel. */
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
