/* Summed-area tables. */
#include "case.h"

enum { POSITIVE_TIER = BB_FINITE_TIERS, NEGATIVE_TIER };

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

void
check_sum_weights (Case *test)
{
  const int count = choose (test, "count", 1, 99, 512);
  const bool one_tier = choose (test, "one tier", 0, 1, 1);
  const float *amounts = new_floats (test, count, test->is_timed, 1);
  const uint64_t *above = new_sums (test, count);
  uint64_t *sums = new_sums (test, count), running = 0;
  float *pixels = new_floats (test, (size_t) 4 * count, 0, 1);
  float *exact = new_block (test, count, 4 * sizeof *exact);
  make_wild (test, pixels, (size_t) 4 * count);
  unsigned tiers = 0, exact_tiers = 1U << BB_MAIN_TIER;
  for (int i = 0; i < 4 * count; i++) {
    exact[i] = amounts[i / 4] == 0 ? 0 : pixels[i] * amounts[i / 4];
    if (!one_tier && exact[i] != 0)
      exact_tiers |= isfinite (exact[i]) ? 1U << finite_tier_of (exact[i])
                                         : 1U << POSITIVE_TIER | 1U << NEGATIVE_TIER;
  }
  RUN (test, count,
       tiers = test->kernels.sum_weights (pixels, amounts, count, one_tier, above, sums));
  expect (test, tiers, exact_tiers, 0);
  for (int i = 0; i < 4 * count; i++)
    expect (test, pixels[i], exact[i], 0);
  for (int x = 0; x < count; x++) {
    running += (uint64_t) ldexp (amounts[x], BB_WEIGHT_BITS);
    expect (test, (double) (int64_t) (sums[x] - above[x] - running), 0, 0);
  }
}

static int64_t
share_of_tier (float value, int tier)
{
  if (tier >= BB_FINITE_TIERS)
    return isnan (value) || value == (tier == POSITIVE_TIER ? INFINITY : -INFINITY);
  if (!isfinite (value) || finite_tier_of (value) != tier)
    return 0;
  return llrint (ldexp (value, 2 * BB_TIER_OCTAVES - bb_tier_top (tier)));
}

void
check_sum_tier (Case *test)
{
  const int count = choose (test, "count", 1, 99, 512);
  const int tier = choose (test, "tier", 1, BB_TIERS - 1, BB_MAIN_TIER);
  /* Some of the values belong to the tier above. */
  const double top = ldexp (1, bb_min (bb_tier_top (tier) + 1, 127));
  float *pixels = new_floats (test, (size_t) 4 * count, -top, top);
  make_wild (test, pixels, (size_t) 4 * count);
  const uint64_t *above = new_sums (test, (size_t) 4 * count);
  uint64_t *sums = new_sums (test, (size_t) 4 * count), running[4] = {0};
  RUN (test, count, test->kernels.sum_tier (pixels, count, tier, false, above, sums));
  for (int i = 0; i < 4 * count; i++) {
    running[i % 4] += share_of_tier (pixels[i], tier);
    expect (test, (double) (int64_t) (sums[i] - above[i] - running[i % 4]), 0, 0);
  }
}

/* Row y and column x of the table have the sum of the values above and left of them. */
static uint64_t *
new_table (Case *test, const uint8_t *values, int width, int height, int channels)
{
  const ptrdiff_t stride = (ptrdiff_t) (width + 1) * channels;
  uint64_t *table = new_block (test, (height + 1) * stride, sizeof *table);
  for (int y = 1; y <= height; y++) {
    for (uint64_t *sum = table + y * stride + channels; sum < table + (y + 1) * stride; sum++)
      *sum = 1 + *values++ + sum[-channels] + sum[-stride] - sum[-stride - channels];
  }
  return table;
}

void
check_average_boxes (Case *test)
{
  enum { MOST_HALF = 10 };
  const int count = choose (test, "count", 1, 150, 256);
  const double size = choose (test, "size in quarters", 5, 8 * MOST_HALF + 4, 84) / 4.0;
  const int half = half_of (size), width = count + 2 * half, height = 2 * half + 1;
  const uint8_t *weights = new_bytes (test, (size_t) width * height);
  const uint8_t *values = new_bytes (test, (size_t) 4 * width * height);
  size_t rows[2 * MOST_HALF + 2];
  for (int y = 0; y <= height; y++)
    rows[y] = (size_t) y * (width + 1) + half;
  const BbAreaTables tables = {.half = half,
                               .largest_radius = (size - 1) / 2,
                               .rows = rows,
                               .weights = new_table (test, weights, width, height, 1),
                               .tier_count = 1,
                               .tiers = {new_table (test, values, width, height, 4)},
                               .units = {0.25}};
  const float *amounts = new_floats (test, count, test->is_timed ? 0.95 : 0, 1);
  float *pixels = new_floats (test, (size_t) 4 * count, 0, 1);
  RUN (test, count, test->kernels.average_boxes (&tables, amounts, count, pixels));
  for (int i = 0; i < 4 * count; i++) {
    const double amount = amounts[i / 4], own_size = 1 + amount * (size - 1);
    double sum = 0, weight = 0;
    for (int tap = 0; tap < height * height; tap++) {
      const int x = tap % height, y = tap / height, at = y * width + i / 4 + x;
      const double share = tap_weight (own_size, x - half) * tap_weight (own_size, y - half);
      sum += share * (1 + values[4 * at + i % 4]);
      weight += share * (1 + weights[at]);
    }
    const double exact = amount == 0 ? 0 : 0.25 * sum / weight;
    expect (test, pixels[i], exact, 2e-7 * exact);
  }
}
