/* The kernels of summed-area tables, from which each pixel takes a box of its own size. It is a
 * part of kernels.h, whose rules hold here.
 *
 * Entry x of a table's row y is the sum over all pixels left of x and above y, so a box's sum takes
 * four entries. The sums are 64-bit fixed-point numbers that wrap on overflow, which cancels in
 * those differences: a box's sum is exact, and the same wherever the table began.
 *
 * A pixel is four floats, and it weighs its amount of blur. One table sums the weights. The
 * products of pixels and weights can span more than 64 bits hold, so they are split by magnitude
 * among several tables, called tiers, whose entries are four sums each. */
#ifndef BB_AREA_KERNELS_H
#define BB_AREA_KERNELS_H

#include "base/common.h"

/* A tier takes magnitudes that span BB_TIER_OCTAVES, and keeps as many bits again below the least
 * of them. That leaves a sign and 19 bits, enough for the area of two boxes of the largest size. */
enum {
  BB_TIER_OCTAVES = 22,
  BB_MAIN_TIER = 5, /* from 2^-19 up to 8 */
  BB_FINITE_TIERS = 12,
  /* These two count the infinities of each sign. A NaN counts in both. */
  BB_POSITIVE_TIER = BB_FINITE_TIERS,
  BB_NEGATIVE_TIER,
  BB_TIERS,
  /* The bits of fraction in the sums of the weights, and in those of the main tier. */
  BB_AREA_FRACTION_BITS = 41,
  /* Rows of amounts, factors and tables are used up to this many entries past their ends. */
  BB_AREA_OVERRUN = 16
};

/* A finite tier takes magnitudes below 2 to this power, down to the top of the tier below. The
 * lowest also takes all subnormal floats. */
static inline int
bb_tier_top (int tier)
{
  return 3 + (tier - BB_MAIN_TIER) * BB_TIER_OCTAVES;
}

/* A pixel whose amount is 0 is sharp. It adds nothing to any table, even if it is a NaN. */
typedef struct {
  const float *pixels, *amounts;
  int count;
  /* All values are from 0 to below 2 and need no relative accuracy, as those of 8-bit levels. The
   * main tier then takes every product, and its sums are converted in fewer operations. */
  bool is_narrow;
} BbAreaRow;

/* The 2 × half + 2 rows of each table that the boxes of one row of pixels can touch. */
typedef struct {
  int half; /* the largest radius, rounded up */
  double largest_radius;
  const size_t *rows;              /* from the top: the index of each row's entry for pixel 0 */
  const uint64_t *weights;         /* NULL if the row's factors are known */
  const uint64_t *tiers[BB_TIERS]; /* NULL for one that has no value in these rows */
} BbAreaTables;

/* For each pixel of a row, mean = gain × the sum of its box + centre_share × the pixel itself. They
 * depend only on the amounts, so they are the same in every pass. */
typedef struct {
  float *gains, *centre_shares;
} BbAreaFactors;

typedef struct {
  /* Bit t is set if tier t takes any product of the row. The main tier's is always set. */
  unsigned (*find_tiers) (const BbAreaRow *row);
  /* Both make the next row of a table: sums[x] = above[x] + the sum of the row's pixels 0 to x. */
  void (*sum_weights) (const BbAreaRow *row, const uint64_t *above, uint64_t *sums);
  void (*sum_tier) (const BbAreaRow *row, int tier, const uint64_t *above, uint64_t *sums);
  /* The weighted mean of each pixel's box, whose radius is its amount × largest_radius. `centres`
   * is the middle row. A centre weighs its amount, or as much as its neighbours in the box do on
   * average if that is more. It sets the factors if the tables have weights, and else reads them.
   * What comes out for a sharp pixel has no meaning. */
  void (*average_boxes) (const BbAreaTables *tables, const BbAreaRow *centres,
                         BbAreaFactors factors, float *means);
} BbAreaKernels;

#endif
