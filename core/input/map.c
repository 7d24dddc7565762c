#include "input/map.h"

#include "base/arena.h"
#include "input/source.h"

#include <string.h>

/* A place between the map's pixels `low` and `high`. */
typedef struct {
  int low, high;
  double along;
} Between;

static Between
locate (int position, int length, int map_length)
{
  double place = (position + 0.5) * map_length / length - 0.5;
  if (place <= 0)
    return (Between){0, 0, 0};
  int low = (int) place;
  return (Between){low, bb_min (low + (place > low), map_length - 1), place - low};
}

static inline double
sample_at (const uint8_t *row, BbSample sample, size_t index)
{
  uint16_t level;
  float value;
  if (sample == BB_U8)
    return (double) row[index] / UINT8_MAX;
  if (sample == BB_U16) {
    memcpy (&level, row + index * sizeof level, sizeof level);
    return (double) level / UINT16_MAX;
  }
  memcpy (&value, row + index * sizeof value, sizeof value);
  return value > 0 ? (value < 1 ? value : 1) : 0;
}

/* Rec. 709 luma, written so that grey gives its own value exactly. */
static inline void
luma_of (const uint8_t *row, BbSample sample, size_t channels, bool color, int count, double *luma)
{
  for (int x = 0; x < count; x++) {
    luma[x] = sample_at (row, sample, x * channels + color);
    if (color)
      luma[x] += 0.2126 * (sample_at (row, sample, x * channels) - luma[x]) +
                 0.0722 * (sample_at (row, sample, x * channels + 2) - luma[x]);
  }
}

static void
luma_row (const BbSource *map, const uint8_t *row, int count, double *luma)
{
  if (map->sample == BB_U8 && map->channels == 1)
    luma_of (row, BB_U8, 1, false, count, luma);
  else
    luma_of (row, map->sample, map->channels, map->channels - map->alpha >= 3, count, luma);
}

/* The luma of the piece's row that lies at `row`. There is room for two rows in `luma`. */
static void
luma_between_rows (const BbSource *map, const BbRect *piece, const uint8_t *pixels,
                   size_t row_bytes, Between row, double *luma)
{
  double *lower = luma + piece->width;
  luma_row (map, pixels + (row.low - piece->y) * row_bytes, piece->width, luma);
  if (row.high == row.low)
    return;
  luma_row (map, pixels + (row.high - piece->y) * row_bytes, piece->width, lower);
  for (int x = 0; x < piece->width; x++)
    luma[x] += row.along * (lower[x] - luma[x]);
}

static void
scale_along (const double *luma, int first, const Between *columns, int count, double *values)
{
  for (int x = 0; x < count; x++) {
    double left = luma[columns[x].low - first], right = luma[columns[x].high - first];
    values[x] = left + columns[x].along * (right - left);
  }
}

BbStatus
bb_map_read (const BbSource *map, int width, int height, const BbRect *rect, BbMapRow take_row,
             void *user)
{
  BbRect piece = {.x = locate (rect->x, width, map->width).low,
                  .y = locate (rect->y, height, map->height).low};
  piece.width = locate (rect->x + rect->width - 1, width, map->width).high + 1 - piece.x;
  piece.height = locate (rect->y + rect->height - 1, height, map->height).high + 1 - piece.y;
  size_t row_bytes = piece.width * bb_pixel_bytes (map->channels, map->sample);

  BbArena arena = {.failed = false};
  uint8_t *pixels = bb_arena_alloc (&arena, piece.height, row_bytes);
  double *luma = bb_arena_alloc (&arena, piece.width, 2 * sizeof *luma);
  double *values = bb_arena_alloc (&arena, rect->width, sizeof *values);
  Between *columns = bb_arena_alloc (&arena, rect->width, sizeof *columns);
  BbStatus status = BB_ERROR_MEMORY;
  if (pixels && luma && values && columns)
    status = map->read (map->user, &piece, pixels, (ptrdiff_t) row_bytes) ? BB_OK : BB_ERROR_SOURCE;
  if (status == BB_OK) {
    for (int x = 0; x < rect->width; x++)
      columns[x] = locate (rect->x + x, width, map->width);
    for (int y = 0; y < rect->height; y++) {
      luma_between_rows (map, &piece, pixels, row_bytes, locate (rect->y + y, height, map->height),
                         luma);
      if (map->width != width)
        scale_along (luma, piece.x, columns, rect->width, values);
      take_row (user, map->width != width ? values : luma, rect->width);
    }
  }
  bb_arena_free (&arena);
  return status;
}
