/* Lets libFuzzer steer a trial: the effect, its settings, the image, the threads and the regions.
 */
#include "trial.h"

#include <stdio.h>
#include <stdlib.h>

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  Dice dice = {.bytes = data, .bytes_left = size};
  int effects = 0;
  while (bb_effect_at (effects))
    effects++;
  /* Two rolls past the end give the blur, in its special shapes. */
  const BbEffect *effect = bb_effect_at (roll (&dice, 0, effects + 1));
  const Shape shape = effect ? (effect->takes_mask && one_in (&dice, 3) ? MASKED_SHAPE : ANY_SHAPE)
                      : one_in (&dice, 8) ? WIDE_KERNEL_SHAPE
                      : one_in (&dice, 2) ? ANY_SHAPE
                                          : PLAIN_8_BIT_SHAPE;
  Report report;
  if (!trial_passes (effect ? effect : bb_effect_find ("blur"), shape, &dice, &report)) {
    fprintf (stderr, "%s\n", report.text);
    abort ();
  }
  return 0;
}
