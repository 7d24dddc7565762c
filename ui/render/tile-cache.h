/* Keeps what has been read from a slow source. For one thread at a time. */
#ifndef BB_UI_TILE_CACHE_H
#define BB_UI_TILE_CACHE_H

#include <boxblur.h>
#include <glib.h>

typedef struct BbTileCache BbTileCache;

/* Has `origin` read a missing tile, on whichever thread it needs. */
typedef bool (*BbFetchFunc) (void *user, const BbSource *origin, const BbRect *rect, void *pixels,
                             ptrdiff_t stride);

/* A NULL origin gives a NULL cache, which every function here accepts. Without `fetch`, the
 * origin is read on the reader's thread. */
BbTileCache *bb_tile_cache_new (const BbSource *origin, BbFetchFunc fetch, void *user);
void bb_tile_cache_free (BbTileCache *cache);

/* The origin's pixels, through the cache. */
const BbSource *bb_tile_cache_source (BbTileCache *cache);

/* If more than `limit` bytes are held, drops the tiles that were not read since the last call. */
void bb_tile_cache_trim (BbTileCache *cache, gsize limit);

#endif
