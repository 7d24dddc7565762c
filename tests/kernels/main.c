/* Checks every kernel of every instruction set against its plain form, in TAP.
 *
 *   test-kernels [--cycles] [KERNEL]
 *
 * --cycles prints instead what each takes for a pixel of its usual case, in the nearest cache. */
#include "case.h"
#include "instruction-sets.h"

#include <stdio.h>

enum { CASES = 150 };

#define ENTRY(field, check)                                                                        \
  {                                                                                                \
    &#check[sizeof "check"], offsetof (BbKernels, field), check                                    \
  }
#define KERNEL(field) ENTRY (field, check_##field)

typedef struct {
  const char *name;
  size_t offset;
  Check *check;
} Entry;

static const Entry entries[] = {
    KERNEL (transpose_stored),
    KERNEL (transpose_band),
    KERNEL (transpose_pixels),
    KERNEL (shift_row),
    KERNEL (pick_elements),
    KERNEL (copy_plane),
    KERNEL (decode_columns),
    KERNEL (decode_rows),
    KERNEL (encode_rows),
    KERNEL (undo_round_trip),
    KERNEL (running_sums),
    KERNEL (block_sums),
    KERNEL (precise_sums),
    KERNEL (row_down),
    KERNEL (row_along),
    KERNEL (reduce_columns),
    KERNEL (expand_columns),
    KERNEL (convolve_down),
    KERNEL (convolve_along),
    KERNEL (differences_down),
    KERNEL (differences_along),
    KERNEL (store_columns),
    KERNEL (scale_row),
    ENTRY (prepare[BB_PREPARE_HIGHLIGHTS], check_highlights),
    ENTRY (combine[BB_COMBINE_DETAIL], check_detail),
    ENTRY (combine[BB_COMBINE_GLOW], check_glow),
    ENTRY (combine[BB_COMBINE_BENEATH], check_beneath),
    KERNEL (mask_weights),
    KERNEL (weigh),
    KERNEL (unweigh),
    KERNEL (to_pixels),
    KERNEL (from_pixels),
    ENTRY (area.find_tiers, check_find_tiers),
    ENTRY (area.sum_weights, check_sum_weights),
    ENTRY (area.sum_tier, check_sum_tier),
    ENTRY (area.average_boxes, check_average_boxes),
    ENTRY (pipeline.transpose_rows, check_transpose_rows),
    ENTRY (pipeline.spread_plane, check_spread_plane),
    ENTRY (pipeline.mix, check_mix),
    ENTRY (pipeline.halve, check_halve),
    ENTRY (pipeline.double_up, check_double_up),
    ENTRY (pipeline.sum_taps, check_sum_taps),
    ENTRY (pipeline.least_above, check_least_above),
    ENTRY (pipeline.smooth_moments, check_smooth_moments),
    ENTRY (pipeline.smooth_blend, check_smooth_blend),
    ENTRY (pipeline.smooth_result, check_smooth_result),
    ENTRY (pipeline.weigh_layer, check_weigh_layer),
    ENTRY (pipeline.add_layer, check_add_layer),
    ENTRY (spiral.pack, check_pack),
    ENTRY (spiral.unpack, check_unpack),
    ENTRY (spiral.trace_paths, check_trace_paths),
    ENTRY (spiral.locate_pixels, check_locate_pixels),
    ENTRY (spiral.interpolate, check_interpolate),
    ENTRY (spiral.protect, check_protect),
    ENTRY (spiral.fade_in, check_fade_in),
};

static bool
every_kernel_has_an_entry (void)
{
  BbKernels unchecked = bb_kernels ();
  uint8_t *bytes = (uint8_t *) &unchecked;
  for (int i = 0; i < BB_COUNT (entries); i++)
    memset (bytes + entries[i].offset, 0, sizeof unchecked.shift_row);
  for (size_t i = offsetof (BbKernels, transpose_stored); i < sizeof unchecked; i++)
    if (bytes[i])
      return false;
  return true;
}

static Case
run_case (const Entry *entry, int seed, bool is_timed)
{
  Case test = {.kernels = bb_kernels (),
               .dice = {.seed = seed},
               .is_timed = is_timed,
               .seconds_per_pixel = INFINITY};
  test.lanes = test.kernels.lanes;
  entry->check (&test);
  free_blocks (&test);
  return test;
}

static bool
passes (const Entry *entry)
{
  for (int seed = 1; seed <= CASES; seed++) {
    const Case test = run_case (entry, seed, false);
    if (test.mismatch[0]) {
      printf ("# seed %d: %s, with %s\n", seed, test.mismatch, test.choices);
      return false;
    }
  }
  return true;
}

/* Each addition waits for the one before, and takes one cycle. */
static double
cycles_per_second (void)
{
  enum { ADDITIONS = 1 << 22 };
  double best = INFINITY;
  for (int round = 0; round < 20; round++) {
    const double start = seconds_now ();
    for (unsigned i = 0, sum = 1; i < ADDITIONS; i += 4) {
#pragma GCC unroll 4
      for (int j = 0; j < 4; j++) {
        sum += i;
        __asm__ volatile("" : "+r"(sum));
      }
    }
    best = fmin (best, seconds_now () - start);
  }
  return ADDITIONS / best;
}

static void
print_cycles (const Entry *entry)
{
  Case test = {.choices = ""};
  printf ("%-18s", entry->name);
  for (const char *const *set = instruction_sets (); *set; set++) {
    use_instruction_set (*set);
    test = run_case (entry, 1, true);
    printf (" %s %6.3f ", *set, test.seconds_per_pixel * cycles_per_second ());
  }
  printf (" %s\n", test.choices);
}

int
main (int argc, char **argv)
{
  const bool cycles = argc > 1 && strcmp (argv[1], "--cycles") == 0;
  const char *only = argc > 1 + cycles ? argv[1 + cycles] : NULL;
  int number = 0, failures = 0, chosen = 0;
  for (const Entry *entry = entries; entry < entries + BB_COUNT (entries); entry++) {
    if (only && strcmp (only, entry->name) != 0)
      continue;
    chosen++;
    if (cycles)
      print_cycles (entry);
    for (const char *const *set = instruction_sets (); !cycles && *set; set++) {
      use_instruction_set (*set);
      const bool failed = !passes (entry);
      printf ("%s %d %s on %s\n", failed ? "not ok" : "ok", ++number, entry->name, *set);
      failures += failed;
    }
  }
  if (chosen == 0) {
    fprintf (stderr, "test-kernels: no kernel is called %s\n", only);
    return 2;
  }
  if (cycles)
    return 0;
  const bool complete = every_kernel_has_an_entry ();
  printf ("%s %d every kernel has a check\n1..%d\n", complete ? "ok" : "not ok", number + 1,
          number + 1);
  return failures > 0 || !complete;
}
