#include "engines/variable/area-tables.h"

#include <math.h>

static int
ring_rows (const BbJob *job)
{
  return 2 * job->box[BB_Y].half + 2;
}

/* Where the sums of the first `rows` rows are. */
static size_t
ring_offset (const BbJob *job, const BbAreaPass *pass, int rows)
{
  return (size_t) (rows % ring_rows (job)) * (pass->width + 1);
}

static bool
has_ring (const BbJob *job, const BbAreaPass *pass, uint64_t **ring, int sums_per_pixel)
{
  if (!*ring)
    *ring = bb_arena_zeros (job->arena, (size_t) ring_rows (job) * (pass->width + 1),
                            sums_per_pixel * sizeof **ring);
  return *ring != NULL;
}

bool
bb_area_add (const BbJob *job, BbAreaPass *pass, float *pixels, const float *amounts)
{
  const bool one_tier = job->image.codec.sample == BB_U8;
  const size_t above = ring_offset (job, pass, pass->rows_added) + 1;
  const size_t here = ring_offset (job, pass, pass->rows_added + 1) + 1;
  if (!has_ring (job, pass, &pass->weights, 1))
    return false;
  const unsigned present = job->kernels.sum_weights (pixels, amounts, pass->width, one_tier,
                                                     pass->weights + above, pass->weights + here);
  for (int tier = 0; tier < BB_TIERS; tier++) {
    if (present >> tier & 1) {
      pass->live_until[tier] = pass->rows_added + ring_rows (job);
      if (!has_ring (job, pass, &pass->tiers[tier], 4))
        return false;
    }
    if (pass->rows_added < pass->live_until[tier])
      job->kernels.sum_tier (pixels, pass->width, tier, one_tier, pass->tiers[tier] + 4 * above,
                             pass->tiers[tier] + 4 * here);
  }
  pass->rows_added++;
  return true;
}

static double
unit_of (int tier)
{
  if (tier >= BB_FINITE_TIERS)
    return tier == BB_FINITE_TIERS ? INFINITY : -INFINITY;
  return ldexp (1, bb_tier_top (tier) - 2 * BB_TIER_OCTAVES + BB_WEIGHT_BITS);
}

void
bb_area_blur (const BbJob *job, const BbAreaPass *pass, const float *amounts, float *pixels)
{
  const BbBox *box = &job->box[BB_X];
  size_t rows[BB_MAX_VARIABLE_SIZE + 2];
  for (int i = 0; i < ring_rows (job); i++)
    rows[i] = ring_offset (job, pass, pass->rows_added + 1 + i) + box->half;
  BbAreaTables tables = {.half = box->half,
                         .largest_radius = (box->size - 1) / 2,
                         .rows = rows,
                         .weights = pass->weights};
  for (int tier = 0; tier < BB_TIERS; tier++) {
    if (pass->rows_added < pass->live_until[tier]) {
      tables.tiers[tables.tier_count] = pass->tiers[tier];
      tables.units[tables.tier_count++] = unit_of (tier);
    }
  }
  job->kernels.average_boxes (&tables, amounts, pass->width - 2 * box->half, pixels);
}
