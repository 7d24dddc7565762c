/* A large aperture runs on a grid with a node every few pixels, fixed to the image. Pixels are
 * shared among the nodes round them by linear weights, the nodes are filtered, and the result is
 * interpolated between them. That keeps a light's sum and its centre exactly.
 *
 * Nodes are held plane by plane, so that a tap can start at any column. */
#include "planes/aperture-sum.h"

typedef struct {
  BbStream stream;
  BbStream *input;
  const BbApertureFilter *filters, *filter;
  int filter_count;

  /* Rows of elements. */
  float *input_row;
  float *gathering[2]; /* the sums down for this row of nodes and the next, not yet reduced along */
  float *expanded[2];  /* the filtered rows of nodes above and below, expanded along */
  /* Single planes. */
  float *lines[2];
  float *nodes;   /* for each plane, a ring buffer of as many rows as the aperture has */
  float *columns; /* a row for each of the aperture's sums down */

  BbRect rect, input_rect;
  BbRect grid;      /* the nodes that the rectangle is interpolated from */
  ptrdiff_t stride; /* of `nodes` and `columns` */
  int y, input_y;   /* the next rows of the result and of the input */
  int rows_read;    /* of nodes */
} ApertureSum;

static int
side_of (const BbApertureFilter *filter)
{
  return 2 * filter->half + 1;
}

/* The most nodes that `length` pixels are interpolated from. */
static int
most_nodes (const BbApertureFilter *filter, int length)
{
  return length / filter->spacing + 3;
}

/* The pixels that go into `nodes` results. */
static int
input_length (const BbApertureFilter *filter, int nodes)
{
  return (nodes + 2 * filter->half + 1) * filter->spacing - 1;
}

/* With room for the kernels' overrun. It is an odd number of cache lines, so that the rows do not
 * compete for a set of the cache. */
static int
stride_for (const BbApertureFilter *filter, int nodes)
{
  return ((bb_div_up (nodes + 2 * filter->half, BB_MOST_LANES) + 1) | 1) * BB_MOST_LANES;
}

static void
reserve (BbStream *stream, int width, int height)
{
  ApertureSum *self = (ApertureSum *) stream;
  BbArena *arena = stream->job->arena;
  int input_width = 0, input_height = 0, plane_floats = 0;
  for (const BbApertureFilter *f = self->filters; f < self->filters + self->filter_count; f++) {
    const BbRect grid = {0, 0, most_nodes (f, width), most_nodes (f, height)};
    input_width = bb_max (input_width, input_length (f, grid.width));
    input_height = bb_max (input_height, input_length (f, grid.height));
    plane_floats = bb_max (plane_floats, stride_for (f, grid.width) * side_of (f));
  }
  self->input_row = bb_rows_new (stream, input_width, 1);
  for (int i = 0; i < 2; i++) {
    self->gathering[i] = bb_rows_new (stream, input_width, 1);
    self->expanded[i] = bb_rows_new (stream, width, 1);
    self->lines[i] = bb_arena_zeros (arena, input_width + 8 * BB_MOST_LANES, sizeof (float));
  }
  self->nodes = bb_arena_zeros (arena, stream->planes, plane_floats * sizeof (float));
  self->columns = bb_arena_zeros (arena, plane_floats, sizeof (float));
  self->input->block->reserve (self->input, input_width, input_height);
}

static void
swap (float *pair[2])
{
  float *first = pair[0];
  pair[0] = pair[1];
  pair[1] = first;
}

/* ---- From the input to the nodes ---- */

/* Takes the input's rows up to the last one that the next row of nodes has a share of. */
static const float *
gather_down (ApertureSum *self)
{
  const BbPipelineKernels *kernels = &self->stream.job->kernels.pipeline;
  const int spacing = self->filter->spacing;
  const int floats = (int) bb_row_floats (&self->stream, self->input_rect.width);
  const float share = 1 / (float) (spacing * spacing);
  if (spacing == 1)
    return self->input->block->next_row (self->input, self->input_row);
  swap (self->gathering);
  float *own = self->gathering[0], *next = self->gathering[1];
  for (int past = bb_mod (self->input_y, spacing); past < spacing; past++, self->input_y++) {
    const float *row = self->input->block->next_row (self->input, self->input_row);
    kernels->mix (own, 1, row, (float) (spacing - past) * share, floats, own);
    if (past == 1)
      kernels->mix (row, share, NULL, 0, floats, next);
    else if (past > 1)
      kernels->mix (next, 1, row, (float) past * share, floats, next);
  }
  return own;
}

/* Halving again and again gives the same linear weights as gather_down. */
static void
read_node_row (ApertureSum *self)
{
  const BbKernels *kernels = &self->stream.job->kernels;
  const int planes = self->stream.planes, width = self->input_rect.width;
  const int side = side_of (self->filter), slot = self->rows_read++ % side;
  const float *elements = gather_down (self);
  for (int plane = 0; plane < planes; plane++, elements += kernels->lanes) {
    float *nodes = self->nodes + (plane * side + slot) * self->stride;
    kernels->copy_plane (elements, planes, bb_div_up (width, kernels->lanes),
                         self->filter->spacing == 1 ? nodes : self->lines[0]);
    for (int spacing = 2; spacing <= self->filter->spacing; spacing *= 2)
      kernels->pipeline.halve (self->lines[0], width / spacing,
                               spacing == self->filter->spacing ? nodes : self->lines[0]);
  }
}

/* ---- Filtering ---- */

/* Filters the middle row of the plane's ring buffer. */
static void
filter_plane (const ApertureSum *self, int plane, float *filtered)
{
  const BbPipelineKernels *kernels = &self->stream.job->kernels.pipeline;
  const BbApertureFilter *filter = self->filter;
  const int side = side_of (filter), oldest = self->rows_read % side;
  float *rows[2 * BB_MOST_APERTURE_NODES + 1];
  for (int y = 0; y < side; y++)
    rows[y < oldest ? y - oldest + side : y - oldest] =
        self->nodes + (plane * side + y) * self->stride;
  for (int i = 0; i < filter->columns.count; i++)
    rows[side + i] = self->columns + i * self->stride;
  rows[filter->total.first_row] = filtered;
  kernels->sum_taps (&filter->columns, rows, self->grid.width + 2 * filter->half);
  kernels->sum_taps (&filter->total, rows, self->grid.width);
}

/* ---- From the nodes to the result ---- */

/* Filters the grid's next row, and interpolates it to the rectangle's columns. */
static void
expand_along (ApertureSum *self, float *elements)
{
  const BbKernels *kernels = &self->stream.job->kernels;
  do
    read_node_row (self);
  while (self->rows_read < side_of (self->filter));
  for (int plane = 0; plane < self->stream.planes; plane++, elements += kernels->lanes) {
    filter_plane (self, plane, self->lines[0]);
    for (int factor = 1; factor < self->filter->spacing; factor *= 2) {
      swap (self->lines);
      kernels->pipeline.double_up (self->lines[1], (self->grid.width - 1) * factor + 1,
                                   self->lines[0]);
    }
    kernels->pipeline.spread_plane (self->lines[0] + bb_mod (self->rect.x, self->filter->spacing),
                                    self->stream.planes,
                                    bb_div_up (self->rect.width, kernels->lanes), elements);
  }
}

static const float *
next_row (BbStream *stream, float *spare)
{
  ApertureSum *self = (ApertureSum *) stream;
  const int spacing = self->filter->spacing, y = self->y++;
  if (spacing == 1) {
    expand_along (self, spare);
    return spare;
  }
  const int past = bb_mod (y, spacing);
  if (y == self->rect.y)
    expand_along (self, self->expanded[1]);
  if (y == self->rect.y || past == 0) {
    swap (self->expanded);
    expand_along (self, self->expanded[1]);
  }
  if (past == 0)
    return self->expanded[0];
  const float below = (float) past / (float) spacing;
  stream->job->kernels.pipeline.mix (self->expanded[0], 1 - below, self->expanded[1], below,
                                     (int) bb_row_floats (stream, self->rect.width), spare);
  return spare;
}

static void
start (BbStream *stream, BbRect rect)
{
  ApertureSum *self = (ApertureSum *) stream;
  const BbApertureFilter *filter = self->filter;
  const int spacing = filter->spacing, half = filter->half;
  BbRect grid = {bb_div_down (rect.x, spacing), bb_div_down (rect.y, spacing), 0, 0};
  grid.width = bb_div_down (rect.x + rect.width - 1, spacing) + 1 + (spacing > 1) - grid.x;
  grid.height = bb_div_down (rect.y + rect.height - 1, spacing) + 1 + (spacing > 1) - grid.y;
  stream->planes = self->input->planes;
  self->rect = rect;
  self->y = rect.y;
  self->grid = grid;
  self->rows_read = 0;
  self->stride = stride_for (filter, grid.width);

  self->input_rect =
      (BbRect){(grid.x - half - 1) * spacing + 1, (grid.y - half - 1) * spacing + 1,
               input_length (filter, grid.width), input_length (filter, grid.height)};
  self->input_y = self->input_rect.y;
  self->input->block->start (self->input, self->input_rect);
  /* The rows above the first row of nodes also go to the one before it, which is dropped. */
  if (spacing > 1)
    gather_down (self);
}

BbStream *
bb_aperture_sum (BbPipeline *pipeline, BbStream *input, const BbApertureFilter *filters, int count)
{
  static const BbBlock block = {reserve, start, next_row};
  ApertureSum *self =
      input && filters ? bb_stream_new (pipeline, &block, sizeof *self, input->planes) : NULL;
  if (!self)
    return NULL;
  self->input = input;
  self->filter = self->filters = filters;
  self->filter_count = count;
  return &self->stream;
}

void
bb_aperture_sum_choose (BbStream *stream, int filter)
{
  ApertureSum *self = (ApertureSum *) stream;
  self->filter = &self->filters[filter];
}
