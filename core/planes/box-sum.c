/* The block that blurs each plane with a square box, a band of rows at a time.
 *
 * The rows first slide down, with a column in each lane. The band that comes out is transposed,
 * slides along with a row in each lane, and is transposed back. */
#include "job/sums.h"
#include "planes/pipeline.h"

enum { COLUMN_STEPS = 64 };

typedef struct {
  BbStream stream;
  BbStream *input;
  BbSumPasses *slide;
  BbSummation summation;
  int reach;
  /* Sliding down remembers a kernel's height of rows. Where the input has fewer than that, it is
   * held whole instead, and slides down one element's columns at a time. */
  bool holds_input;

  float *rows;         /* a band of the input, or all of it */
  float *columns;      /* a band, transposed, with the reach on both sides */
  float *results;      /* a band */
  float *down, *along; /* the sums' state */

  BbRect rect, input_rect;
  int y, band_top; /* the next row of the result, and the first one in `results` */
} BoxSum;

/* The input's longest extent along an axis, for a result of `length`. */
static int
input_length (const BoxSum *self, int axis, int length)
{
  const BbJob *job = self->stream.job;
  return job->plan.grows ? length + 2 * self->reach
                         : bb_min (length + 2 * self->reach, job->length[axis]);
}

static void
reserve (BbStream *stream, int width, int height)
{
  BoxSum *self = (BoxSum *) stream;
  const int lanes = stream->job->kernels.lanes;
  const int state_rows = (int) bb_summation_state (&self->summation);
  const int input_width = input_length (self, BB_X, width);
  const int input_height = input_length (self, BB_Y, height);
  self->holds_input = input_height < state_rows;
  self->rows = bb_rows_new (stream, input_width, lanes + (self->holds_input ? input_height : 0));
  self->columns =
      bb_rows_new (stream, lanes, bb_max (width + 2 * self->reach + 2 * lanes, COLUMN_STEPS));
  self->results = bb_rows_new (stream, width, lanes);
  self->down = bb_rows_new (stream, self->holds_input ? lanes : input_width, state_rows);
  self->along = bb_rows_new (stream, lanes, state_rows);
  self->input->block->reserve (self->input, input_width, input_height);
}

static bool
is_input_row (const BoxSum *self, int y)
{
  return y >= self->input_rect.y && y < self->input_rect.y + self->input_rect.height;
}

/* Feeds `count` rows from `y`. They come out in `rows`, as the sums for a reach higher up. */
static void
slide_band_down (BoxSum *self, int y, int count)
{
  const size_t floats = bb_row_floats (&self->stream, self->input_rect.width);
  for (int i = 0; i < count; i++) {
    if (is_input_row (self, y + i))
      bb_stream_copy_row (self->input, self->input_rect.width, self->rows + i * floats);
    else
      memset (self->rows + i * floats, 0, floats * sizeof (float));
  }
  self->slide (&self->summation, self->down, y, y - (self->rect.y - self->reach), self->rows,
               self->rows, count, (int) floats / self->stream.job->kernels.lanes);
}

/* Slides one element of every held row down, and leaves the sums for `rect` from the first row on.
 */
static void
slide_column_down (BoxSum *self, float *column)
{
  const ptrdiff_t floats = (ptrdiff_t) bb_row_floats (&self->stream, self->input_rect.width);
  const size_t element = bb_row_floats (&self->stream, 1), bytes = element * sizeof (float);
  const int top = self->rect.y - self->reach, steps = self->rect.height + 2 * self->reach;
  for (int fed = 0; fed < steps; fed += COLUMN_STEPS) {
    const int count = bb_min (COLUMN_STEPS, steps - fed);
    memset (self->columns, 0, count * bytes);
    for (int i = 0; i < count; i++)
      if (is_input_row (self, top + fed + i))
        memcpy (self->columns + i * element, column + (top + fed + i - self->input_rect.y) * floats,
                bytes);
    self->slide (&self->summation, self->down, top + fed, fed, self->columns, self->columns, count,
                 self->stream.planes);
    for (int i = bb_max (2 * self->reach - fed, 0); i < count; i++)
      memcpy (column + (fed + i - 2 * self->reach) * floats, self->columns + i * element, bytes);
  }
}

static void
start (BbStream *stream, BbRect rect)
{
  BoxSum *self = (BoxSum *) stream;
  const BbJob *job = stream->job;
  self->rect = rect;
  self->y = rect.y;
  self->band_top = rect.y - job->kernels.lanes;
  self->input_rect = bb_rect_grow (rect, self->reach);
  if (!job->plan.grows)
    self->input_rect =
        bb_rect_intersect (self->input_rect, (BbRect){0, 0, job->length[BB_X], job->length[BB_Y]});
  self->input->block->start (self->input, self->input_rect);

  if (!self->holds_input) {
    for (int y = rect.y - self->reach; y < rect.y + self->reach; y += job->kernels.lanes)
      slide_band_down (self, y, bb_min (job->kernels.lanes, rect.y + self->reach - y));
    return;
  }
  const size_t floats = bb_row_floats (stream, self->input_rect.width);
  for (int y = 0; y < self->input_rect.height; y++)
    bb_stream_copy_row (self->input, self->input_rect.width, self->rows + y * floats);
  for (size_t at = 0; at < floats; at += bb_row_floats (stream, 1))
    slide_column_down (self, self->rows + at);
}

/* From a band that has slid down to `results`. */
static void
slide_band_along (BoxSum *self, const float *rows)
{
  const BbKernels *kernels = &self->stream.job->kernels;
  const int planes = self->stream.planes, left = self->rect.x - self->reach;
  const int count = self->rect.width + 2 * self->reach;
  const int first = self->input_rect.x - left, end = first + self->input_rect.width;
  const size_t element = bb_row_floats (&self->stream, 1);
  kernels->pipeline.transpose_rows (rows, bb_div_up (end - first, kernels->lanes), planes,
                                    self->columns + first * element);
  memset (self->columns, 0, first * element * sizeof (float));
  memset (self->columns + end * element, 0, (count - end) * element * sizeof (float));
  self->slide (&self->summation, self->along, left, 0, self->columns, self->columns, count, planes);
  kernels->transpose_band (self->columns + element * 2 * self->reach, self->rect.width, planes,
                           self->results);
}

static const float *
next_row (BbStream *stream, float *spare)
{
  (void) spare;
  BoxSum *self = (BoxSum *) stream;
  const int lanes = stream->job->kernels.lanes, y = self->y++;
  if (y == self->band_top + lanes) {
    const int rows_held_above = self->holds_input ? y - self->rect.y : 0;
    self->band_top = y;
    if (!self->holds_input)
      slide_band_down (self, y + self->reach, bb_min (lanes, self->rect.y + self->rect.height - y));
    slide_band_along (self, self->rows +
                                rows_held_above * bb_row_floats (stream, self->input_rect.width));
  }
  return self->results + (y - self->band_top) * bb_row_floats (stream, self->rect.width);
}

BbStream *
bb_box_sum (BbPipeline *pipeline, BbStream *input, const BbBox *box, bool precise)
{
  static const BbBlock block = {reserve, start, next_row};
  if (!input || box->half == 0)
    return input;
  BoxSum *self = bb_stream_new (pipeline, &block, sizeof *self, input->planes);
  if (!self)
    return NULL;
  const BbKernels *kernels = &pipeline->job->kernels;
  self->input = input;
  self->slide = precise ? kernels->precise_sums : kernels->block_sums;
  self->summation = bb_compensated_summation (box);
  self->reach = box->reach;
  return &self->stream;
}
