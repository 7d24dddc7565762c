#include "strips.h"

int
bb_strip_count (const BbJob *job, int best_line)
{
  int margins = 2 * job->box[BB_X].reach, width = job->region.width;
  int for_cache = bb_div_up (width, bb_max (best_line - margins, bb_max (3 * margins, 1)));
  int most = bb_div_up (width, bb_max (margins / 2, BB_STRIP_STEP));
  return bb_min (bb_round_up (for_cache, job->threads), most);
}

static void
trace_origins (const BbJob *job, BbStrip *strip)
{
  BbEdge edge = job->plan.edge[BB_X];
  int width = job->length[BB_X], first = strip->distinct.first;
  for (int i = 0; i < strip->line_length; i++) {
    if (i >= first && i < strip->distinct.end) {
      strip->origin[i] = i;
    } else if (edge == BB_EDGE_WRAP) {
      strip->origin[i] = first + bb_mod (i - first, width);
    } else {
      int x = bb_edge_pixel (edge, strip->line_x + i, width);
      strip->origin[i] = x < 0 ? -1 : x - strip->line_x;
    }
  }
}

static void
form_groups (const BbJob *job, BbStrip *strip, int group_width)
{
  int width = job->length[BB_X];
  for (int position = strip->distinct.first; position < strip->distinct.end;) {
    int x = bb_mod (strip->line_x + position, width);
    int span = bb_min (strip->distinct.end - position, width - x);
    int count = bb_min (group_width, span);
    for (int done = 0; done < span; done += count) {
      /* The last group steps back over its neighbour, so that it can load whole vectors too. */
      int start = bb_min (done, span - count);
      strip->groups[strip->group_count++] =
          (BbGroup){x + start, count, position + start, start < done};
    }
    position += span;
  }
}

static int
cut_at (int width, int index, int count)
{
  int64_t steps = bb_div_up (width, BB_STRIP_STEP);
  return bb_min ((int) (steps * index / count) * BB_STRIP_STEP, width);
}

BbStrip *
bb_strips_cut (const BbJob *job, int count, int group_width)
{
  BbStrip *strips = bb_arena_zeros (job->arena, count, sizeof *strips);
  int reach = job->box[BB_X].reach;
  for (int i = 0; strips && i < count; i++) {
    BbStrip *strip = &strips[i];
    strip->x = job->region.x + cut_at (job->region.width, i, count);
    strip->width = job->region.x + cut_at (job->region.width, i + 1, count) - strip->x;
    strip->line_x = strip->x - job->plan.shift[BB_X] - reach;
    strip->line_length = strip->width + 2 * reach;

    BbRange line = {strip->line_x, strip->line_x + strip->line_length};
    BbRange distinct = bb_distinct_range (job->plan.edge[BB_X], line, job->length[BB_X]);
    strip->distinct = (BbRange){distinct.first - line.first, distinct.end - line.first};
    strip->origin = bb_arena_alloc (job->arena, strip->line_length, sizeof (int32_t));
    strip->groups = bb_arena_alloc (job->arena, (distinct.end - distinct.first) / group_width + 2,
                                    sizeof (BbGroup));
    if (!strip->origin || !strip->groups)
      return NULL;
    trace_origins (job, strip);
    form_groups (job, strip, group_width);
  }
  return strips;
}
