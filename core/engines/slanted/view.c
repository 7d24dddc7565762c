#include "engines/slanted/view.h"

static BbRange
overlap (int first, int count, BbRange range)
{
  return (BbRange){bb_max (first, range.first), bb_min (first + count, range.end)};
}

/* Copies in runs of pixels that lie side by side in the row; clamped and mirrored ones go singly.
 */
static void
gather_row (const BbInput *input, const uint8_t *row, BbRange columns, uint8_t *to)
{
  const BbRowWindow *rows = &input->rows;
  const size_t pixel = rows->pixel_bytes;
  const int width = rows->source->width;
  for (int x = columns.first, run; x < columns.end; x += run, to += run * pixel) {
    const int origin = bb_edge_pixel (input->edge[BB_X], x, width);
    run = 1;
    if (origin < 0)
      continue;
    const int column = bb_window_column (rows, origin);
    if (origin == x || input->edge[BB_X] == BB_EDGE_WRAP)
      run = bb_min (columns.end - x, bb_min (width - origin, rows->columns - column));
    bb_copy_pixels (to, row + column * pixel, run, pixel);
  }
}

BbView
bb_view (const BbInput *input, BbRect rect, const BbRange needed[2], uint8_t *spare)
{
  const BbRowWindow *rows = &input->rows;
  const BbRange columns = overlap (rect.x, rect.width, needed[BB_X]);
  const BbRange lines = overlap (rect.y, rect.height, needed[BB_Y]);
  if (columns.end - columns.first == rect.width && lines.end - lines.first == rect.height &&
      bb_window_hold_rect (rows, rect))
    return (BbView){bb_window_pixel (rows, rect.x, rect.y), rows->stride};

  const ptrdiff_t stride = (ptrdiff_t) (rect.width * rows->pixel_bytes);
  for (int y = lines.first; y < lines.end && columns.first < columns.end; y++) {
    const uint8_t *row = bb_window_at (rows, y);
    if (row)
      gather_row (input, row, columns,
                  spare + (y - rect.y) * stride + (columns.first - rect.x) * rows->pixel_bytes);
  }
  return (BbView){spare, stride};
}
