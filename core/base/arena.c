#include "base/arena.h"

#include "base/system.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

void *
bb_arena_alloc (BbArena *arena, size_t count, size_t size)
{
  const size_t header = sizeof (void *) + CACHE_LINE;
  void **block = NULL;
  if (size == 0 || count <= (PTRDIFF_MAX - header) / size)
    block = malloc (count * size + header);
  if (!block) {
    arena->failed = true;
    return NULL;
  }
  bb_prefer_large_pages (block, count * size);
  *block = atomic_exchange (&arena->newest, block);
  char *memory = (char *) (block + 1);
  return memory + -(uintptr_t) memory % CACHE_LINE;
}

void *
bb_arena_zeros (BbArena *arena, size_t count, size_t size)
{
  void *memory = bb_arena_alloc (arena, count, size);
  return memory ? memset (memory, 0, count * size) : NULL;
}

void
bb_arena_free (BbArena *arena)
{
  void **block = atomic_exchange (&arena->newest, NULL);
  while (block) {
    void **older = *block;
    free (block);
    block = older;
  }
}
