#include "engines/row-wise/padded-row.h"

static const int *
trace_origins (const BbJob *job, const BbPaddedRow *padded, BbRange halo)
{
  const BbEdge edge = job->image.edge[BB_X];
  const int width = job->length[BB_X], first = padded->distinct.first;
  const int start = padded->strip.first - job->box[BB_X].reach;
  int *origins = bb_arena_alloc (job->arena, halo.end - halo.first, sizeof *origins);
  for (int i = halo.first; origins && i < halo.end; i++) {
    const int x = bb_edge_pixel (edge, start + i, width);
    origins[i - halo.first] = edge == BB_EDGE_WRAP ? first + bb_mod (i - first, width)
                              : x < 0              ? -1
                                                   : x - start;
  }
  return origins;
}

BbPaddedRow *
bb_padded_rows_new (const BbJob *job, int count)
{
  BbPaddedRow *padded_rows = bb_arena_alloc (job->arena, count, sizeof *padded_rows);
  const int reach = job->box[BB_X].reach, width = job->length[BB_X];
  for (int i = 0; padded_rows && i < count; i++) {
    BbPaddedRow *padded = &padded_rows[i];
    padded->strip = bb_strip_at (job, i, count);
    const BbRange all = {padded->strip.first - reach, padded->strip.end + reach};
    const BbRange distinct = bb_distinct_range (job->image.edge[BB_X], all, width);
    const int x = bb_mod (distinct.first, width), columns = distinct.end - distinct.first;
    const int before_seam = bb_min (columns, width - x);
    padded->length = all.end - all.first;
    padded->distinct = (BbRange){distinct.first - all.first, distinct.end - all.first};
    padded->segments[0] = (BbSegment){x, before_seam, padded->distinct.first};
    padded->segments[1] =
        (BbSegment){0, columns - before_seam, padded->distinct.first + before_seam};
    padded->origins[0] = trace_origins (job, padded, (BbRange){0, padded->distinct.first});
    padded->origins[1] =
        trace_origins (job, padded, (BbRange){padded->distinct.end, padded->length});
  }
  return job->arena->failed ? NULL : padded_rows;
}

static inline void
copy_origins (const BbPaddedRow *padded, uint8_t *values, ptrdiff_t size)
{
  const BbRange halos[] = {{0, padded->distinct.first}, {padded->distinct.end, padded->length}};
  for (int side = 0; side < 2; side++) {
    const int *origin = padded->origins[side];
#pragma GCC unroll 4
    for (ptrdiff_t i = halos[side].first; i < halos[side].end; i++)
      memcpy (values + i * size, values + *origin++ * size, size);
  }
}

void
bb_fill_halo (const BbPaddedRow *padded, void *values, size_t size)
{
  /* With a constant size, the compiler makes each memcpy a plain move. */
  if (size == 4)
    copy_origins (padded, values, 4);
  else if (size == 12)
    copy_origins (padded, values, 12);
  else if (size == 16)
    copy_origins (padded, values, 16);
  else
    copy_origins (padded, values, (ptrdiff_t) size);
}
