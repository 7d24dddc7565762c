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
 * lie in the same four rows of a table, and move on by one entry for each pixel. */

enum { BATCH = 64, SHARP = -1 };

/* mean = Σ factors[i] × boxes[i] + centre_share × centre, over the three terms of the blend. */
typedef struct {
  double factors[3][BATCH + 4];
  float centre_shares[BATCH + 4];
  QuadDoubles other_tiers[BATCH]; /* what they add to the mean */
} Batch;

typedef struct {
  ptrdiff_t first, end; /* in the batch */
  ptrdiff_t inner;      /* n */
  /* The index of each row's entry for the batch's first pixel. */
  size_t outer_top, inner_top, inner_bottom, outer_bottom;
  /* The low bits to drop so that the sum of two boxes of weights or narrow values fits 52 bits.
   * A large box has a large amount, so what is lost is under 2^-31 of the centre's weight. */
  int shift;
} Run;

/* The sums left of some column, over the rows of the inner box and over those of the outer one. */
typedef struct {
  QuadSums inner, outer;
} Side;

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

/* Fills in the factors and shares, four pixels at a time, and so up to three past the run.
 *
 * With N the weight of a pixel's neighbours in its box, and m = size² − 1 their area, the centre
 * should weigh c = max (amount, N / m). The tables have it at its amount, so
 *
 *   mean = (box + (c − amount) × centre) / (N + c)
 *
 * Multiplying through by m leaves one division. */
INLINE void
weigh_run (const BbAreaTables *tables, const float *amounts, const Run *run, Batch *restrict batch)
{
  /* A share of 0 would turn an infinite centre into a NaN. This one is too small to show. */
  const QuadDoubles least_share = splat_quad (0x1p-40);
  const uint64_t *table = tables->weights;
  const ptrdiff_t n = run->inner;
  for (ptrdiff_t i = run->first; i < run->end; i += 4) {
    const QuadDoubles amount = widen_quad (*(const QuadFloats *) (amounts + i));
    const QuadDoubles radius = amount * tables->largest_radius, f = radius - (double) n;
    const QuadDoubles blend[] = {(1 - f) * (1 - f), f * (1 - f), f * f};
    const Side sides[] = {side_at (table, run, i - n - 1, 1), side_at (table, run, i - n, 1),
                          side_at (table, run, i + n + 1, 1), side_at (table, run, i + n + 2, 1)};
    QuadDoubles boxes[3];
    box_sums (sides, run, boxes, true);
    /* The centre comes off before the blend, where that is exact: N can be tiny beside it. */
    const QuadDoubles own = amount * FIXED_ONE;
    const QuadDoubles neighbours =
        mul_add_quad (blend[0], boxes[0] - own,
                      mul_add_quad (blend[1], boxes[1] - (own + own), blend[2] * (boxes[2] - own)));
    const QuadDoubles area = 4 * mul_add_quad (radius, radius, radius);
    const QuadDoubles centre = greatest_quad (own * area, neighbours);
    const QuadDoubles inverse = 1 / mul_add_quad (neighbours, area, centre);
    UNROLL
    for (int term = 0; term < 3; term++)
      *(QuadDoubles *) (batch->factors[term] + i) = blend[term] * (area * inverse);
    *(QuadFloats *) (batch->centre_shares + i) = __builtin_convertvector(
        mul_add_quad (centre - own * area, inverse, least_share), QuadFloats);
  }
}

/* One tier's part of the mean of pixel i, in its own units. `sides` has the previous pixel's, of
 * which two serve again. */
INLINE QuadDoubles
tier_mean (const uint64_t *table, const Run *run, const Batch *batch, ptrdiff_t i, Side sides[4],
           bool is_narrow)
{
  sides[0] = sides[1];
  sides[1] = side_at (table, run, i - run->inner, 4);
  sides[2] = sides[3];
  sides[3] = side_at (table, run, i + run->inner + 2, 4);
  QuadDoubles boxes[3];
  box_sums (sides, run, boxes, is_narrow);
  return mul_add_quad (
      boxes[0], splat_quad (batch->factors[0][i]),
      mul_add_quad (boxes[1], splat_quad (batch->factors[1][i]), boxes[2] * batch->factors[2][i]));
}

INLINE void
start_sides (const uint64_t *table, const Run *run, Side sides[4])
{
  sides[1] = side_at (table, run, run->first - 1 - run->inner, 4);
  sides[3] = side_at (table, run, run->first + 1 + run->inner, 4);
}

/* What a tier's sums count in, against those of the main tier. */
static double
unit_of (int tier)
{
  if (tier >= BB_FINITE_TIERS)
    return tier == BB_POSITIVE_TIER ? INFINITY : -INFINITY;
  return power_of_two ((tier - BB_MAIN_TIER) * BB_TIER_OCTAVES);
}

static void
add_other_tier (const BbAreaTables *tables, int tier, Run run, Batch *restrict batch)
{
  const uint64_t *table = tables->tiers[tier];
  const double unit = unit_of (tier);
  Side sides[4];
  start_sides (table, &run, sides);
  for (ptrdiff_t i = run.first; i < run.end; i++) {
    const QuadDoubles mean = tier_mean (table, &run, batch, i, sides, false);
    /* A count of no infinities must add 0, not 0 × ∞. */
    batch->other_tiers[i] += (QuadDoubles) ((QuadLongs) (mean * unit) & (mean != 0));
  }
}

INLINE void
finish_run (const uint64_t *table, const Run *run, const Batch *batch, const QuadFloats *centres,
            QuadFloats *restrict means, bool is_narrow, bool has_other_tiers)
{
  Side sides[4];
  start_sides (table, run, sides);
  for (ptrdiff_t i = run->first; i < run->end; i++) {
    QuadDoubles mean = tier_mean (table, run, batch, i, sides, is_narrow);
    if (has_other_tiers)
      mean += batch->other_tiers[i];
    means[i] = __builtin_convertvector(mean, QuadFloats) + centres[i] * batch->centre_shares[i];
  }
}

/* Sets each pixel's n, or SHARP, from inner[1] on. Returns a bit for each that starts a run. */
static uint64_t
find_runs (const BbAreaTables *tables, const float *amounts, int count, int32_t *inner)
{
  /* The largest whole radius counts as the one below with f = 1, which keeps it in the tables. */
  const QuadDoubles least = splat_quad (1 - tables->half);
  for (int i = 0; i < bb_round_up (count, LANES); i += 4) {
    const QuadFloats amount = *(const QuadFloats *) (amounts + i);
    const QuadDoubles radius =
        -greatest_quad (widen_quad (amount) * -tables->largest_radius, least);
    const QuadInts whole = __builtin_convertvector(radius, QuadInts) | (amount == 0);
    memcpy (inner + 1 + i, &whole, sizeof whole);
  }
  inner[0] = SHARP - 1;
  uint64_t starts = 0;
  for (int i = 0; i < count; i += LANES)
    starts |= (uint64_t) mask_bits (load_words (inner + i) != load_words (inner + i + 1)) << i;
  return starts & UINT64_MAX >> (BATCH - count);
}

/* `pixels` are counted from the batch's first, which is column `x`. */
INLINE Run
run_of (const BbAreaTables *tables, int x, BbRange pixels, int n)
{
  const size_t *middle = tables->rows + tables->half;
  const int area_bits = 32 - __builtin_clz (2 * (2 * n + 3) * (2 * n + 3));
  return (Run){.first = pixels.first,
               .end = pixels.end,
               .inner = n,
               .outer_top = middle[-n - 1] + x,
               .inner_top = middle[-n] + x,
               .inner_bottom = middle[n + 1] + x,
               .outer_bottom = middle[n + 2] + x,
               .shift = bb_max (area_bits + 1 + BB_AREA_FRACTION_BITS - 52, 0)};
}

/* `others` has a bit for each tier besides the main one. */
static void
average_batch (const BbAreaTables *tables, unsigned others, const BbAreaRow *row, int x,
               QuadFloats *means)
{
  const int count = bb_min (BATCH, row->count - x);
  const uint64_t *main_tier = tables->tiers[BB_MAIN_TIER];
  const QuadFloats *centres = (const QuadFloats *) row->pixels + x;
  const float *amounts = row->amounts + x;
  Batch batch;
  int32_t inner[1 + BATCH];
  if (others)
    memset (batch.other_tiers, 0, sizeof batch.other_tiers);
  for (uint64_t starts = find_runs (tables, amounts, count, inner); starts;) {
    const int first = __builtin_ctzll (starts);
    starts &= starts - 1;
    const int end = starts ? __builtin_ctzll (starts) : count;
    if (inner[1 + first] == SHARP) {
      memset (means + first, 0, (end - first) * sizeof *means);
      continue;
    }
    const Run run = run_of (tables, x, (BbRange){first, end}, inner[1 + first]);
    weigh_run (tables, amounts, &run, &batch);
    for (unsigned left = others; left; left &= left - 1)
      add_other_tier (tables, __builtin_ctz (left), run, &batch);
    if (others)
      finish_run (main_tier, &run, &batch, centres, means, false, true);
    else if (row->is_narrow)
      finish_run (main_tier, &run, &batch, centres, means, true, false);
    else
      finish_run (main_tier, &run, &batch, centres, means, false, false);
  }
}

static void
average_boxes (const BbAreaTables *tables, const BbAreaRow *centres, float *means)
{
  unsigned others = 0;
  for (int tier = 0; tier < BB_TIERS; tier++)
    others |= (unsigned) (tier != BB_MAIN_TIER && tables->tiers[tier]) << tier;
  for (int x = 0; x < centres->count; x += BATCH)
    average_batch (tables, others, centres, x, (QuadFloats *) means + x);
}

void
ADD_KERNELS (summed_area) (BbKernels *kernels)
{
  kernels->area = (BbAreaKernels){find_tiers, sum_weights, sum_tier, average_boxes};
}
