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
size_windows (const Summed *summed, const float *amounts, int count, Windows *restrict windows)
{
  for (int i = 0; i < count; i++) {
    const double radius = (double) amounts[i] * summed->largest_radius;
    const int inner = bb_min ((int) radius, summed->half - 1);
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
sum_windows (const uint64_t *weights, const LiveTier *live, int live_count, const size_t *at,
             BbRange run, Windows *restrict windows)
{
  const ptrdiff_t inner = windows->inner[run.first];
  const uint64_t *const weight_rows[] = ROWS_AT (weights, at);
  for (ptrdiff_t i = run.first; i < run.end; i++)
    windows->weight[i] = BLEND (WEIGHT_TO_DOUBLE, weight_rows, i, inner, windows->blend);
  for (const LiveTier *tier = live; tier < live + live_count; tier++) {
    const PixelSum *const rows[] = ROWS_AT (tier->sums, at);
    for (ptrdiff_t i = run.first; i < run.end; i++) {
      PixelDoubles sum = BLEND (PIXEL_TO_DOUBLES, rows, i, inner, windows->blend);
      windows->total[i] += (PixelDoubles) ((PixelLongs) (sum * tier->unit) & (sum != 0));
    }
  }
}

void
bb_summed_blur (const Summed *summed, const float *amounts, Pixel *row)
{
  const int half = summed->half, width = summed->width - 2 * half;
  size_t offsets[BB_MAX_VARIABLE_SIZE + 2];
  for (int i = 0; i < ring_rows (summed); i++)
    offsets[i] = ring_offset (summed, summed->rows_added + 1 + i) + half;
  LiveTier live[TIERS];
  const int live_count = live_tiers (summed, live);

  Windows windows;
  for (int x = 0; x < width; x += BATCH) {
    const int count = bb_min (BATCH, width - x);
    size_windows (summed, amounts + x, count, &windows);
    for (BbRange run = {0, 0}; run.first < count; run.first = run.end) {
      const int inner = windows.inner[run.first];
      while (run.end < count && windows.inner[run.end] == inner)
        run.end++;
      if (inner == SHARP)
        continue;
      const size_t at[] = {offsets[half - inner - 1] + x, offsets[half - inner] + x,
                           offsets[half + inner + 1] + x, offsets[half + inner + 2] + x};
      sum_windows (summed->weights, live, live_count, at, run, &windows);
    }
    for (int i = 0; i < count; i++)
      row[x + i] = __builtin_convertvector(windows.total[i] * (1 / windows.weight[i]), Pixel);
  }
}
