/* A window of source rows, in the source's own format, that slides down the image. */
#ifndef BB_ROWS_H
#define BB_ROWS_H

#include "arena.h"
#include "box.h"

/* Positions from `first` up to `end`, which may lie beyond the image. */
typedef struct {
  int first, end;
} BbRange;

/* The part of `needed` whose pixels, read once, supply all of it. Only wrapping leaves the image.
 */
BbRange bb_distinct_range (BbEdge edge, BbRange needed, int length);

typedef struct {
  const BbSource *source;
  BbEdge edge_y;
  size_t pixel_bytes;
  ptrdiff_t stride;
  int first_column, columns; /* held; they continue at column 0 after the last */
  int granule;               /* reads end on multiples of this, to suit tiled sources */

  uint8_t *ring; /* row y is at (y - ring_origin) % capacity */
  int ring_origin, capacity;
  BbRange unread;

  /* For wrapping: the image's last and first rows, kept from the start since the sink may
   * overwrite them. NULL when the ring holds the whole image. */
  uint8_t *above, *below;
  int rows_above, rows_below;
} BbRows;

/* Prepares to hold `needed`, of which at most `window` rows are in use at a time. An image in
 * memory is used where it lies. */
BbStatus bb_rows_open (BbRows *rows, BbArena *arena, const BbSource *source, const BbEdge edge[2],
                       const BbRange needed[2], int window, int granule);

/* Whether rows above `end` are still to be read, and a read of the next few. */
bool bb_rows_lacking (const BbRows *rows, int end);
BbStatus bb_rows_read (BbRows *rows);

/* The row that stands at `y`, or NULL where the edge supplies a constant. */
const uint8_t *bb_rows_at (const BbRows *rows, int y);

/* Where in a row the image's column `x` is. */
static inline size_t
bb_rows_offset (const BbRows *rows, int x)
{
  int column = x - rows->first_column;
  return (size_t) (column < 0 ? column + rows->source->width : column) * rows->pixel_bytes;
}

#endif
