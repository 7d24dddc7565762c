/* For the engines that blur down first. A strip's line is its columns with the reach added on both
 * sides. Only its distinct columns are blurred down; the rest are copies of those, or constant. */
#ifndef BB_PADDED_ROW_H
#define BB_PADDED_ROW_H

#include "job/job.h"

/* Neighbouring columns of the image. */
typedef struct {
  int x, count;
  int position; /* along the line */
} BbSpan;

typedef struct {
  BbRange strip;
  int length;
  BbRange distinct; /* positions */
  BbSpan spans[2];  /* of the distinct columns; the second is empty unless the edge wraps */
  /* For the positions before and after the distinct ones: which they repeat, or -1. */
  const int *origins[2];
} BbPaddedRow;

/* The lines of `count` strips. Returns NULL when memory runs out. */
BbPaddedRow *bb_padded_rows_new (const BbJob *job, int count);

/* The span's pixels in row `y`, or `constant` where the edge supplies the row. */
static inline const uint8_t *
bb_span_in_row (const BbJob *job, const BbSpan *span, int y, const uint8_t *constant)
{
  const uint8_t *row = bb_window_at (&job->image.rows, y);
  return row ? row + bb_window_column (&job->image.rows, span->x) * job->pixel_bytes : constant;
}

/* Fills the margins of a line whose positions take `size` bytes each. What lies beyond an edge with
 * a constant must be at position -1. */
void bb_fill_halo (const BbPaddedRow *line, void *values, size_t size);

#endif
