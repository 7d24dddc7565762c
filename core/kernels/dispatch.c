/* Chooses the instruction set at run time. Unlike the rest of this folder, it is compiled once. */
#include "kernels/kernels.h"

#include <stdlib.h>
#include <string.h>

BbKernels bb_kernels_baseline (void), bb_kernels_avx2 (void), bb_kernels_avx512 (void);

BbKernels
bb_kernels (void)
{
#ifdef BB_X86_KERNELS
  const char *cap = getenv ("BOXBLUR_ISA");
  if (!cap)
    cap = "";
  if (strcmp (cap, "sse2") == 0 || strcmp (cap, "generic") == 0 ||
      !__builtin_cpu_supports ("avx2") || !__builtin_cpu_supports ("fma"))
    return bb_kernels_baseline ();
  if (strcmp (cap, "avx2") == 0 || !__builtin_cpu_supports ("avx512bw") ||
      !__builtin_cpu_supports ("avx512dq") || !__builtin_cpu_supports ("avx512vl"))
    return bb_kernels_avx2 ();
  return bb_kernels_avx512 ();
#else
  return bb_kernels_baseline ();
#endif
}

const char *
bb_instruction_set (void)
{
  return bb_kernels ().name;
}
