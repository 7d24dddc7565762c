/* Summed-area tables, from which each pixel takes a box of its own size. */
#include "kernels/table.h"

#include <math.h>

typedef float Pixel __attribute__ ((vector_size (16)));
typedef int32_t PixelInts __attribute__ ((vector_size (16)));
typedef uint64_t PixelSum __attribute__ ((vector_size (32)));
typedef int64_t PixelLongs __attribute__ ((vector_size (32)));
typedef double PixelDoubles __attribute__ ((vector_size (32)));

enum { POSITIVE_TIER = BB_FINITE_TIERS, NEGATIVE_TIER };

/* The bits of 2 to this power as a float, within what floats can be. */
static int32_t
power_bits (int exponent)
{
  return bb_clamp (exponent + 127, 0, 255) << 23;
}

static PixelInts
magnitude_bits (Pixel pixel)
{
  return (PixelInts) pixel & INT32_MAX;
}

/* Bit t is set where tier t has a value in the row. */
static unsigned
tiers_in (const Pixel *row, int count)
{
  unsigned tiers = 1U << BB_MAIN_TIER;
  const int32_t low = power_bits (bb_tier_top (BB_MAIN_TIER - 1));
  const int32_t high = power_bits (bb_tier_top (BB_MAIN_TIER));
  for (int x = 0; x < count; x++) {
    PixelInts bits = magnitude_bits (row[x]), other = (bits >= high) | ((bits < low) & (bits > 0));
    uint64_t any[2];
    memcpy (any, &other, sizeof any);
    for (int c = 0; (any[0] | any[1]) && c < BB_MAX_CHANNELS; c++) {
      int exponent = (bits[c] >> 23) - 127;
      if (exponent == 128)
        tiers |= 1U << POSITIVE_TIER | 1U << NEGATIVE_TIER;
      else if (other[c])
        tiers |= 1U << (exponent - bb_tier_top (-1)) / BB_TIER_OCTAVES;
    }
  }
  return tiers;
}

static unsigned
sum_weights (float *pixels, const float *amounts, int count, bool one_tier, const uint64_t *above,
             uint64_t *sums)
{
  Pixel *row = (Pixel *) pixels;
  uint64_t running = 0;
  for (int x = 0; x < count; x++) {
    running += (uint64_t) (int64_t) (amounts[x] * (float) (1ULL << BB_WEIGHT_BITS));
    sums[x] = above[x] + running;
    row[x] *= amounts[x];
    if (amounts[x] == 0) /* not even a NaN spreads from a sharp pixel */
      row[x] = (Pixel){0};
  }
  return tiers_in (row, one_tier ? 0 : count);
}

static void
sum_tier (const float *pixels, int width, int tier, bool one_tier, const uint64_t *sums_above,
          uint64_t *sums_here)
{
  const Pixel *row = (const Pixel *) pixels;
  const PixelSum *above = (const PixelSum *) sums_above;
  PixelSum *sums = (PixelSum *) sums_here, running = {0};
  if (tier >= BB_FINITE_TIERS) {
    const float sign = tier == POSITIVE_TIER ? 1 : -1;
    for (int x = 0; x < width; x++) {
      running -= (PixelSum) __builtin_convertvector(~(row[x] * sign < INFINITY), PixelLongs);
      sums[x] = above[x] + running;
    }
    return;
  }
  const int32_t low = one_tier ? 0 : power_bits (bb_tier_top (tier - 1));
  const int32_t high = power_bits (bb_tier_top (tier));
  const double scale = ldexp (1, 2 * BB_TIER_OCTAVES - bb_tier_top (tier));
  /* Doubles of this size have no fraction, so their bits count in integers. */
  const PixelDoubles whole = {0x1.8p52, 0x1.8p52, 0x1.8p52, 0x1.8p52};
  for (int x = 0; x < width; x++) {
    PixelInts bits = magnitude_bits (row[x]);
    Pixel own = (Pixel) ((PixelInts) row[x] & (bits >= low) & (bits < high));
    running +=
        (PixelSum) (__builtin_convertvector(own, PixelDoubles) * scale + whole) - (PixelSum) whole;
    sums[x] = above[x] + running;
  }
}

/* Neighbouring pixels' windows. A fractional box is a blend of the whole boxes with each side at
 * the inner or the outer radius. */
enum { BATCH = 64, SHARP = -1 };
typedef struct {
  int inner[BATCH];       /* the radius, or SHARP */
  double blend[3][BATCH]; /* for no, one and two outer sides */
  double weight[BATCH];
  PixelDoubles total[BATCH];
} Windows;

/* `rows` point to the sums left of the centre column: outer top, inner top, inner and outer bottom.
 */
#define SPAN(row, i, radius) ((row)[(i) + (radius) + 1] - (row)[(i) - (radius)])
#define BOX(rows, i, inner, tall, wide)                                                            \
  (SPAN ((rows)[2 + (tall)], i, (inner) + (wide)) - SPAN ((rows)[1 - (tall)], i, (inner) + (wide)))
#define BLEND(CONVERT, rows, i, inner, blend)                                                      \
  (CONVERT (BOX (rows, i, inner, 0, 0)) * (blend)[0][i] +                                          \
   CONVERT (BOX (rows, i, inner, 0, 1) + BOX (rows, i, inner, 1, 0)) * (blend)[1][i] +             \
   CONVERT (BOX (rows, i, inner, 1, 1)) * (blend)[2][i])
#define ROWS_AT(sums, at)                                                                          \
  {                                                                                                \
    (sums) + (at)[0], (sums) + (at)[1], (sums) + (at)[2], (sums) + (at)[3]                         \
  }
#define WEIGHT_TO_DOUBLE(sum) ((double) (int64_t) (sum))
#define PIXEL_TO_DOUBLES(sum) __builtin_convertvector((PixelLongs) (sum), PixelDoubles)

static void
size_windows (const BbAreaTables *tables, const float *amounts, int count,
              Windows *restrict windows)
{
  for (int i = 0; i < count; i++) {
    const double radius = (double) amounts[i] * tables->largest_radius;
    const int inner = bb_min ((int) radius, tables->half - 1);
    const double part = radius - inner, rest = 1 - part;
    windows->inner[i] = amounts[i] == 0 ? SHARP : inner;
    windows->blend[0][i] = rest * rest;
    windows->blend[1][i] = rest * part;
    windows->blend[2][i] = part * part;
    windows->weight[i] = 1;
  }
  memset (windows->total, 0, count * sizeof *windows->total);
}

/* Sums a run of windows with one inner radius, whose corners therefore move in step. */
static void
sum_windows (const BbAreaTables *tables, const size_t *at, BbRange run, Windows *restrict windows)
{
  const ptrdiff_t inner = windows->inner[run.first];
  const uint64_t *const weight_rows[] = ROWS_AT (tables->weights, at);
  for (ptrdiff_t i = run.first; i < run.end; i++)
    windows->weight[i] = BLEND (WEIGHT_TO_DOUBLE, weight_rows, i, inner, windows->blend);
  for (int tier = 0; tier < tables->tier_count; tier++) {
    const PixelSum *const rows[] = ROWS_AT ((const PixelSum *) tables->tiers[tier], at);
    const double unit = tables->units[tier];
    for (ptrdiff_t i = run.first; i < run.end; i++) {
      PixelDoubles sum = BLEND (PIXEL_TO_DOUBLES, rows, i, inner, windows->blend);
      windows->total[i] += (PixelDoubles) ((PixelLongs) (sum * unit) & (sum != 0));
    }
  }
}

static void
average_boxes (const BbAreaTables *tables, const float *amounts, int width, float *pixels)
{
  const int half = tables->half;
  const size_t *offsets = tables->rows;
  Pixel *row = (Pixel *) pixels;
  Windows windows;
  for (int x = 0; x < width; x += BATCH) {
    const int count = bb_min (BATCH, width - x);
    size_windows (tables, amounts + x, count, &windows);
    for (BbRange run = {0, 0}; run.first < count; run.first = run.end) {
      const int inner = windows.inner[run.first];
      while (run.end < count && windows.inner[run.end] == inner)
        run.end++;
      if (inner == SHARP)
        continue;
      const size_t at[] = {offsets[half - inner - 1] + x, offsets[half - inner] + x,
                           offsets[half + inner + 1] + x, offsets[half + inner + 2] + x};
      sum_windows (tables, at, run, &windows);
    }
    for (int i = 0; i < count; i++)
      row[x + i] = __builtin_convertvector(windows.total[i] * (1 / windows.weight[i]), Pixel);
  }
}

void
ADD_KERNELS (summed_area) (BbKernels *kernels)
{
  kernels->sum_weights = sum_weights;
  kernels->sum_tier = sum_tier;
  kernels->average_boxes = average_boxes;
}
