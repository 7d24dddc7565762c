/* A window of source rows, in the source's own format, that slides down the image. */
#ifndef BB_ROW_WINDOW_H
#define BB_ROW_WINDOW_H

#include "base/arena.h"
#include "input/edge.h"

/* The positions that must be read to know all of `needed`, whose ends may lie beyond an axis of
 * `length`. The result leaves the axis only where the edge wraps. */
BbRange bb_distinct_range (BbEdge edge, BbRange needed, int length);

/* A stride of an odd number of cache lines. With a power of two, the pixels of a column would all
 * compete for one set of the cache. */
static inline ptrdiff_t
bb_spread_stride (size_t row_bytes)
{
  return (ptrdiff_t) ((row_bytes + 63) / 64 | 1) * 64;
}

typedef struct {
  const BbSource *source;
  BbEdge edge_y;
  size_t pixel_bytes;
  ptrdiff_t stride;
  int first_column, columns; /* that are held; after the image's last column comes its first */
  int granule;               /* reads end on multiples of this, to suit tiled sources */

  uint8_t *ring; /* a ring buffer: row y is at (y - ring_origin) % capacity */
  int ring_origin, capacity;
  BbRange unread;

  /* For wrapping: the image's last and first rows, kept from the start since the sink may
   * overwrite them. NULL when the ring holds the whole image. */
  uint8_t *above, *below;
  int rows_above, rows_below;
} BbRowWindow;

/* Prepares to hold `needed`, of which at most `window` rows are in use at a time. An image in
 * memory is used where it lies, unless it is `overwritten` during the call. */
BbStatus bb_window_open (BbRowWindow *rows, BbArena *arena, const BbSource *source,
                         bool overwritten, const BbEdge edge[2], const BbRange needed[2],
                         int window, int granule);

/* Whether any row above `end` is still to be read. */
bool bb_window_lacking (const BbRowWindow *rows, int end);

/* Reads up to a granule of rows, in place of the oldest. */
BbStatus bb_window_read (BbRowWindow *rows);

/* The row that stands at `y`, or NULL where the edge supplies a constant. */
const uint8_t *bb_window_at (const BbRowWindow *rows, int y);

/* Which of a row's pixels is the image's column `x`. */
static inline int
bb_window_column (const BbRowWindow *rows, int x)
{
  int column = x - rows->first_column;
  return column < 0 ? column + rows->source->width : column;
}

/* Whether `count` needed pixels from column `x` lie side by side in the image and in a row. */
static inline bool
bb_window_hold_run (const BbRowWindow *rows, int x, int count)
{
  return x >= 0 && x + count <= rows->source->width &&
         bb_window_column (rows, x) + count <= rows->columns;
}

/* The same for a rectangle, whose rows must lie one stride apart. */
bool bb_window_hold_rect (const BbRowWindow *rows, BbRect rect);

/* The pixel at x, y. Its row must not be a constant. */
static inline const uint8_t *
bb_window_pixel (const BbRowWindow *rows, int x, int y)
{
  return bb_window_at (rows, y) + bb_window_column (rows, x) * rows->pixel_bytes;
}

#endif
