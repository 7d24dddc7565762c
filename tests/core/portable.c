/* Random trials of every effect in TAP, without GLib, which Wine lacks.
 *
 *   test-portable [TRIALS [FIRST_SEED]] */
#include "trial.h"

#include <stdio.h>
#include <stdlib.h>

static bool
run_trials (int number, const BbEffect *effect, Shape shape, long count, long first_seed)
{
  static const char *const shapes[] = {"any shape", "plain 8-bit", "masked", "wide kernel",
                                       "large"};
  int faults = 0;
  for (long seed = first_seed; seed < first_seed + count && faults < 3; seed++) {
    Report report;
    if (!trial_passes (effect, shape, &(Dice){.seed = seed}, &report)) {
      printf ("# seed %ld: %s\n", seed, report.text);
      faults++;
    }
  }
  printf ("%s %d %s, %s\n", faults ? "not ok" : "ok", number, effect->name, shapes[shape]);
  return faults == 0;
}

int
main (int argc, char **argv)
{
  const long count = argc > 1 ? strtol (argv[1], NULL, 10) : 60;
  const long seed = argc > 2 ? strtol (argv[2], NULL, 10) : 1;
  const BbEffect *blur = bb_effect_find ("blur");
  int number = 0, passed = 0;
  for (int i = 0; bb_effect_at (i); i++) {
    passed += run_trials (++number, bb_effect_at (i), ANY_SHAPE, count, seed);
    if (bb_effect_at (i)->takes_mask)
      passed += run_trials (++number, bb_effect_at (i), MASKED_SHAPE, count, seed);
  }
  passed += run_trials (++number, blur, PLAIN_8_BIT_SHAPE, count, seed);
  passed += run_trials (++number, blur, WIDE_KERNEL_SHAPE, 1 + count / 4, seed);
  passed += run_trials (++number, blur, LARGE_SHAPE, 1 + count / 100, seed);
  printf ("1..%d\n", number);
  return passed != number;
}
