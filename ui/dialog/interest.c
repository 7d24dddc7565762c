#include "interest.h"

#include "render/rect.h"
#include "render/samples.h"

#include <math.h>

#define CELLS 128 /* of the search, across and down */
#define HALF_WAY 0.5

/* A drawable whose last channel lets the effect show: a selection, a mask, or a layer's alpha. */
typedef struct {
  const BbWatchedDrawable *watched;
  int x, y; /* of the scene's drawable in this one */
} Gate;

typedef struct {
  BbRect area; /* in the drawable */
  gboolean closed[CELLS][CELLS];
} Search;

static int
list_gates (const BbGimpScene *gimp, Gate *gates)
{
  const BbScene *scene = &gimp->scene;
  int count = 0;

  if (scene->selection)
    gates[count++] = (Gate){&gimp->selection, scene->offset_x, scene->offset_y};
  if (scene->source->alpha)
    gates[count++] = (Gate){&gimp->drawable, 0, 0};
  for (int i = 0; i < scene->stack.count; i++)
    if (scene->stack.layers[i].kind == BB_LAYER_DRAWABLE && scene->stack.layers[i].mask)
      gates[count++] = (Gate){&gimp->layers[i].mask, 0, 0};
  return count;
}

static gboolean
is_open_at (const Gate *gate, BbPoint at)
{
  const BbSource *source = &gate->watched->source;
  float pixel[BB_COMPONENTS];

  return bb_source_read_row (source, (int) at.x + gate->x, (int) at.y + gate->y, 1, pixel) &&
         bb_samples_value (source, pixel, source->channels - 1) >= HALF_WAY;
}

/* Takes cells, whose middles are whole numbers. */
static BbPoint
to_drawable (const BbRect *area, double column, double row)
{
  return (BbPoint){area->x + (column + 0.5) * area->width / CELLS,
                   area->y + (row + 0.5) * area->height / CELLS};
}

/* GIMP's thumbnail is near enough, and spares a read of every tile. */
static void
close_cells (Search *search, const Gate *gate)
{
  const BbSource *source = &gate->watched->source;
  GdkPixbuf *thumbnail = bb_compat_thumbnail (gate->watched->id, MIN (source->width, 2 * CELLS),
                                              MIN (source->height, 2 * CELLS));

  if (!thumbnail)
    return;

  int width = gdk_pixbuf_get_width (thumbnail), height = gdk_pixbuf_get_height (thumbnail);
  int channels = gdk_pixbuf_get_n_channels (thumbnail);
  const guchar *last_channel = gdk_pixbuf_get_pixels (thumbnail) + channels - 1;

  for (int row = 0; row < CELLS; row++) {
    for (int column = 0; column < CELLS; column++) {
      BbPoint at = to_drawable (&search->area, column, row);
      ptrdiff_t x = (ptrdiff_t) ((at.x + gate->x) * width / source->width);
      ptrdiff_t y = (ptrdiff_t) ((at.y + gate->y) * height / source->height);

      search->closed[row][column] |=
          x < 0 || x >= width || y < 0 || y >= height ||
          last_channel[y * gdk_pixbuf_get_rowstride (thumbnail) + x * channels] <
              HALF_WAY * G_MAXUINT8;
    }
  }
  g_object_unref (thumbnail);
}

/* In cells. Returns FALSE if all are closed. */
static gboolean
find_open_bounds (const Search *search, BbRect *bounds)
{
  gboolean found = FALSE;

  for (int row = 0; row < CELLS; row++) {
    for (int column = 0; column < CELLS; column++) {
      BbRect cell = {column, row, 1, 1};

      if (search->closed[row][column])
        continue;
      *bounds = found ? bb_rect_union (bounds, &cell) : cell;
      found = TRUE;
    }
  }
  return found;
}

static BbPoint
nearest_open_cell (const Search *search, BbPoint to)
{
  BbPoint nearest = to;
  double least = INFINITY;

  for (int row = 0; row < CELLS; row++) {
    for (int column = 0; column < CELLS; column++) {
      BbPoint at = to_drawable (&search->area, column, row);
      double distance = hypot (at.x - to.x, at.y - to.y);

      if (!search->closed[row][column] && distance < least) {
        nearest = at;
        least = distance;
      }
    }
  }
  return nearest;
}

BbPoint
bb_interest_find (const BbGimpScene *gimp)
{
  const BbRect *selected = &gimp->facts.selected;
  BbPoint middle = {selected->x + selected->width / 2.0, selected->y + selected->height / 2.0};
  Gate gates[3];
  int count = list_gates (gimp, gates);
  gboolean shows = TRUE;

  for (int i = 0; shows && i < count; i++)
    shows = is_open_at (&gates[i], middle);
  if (shows)
    return middle;

  Search *search = g_new0 (Search, 1);
  BbRect open = {0};

  search->area = *selected;
  for (int i = 0; i < count; i++)
    close_cells (search, &gates[i]);
  if (find_open_bounds (search, &open))
    middle = nearest_open_cell (search, to_drawable (selected, open.x + (open.width - 1) / 2.0,
                                                     open.y + (open.height - 1) / 2.0));
  g_free (search);
  return middle;
}
