#include "guarded.h"

#include "picture.h"

#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#endif

/* A multiple of every system's page size. */
#define GUARD ((size_t) 1 << 16)
#define FILLER 0xa5

static uint8_t *
map_between_guards (size_t bytes)
{
#ifdef _WIN32
  uint8_t *mapping = VirtualAlloc (NULL, bytes, MEM_RESERVE, PAGE_NOACCESS);
  if (!mapping || !VirtualAlloc (mapping + GUARD, bytes - 2 * GUARD, MEM_COMMIT, PAGE_READWRITE))
    abort ();
#else
  uint8_t *mapping = mmap (NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED ||
      mprotect (mapping + GUARD, bytes - 2 * GUARD, PROT_READ | PROT_WRITE))
    abort ();
#endif
  return mapping;
}

Guarded
guarded_new (BbImage shape, Layout layout)
{
  const size_t stride = shape.width * pixel_bytes_of (&shape) + layout.padding;
  const size_t bytes = stride * shape.height - layout.padding;
  Guarded guarded = {.image = shape, .mapped_bytes = (bytes / GUARD + 3) * GUARD};
  guarded.mapping = map_between_guards (guarded.mapped_bytes);
  uint8_t *start =
      guarded.mapping + (layout.guard_before ? GUARD : guarded.mapped_bytes - GUARD - bytes);
  memset (start, FILLER, bytes);
  guarded.image.pixels = layout.bottom_up ? start + stride * (shape.height - 1) : start;
  guarded.image.stride = layout.bottom_up ? -(ptrdiff_t) stride : (ptrdiff_t) stride;
  return guarded;
}

void
guarded_free (Guarded guarded)
{
#ifdef _WIN32
  VirtualFree (guarded.mapping, 0, MEM_RELEASE);
#else
  munmap (guarded.mapping, guarded.mapped_bytes);
#endif
}

bool
guarded_padding_is_intact (const Guarded *guarded)
{
  const BbImage *image = &guarded->image;
  const size_t stride = llabs (image->stride), row_bytes = image->width * pixel_bytes_of (image);
  const uint8_t *row = image->pixels;
  if (image->stride < 0)
    row += (image->height - 1) * image->stride;
  for (int y = 0; y < image->height - 1; y++, row += stride)
    for (size_t i = row_bytes; i < stride; i++)
      if (row[i] != FILLER)
        return false;
  return true;
}
