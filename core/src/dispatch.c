/* Chooses the instruction set at run time. */
#include "job.h"

#include <stdlib.h>
#include <string.h>

extern const BbEngines bb_engines_baseline;

#ifdef BB_X86_KERNELS
extern const BbEngines bb_engines_avx2, bb_engines_avx512;

const BbEngines *
bb_engines (void)
{
  const char *cap = getenv ("BOXBLUR_ISA");
  if (!cap)
    cap = "";
  if (strcmp (cap, bb_engines_baseline.name) == 0 || strcmp (cap, "generic") == 0 ||
      !__builtin_cpu_supports ("avx2") || !__builtin_cpu_supports ("fma"))
    return &bb_engines_baseline;
  if (strcmp (cap, bb_engines_avx2.name) == 0 || !__builtin_cpu_supports ("avx512bw") ||
      !__builtin_cpu_supports ("avx512dq") || !__builtin_cpu_supports ("avx512vl"))
    return &bb_engines_avx2;
  return &bb_engines_avx512;
}
#else
const BbEngines *
bb_engines (void)
{
  return &bb_engines_baseline;
}
#endif

const char *
bb_instruction_set (void)
{
  return bb_engines ()->name;
}
