/* Summed-area tables; area-kernels.h has their layout. */
#include "kernels/table.h"
#include "simd/quads.h"

#include <math.h>

#define FIXED_ONE ((double) (1ULL << BB_AREA_FRACTION_BITS))

/* As ldexp (1, exponent), without a call. */
INLINE double
power_of_two (int exponent)
{
  const uint64_t bits = (uint64_t) (exponent + 1023) << 52;
  double power;
  memcpy (&power, &bits, sizeof power);
  return power;
}

/* ---- Adding a row ---- */

/* The bits of the float 2^exponent: those of 0 or of infinity where it is out of range. */
static int32_t
power_bits (int exponent)
{
  return bb_clamp (exponent + 127, 0, 255) << 23;
}

/* Magnitudes compare as these bits do, with NaNs above infinity. */
INLINE QuadInts
magnitude_bits (QuadFloats value)
{
  return (QuadInts) value & INT32_MAX;
}

INLINE QuadFloats
product_at (BbAreaRow row, ptrdiff_t x)
{
  const QuadFloats amount = {row.amounts[x], row.amounts[x], row.amounts[x], row.amounts[x]};
  return (QuadFloats) ((QuadInts) (((const QuadFloats *) row.pixels)[x] * amount) & (amount != 0));
}

static bool
main_tier_takes_all (BbAreaRow row)
{
  const int32_t low = power_bits (bb_tier_top (BB_MAIN_TIER - 1));
  const int32_t high = power_bits (bb_tier_top (BB_MAIN_TIER));
  QuadInts outside = {0};
  for (int x = 0; x < row.count; x++) {
    const QuadInts bits = magnitude_bits (product_at (row, x));
    outside |= (bits >= high) | ((bits < low) & (bits > 0));
  }
  return !(outside[0] | outside[1] | outside[2] | outside[3]);
}

static unsigned
find_tiers (const BbAreaRow *row)
{
  enum { CHUNK = 16 }; /* a rare value slows only this many pixels */
  unsigned tiers = 1U << BB_MAIN_TIER;
  for (ptrdiff_t first = 0; first < row->count; first += CHUNK) {
    const BbAreaRow chunk = {row->pixels + 4 * first, row->amounts + first,
                             bb_min (CHUNK, row->count - (int) first), false};
    if (main_tier_takes_all (chunk))
      continue;
    for (int i = 0; i < 4 * chunk.count; i++) {
      const int32_t bits = magnitude_bits (product_at (chunk, i / 4))[i % 4];
      if (bits >= power_bits (128))
        tiers |= 1U << BB_POSITIVE_TIER | 1U << BB_NEGATIVE_TIER;
      else if (bits > 0)
        tiers |= 1U << ((bits >> 23) - 127 - bb_tier_top (-1)) / BB_TIER_OCTAVES;
    }
  }
  return tiers;
}

/* Amounts are at least 2^-16, so they are exact in fixed point. */
static void
sum_weights (const BbAreaRow *shared, const uint64_t *above, uint64_t *sums)
{
  const BbAreaRow row = *shared;
  uint64_t prefix = 0;
  int x = 0;
  for (; x + 4 <= row.count; x += 4) {
    const QuadSums w =
        round_product (widen_quad (*(const QuadFloats *) (row.amounts + x)), FIXED_ONE);
    const QuadSums pairs = w + (QuadSums){0, w[0], 0, w[2]};
    const QuadSums within = pairs + (QuadSums){0, 0, pairs[1], pairs[1]};
    *(QuadSums *) (sums + x) = *(const QuadSums *) (above + x) + within + prefix;
    prefix += within[3];
  }
  for (; x < row.count; x++) {
    prefix += (uint64_t) (int64_t) (row.amounts[x] * FIXED_ONE);
    sums[x] = above[x] + prefix;
  }
}

static void
count_infinities (BbAreaRow row, float sign, const QuadSums *above, QuadSums *sums)
{
  QuadSums prefix = {0};
  for (int x = 0; x < row.count; x++) {
    const QuadInts counts = ~(product_at (row, x) * sign < INFINITY) & 1;
    prefix += __builtin_convertvector(counts, QuadSums);
    sums[x] = above[x] + prefix;
  }
}

INLINE void
sum_finite (BbAreaRow row, int tier, const QuadSums *above, QuadSums *sums, bool is_narrow)
{
  const int32_t low = power_bits (bb_tier_top (tier - 1)), high = power_bits (bb_tier_top (tier));
  const double to_fixed = power_of_two (2 * BB_TIER_OCTAVES - bb_tier_top (tier));
  QuadSums prefix = {0};
#pragma GCC unroll 4
  for (ptrdiff_t x = 0; x < row.count; x++) {
    QuadFloats product;
    if (is_narrow) {
      product = ((const QuadFloats *) row.pixels)[x] * row.amounts[x];
    } else {
      const QuadInts bits = magnitude_bits (product_at (row, x));
      product = (QuadFloats) ((QuadInts) product_at (row, x) & (bits >= low) & (bits < high));
    }
    prefix += round_product (widen_quad (product), to_fixed);
    sums[x] = above[x] + prefix;
  }
}

static void
sum_tier (const BbAreaRow *row, int tier, const uint64_t *above, uint64_t *sums)
{
  if (tier >= BB_FINITE_TIERS)
    count_infinities (*row, tier == BB_POSITIVE_TIER ? 1 : -1, (const QuadSums *) above,
                      (QuadSums *) sums);
  else if (row->is_narrow)
    sum_finite (*row, BB_MAIN_TIER, (const QuadSums *) above, (QuadSums *) sums, true);
  else
    sum_finite (*row, tier, (const QuadSums *) above, (QuadSums *) sums, false);
}

/* ---- Averaging boxes ----
 *
 * A box of radius n + f is a blend of four whole ones: the inner of radius n, the outer of n + 1,
 * and the wide and the tall, which have n + 1 on one axis only.
 *
 *   (1 − f)² × inner + f × (1 − f) × (wide + tall) + f² × outer
 *
 * Pixels are taken in batches, and a batch in runs that have the same n. Within a run the corners
 * lie in the same four rows of a table, and move on by one entry for each pixel. The work is split
 * into short loops, since a processor overlaps too few turns of a long one. */

enum { BATCH = 64, SHARP = -1 };

typedef struct {
  ptrdiff_t first, end; /* in the batch */
  ptrdiff_t inner;      /* n */
  /* The index of each row's entry for the batch's first pixel. */
  size_t outer_top, inner_top, inner_bottom, outer_bottom;
  /* The low bits to drop so that the sum of two boxes of weights or narrow values fits 52 bits.
   * A large box has a large amount, so what is lost is under 2^-31 of the centre's weight. */
  int shift;
} Run;

/* The arrays have room for loops that take four pixels at a time from anywhere. */
typedef struct {
  int count, run_count;
  Run runs[BATCH]; /* sharp pixels are in none */
  double blend[3][BATCH + 4];
  double neighbours[BATCH + 4]; /* their weight in each pixel's box */
} Batch;

/* The sums left of some column, over the rows of the inner box and over those of the outer one. */
typedef struct {
  QuadSums inner, outer;
} Side;

/* Sets the blend, and each pixel's n or SHARP. */
INLINE void
split_radii (const BbAreaTables *tables, const float *amounts, int32_t *restrict inner,
             Batch *restrict batch)
{
  /* The largest whole radius counts as the one below with f = 1, which keeps it in the tables. */
  const QuadDoubles most = splat_quad (tables->half - 1);
  for (int i = 0; i < batch->count; i += 4) {
    const QuadFloats amount = *(const QuadFloats *) (amounts + i);
    const QuadDoubles radius = widen_quad (amount) * tables->largest_radius;
    const QuadInts n = __builtin_convertvector(least_quad (radius, most), QuadInts);
    const QuadDoubles f = radius - widen_quad_ints (n);
    *(QuadDoubles *) (batch->blend[0] + i) = (1 - f) * (1 - f);
    *(QuadDoubles *) (batch->blend[1] + i) = f * (1 - f);
    *(QuadDoubles *) (batch->blend[2] + i) = f * f;
    *(QuadInts *) (inner + i) = n | (amount == 0);
  }
}

/* For the batch that starts at pixel `x`. The means of its sharp pixels become 0. */
INLINE void
find_runs (const BbAreaTables *tables, const int32_t *inner, int x, Batch *restrict batch,
           QuadFloats *means)
{
  const size_t *middle = tables->rows + tables->half;
  uint64_t ends = 0; /* a bit for each pixel that differs from the next */
  for (int i = 0; i < batch->count; i += LANES)
    ends |= (uint64_t) mask_bits (load_words (inner + i) != load_words (inner + i + 1)) << i;
  ends |= (uint64_t) 1 << (batch->count - 1);
  batch->run_count = 0;
  for (int first = 0, end; first < batch->count; first = end, ends &= ends - 1) {
    end = __builtin_ctzll (ends) + 1;
    const int n = inner[first];
    if (n == SHARP) {
      memset (means + first, 0, (end - first) * sizeof *means);
      continue;
    }
    const int area_bits = 32 - __builtin_clz (2 * (2 * n + 3) * (2 * n + 3));
    batch->runs[batch->run_count++] =
        (Run){.first = first,
              .end = end,
              .inner = n,
              .outer_top = middle[-n - 1] + x,
              .inner_top = middle[-n] + x,
              .inner_bottom = middle[n + 1] + x,
              .outer_bottom = middle[n + 2] + x,
              .shift = bb_max (area_bits + 1 + BB_AREA_FRACTION_BITS - 52, 0)};
  }
}

INLINE Side
side_at (const uint64_t *table, const Run *run, ptrdiff_t column, ptrdiff_t sums_per_entry)
{
#define ENTRY(row) (*(const QuadSums *) (table + (run->row + column) * sums_per_entry))
  return (Side){ENTRY (inner_bottom) - ENTRY (inner_top), ENTRY (outer_bottom) - ENTRY (outer_top)};
#undef ENTRY
}

/* The three terms of the blend. The sides are, from the left, outer, inner, inner and outer. */
INLINE void
box_sums (const Side sides[4], const Run *run, QuadDoubles boxes[3], bool is_narrow)
{
  const QuadSums sums[] = {sides[2].inner - sides[1].inner,
                           sides[3].inner - sides[0].inner + sides[2].outer - sides[1].outer,
                           sides[3].outer - sides[0].outer};
  const QuadDoubles bias = splat_quad (power_of_two (52 + run->shift));
  UNROLL
  for (int term = 0; term < 3; term++)
    boxes[term] = is_narrow ? short_sums_to_doubles (sums[term], run->shift, bias)
                            : sums_to_doubles (sums[term]);
}

/* Four pixels at a time, and so up to three past the run, which the next run overwrites. */
INLINE void
sum_neighbours (const uint64_t *table, const float *amounts, Run run, Batch *restrict batch)
{
  const ptrdiff_t n = run.inner;
  for (ptrdiff_t i = run.first; i < run.end; i += 4) {
    const Side sides[] = {side_at (table, &run, i - n - 1, 1), side_at (table, &run, i - n, 1),
                          side_at (table, &run, i + n + 1, 1), side_at (table, &run, i + n + 2, 1)};
    QuadDoubles boxes[3];
    box_sums (sides, &run, boxes, true);
    /* The centre comes off before the blend, where that is exact: the rest can be tiny beside it.
     */
    const QuadDoubles own = widen_quad (*(const QuadFloats *) (amounts + i)) * FIXED_ONE;
#define BLEND(term) (*(const QuadDoubles *) (batch->blend[term] + i))
    *(QuadDoubles *) (batch->neighbours + i) = mul_add_quad (
        BLEND (0), boxes[0] - own,
        mul_add_quad (BLEND (1), boxes[1] - (own + own), BLEND (2) * (boxes[2] - own)));
#undef BLEND
  }
}

/* With N the weight of a pixel's neighbours, and m = size² − 1 their area, the centre should weigh
 * c = max (amount, N / m). The box's sum has it at its amount, so
 *
 *   mean = (sum + (c − amount) × centre) / (N + c)
 *
 * Multiplying through by m leaves one division. */
INLINE void
find_factors (const BbAreaTables *tables, const float *amounts, const Batch *batch,
              BbAreaFactors factors)
{
  /* A share of 0 would turn an infinite centre into a NaN. This one is too small to show. */
  const QuadDoubles least_share = splat_quad (0x1p-40);
  for (int i = 0; i < batch->count; i += 4) {
    const QuadFloats amount = *(const QuadFloats *) (amounts + i);
    const QuadDoubles neighbours = *(const QuadDoubles *) (batch->neighbours + i);
    const QuadDoubles radius = widen_quad (amount) * tables->largest_radius;
    const QuadDoubles area = 4 * mul_add_quad (radius, radius, radius);
    const QuadDoubles own = widen_quad (amount) * FIXED_ONE * area;
    const QuadDoubles centre = greatest_quad (own, neighbours);
    const QuadDoubles inverse = 1 / mul_add_quad (neighbours, area, centre);
    const QuadFloats gain = __builtin_convertvector(area * inverse, QuadFloats);
    const QuadFloats share =
        __builtin_convertvector(mul_add_quad (centre - own, inverse, least_share), QuadFloats);
    *(QuadInts *) (factors.gains + i) = (QuadInts) gain & (amount != 0);
    *(QuadInts *) (factors.centre_shares + i) = (QuadInts) share & (amount != 0);
  }
}

/* What a tier's sums count in, against those of the main tier. */
INLINE double
unit_of (int tier)
{
  if (tier >= BB_FINITE_TIERS)
    return tier == BB_POSITIVE_TIER ? INFINITY : -INFINITY;
  return power_of_two ((tier - BB_MAIN_TIER) * BB_TIER_OCTAVES);
}

/* Multiplies each pixel's blend by its gain, so that blending its boxes gives a mean, not a sum. */
INLINE void
fold_gains_into_blend (const float *gains, Batch *restrict batch)
{
  for (int i = 0; i < batch->count; i += 4) {
    const QuadDoubles gain = widen_quad (*(const QuadFloats *) (gains + i));
    UNROLL
    for (int term = 0; term < 3; term++)
      *(QuadDoubles *) (batch->blend[term] + i) *= gain;
  }
}

/* A row's arrays, from the batch's first pixel on. */
typedef struct {
  const QuadFloats *centres;
  const float *centre_shares;
  QuadFloats *means;
} Pixels;

/* The main tier sets the means, and the others add to them. The blend includes the gains. */
INLINE void
sum_boxes (const BbAreaTables *tables, int tier, const Batch *batch, Pixels pixels, bool is_main,
           bool is_narrow)
{
  const uint64_t *table = tables->tiers[tier];
  const double unit = unit_of (tier);
  for (int r = 0; r < batch->run_count; r++) {
    const Run run = batch->runs[r];
    /* Of a pixel's four sides, two are those of the pixel before. */
    Side left = side_at (table, &run, run.first - run.inner - 1, 4);
    Side right = side_at (table, &run, run.first + run.inner + 1, 4);
#pragma GCC unroll 2
    for (ptrdiff_t i = run.first; i < run.end; i++) {
      const Side sides[] = {left, side_at (table, &run, i - run.inner, 4), right,
                            side_at (table, &run, i + run.inner + 2, 4)};
      left = sides[1];
      right = sides[3];
      QuadDoubles boxes[3];
      box_sums (sides, &run, boxes, is_narrow);
      const QuadDoubles sum = mul_add_quad (
          boxes[1], splat_quad (batch->blend[1][i]),
          mul_add_quad (boxes[0], splat_quad (batch->blend[0][i]), boxes[2] * batch->blend[2][i]));
      /* A count of no infinities must add 0, not 0 × ∞. */
      const QuadDoubles mean =
          is_main ? sum : (QuadDoubles) ((QuadLongs) (sum * unit) & (sum != 0));
      pixels.means[i] = __builtin_convertvector(mean, QuadFloats) +
                        (is_main ? pixels.centres[i] * pixels.centre_shares[i] : pixels.means[i]);
    }
  }
}

static void
average_boxes (const BbAreaTables *tables, const BbAreaRow *centres, BbAreaFactors factors,
               float *means)
{
  unsigned other_tiers = 0;
  for (int tier = 0; tier < BB_TIERS; tier++)
    other_tiers |= (unsigned) (tier != BB_MAIN_TIER && tables->tiers[tier]) << tier;
  Batch batch;
  int32_t inner[BATCH + 1] = {0};
  memset (batch.blend, 0, sizeof batch.blend);
  memset (batch.neighbours, 0, sizeof batch.neighbours);
  for (int x = 0; x < centres->count; x += BATCH) {
    const float *amounts = centres->amounts + x;
    const BbAreaFactors own = {factors.gains + x, factors.centre_shares + x};
    const Pixels pixels = {(const QuadFloats *) centres->pixels + x, own.centre_shares,
                           (QuadFloats *) means + x};
    batch.count = bb_min (BATCH, centres->count - x);
    split_radii (tables, amounts, inner, &batch);
    find_runs (tables, inner, x, &batch, pixels.means);
    if (tables->weights) {
      for (int r = 0; r < batch.run_count; r++)
        sum_neighbours (tables->weights, amounts, batch.runs[r], &batch);
      find_factors (tables, amounts, &batch, own);
    }
    fold_gains_into_blend (own.gains, &batch);
    if (centres->is_narrow)
      sum_boxes (tables, BB_MAIN_TIER, &batch, pixels, true, true);
    else
      sum_boxes (tables, BB_MAIN_TIER, &batch, pixels, true, false);
    for (unsigned left = other_tiers; left; left &= left - 1)
      sum_boxes (tables, __builtin_ctz (left), &batch, pixels, false, false);
  }
}

void
ADD_KERNELS (summed_area) (BbKernels *kernels)
{
  kernels->area = (BbAreaKernels){find_tiers, sum_weights, sum_tier, average_boxes};
}
