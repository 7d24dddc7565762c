/* The blocks from which an effect builds a pipeline.
 *
 * A stream is a picture of float planes that is worked out on demand, row by row. Each block makes
 * a stream from the source, or from another stream, which it then owns. An effect chains them in
 * its plan's `build`, and the engine pulls each strip of the result through the chain:
 *
 *     source → bb_formula → bb_box_sum → bb_formula → … → divide, blend by the mask, encode
 *
 * Sums are not normalised at the image's edges. Beyond those the source's weight is 0, so a plane
 * of weights that goes through the same sum is the divisor that makes a mean.
 *
 * When memory runs out, a block returns NULL. It also does so when it is given NULL, so a chain
 * needs no checks. */
#ifndef BB_PIPELINE_H
#define BB_PIPELINE_H

#include "job/job.h"

struct BbPipeline {
  const BbJob *job;
  const BbPipelineKernels *kernels;
  int channels, colors; /* of the image, with and without alpha */
  BbSample sample;
};

/* A copy of `size` bytes that lasts as long as the pipeline. */
void *bb_pipeline_keep (BbPipeline *pipeline, const void *value, size_t size);

/* Applies a formula to each pixel of the source. `constants` must last, and may change between
 * rectangles. */
BbStream *bb_formula (BbPipeline *pipeline, BbFormula *formula, const void *constants, int planes);

/* The same, with the pixel of `input` as a further operand. */
BbStream *bb_formula_of (BbPipeline *pipeline, BbStream *input, BbFormula *formula,
                         const void *constants, int planes);

/* A square box blur of each plane, with zeros beyond the image. If `precise`, the planes are pairs
 * as in simd/doubles.h, and are summed in doubles. */
BbStream *bb_box_sum (BbPipeline *pipeline, BbStream *input, const BbBox *box, bool precise);

/* aperture-sum.h and depth-layers.h have the blocks of a lens. */

/* ---- For those who write a block, and for the engine ---- */

typedef struct {
  /* Called once: takes all the memory for rectangles up to this size. */
  void (*reserve) (BbStream *stream, int width, int height);
  /* Begins a rectangle of the image. */
  void (*start) (BbStream *stream, BbRect rect);
  /* Returns its next row as elements: in `spare`, which has room for it, or in the stream's own
   * memory until the next call. */
  const float *(*next_row) (BbStream *stream, float *spare);
} BbBlock;

/* The first member of each block's own struct. */
struct BbStream {
  const BbBlock *block;
  const BbJob *job;
  int planes; /* may be lowered between rectangles */
};

/* A zeroed struct of `size` bytes, with its BbStream filled in. */
void *bb_stream_new (BbPipeline *pipeline, const BbBlock *block, size_t size, int planes);

/* The floats in a row of `width` pixels. */
static inline size_t
bb_row_floats (const BbStream *stream, int width)
{
  return (size_t) bb_round_up (width, stream->job->kernels.lanes) * stream->planes;
}

/* Zeroed memory for `rows` such rows, and for the few vectors by which kernels overrun. */
float *bb_rows_new (const BbStream *stream, int width, int rows);

/* Puts the stream's next row of `width` pixels into `row` itself. */
void bb_stream_copy_row (BbStream *stream, int width, float *row);

#endif
