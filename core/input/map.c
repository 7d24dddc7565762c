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

/* The part of the map that a rectangle of the image needs. */
typedef struct {
  const BbSource *map;
  BbRect area;
  uint8_t *pixels;
  size_t row_bytes;
  int width;        /* of the rectangle */
  Between *columns; /* for each of those; NULL if the map has the image's width */
  double *luma;     /* a row of the area */
  /* The last even row and the last odd one that were scaled along, and which those are. */
  double *scaled[2];
  int scaled_rows[2];
} Piece;

/* The luma of the map's row `y`, at the rectangle's columns. */
static const double *
scaled_row (Piece *piece, int y)
{
  double *values = piece->scaled[y % 2];
  if (piece->scaled_rows[y % 2] == y)
    return values;
  piece->scaled_rows[y % 2] = y;
  luma_row (piece->map, piece->pixels + (y - piece->area.y) * piece->row_bytes, piece->area.width,
            piece->columns ? piece->luma : values);
  for (int x = 0; piece->columns && x < piece->width; x++) {
    const Between column = piece->columns[x];
    const double left = piece->luma[column.low - piece->area.x];
    values[x] = left + column.along * (piece->luma[column.high - piece->area.x] - left);
  }
  return values;
}

/* `spare` has room for the rectangle's width. */
static const double *
row_between (Piece *piece, Between row, double *spare)
{
  const double *upper = scaled_row (piece, row.low);
  if (row.high == row.low)
    return upper;
  const double *lower = scaled_row (piece, row.high);
  for (int x = 0, width = piece->width; x < width; x++)
    spare[x] = upper[x] + row.along * (lower[x] - upper[x]);
  return spare;
}

BbStatus
bb_map_read (const BbSource *map, int width, int height, const BbRect *rect, BbMapRow take_row,
             void *user)
{
  BbRect area = {.x = locate (rect->x, width, map->width).low,
                 .y = locate (rect->y, height, map->height).low};
  area.width = locate (rect->x + rect->width - 1, width, map->width).high + 1 - area.x;
  area.height = locate (rect->y + rect->height - 1, height, map->height).high + 1 - area.y;
  Piece piece = {.map = map,
                 .area = area,
                 .row_bytes = area.width * bb_pixel_bytes (map->channels, map->sample),
                 .width = rect->width,
                 .scaled_rows = {-1, -1}};

  BbArena arena = {.failed = false};
  piece.pixels = bb_arena_alloc (&arena, area.height, piece.row_bytes);
  piece.luma = bb_arena_alloc (&arena, area.width, sizeof (double));
  for (int i = 0; i < 2; i++)
    piece.scaled[i] = bb_arena_alloc (&arena, rect->width, sizeof (double));
  if (map->width != width)
    piece.columns = bb_arena_alloc (&arena, rect->width, sizeof (Between));
  double *spare = bb_arena_alloc (&arena, rect->width, sizeof *spare);
  BbStatus status = arena.failed ? BB_ERROR_MEMORY : BB_OK;
  if (status == BB_OK && !map->read (map->user, &area, piece.pixels, (ptrdiff_t) piece.row_bytes))
    status = BB_ERROR_SOURCE;
  for (int x = 0; status == BB_OK && piece.columns && x < rect->width; x++)
    piece.columns[x] = locate (rect->x + x, width, map->width);
  for (int y = rect->y; status == BB_OK && y < rect->y + rect->height; y++)
    take_row (user, row_between (&piece, locate (y, height, map->height), spare), rect->width);
  bb_arena_free (&arena);
  return status;
}
