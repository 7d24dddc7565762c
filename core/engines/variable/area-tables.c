#include "engines/variable/area-tables.h"

enum { PIXEL_BYTES = 4 * sizeof (float), TIER_ENTRY_BYTES = 4 * sizeof (uint64_t) };

static int
table_rows (const BbJob *job)
{
  return 2 * job->box[BB_Y].half + 2;
}

static int
input_rows (const BbJob *job)
{
  return job->box[BB_Y].half + 1;
}

/* The entries in a table's row, or the pixels in a row of input. A table's entry 0 stays 0. */
static size_t
stride_of (const BbAreaPass *pass)
{
  return bb_spread_stride ((pass->room + 1 + BB_AREA_OVERRUN) * sizeof (uint64_t)) /
         sizeof (uint64_t);
}

static size_t
table_entries (const BbJob *job, const BbAreaPass *pass)
{
  return table_rows (job) * stride_of (pass);
}

/* The index of the table's row that sums the first `rows` rows of input. */
static size_t
table_row (const BbJob *job, const BbAreaPass *pass, int rows)
{
  return rows % table_rows (job) * stride_of (pass);
}

static float *
input_row (const BbJob *job, const BbAreaPass *pass, int row)
{
  return pass->inputs + row % input_rows (job) * stride_of (pass) * 4;
}

/* The main tier alone is exact enough for 8-bit levels: it leaves 25 bits at the least amount. */
static bool
is_narrow (const BbJob *job)
{
  return job->image.codec.sample == BB_U8;
}

int
bb_area_factor_rows (const BbJob *job)
{
  return (job->passes - 1) * job->box[BB_Y].half + 1;
}

size_t
bb_area_column_bytes (const BbJob *job)
{
  const size_t pass = table_rows (job) * TIER_ENTRY_BYTES + input_rows (job) * PIXEL_BYTES;
  return job->passes * pass + table_rows (job) * sizeof (uint64_t) +
         2 * sizeof (float) * bb_area_factor_rows (job);
}

BbAreaPass
bb_area_pass_new (const BbJob *job, int room, bool is_first)
{
  BbAreaPass pass = {.room = room};
  const size_t entries = table_entries (job, &pass);
  pass.inputs = bb_arena_zeros (job->arena, input_rows (job) * stride_of (&pass), PIXEL_BYTES);
  pass.weights = is_first ? bb_arena_zeros (job->arena, entries, sizeof (uint64_t)) : NULL;
  pass.tiers[BB_MAIN_TIER] = bb_arena_zeros (job->arena, entries, TIER_ENTRY_BYTES);
  return pass;
}

void
bb_area_start (const BbJob *job, BbAreaPass *pass, int width)
{
  /* The weights and the main tier get every row, so what an earlier stream left there cancels. */
  for (int tier = 0; tier < BB_TIERS; tier++) {
    if (tier != BB_MAIN_TIER && pass->rows_added < pass->live_until[tier])
      memset (pass->tiers[tier], 0, table_entries (job, pass) * TIER_ENTRY_BYTES);
    pass->live_until[tier] = 0;
  }
  pass->width = width;
  pass->rows_added = 0;
}

float *
bb_area_next_input (const BbJob *job, const BbAreaPass *pass)
{
  return input_row (job, pass, pass->rows_added);
}

bool
bb_area_add (const BbJob *job, BbAreaPass *pass, const float *amounts)
{
  const BbAreaKernels *kernels = &job->kernels.area;
  const BbAreaRow row = {bb_area_next_input (job, pass), amounts, pass->width, is_narrow (job)};
  const unsigned present = row.is_narrow ? 1U << BB_MAIN_TIER : kernels->find_tiers (&row);
  const size_t above = table_row (job, pass, pass->rows_added) + 1;
  const size_t here = table_row (job, pass, pass->rows_added + 1) + 1;
  if (pass->weights)
    kernels->sum_weights (&row, pass->weights + above, pass->weights + here);
  for (int tier = 0; tier < BB_TIERS; tier++) {
    uint64_t **table = &pass->tiers[tier];
    if (present >> tier & 1) {
      if (!*table)
        *table = bb_arena_zeros (job->arena, table_entries (job, pass), TIER_ENTRY_BYTES);
      if (!*table)
        return false;
      pass->live_until[tier] = pass->rows_added + table_rows (job);
    }
    if (pass->rows_added < pass->live_until[tier])
      kernels->sum_tier (&row, tier, *table + 4 * above, *table + 4 * here);
  }
  pass->rows_added++;
  return true;
}

void
bb_area_blur (const BbJob *job, const BbAreaPass *pass, const float *amounts, BbAreaFactors factors,
              float *results)
{
  const BbBox *box = &job->box[BB_X];
  const size_t stride = stride_of (pass), end = table_entries (job, pass);
  size_t rows[BB_MAX_VARIABLE_SIZE + 2], row = table_row (job, pass, pass->rows_added + 1);
  for (int i = 0; i < table_rows (job); i++, row = row + stride < end ? row + stride : 0)
    rows[i] = row + box->half;
  BbAreaTables tables = {.half = box->half,
                         .largest_radius = (box->size - 1) / 2,
                         .rows = rows,
                         .weights = pass->weights};
  for (int tier = 0; tier < BB_TIERS; tier++)
    if (pass->rows_added < pass->live_until[tier])
      tables.tiers[tier] = pass->tiers[tier];
  const float *inputs = input_row (job, pass, pass->rows_added - 1 - box->half);
  const BbAreaRow centres = {inputs + (ptrdiff_t) 4 * box->half, amounts,
                             pass->width - 2 * box->half, is_narrow (job)};
  job->kernels.area.average_boxes (&tables, &centres, factors, results);
}
