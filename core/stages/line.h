/* For the engines that blur down first. A strip's line is its columns with the reach added on both
 * sides. Only its distinct columns are blurred down; the rest are copies of those, or constant. */
#ifndef BB_LINE_H
#define BB_LINE_H

#include "render/job.h"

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
} BbLine;

/* The lines of `count` strips. Returns NULL when memory runs out. */
BbLine *bb_lines_new (const BbJob *job, int count);

/* How many strips to use when a line should be no longer than `best_length`. It is a multiple of
 * the threads unless the strips would be mostly margin. */
int bb_line_count (const BbJob *job, int best_length);

/* The longest that one of `count` lines can be. */
int bb_line_room (const BbJob *job, int count);

/* The span's pixels in row `y`, or `constant` where the edge supplies the row. */
static inline const uint8_t *
bb_span_in_row (const BbJob *job, const BbSpan *span, int y, const uint8_t *constant)
{
  const uint8_t *row = bb_rows_at (&job->image.rows, y);
  return row ? row + bb_rows_column (&job->image.rows, span->x) * job->pixel_bytes : constant;
}

/* Fills the margins of a line whose positions take `size` bytes each. What lies beyond an edge with
 * a constant must be at position -1. */
void bb_line_fill_margins (const BbLine *line, void *values, size_t size);

#endif
