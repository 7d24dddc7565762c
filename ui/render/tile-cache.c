#include "tile-cache.h"

#include "rect.h"

/* A multiple of GIMP's own tiles, and small enough that a fetch does not hold up the dialog. */
#define TILE_SIZE 256

typedef struct {
  void *pixels; /* NULL unless it is held */
  gsize bytes;
  GList link; /* in the cache's queue, while it is held */
} Tile;

/* The tiles of one origin. */
typedef struct {
  BbSource source;
  const BbSource *origin;
  BbTileCache *cache;
  int columns;
  gsize tile_count;
  Tile *tiles;
} Grid;

struct BbTileCache {
  BbFetchFunc fetch;
  void *user;
  GPtrArray *grids;
  GQueue held; /* of tiles; the head was read last */
  gsize bytes_held, limit, least_limit;
};

static int
tiles_across (int pixels)
{
  return (pixels + TILE_SIZE - 1) / TILE_SIZE;
}

static void
drop_tile (BbTileCache *cache, Tile *tile)
{
  g_queue_unlink (&cache->held, &tile->link);
  cache->bytes_held -= tile->bytes;
  g_free (g_steal_pointer (&tile->pixels));
}

static bool
fetch_tile (const Grid *grid, const BbRect *area, ptrdiff_t stride, Tile *tile)
{
  BbTileCache *cache = grid->cache;
  gsize bytes = (gsize) area->height * stride;

  while (cache->held.tail && cache->bytes_held + bytes > MAX (cache->limit, cache->least_limit))
    drop_tile (cache, cache->held.tail->data);

  void *pixels = g_try_malloc (bytes);

  if (!pixels || !cache->fetch (cache->user, grid->origin, area, pixels, stride)) {
    g_free (pixels);
    return false;
  }
  *tile = (Tile){pixels, bytes, {.data = tile}};
  cache->bytes_held += bytes;
  return true;
}

static bool
copy_tile (const Grid *grid, int column, int row, const BbRect *rect, void *pixels,
           ptrdiff_t stride)
{
  Tile *tile = &grid->tiles[(gsize) row * grid->columns + column];
  BbRect area = {column * TILE_SIZE, row * TILE_SIZE,
                 MIN (TILE_SIZE, grid->source.width - column * TILE_SIZE),
                 MIN (TILE_SIZE, grid->source.height - row * TILE_SIZE)};
  int pixel_size = bb_source_pixel_size (&grid->source);
  ptrdiff_t tile_stride = (ptrdiff_t) area.width * pixel_size;

  if (tile->pixels)
    g_queue_unlink (&grid->cache->held, &tile->link);
  else if (!fetch_tile (grid, &area, tile_stride, tile))
    return false;
  g_queue_push_head_link (&grid->cache->held, &tile->link);
  bb_rect_copy (&area, tile->pixels, tile_stride, rect, pixels, stride, pixel_size);
  return true;
}

static bool
read_tiles (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  for (int row = rect->y / TILE_SIZE; row < tiles_across (rect->y + rect->height); row++)
    for (int column = rect->x / TILE_SIZE; column < tiles_across (rect->x + rect->width); column++)
      if (!copy_tile (user, column, row, rect, pixels, stride))
        return false;
  return true;
}

static bool
fetch_directly (G_GNUC_UNUSED void *user, const BbSource *origin, const BbRect *rect, void *pixels,
                ptrdiff_t stride)
{
  return origin->read (origin->user, rect, pixels, stride);
}

static gsize
two_rows_of_tiles (const BbSource *source)
{
  return (gsize) source->width * MIN (2 * TILE_SIZE, source->height) *
         bb_source_pixel_size (source);
}

static void
free_grid (gpointer data)
{
  Grid *grid = data;

  for (gsize i = 0; i < grid->tile_count; i++)
    if (grid->tiles[i].pixels)
      drop_tile (grid->cache, &grid->tiles[i]);
  grid->cache->least_limit -= two_rows_of_tiles (&grid->source);
  g_free (grid->tiles);
  g_free (grid);
}

BbTileCache *
bb_tile_cache_new (gsize limit, BbFetchFunc fetch, void *user)
{
  BbTileCache *cache = g_new (BbTileCache, 1);

  *cache = (BbTileCache){.fetch = fetch ? fetch : fetch_directly,
                         .user = user,
                         .grids = g_ptr_array_new_with_free_func (free_grid),
                         .limit = limit};
  return cache;
}

void
bb_tile_cache_free (BbTileCache *cache)
{
  if (cache)
    g_ptr_array_unref (cache->grids);
  g_free (cache);
}

const BbSource *
bb_tile_cache_add (BbTileCache *cache, const BbSource *origin)
{
  if (!origin)
    return NULL;

  Grid *grid = g_new (Grid, 1);

  *grid = (Grid){.source = bb_source_like (origin, read_tiles, grid),
                 .origin = origin,
                 .cache = cache,
                 .columns = tiles_across (origin->width)};
  grid->tile_count = (gsize) grid->columns * tiles_across (origin->height);
  grid->tiles = g_new0 (Tile, grid->tile_count);
  cache->least_limit += two_rows_of_tiles (origin);
  g_ptr_array_add (cache->grids, grid);
  return &grid->source;
}

void
bb_tile_cache_remove (BbTileCache *cache, const BbSource *source)
{
  if (source)
    g_ptr_array_remove (cache->grids, source->user);
}
