#include "engines/row-wise/padded-row.h"

static const int *
trace_origins (const BbJob *job, const BbPaddedRow *line, BbRange margin)
{
  const BbEdge edge = job->image.edge[BB_X];
  const int width = job->length[BB_X], first = line->distinct.first;
  const int start = line->strip.first - job->box[BB_X].reach;
  int *origins = bb_arena_alloc (job->arena, margin.end - margin.first, sizeof *origins);
  for (int i = margin.first; origins && i < margin.end; i++) {
    const int x = bb_edge_pixel (edge, start + i, width);
    origins[i - margin.first] = edge == BB_EDGE_WRAP ? first + bb_mod (i - first, width)
                                : x < 0              ? -1
                                                     : x - start;
  }
  return origins;
}

BbPaddedRow *
bb_padded_rows_new (const BbJob *job, int count)
{
  BbPaddedRow *lines = bb_arena_alloc (job->arena, count, sizeof *lines);
  const int reach = job->box[BB_X].reach, width = job->length[BB_X];
  for (int i = 0; lines && i < count; i++) {
    BbPaddedRow *line = &lines[i];
    line->strip = bb_strip_at (job, i, count);
    const BbRange all = {line->strip.first - reach, line->strip.end + reach};
    const BbRange distinct = bb_distinct_range (job->image.edge[BB_X], all, width);
    const int x = bb_mod (distinct.first, width), columns = distinct.end - distinct.first;
    const int before_seam = bb_min (columns, width - x);
    line->length = all.end - all.first;
    line->distinct = (BbRange){distinct.first - all.first, distinct.end - all.first};
    line->spans[0] = (BbSpan){x, before_seam, line->distinct.first};
    line->spans[1] = (BbSpan){0, columns - before_seam, line->distinct.first + before_seam};
    line->origins[0] = trace_origins (job, line, (BbRange){0, line->distinct.first});
    line->origins[1] = trace_origins (job, line, (BbRange){line->distinct.end, line->length});
  }
  return job->arena->failed ? NULL : lines;
}

static inline void
fill_margins (const BbPaddedRow *line, uint8_t *values, ptrdiff_t size)
{
  for (int i = 0; i < line->distinct.first; i++)
    memcpy (values + i * size, values + line->origins[0][i] * size, size);
  for (int i = line->distinct.end; i < line->length; i++)
    memcpy (values + i * size, values + line->origins[1][i - line->distinct.end] * size, size);
}

void
bb_fill_halo (const BbPaddedRow *line, void *values, size_t size)
{
  /* A copy of a size that the compiler knows needs no call. */
  if (size == 4)
    fill_margins (line, values, 4);
  else if (size == 12)
    fill_margins (line, values, 12);
  else if (size == 16)
    fill_margins (line, values, 16);
  else
    fill_margins (line, values, (ptrdiff_t) size);
}
