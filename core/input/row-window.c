#include "input/row-window.h"

#include "input/source.h"

BbRange
bb_distinct_range (BbEdge edge, BbRange needed, int length)
{
  if (edge == BB_EDGE_WRAP && needed.end - needed.first <= length)
    return needed;
  if (edge == BB_EDGE_WRAP) {
    int first = bb_clamp (0, needed.first, needed.end - length);
    return (BbRange){first, first + length};
  }
  /* A halo is as wide on the inner side of a pixel as on the outer, so what a mirror shows is among
   * the needed pixels already. */
  return (BbRange){bb_clamp (needed.first, 0, length), bb_clamp (needed.end, 0, length)};
}

static BbStatus
read_rows (const BbRowWindow *rows, int y, int count, uint8_t *pixels)
{
  const BbSource *source = rows->source;
  int before_seam = bb_min (rows->columns, source->width - rows->first_column);
  const BbRect pieces[] = {{rows->first_column, y, before_seam, count},
                           {0, y, rows->columns - before_seam, count}};
  for (int i = 0; i < BB_COUNT (pieces); i++) {
    if (pieces[i].width > 0 && count > 0 &&
        !source->read (source->user, &pieces[i], pixels, rows->stride))
      return BB_ERROR_SOURCE;
    pixels += pieces[i].width * rows->pixel_bytes;
  }
  return BB_OK;
}

static BbStatus
keep_far_rows (BbRowWindow *rows, BbArena *arena, BbRange needed)
{
  int height = rows->source->height;
  rows->rows_above = bb_max (-needed.first, 0);
  rows->rows_below = bb_max (needed.end - height, 0);
  rows->above = bb_arena_alloc (arena, rows->rows_above, rows->stride);
  rows->below = bb_arena_alloc (arena, rows->rows_below, rows->stride);
  if (!rows->above || !rows->below)
    return BB_ERROR_MEMORY;
  BbStatus status = read_rows (rows, 0, rows->rows_below, rows->below);
  if (status != BB_OK)
    return status;
  return read_rows (rows, height - rows->rows_above, rows->rows_above, rows->above);
}

BbStatus
bb_window_open (BbRowWindow *rows, BbArena *arena, const BbSource *source, bool overwritten,
                const BbEdge edge[2], const BbRange needed[2], int window, int granule)
{
  *rows = (BbRowWindow){.source = source,
                        .edge_y = edge[BB_Y],
                        .pixel_bytes = bb_pixel_bytes (source->channels, source->sample),
                        .capacity = source->height,
                        .granule = granule};
  const BbImage *image = bb_source_image (source);
  if (image && !overwritten) {
    rows->columns = source->width;
    rows->ring = image->pixels;
    rows->stride = image->stride;
    return BB_OK;
  }

  BbRange columns = bb_distinct_range (edge[BB_X], needed[BB_X], source->width);
  rows->columns = columns.end - columns.first;
  rows->first_column = rows->columns < source->width ? bb_mod (columns.first, source->width) : 0;
  rows->stride = bb_spread_stride (rows->columns * rows->pixel_bytes);

  rows->unread = bb_distinct_range (BB_EDGE_CLAMP, needed[BB_Y], source->height);
  rows->ring_origin = rows->unread.first;
  rows->capacity = bb_min (window + granule, rows->unread.end - rows->unread.first);
  rows->ring = bb_arena_alloc (arena, rows->capacity, rows->stride);
  if (!rows->ring)
    return BB_ERROR_MEMORY;
  if (edge[BB_Y] != BB_EDGE_WRAP)
    return BB_OK;
  if (rows->capacity < source->height)
    return keep_far_rows (rows, arena, needed[BB_Y]);
  rows->unread.first = rows->unread.end;
  return read_rows (rows, 0, source->height, rows->ring);
}

bool
bb_window_lacking (const BbRowWindow *rows, int end)
{
  return rows->unread.first < bb_min (end, rows->unread.end);
}

BbStatus
bb_window_read (BbRowWindow *rows)
{
  int y = rows->unread.first;
  int slot = (y - rows->ring_origin) % rows->capacity;
  int end = bb_min (bb_round_up (y + 1, rows->granule), rows->unread.end);
  int count = bb_min (end - y, rows->capacity - slot);
  rows->unread.first += count;
  return read_rows (rows, y, count, rows->ring + slot * rows->stride);
}

const uint8_t *
bb_window_at (const BbRowWindow *rows, int y)
{
  int height = rows->source->height;
  if (rows->above && y < 0)
    return rows->above + (y + rows->rows_above) * rows->stride;
  if (rows->below && y >= height)
    return rows->below + (y - height) * rows->stride;
  int row = bb_edge_pixel (rows->edge_y, y, height);
  if (row < 0)
    return NULL;
  int slot = row - rows->ring_origin;
  return rows->ring + (slot < rows->capacity ? slot : slot % rows->capacity) * rows->stride;
}

bool
bb_window_hold_rect (const BbRowWindow *rows, BbRect rect)
{
  return bb_window_hold_run (rows, rect.x, rect.width) && rect.y >= 0 &&
         rect.y + rect.height <= rows->source->height &&
         (rect.y - rows->ring_origin) % rows->capacity + rect.height <= rows->capacity;
}
