/* One random case of a kernel, which is compared with the kernel's plain form or else timed. */
#ifndef CASE_H
#define CASE_H

#include "dice.h"
#include "kernels/kernels.h"
#include "picture.h"

#include <math.h>

typedef struct {
  BbKernels kernels;
  int lanes;
  Dice dice;
  bool is_timed;
  double seconds_per_pixel;
  char choices[512], mismatch[128];
  void *blocks[64];
  int block_count;
} Case;

/* From `low` to `high`, with both ends made likely; `usual` when timing. A mismatch prints it. */
int choose (Case *test, const char *name, int low, int high, int usual);

/* Zeros that are aligned to a vector and freed with the case. */
void *new_block (Case *test, size_t count, size_t size);
void free_blocks (Case *test);

/* Noise, or only the extremes. */
uint8_t *new_bytes (Case *test, size_t count);
float *new_floats (Case *test, size_t count, double low, double high);

/* Makes a few of them negative, huge or not finite. */
void make_wild (Case *test, float *values, size_t count);

void expect (Case *test, double actual, double exact, double tolerance);

double seconds_now (void);

/* Runs the statement once. When timing, it runs it often, and returns from the check. */
#define RUN(test, pixels, ...)                                                                     \
  do {                                                                                             \
    for (int round_ = 0; (test)->is_timed && round_ < 30; round_++) {                              \
      const double start_ = seconds_now ();                                                        \
      for (int call_ = 0; call_ < 100; call_++)                                                    \
        __VA_ARGS__;                                                                               \
      (test)->seconds_per_pixel =                                                                  \
          fmin ((test)->seconds_per_pixel, (seconds_now () - start_) / 100 / (pixels));            \
    }                                                                                              \
    if ((test)->is_timed)                                                                          \
      return;                                                                                      \
    __VA_ARGS__;                                                                                   \
  } while (0)

/* Where a plane of a pixel lies among elements. In a band's columns, x, y is pixel x × lanes + y.
 */
static inline size_t
value_at (const Case *test, int planes, int pixel, int plane)
{
  return ((size_t) (pixel / test->lanes) * planes + plane) * test->lanes + pixel % test->lanes;
}

typedef void Check (Case *test);

Check check_transpose_stored, check_transpose_band, check_transpose_pixels, check_shift_row,
    check_pick_elements, check_copy_plane, check_to_pixels, check_from_pixels;
Check check_decode_columns, check_decode_rows, check_encode_rows, check_undo_round_trip;
Check check_running_sums, check_block_sums, check_row_down, check_row_along, check_reduce_columns,
    check_expand_columns;
Check check_convolve_down, check_convolve_along, check_differences_down, check_differences_along,
    check_store_columns;
Check check_find_tiers, check_sum_weights, check_sum_tier, check_average_boxes;
Check check_scale_row, check_mask_weights, check_weigh, check_unweigh, check_highlights,
    check_detail, check_glow, check_beneath;
Check check_precise_sums, check_transpose_rows, check_spread_plane, check_mix, check_halve,
    check_double_up, check_sum_taps, check_least_above, check_smooth_moments, check_smooth_blend,
    check_smooth_result, check_weigh_layer, check_add_layer;
Check check_pack, check_unpack, check_trace_paths, check_locate_pixels, check_interpolate,
    check_protect, check_fade_in;

#endif
