/* The layout of a row between the axes, for the engines that blur down first.
 *
 * A padded row has a strip's columns and a halo of one reach on each side. Beyond the image's edges
 * it only repeats other columns, or a constant. So only its distinct columns are blurred down, and
 * the rest is filled in afterwards. For a strip at the left edge, mirrored:
 *
 *   position   0   1 | 2   3   4   5 | 6   7
 *   column     2   1 | 0   1   2   3 | 4   5
 *               halo |     strip     | halo
 *             filled |        distinct
 */
#ifndef BB_PADDED_ROW_H
#define BB_PADDED_ROW_H

#include "job/job.h"

/* Distinct columns that lie side by side in the image. */
typedef struct {
  int x, count;
  int position; /* of the first, in the padded row */
} BbSegment;

typedef struct {
  BbRange strip;         /* columns of the image */
  int length;            /* the number of positions */
  BbRange distinct;      /* positions */
  BbSegment segments[2]; /* the distinct columns; the second is empty unless they wrap round */
  /* For each position before the distinct ones, and each after them: the position that it repeats,
   * or -1 for the edge's constant. */
  const int *origins[2];
} BbPaddedRow;

/* The layouts for `count` strips. Returns NULL when memory runs out. */
BbPaddedRow *bb_padded_rows_new (const BbJob *job, int count);

/* The segment's stored pixels in row `y`, or `constant` where the edge supplies the row. */
static inline const uint8_t *
bb_segment_in_row (const BbJob *job, const BbSegment *segment, int y, const uint8_t *constant)
{
  const uint8_t *row = bb_window_at (&job->image.rows, y);
  return row ? row + bb_window_column (&job->image.rows, segment->x) * job->pixel_bytes : constant;
}

/* Fills the positions that are not distinct. Each takes `size` bytes of `values`. If the edge
 * supplies a constant, the caller must have put it at position -1. */
void bb_fill_halo (const BbPaddedRow *padded, void *values, size_t size);

#endif
