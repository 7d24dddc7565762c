#include "plan/box.h"

#include <math.h>

BbBox
bb_box (double size, int passes)
{
  double radius = (size - 1) / 2;
  int half = (int) ceil (radius);
  return (BbBox){size, passes, half, passes * half, radius - (half - 1)};
}

int
bb_kernel_reach (double size, int passes)
{
  bool valid = size >= 1 && size <= BB_MAX_SIZE && passes >= 1 && passes <= BB_MAX_PASSES;
  return valid ? bb_box (size, passes).reach : -1;
}

/* The sum of distance² over the taps within `whole` of the centre. */
static double
second_moment (double whole)
{
  return whole * (whole + 1) * (2 * whole + 1) / 3;
}

double
bb_sigma_for_size (double size, int passes)
{
  double radius = (size - 1) / 2, whole = floor (radius);
  double moment = second_moment (whole) + 2 * (radius - whole) * (whole + 1) * (whole + 1);
  return sqrt (passes * moment / size);
}

double
bb_size_for_sigma (double sigma, int passes)
{
  /* The widest odd box whose variance is not too great, and then the end taps that add the rest. */
  double variance = sigma * sigma / passes;
  double whole = floor ((sqrt (12 * variance + 1) - 1) / 2);
  double ends =
      (variance * (2 * whole + 1) - second_moment (whole)) / ((whole + 1) * (whole + 1) - variance);
  double size = 2 * whole + 1 + ends;
  /* Rounding must not push a whole size over, which would add a pixel to the reach. */
  return fabs (size - round (size)) < 1e-13 * size ? round (size) : size;
}

static double
sum_up_to (const double *sums, int index)
{
  return index < 0 ? 0 : sums[index];
}

BbStatus
bb_kernel_weights (double size, int passes, double *weights)
{
  if (bb_kernel_reach (size, passes) < 0 || !weights)
    return BB_ERROR_ARGUMENT;
  BbBox box = bb_box (size, passes);
  int count = 2 * box.reach + 1, span = 2 * box.half;
  for (int i = 0; i < count; i++)
    weights[i] = i == 0;
  /* A pass takes prefix sums, and blends the boxes with and without the two end taps. */
  for (int pass = 0; pass < passes && box.half > 0; pass++) {
    for (int i = 1; i < count; i++)
      weights[i] += weights[i - 1];
    for (int i = count - 1; i >= 0; i--) {
      double wide = weights[i] - sum_up_to (weights, i - span - 1);
      double narrow = sum_up_to (weights, i - 1) - sum_up_to (weights, i - span);
      weights[i] = (box.end_weight * wide + (1 - box.end_weight) * narrow) / size;
    }
  }
  /* The first half came from small sums, so its tail is the more exact one. */
  for (int i = 0; i < box.reach; i++)
    weights[count - 1 - i] = weights[i];
  return BB_OK;
}

float *
bb_box_weight_inside (BbArena *arena, const BbBox *box, int length, int first, int count)
{
  int taps = 2 * box->reach + 1;
  double *sums = bb_arena_zeros (arena, taps, sizeof *sums);
  float *inside = bb_arena_alloc (arena, count, sizeof *inside);
  if (!sums || !inside)
    return NULL;
  bb_kernel_weights (box->size, box->passes, sums);
  for (int i = 1; i < taps; i++)
    sums[i] += sums[i - 1];
  for (int i = 0; i < count; i++) {
    int origin = box->reach - (first + i); /* the tap that falls on pixel 0 */
    inside[i] = (float) (sum_up_to (sums, bb_min (origin + length, taps) - 1) -
                         sum_up_to (sums, bb_min (origin, taps) - 1));
  }
  return inside;
}
