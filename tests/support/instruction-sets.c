#include "instruction-sets.h"

#include <boxblur.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const *
instruction_sets (void)
{
  static const char *sets[4];
  if (sets[0])
    return sets;
  int count = 0;
#ifdef __x86_64__
  static const char *const wide[] = {"avx512", "avx2"};
  for (int i = 0; i < 2; i++) {
    use_instruction_set (wide[i]);
    if (strcmp (bb_instruction_set (), wide[i]) == 0)
      sets[count++] = wide[i];
    else
      printf ("# Not tested: the %s kernels, which this processor cannot run\n", wide[i]);
  }
#endif
  use_instruction_set ("generic");
  sets[count] = bb_instruction_set ();
  use_instruction_set (sets[0]);
  return sets;
}

void
use_instruction_set (const char *name)
{
#ifdef _WIN32
  _putenv_s ("BOXBLUR_ISA", name);
#else
  setenv ("BOXBLUR_ISA", name, 1);
#endif
}
