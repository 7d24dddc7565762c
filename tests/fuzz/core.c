/* Lets libFuzzer steer a trial: the effect, its settings, the image, the threads and the regions.
 */
#include "trial.h"

#include <stdio.h>
#include <stdlib.h>

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  static const char *const sets[] = {"generic", "avx2", "avx512"};
  Dice dice = {.bytes = data, .bytes_left = size};
  setenv ("BOXBLUR_ISA", sets[roll (&dice, 0, 2)], 1);
  const BbEffect *effect = bb_effect_at (roll (&dice, 0, 9));
  const Shape shape = effect || one_in (&dice, 2) ? ANY_SHAPE : WHOLE_8_BIT_SHAPE;
  Report report;
  if (!trial_passes (effect ? effect : bb_effect_find ("blur"), shape, &dice, &report)) {
    fprintf (stderr, "%s\n", report.text);
    abort ();
  }
  return 0;
}
