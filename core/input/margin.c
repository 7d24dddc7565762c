/* The core is an erosion of the mask by a square, done down the columns and then along each row.
 * Beyond an edge, only wrapping brings a pixel into the square that is not in it already. */
#include "input/margin.h"

#include "base/arena.h"
#include "input/map.h"

#define LEAST_IN_CORE (7.0 / 8)

typedef struct {
  const BbMask *mask;
  int width;
  bool wraps_x;
  BbRect rect;
  BbRange columns; /* that are read */
  uint8_t *pixels;
  ptrdiff_t stride;
  int y; /* the next row, which may lie beyond the image */
  /* For each column that is read: how many rows in a row were high enough, up to the square's side.
   */
  uint8_t *runs;
  uint8_t *passed; /* for each column of the rectangle and its margins: 1 if its run is full */
} Erosion;

static float *
output_row (const Erosion *erosion, int y)
{
  return (float *) (erosion->pixels + (y - erosion->rect.y) * erosion->stride);
}

static void
find_passed (const Erosion *erosion, int first, int count)
{
  const int side = 2 * erosion->mask->margin + 1, width = erosion->width;
  for (int done = 0, run; done < count; done += run) {
    const int x = erosion->wraps_x ? bb_mod (first + done, width) : first + done;
    uint8_t *passed = erosion->passed + done;
    run = x < 0 || x >= width ? 1 : bb_min (count - done, width - x);
    if (x < 0 || x >= width) {
      *passed = 1;
      continue;
    }
    const uint8_t *runs = erosion->runs + (x - erosion->columns.first);
    for (int i = 0; i < run; i++)
      passed[i] = runs[i] == side;
  }
}

/* Ends the row, and marks the core in the one that lies a margin above it. */
static void
finish_row (Erosion *erosion)
{
  const int margin = erosion->mask->margin, count = erosion->rect.width + 2 * margin;
  const int y = erosion->y++ - margin;
  if (y < erosion->rect.y)
    return;
  find_passed (erosion, erosion->rect.x - margin, count);
  float *values = output_row (erosion, y);
  const uint8_t *passed = erosion->passed, *first = passed;
  while ((first = memchr (first, 1, passed + count - first))) {
    const uint8_t *end = memchr (first, 0, passed + count - first);
    end = end ? end : passed + count;
    for (ptrdiff_t x = first - passed; x + (ptrdiff_t) 2 * margin < end - passed; x++)
      values[x] = -values[x];
    first = end;
  }
}

static void
take_row (void *user, const double *values, int count)
{
  Erosion *erosion = user;
  const BbRect rect = erosion->rect;
  const int side = 2 * erosion->mask->margin + 1;
  const double black = erosion->mask->inverted, direction = erosion->mask->inverted ? -1 : 1;
  uint8_t *runs = erosion->runs;
  for (int x = 0; x < count; x++)
    runs[x] = black + direction * values[x] >= LEAST_IN_CORE ? runs[x] + (runs[x] < side) : 0;
  if (erosion->y >= rect.y && erosion->y < rect.y + rect.height) {
    float *row = output_row (erosion, erosion->y);
    values += rect.x - erosion->columns.first;
    for (int x = 0; x < rect.width; x++)
      row[x] = (float) -(black + direction * values[x]);
  }
  finish_row (erosion);
}

static void
pass_row_beyond_edge (Erosion *erosion)
{
  for (int x = 0; x < erosion->columns.end - erosion->columns.first; x++)
    erosion->runs[x] += erosion->runs[x] < 2 * erosion->mask->margin + 1;
  finish_row (erosion);
}

BbStatus
bb_margin_read (const BbMask *mask, const int length[2], const BbEdge edge[2], const BbRect *rect,
                void *pixels, ptrdiff_t stride)
{
  const int width = length[BB_X], height = length[BB_Y];
  const BbRect area = bb_rect_grow (*rect, mask->margin);
  BbArena arena = {.failed = false};
  Erosion erosion = {.mask = mask,
                     .width = width,
                     .wraps_x = edge[BB_X] == BB_EDGE_WRAP,
                     .rect = *rect,
                     .columns = {bb_max (area.x, 0), bb_min (area.x + area.width, width)},
                     .pixels = pixels,
                     .stride = stride,
                     .y = area.y};
  if (erosion.wraps_x && erosion.columns.end - erosion.columns.first < area.width)
    erosion.columns = (BbRange){0, width};
  const int columns = erosion.columns.end - erosion.columns.first;
  erosion.runs = bb_arena_zeros (&arena, columns, 1);
  erosion.passed = bb_arena_alloc (&arena, area.width, 1);

  BbStatus status = erosion.runs && erosion.passed ? BB_OK : BB_ERROR_MEMORY;
  while (status == BB_OK && erosion.y < area.y + area.height) {
    const int y = edge[BB_Y] == BB_EDGE_WRAP ? bb_mod (erosion.y, height) : erosion.y;
    const BbRect rows = {erosion.columns.first, y, columns,
                         bb_min (area.y + area.height - erosion.y, height - y)};
    if (y < 0 || y >= height)
      pass_row_beyond_edge (&erosion);
    else
      status = bb_map_read (mask->source, width, height, &rows, take_row, &erosion);
  }
  bb_arena_free (&arena);
  return status;
}
