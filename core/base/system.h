/* What the core asks of the operating system, threads apart. */
#ifndef BB_SYSTEM_H
#define BB_SYSTEM_H

#include <stddef.h>

int bb_core_count (void);

/* How many bytes one thread can keep in its own cache. */
size_t bb_cache_bytes (void);

/* Asks for large pages, which make fresh memory several times cheaper to touch. */
void bb_prefer_large_pages (void *memory, size_t bytes);

#endif
