/* Seeded trials against the reference, on every instruction set. */
#include "check.h"
#include "trial.h"

static void
run_trials (const BbEffect *effect, Shape shape, int count)
{
  /* test-portable has the seeds from 1. */
  for (int seed = 1000; seed < 1000 + count; seed++) {
    Report report;
    if (!trial_passes (effect, shape, &(Dice){.seed = seed}, &report))
      g_error ("seed %d: %s", seed, report.text);
  }
}

static void
test_blur (void)
{
  run_trials (bb_effect_find ("blur"), ANY_SHAPE, 300);
}

static void
test_plain_8_bit_blur (void)
{
  run_trials (bb_effect_find ("blur"), PLAIN_8_BIT_SHAPE, 100);
}

static void
test_wide_kernels (void)
{
  run_trials (bb_effect_find ("blur"), WIDE_KERNEL_SHAPE, 25);
}

static void
test_large_blur (void)
{
  run_trials (bb_effect_find ("blur"), LARGE_SHAPE, 4);
}

static void
test_effects (void)
{
  for (int i = 1; bb_effect_at (i); i++)
    run_trials (bb_effect_at (i), ANY_SHAPE, 40);
}

static void
test_masks (void)
{
  for (int i = 0; bb_effect_at (i); i++)
    if (bb_effect_at (i)->takes_mask)
      run_trials (bb_effect_at (i), MASKED_SHAPE, 70);
}

static void
test_motion (void)
{
  run_trials (bb_effect_find ("motion"), ANY_SHAPE, 120);
  run_trials (bb_effect_find ("motion"), LARGE_SHAPE, 2);
}

static void
test_composed_effects (void)
{
  run_trials (bb_effect_find ("smooth"), ANY_SHAPE, 120);
  run_trials (bb_effect_find ("lens"), ANY_SHAPE, 80);
  run_trials (bb_effect_find ("radial"), ANY_SHAPE, 100);
}

static void
test_large_effects (void)
{
  for (int i = 1; bb_effect_at (i); i++)
    run_trials (bb_effect_at (i), LARGE_SHAPE, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/random/blur", test_blur);
  g_test_add_func ("/random/plain-8-bit-blur", test_plain_8_bit_blur);
  g_test_add_func ("/random/wide-kernels", test_wide_kernels);
  g_test_add_func ("/random/large-blur", test_large_blur);
  g_test_add_func ("/random/effects", test_effects);
  g_test_add_func ("/random/masks", test_masks);
  g_test_add_func ("/random/motion", test_motion);
  g_test_add_func ("/random/composed-effects", test_composed_effects);
  g_test_add_func ("/random/large-effects", test_large_effects);
  return g_test_run ();
}
