#include "summed.h"

#include <math.h>

typedef int32_t PixelInts __attribute__ ((vector_size (16)));
typedef int64_t PixelLongs __attribute__ ((vector_size (32)));
typedef double PixelDoubles __attribute__ ((vector_size (32)));

/* A tier spans 22 octaves and keeps 22 more bits below them. That leaves a sign and 19 bits for
 * the area of two boxes of the largest size. The main tier holds what is from 2^-19 up to 8. */
enum { TIER_OCTAVES = 22, MAIN_TIER = 6, MAIN_TOP = 3, WEIGHT_BITS = 40 };
/* The last two tiers count infinities of each sign. A NaN counts as both, whose sum is NaN. */
enum { POSITIVE_TIER = FINITE_TIERS, NEGATIVE_TIER };

/* A tier holds magnitudes below 2 to this power. */
static int
tier_top (int tier)
{
  return MAIN_TOP + (tier - MAIN_TIER) * TIER_OCTAVES;
}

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

static int
ring_rows (const Summed *summed)
{
  return 2 * summed->half + 2;
}

/* Where the sums of the first `rows` rows are. */
static size_t
ring_offset (const Summed *summed, int rows)
{
  return (size_t) (rows % ring_rows (summed)) * (summed->width + 1);
}

static void *
new_ring (const Summed *summed, BbArena *arena, size_t sum_bytes)
{
  return bb_arena_zeros (arena, (size_t) ring_rows (summed) * (summed->width + 1), sum_bytes);
}

void
bb_summed_open (Summed *summed, const BbJob *job, int width)
{
  *summed = (Summed){.width = width,
                     .half = job->box[BB_X].half,
                     .largest_radius = (job->box[BB_X].size - 1) / 2,
                     .one_tier = job->format.sample == BB_U8};
  summed->weights = new_ring (summed, job->arena, sizeof (uint64_t));
}

/* Bit t is set where tier t has a value in the row. */
static unsigned
tiers_in (const Summed *summed, const Pixel *row)
{
  unsigned tiers = 1U << MAIN_TIER;
  const int32_t low = power_bits (MAIN_TOP - TIER_OCTAVES), high = power_bits (MAIN_TOP);
  for (int x = 0; !summed->one_tier && x < summed->width; x++) {
    PixelInts bits = magnitude_bits (row[x]), other = (bits >= high) | ((bits < low) & (bits > 0));
    uint64_t any[2];
    memcpy (any, &other, sizeof any);
    for (int c = 0; (any[0] | any[1]) && c < BB_MAX_CHANNELS; c++) {
      int exponent = (bits[c] >> 23) - 127;
      if (exponent == 128)
        tiers |= 1U << POSITIVE_TIER | 1U << NEGATIVE_TIER;
      else if (other[c])
        tiers |= 1U << (exponent - tier_top (-1)) / TIER_OCTAVES;
    }
  }
  return tiers;
}

static void
add_to_tier (const Summed *summed, int tier, const Pixel *row)
{
  const PixelSum *above = summed->tiers[tier] + ring_offset (summed, summed->rows_added) + 1;
  PixelSum *sums = summed->tiers[tier] + ring_offset (summed, summed->rows_added + 1) + 1;
  PixelSum running = {0};
  const int width = summed->width;
  if (tier >= FINITE_TIERS) {
    const float sign = tier == POSITIVE_TIER ? 1 : -1;
    for (int x = 0; x < width; x++) {
      running -= (PixelSum) __builtin_convertvector(~(row[x] * sign < INFINITY), PixelLongs);
      sums[x] = above[x] + running;
    }
    return;
  }
  const int32_t low = summed->one_tier ? 0 : power_bits (tier_top (tier - 1));
  const int32_t high = power_bits (tier_top (tier));
  const double scale = ldexp (1, 2 * TIER_OCTAVES - tier_top (tier));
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

bool
bb_summed_add (Summed *summed, BbArena *arena, Pixel *row, const float *amounts)
{
  const uint64_t *above = summed->weights + ring_offset (summed, summed->rows_added) + 1;
  uint64_t *sums = summed->weights + ring_offset (summed, summed->rows_added + 1) + 1;
  uint64_t running = 0;
  for (int x = 0, width = summed->width; x < width; x++) {
    running += (uint64_t) (int64_t) (amounts[x] * (float) (1ULL << WEIGHT_BITS));
    sums[x] = above[x] + running;
    row[x] *= amounts[x];
    if (amounts[x] == 0) /* not even a NaN spreads from a sharp pixel */
      row[x] = (Pixel){0};
  }
  const unsigned present = tiers_in (summed, row);
  for (int tier = 0; tier < TIERS; tier++) {
    if (present >> tier & 1) {
      summed->live_until[tier] = summed->rows_added + ring_rows (summed);
      if (!summed->tiers[tier] &&
          !(summed->tiers[tier] = new_ring (summed, arena, sizeof (PixelSum))))
        return false;
    }
    if (summed->rows_added < summed->live_until[tier])
      add_to_tier (summed, tier, row);
  }
  summed->rows_added++;
  return true;
}

/* A fractional box is a blend of the whole boxes with each side at the inner or the outer radius.
 */
typedef struct {
  /* Of the sums to the left of the centre column: outer top, inner top, inner and outer bottom. */
  size_t rows[4];
  int inner;
  double blend[3]; /* for no, one and two outer sides */
} Window;

#define SPAN(sums, row, radius) ((sums)[(row) + (radius) + 1] - (sums)[(row) - (radius)])
#define BOX(sums, w, tall, wide)                                                                   \
  (SPAN (sums, (w).rows[2 + (tall)], (w).inner + (wide)) -                                         \
   SPAN (sums, (w).rows[1 - (tall)], (w).inner + (wide)))
#define BLEND(CONVERT, sums, w)                                                                    \
  (CONVERT (BOX (sums, w, 0, 0)) * (w).blend[0] +                                                  \
   CONVERT (BOX (sums, w, 0, 1) + BOX (sums, w, 1, 0)) * (w).blend[1] +                            \
   CONVERT (BOX (sums, w, 1, 1)) * (w).blend[2])
#define WEIGHT_TO_DOUBLE(sum) ((double) (int64_t) (sum))
#define PIXEL_TO_DOUBLES(sum) __builtin_convertvector((PixelLongs) (sum), PixelDoubles)

typedef struct {
  const PixelSum *sums;
  double unit; /* of a sum, over that of the weights' */
} LiveTier;

static int
live_tiers (const Summed *summed, LiveTier *live)
{
  int count = 0;
  for (int tier = 0; tier < TIERS; tier++) {
    double unit = ldexp (1, tier_top (tier) - 2 * TIER_OCTAVES + WEIGHT_BITS);
    if (tier >= FINITE_TIERS)
      unit = tier == POSITIVE_TIER ? INFINITY : -INFINITY;
    if (summed->rows_added < summed->live_until[tier])
      live[count++] = (LiveTier){summed->tiers[tier], unit};
  }
  return count;
}

void
bb_summed_blur (const Summed *summed, const float *amounts, Pixel *row)
{
  const int half = summed->half, count = summed->width - 2 * half;
  const double largest_radius = summed->largest_radius;
  const uint64_t *weights = summed->weights;
  size_t offsets[BB_MAX_VARIABLE_SIZE + 2];
  for (int i = 0; i < ring_rows (summed); i++)
    offsets[i] = ring_offset (summed, summed->rows_added + 1 + i) + half;
  LiveTier live[TIERS];
  const int live_count = live_tiers (summed, live);

  for (int x = 0; x < count; x++) {
    if (amounts[x] == 0) {
      row[x] = (Pixel){0};
      continue;
    }
    const double radius = (double) amounts[x] * largest_radius;
    const int inner = bb_min ((int) radius, half - 1);
    const double part = radius - inner, rest = 1 - part;
    const Window window = {{offsets[half - inner - 1] + x, offsets[half - inner] + x,
                            offsets[half + inner + 1] + x, offsets[half + inner + 2] + x},
                           inner,
                           {rest * rest, rest * part, part * part}};
    PixelDoubles total = {0};
    for (int i = 0; i < live_count; i++) {
      PixelDoubles sum = BLEND (PIXEL_TO_DOUBLES, live[i].sums, window);
      total += (PixelDoubles) ((PixelLongs) (sum * live[i].unit) & (sum != 0));
    }
    row[x] =
        __builtin_convertvector(total * (1 / BLEND (WEIGHT_TO_DOUBLE, weights, window)), Pixel);
  }
}
