/* Keeps what has been read from slow sources, up to one limit for all of them. Beyond it, the tile
 * that was read longest ago is dropped. For one thread at a time. */
#ifndef BB_UI_TILE_CACHE_H
#define BB_UI_TILE_CACHE_H

#include <boxblur.h>
#include <glib.h>

#define BB_TILE_CACHE_LIMIT ((gsize) 256 << 20)

typedef struct BbTileCache BbTileCache;

/* Has `origin` read a missing tile, on whichever thread it needs. */
typedef bool (*BbFetchFunc) (void *user, const BbSource *origin, const BbRect *rect, void *pixels,
                             ptrdiff_t stride);

/* `limit` is in bytes. It gives way only to two rows of tiles of each source, without which a
 * reader that goes row by row would fetch every tile once for each of its rows.
 * Without `fetch`, the origins are read on the reader's thread. */
BbTileCache *bb_tile_cache_new (gsize limit, BbFetchFunc fetch, void *user);
/* Accepts NULL. */
void bb_tile_cache_free (BbTileCache *cache);

/* Returns the origin's pixels through the cache, which owns that source. NULL gives NULL. */
const BbSource *bb_tile_cache_add (BbTileCache *cache, const BbSource *origin);
/* Takes what bb_tile_cache_add has returned. */
void bb_tile_cache_remove (BbTileCache *cache, const BbSource *source);

#endif
