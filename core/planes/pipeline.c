/* What all blocks share. */
#include "planes/pipeline.h"

void *
bb_pipeline_keep (BbPipeline *pipeline, const void *value, size_t size)
{
  void *copy = bb_arena_alloc (pipeline->job->arena, 1, size);
  return copy ? memcpy (copy, value, size) : NULL;
}

void *
bb_stream_new (BbPipeline *pipeline, const BbBlock *block, size_t size, int planes)
{
  BbStream *stream = bb_arena_zeros (pipeline->job->arena, 1, size);
  if (stream)
    *stream = (BbStream){block, pipeline->job, planes};
  return stream;
}

float *
bb_rows_new (const BbStream *stream, int width, int rows)
{
  const size_t overrun = (size_t) 4 * BB_MOST_LANES;
  return bb_arena_zeros (stream->job->arena, bb_row_floats (stream, width) * rows + overrun,
                         sizeof (float));
}

void
bb_stream_copy_row (BbStream *stream, int width, float *row)
{
  const float *values = stream->block->next_row (stream, row);
  if (values != row)
    memcpy (row, values, bb_row_floats (stream, width) * sizeof *row);
}
