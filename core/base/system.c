#include "base/system.h"

#include <stdint.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <unistd.h>
#endif
#ifdef __linux__
#include <sched.h>
#include <sys/mman.h>
#endif

#define MEBIBYTE ((size_t) 1 << 20)

int
bb_core_count (void)
{
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity (0, sizeof allowed, &allowed) == 0)
    return CPU_COUNT (&allowed);
#endif
#ifdef _WIN32
  SYSTEM_INFO info;
  GetSystemInfo (&info);
  long count = (long) info.dwNumberOfProcessors;
#else
  long count = sysconf (_SC_NPROCESSORS_ONLN);
#endif
  return count > 0 ? (int) count : 1;
}

size_t
bb_cache_bytes (void)
{
#ifdef _SC_LEVEL2_CACHE_SIZE
  if (sysconf (_SC_LEVEL2_CACHE_SIZE) >= (long) (2 * MEBIBYTE))
    return 2 * MEBIBYTE;
#endif
  /* Processors with a smaller second level have a fast third one, and lose more to narrow strips
   * than they gain. */
  return MEBIBYTE;
}

void
bb_prefer_large_pages (void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
  const size_t page = 2 * MEBIBYTE;
  size_t skip = -(uintptr_t) memory % page;
  if (bytes >= skip + page)
    madvise ((char *) memory + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
#else
  (void) memory;
  (void) bytes;
#endif
}
