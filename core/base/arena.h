/* Memory that lives as long as one call, and is freed in one go. */
#ifndef BB_ARENA_H
#define BB_ARENA_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
  _Atomic (void *) newest;
  atomic_bool failed; /* stays set, so that a run of allocations needs one check */
} BbArena;

/* Returns memory on a cache-line boundary, or NULL. Threads may call these at once. */
void *bb_arena_alloc (BbArena *arena, size_t count, size_t size);
void *bb_arena_zeros (BbArena *arena, size_t count, size_t size);

void bb_arena_free (BbArena *arena);

#endif
