/* Summed-area tables. */
#include "case.h"

static int
finite_tier_of (float value)
{
  int tier = 0;
  while (tier < BB_FINITE_TIERS - 1 && fabsf (value) >= ldexp (1, bb_tier_top (tier)))
    tier++;
  return tier;
}

/* Sums that are about to wrap. */
static uint64_t *
new_sums (Case *test, size_t count)
{
  return (uint64_t *) new_bytes (test, count * sizeof (uint64_t));
}

/* Amounts as plans give them, with the padding that the kernels may read. */
static float *
new_amounts (Case *test, int count)
{
  float *amounts = new_floats (test, count + BB_AREA_OVERRUN, test->is_timed ? 0.97 : 0, 1);
  for (int x = 0; x < count; x++)
    amounts[x] = amounts[x] < 0x1p-16 ? 0 : amounts[x];
  return amounts;
}

static BbAreaRow
new_row (Case *test, double largest, bool is_narrow)
{
  const int count = choose (test, "count", 1, 99, 512);
  float *pixels =
      new_floats (test, (size_t) 4 * count, is_narrow || test->is_timed ? 0 : -largest, largest);
  if (!is_narrow)
    make_wild (test, pixels, (size_t) 4 * count);
  return (BbAreaRow){pixels, new_amounts (test, count), count, is_narrow};
}

static float
product_at (BbAreaRow row, int i)
{
  return row.amounts[i / 4] == 0 ? 0 : row.pixels[i] * row.amounts[i / 4];
}

void
check_find_tiers (Case *test)
{
  const BbAreaRow row = new_row (test, ldexp (1, choose (test, "octave", -140, 120, 0)), false);
  unsigned tiers = 0, exact = 1U << BB_MAIN_TIER;
  RUN (test, row.count, tiers = test->kernels.area.find_tiers (&row));
  for (int i = 0; i < 4 * row.count; i++) {
    const float product = product_at (row, i);
    if (product != 0)
      exact |= isfinite (product) ? 1U << finite_tier_of (product)
                                  : 1U << BB_POSITIVE_TIER | 1U << BB_NEGATIVE_TIER;
  }
  expect (test, tiers, exact, 0);
}

void
check_sum_weights (Case *test)
{
  const BbAreaRow row = new_row (test, 1, true);
  const uint64_t *above = new_sums (test, row.count);
  uint64_t *sums = new_sums (test, row.count), prefix = 0;
  RUN (test, row.count, test->kernels.area.sum_weights (&row, above, sums));
  for (int x = 0; x < row.count; x++) {
    prefix += (uint64_t) ldexp (row.amounts[x], BB_AREA_FRACTION_BITS);
    expect (test, (double) (int64_t) (sums[x] - above[x] - prefix), 0, 0);
  }
}

static int64_t
share_of_tier (float value, int tier, bool is_narrow)
{
  if (tier >= BB_FINITE_TIERS)
    return isnan (value) || value == (tier == BB_POSITIVE_TIER ? INFINITY : -INFINITY);
  if (!is_narrow && (!isfinite (value) || finite_tier_of (value) != tier))
    return 0;
  return llrint (ldexp (value, 2 * BB_TIER_OCTAVES - bb_tier_top (tier)));
}

void
check_sum_tier (Case *test)
{
  const bool is_narrow = choose (test, "narrow", 0, 1, 1);
  const int tier = is_narrow ? BB_MAIN_TIER : choose (test, "tier", 0, BB_TIERS - 1, 0);
  /* Where there are other tiers, some of the values belong to the one above. */
  const double largest = is_narrow ? 1 : ldexp (1, bb_min (bb_tier_top (tier) + 2, 127));
  const BbAreaRow row = new_row (test, largest, is_narrow);
  const uint64_t *above = new_sums (test, (size_t) 4 * row.count);
  uint64_t *sums = new_sums (test, (size_t) 4 * row.count), prefix[4] = {0};
  RUN (test, row.count, test->kernels.area.sum_tier (&row, tier, above, sums));
  for (int i = 0; i < 4 * row.count; i++) {
    prefix[i % 4] += share_of_tier (product_at (row, i), tier, is_narrow);
    expect (test, (double) (int64_t) (sums[i] - above[i] - prefix[i % 4]), 0, 0);
  }
}

/* The table of `values` times their amounts, in units of 2^-bits. NULL values are all 1. */
static uint64_t *
new_table (Case *test, const float *values, const float *amounts, int width, int height, int bits)
{
  const int channels = values ? 4 : 1;
  const ptrdiff_t stride = (ptrdiff_t) (width + 1) * channels;
  uint64_t *table = new_block (test, (height + 1) * stride + BB_AREA_OVERRUN, sizeof *table);
  for (int y = 1, i = 0; y <= height; y++) {
    for (uint64_t *sum = table + y * stride + channels; sum < table + (y + 1) * stride; sum++) {
      const double product = (values ? values[i] : 1.0) * amounts[i / channels];
      *sum =
          llrint (ldexp (product, bits)) + sum[-channels] + sum[-stride] - sum[-stride - channels];
      i++;
    }
  }
  return table;
}

/* The mean round `centre`, in a picture of `width` whose values are 4 apart. */
static double
own_box_mean (const float *centre, const float *amounts, ptrdiff_t width, double largest)
{
  const double size = 1 + *amounts * (largest - 1);
  double sum = 0, weight = 0;
  for (int y = -half_of (size); y <= half_of (size); y++) {
    for (int x = -half_of (size); x <= half_of (size); x++) {
      const double tap = x || y ? tap_weight (size, x) * tap_weight (size, y) : 0;
      sum += tap * amounts[y * width + x] * centre[4 * (y * width + x)];
      weight += tap * amounts[y * width + x];
    }
  }
  const double own = fmax (*amounts, weight / (size * size - 1));
  return (sum + own * *centre) / (weight + own);
}

void
check_average_boxes (Case *test)
{
  enum { MOST_HALF = 14 };
  const int count = choose (test, "count", 1, 150, 256);
  const double size = choose (test, "size in quarters", 5, 8 * MOST_HALF + 4, 84) / 4.0;
  const bool is_narrow = choose (test, "narrow", 0, 1, 1);
  const int tier = BB_MAIN_TIER + (is_narrow ? 0 : choose (test, "next tier", 0, 1, 0));
  const double largest = is_narrow ? 1.99 : ldexp (1, bb_tier_top (tier) - 1);
  const int half = half_of (size), width = count + 2 * half, height = 2 * half + 1;
  float *amounts = new_amounts (test, width * height);
  const float *values =
      new_floats (test, (size_t) 4 * width * height, is_narrow ? 0 : -largest, largest);
  const ptrdiff_t middle = (ptrdiff_t) half * width + half;
  const int run = choose (test, "pixels with one amount", 1, 80, 1);
  for (int x = 0; x < count; x++)
    amounts[middle + x] = amounts[middle + x - x % run];
  size_t rows[2 * MOST_HALF + 2];
  for (int y = 0; y <= height; y++)
    rows[y] = (size_t) y * (width + 1) + half;
  BbAreaTables tables = {.half = half,
                         .largest_radius = (size - 1) / 2,
                         .rows = rows,
                         .weights =
                             new_table (test, NULL, amounts, width, height, BB_AREA_FRACTION_BITS)};
  tables.tiers[BB_MAIN_TIER] =
      new_block (test, (size_t) (height + 1) * (width + 1), 4 * sizeof (uint64_t));
  tables.tiers[tier] =
      new_table (test, values, amounts, width, height, 2 * BB_TIER_OCTAVES - bb_tier_top (tier));
  const BbAreaRow centres = {values + 4 * middle, amounts + middle, count, is_narrow};
  float *means = new_floats (test, (size_t) 4 * count, 0, 1);
  const BbAreaFactors factors = {new_floats (test, count + BB_AREA_OVERRUN, 0, 1),
                                 new_floats (test, count + BB_AREA_OVERRUN, 0, 1)};
  if (choose (test, "later pass", 0, 1, 0)) {
    float *first_means = new_floats (test, (size_t) 4 * count, 0, 1);
    test->kernels.area.average_boxes (&tables, &centres, factors, first_means);
    tables.weights = NULL;
  }
  RUN (test, count, test->kernels.area.average_boxes (&tables, &centres, factors, means));
  for (int i = 0; i < 4 * count; i++) {
    const float *amount = centres.amounts + i / 4;
    if (*amount > 0)
      expect (test, means[i], own_box_mean (centres.pixels + i, amount, width, size),
              2e-7 * largest);
  }
}
