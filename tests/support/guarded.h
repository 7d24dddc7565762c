/* Test images that touch an inaccessible page, so that a stray access crashes. */
#ifndef GUARDED_H
#define GUARDED_H

#include <boxblur.h>

typedef struct {
  int padding; /* bytes after each row but the last */
  bool bottom_up, guard_before;
} Layout;

typedef struct {
  BbImage image;
  uint8_t *mapping;
  size_t mapped_bytes;
} Guarded;

/* An image like `shape`, whose pixels and padding are filled with one byte. */
Guarded guarded_new (BbImage shape, Layout layout);
void guarded_free (Guarded guarded);

bool guarded_padding_is_intact (const Guarded *guarded);

#endif
