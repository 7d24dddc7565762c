/* The block that works on each pixel by itself. It decodes the source anew rather than have an
 * earlier block keep it, which is cheaper than fetching floats from memory. */
#include "job/values.h"
#include "planes/pipeline.h"

typedef struct {
  BbStream stream;
  BbFormula *formula;
  const void *constants;
  bool alpha;
  BbStream *input; /* or NULL */
  float *input_row;
  BbValues source;
  BbRect rest; /* the rows that are still to come */
} Formula;

static void
reserve (BbStream *stream, int width, int height)
{
  Formula *self = (Formula *) stream;
  self->source = bb_values_new (stream->job, width);
  if (!self->input)
    return;
  self->input_row = bb_rows_new (self->input, width, 1);
  self->input->block->reserve (self->input, width, height);
}

static void
start (BbStream *stream, BbRect rect)
{
  Formula *self = (Formula *) stream;
  self->rest = rect;
  if (self->input)
    self->input->block->start (self->input, rect);
}

static const float *
next_row (BbStream *stream, float *spare)
{
  Formula *self = (Formula *) stream;
  const BbJob *job = stream->job;
  const BbOperands operands = {
      .channels = job->image.codec.channels,
      .alpha = self->alpha,
      .pixels = self->source.pixels,
      .weights = self->source.weights,
      .amounts = self->source.amounts,
      .input = self->input ? self->input->block->next_row (self->input, self->input_row) : NULL};
  bb_values_read (job, self->rest.x, self->rest.y++, self->rest.width, &self->source);
  self->formula (self->constants, &operands, bb_div_up (self->rest.width, job->kernels.lanes),
                 spare);
  return spare;
}

BbStream *
bb_formula (BbPipeline *pipeline, BbFormula *formula, const void *constants, int planes)
{
  static const BbBlock block = {reserve, start, next_row};
  Formula *self = constants ? bb_stream_new (pipeline, &block, sizeof *self, planes) : NULL;
  if (!self)
    return NULL;
  self->formula = formula;
  self->constants = constants;
  self->alpha = pipeline->colors < pipeline->channels;
  return &self->stream;
}

BbStream *
bb_formula_of (BbPipeline *pipeline, BbStream *input, BbFormula *formula, const void *constants,
               int planes)
{
  BbStream *stream = input ? bb_formula (pipeline, formula, constants, planes) : NULL;
  if (stream)
    ((Formula *) stream)->input = input;
  return stream;
}
