#include "tile-cache.h"

#include "rect.h"

/* A multiple of GIMP's own tiles, and small enough that a fetch does not hold up the dialog. */
#define TILE_SIZE 256

typedef struct {
  void *pixels;
  gboolean recently_read;
} Tile;

struct BbTileCache {
  BbSource source;
  const BbSource *origin;
  BbFetchFunc fetch;
  void *user;
  int pixel_size;
  int columns;
  gsize tile_count, tiles_held;
  Tile *tiles;
};

static int
tiles_across (int pixels)
{
  return (pixels + TILE_SIZE - 1) / TILE_SIZE;
}

static bool
copy_tile (BbTileCache *cache, int column, int row, const BbRect *rect, void *pixels,
           ptrdiff_t stride)
{
  Tile *tile = &cache->tiles[(gsize) row * cache->columns + column];
  BbRect area = {column * TILE_SIZE, row * TILE_SIZE,
                 MIN (TILE_SIZE, cache->source.width - column * TILE_SIZE),
                 MIN (TILE_SIZE, cache->source.height - row * TILE_SIZE)};
  ptrdiff_t tile_stride = (ptrdiff_t) area.width * cache->pixel_size;

  if (!tile->pixels) {
    void *fetched = g_try_malloc_n (area.height, tile_stride);

    if (!fetched || !cache->fetch (cache->user, cache->origin, &area, fetched, tile_stride)) {
      g_free (fetched);
      return false;
    }
    tile->pixels = fetched;
    cache->tiles_held++;
  }
  tile->recently_read = TRUE;
  bb_rect_copy (&area, tile->pixels, tile_stride, rect, pixels, stride, cache->pixel_size);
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

BbTileCache *
bb_tile_cache_new (const BbSource *origin, BbFetchFunc fetch, void *user)
{
  if (!origin)
    return NULL;

  BbTileCache *cache = g_new0 (BbTileCache, 1);

  cache->source = bb_source_like (origin, read_tiles, cache);
  cache->origin = origin;
  cache->fetch = fetch ? fetch : fetch_directly;
  cache->user = user;
  cache->pixel_size = bb_source_pixel_size (origin);
  cache->columns = tiles_across (origin->width);
  cache->tile_count = (gsize) cache->columns * tiles_across (origin->height);
  cache->tiles = g_new0 (Tile, cache->tile_count);
  return cache;
}

void
bb_tile_cache_free (BbTileCache *cache)
{
  if (!cache)
    return;
  for (gsize i = 0; i < cache->tile_count; i++)
    g_free (cache->tiles[i].pixels);
  g_free (cache->tiles);
  g_free (cache);
}

const BbSource *
bb_tile_cache_source (BbTileCache *cache)
{
  return cache ? &cache->source : NULL;
}

void
bb_tile_cache_trim (BbTileCache *cache, gsize limit)
{
  if (!cache)
    return;

  gboolean too_large = cache->tiles_held > limit / TILE_SIZE / TILE_SIZE / cache->pixel_size;

  for (gsize i = 0; i < cache->tile_count; i++) {
    Tile *tile = &cache->tiles[i];

    if (too_large && tile->pixels && !tile->recently_read) {
      g_free (g_steal_pointer (&tile->pixels));
      cache->tiles_held--;
    }
    tile->recently_read = FALSE;
  }
}
