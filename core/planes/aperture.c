#include "planes/aperture.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_CORNERS = 8 };

/* The grid softens the outline over about 2.5 nodes to each side, and 1.5 + size / 24 pixels are
 * promised. */
int
bb_crisp_spacing (double size)
{
  return size < 50 ? 1 : size < 180 ? 2 : size < 440 ? 4 : 8;
}

static int
half_of (double size, int spacing)
{
  return (int) ceil (size / spacing / 2 - 0.5);
}

int
bb_aperture_reach (double size, int spacing)
{
  return half_of (size, spacing) * spacing + 2 * (spacing - 1);
}

/* The area of a circle between its centre and the corner x, y. It has the sign of x × y. */
static double
circle_to_corner (double radius, double x, double y)
{
  const double width = fmin (fabs (x), radius), height = fmin (fabs (y), radius);
  /* Up to here the circle is higher than the corner. */
  const double full = fmin (width, sqrt (radius * radius - height * height));
  double area = full * height;
  for (int end = 0; end < 2; end++) {
    const double angle = asin ((end ? width : full) / radius);
    area += (end ? 1 : -1) * radius * radius * (angle + sin (angle) * cos (angle)) / 2;
  }
  return copysign (area, x * y);
}

static double
circle_cover (double radius, double x, double y)
{
  return circle_to_corner (radius, x + 0.5, y + 0.5) - circle_to_corner (radius, x - 0.5, y + 0.5) -
         circle_to_corner (radius, x + 0.5, y - 0.5) + circle_to_corner (radius, x - 0.5, y - 0.5);
}

/* In nodes, with y upwards. */
typedef struct {
  int corners;
  double radius;
  double apothem; /* from the centre to each side of a polygon */
  double normals[MOST_CORNERS][2];
} Outline;

/* Cuts the cell by each side in turn, and measures what is left. */
static double
polygon_cover (const Outline *outline, double x, double y)
{
  double points[4 + MOST_CORNERS][2] = {{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}};
  int count = 4;
  for (int side = 0; side < outline->corners; side++) {
    const double *normal = outline->normals[side];
    const double limit = outline->apothem - x * normal[0] - y * normal[1];
    double kept[2 * (4 + MOST_CORNERS)][2];
    int kept_count = 0;
    for (int i = 0; i < count; i++) {
      const double *a = points[i], *b = points[(i + 1) % count];
      const double a_past = a[0] * normal[0] + a[1] * normal[1] - limit;
      const double b_past = b[0] * normal[0] + b[1] * normal[1] - limit;
      if (a_past <= 0)
        memcpy (kept[kept_count++], a, sizeof kept[0]);
      if ((a_past <= 0) == (b_past <= 0))
        continue;
      for (int axis = BB_X; axis <= BB_Y; axis++)
        kept[kept_count][axis] = a[axis] + (b[axis] - a[axis]) * a_past / (a_past - b_past);
      kept_count++;
    }
    count = bb_min (kept_count, BB_COUNT (points));
    memcpy (points, kept, count * sizeof kept[0]);
  }
  double area = 0;
  for (int i = 0; i < count; i++)
    area += points[i][0] * points[(i + 1) % count][1] - points[i][1] * points[(i + 1) % count][0];
  return area / 2;
}

static double
cover_of (const Outline *outline, double x, double y)
{
  /* Only a cell whose middle is within half a diagonal of the outline has to be measured. */
  double outside = outline->corners ? -INFINITY : sqrt (x * x + y * y) - outline->radius;
  for (int side = 0; side < outline->corners; side++)
    outside = fmax (outside, x * outline->normals[side][0] + y * outline->normals[side][1] -
                                 outline->apothem);
  if (fabs (outside) > 0.71)
    return outside < 0;
  const double cover =
      outline->corners ? polygon_cover (outline, x, y) : circle_cover (outline->radius, x, y);
  /* Nearly empty and nearly full cells become wholly so, which saves a third of the rim's taps. The
   * rest are stretched to fit, so that nothing jumps as the size changes. */
  const double trim = fmin (outline->radius / 64, 0.125);
  return fmax (0, fmin ((cover - trim) / (1 - 2 * trim), 1));
}

static Outline
outline_of (BbApertureShape shape, double radius)
{
  Outline outline = {.corners = shape.corners, .radius = radius};
  for (int side = 0; side < shape.corners; side++) {
    const double angle = BB_PI / 2 + shape.rotation + (2 * side + 1) * BB_PI / shape.corners;
    outline.apothem = radius * cos (BB_PI / shape.corners);
    outline.normals[side][0] = cos (angle);
    outline.normals[side][1] = sin (angle);
  }
  return outline;
}

typedef struct {
  int x;       /* from the aperture's left end */
  double area; /* the sum of the covers */
  int row;     /* that holds its sum */
  float covers[BB_MOST_APERTURE_NODES];
} Column;

static void
measure_column (const Outline *outline, int half, int x, Column *column)
{
  *column = (Column){.x = x};
  /* A light spreads into the aperture, so a pixel gathers from the aperture turned half round. On
   * y, the change from upwards to downwards has done that already. */
  for (int y = 0; y <= 2 * half; y++)
    column->area += column->covers[y] = (float) cover_of (outline, half - x, y - half);
}

static int
by_area (const void *first, const void *second)
{
  const Column *a = first, *b = second;
  return a->area < b->area ? -1 : a->area > b->area ? 1 : a->x - b->x;
}

static bool
lies_within (const Column *part, const Column *whole, int side)
{
  for (int y = 0; y < side; y++)
    if (part->covers[y] > whole->covers[y])
      return false;
  return true;
}

/* The taps that make a column from the largest of the `before` ones that lies within it. If it
 * equals that one, it gets that one's row and needs none. Returns their number. */
static int
find_column_taps (Column *column, int before, int side, BbTap *taps)
{
  const Column *part = NULL;
  for (int back = 1; !part && back <= before; back++)
    part = lies_within (column - back, column, side) ? column - back : NULL;
  int count = 0;
  for (int y = 0; y < side; y++) {
    const float more = column->covers[y] - (part ? part->covers[y] : 0);
    if (more > 0)
      taps[count++] = (BbTap){.row = (int16_t) y, .weight = more};
  }
  if (part && count == 0)
    column->row = part->row;
  else if (part) /* last, since its sum may have been made only just before */
    taps[count++] = (BbTap){.row = (int16_t) part->row, .weight = 1};
  return count;
}

/* `columns` are sorted by area, and none is empty. There is room for side + 2 taps for each. */
static void
plan_sums (BbApertureFilter *filter, Column *columns, int count, BbTap *taps, int *tap_counts)
{
  const int side = 2 * filter->half + 1;
  double area = 0;
  filter->columns = (BbTapSums){taps, tap_counts, 0, side};
  for (int i = 0; i < count; i++) {
    area += columns[i].area;
    columns[i].row = side + filter->columns.count;
    *tap_counts = find_column_taps (&columns[i], i, side, taps);
    if (*tap_counts == 0)
      continue;
    taps += *tap_counts++;
    filter->columns.count++;
  }
  filter->total = (BbTapSums){taps, tap_counts, 1, side + filter->columns.count};
  *tap_counts = count;
  for (int i = 0; i < count; i++)
    taps[i] = (BbTap){(int16_t) columns[i].row, (int16_t) columns[i].x, (float) (1 / area)};
}

BbApertureFilter
bb_aperture_filter (BbArena *arena, BbApertureShape shape, double size, int spacing)
{
  BbApertureFilter filter = {.spacing = spacing, .half = half_of (size, spacing)};
  const Outline outline = outline_of (shape, size / spacing / 2);
  const int side = 2 * filter.half + 1;
  Column *columns = bb_arena_alloc (arena, side, sizeof *columns);
  BbTap *taps = bb_arena_alloc (arena, (size_t) side * (side + 2), sizeof *taps);
  int *tap_counts = bb_arena_alloc (arena, side + 1, sizeof *tap_counts);
  if (!columns || !taps || !tap_counts)
    return filter;
  int count = 0;
  for (int x = 0; x < side; x++) {
    measure_column (&outline, filter.half, x, &columns[count]);
    count += columns[count].area > 0;
  }
  qsort (columns, count, sizeof *columns, by_area);
  plan_sums (&filter, columns, count, taps, tap_counts);
  return filter;
}
