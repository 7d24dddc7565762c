#include "job/values.h"

BbValues
bb_values_new (const BbJob *job, int width)
{
  const size_t room = bb_round_up (width, BB_MOST_LANES);
  return (BbValues){
      .pixels = bb_arena_zeros (job->arena, room, job->image.codec.channels * sizeof (float)),
      .weights = bb_arena_zeros (job->arena, room, sizeof (float)),
      .amounts =
          bb_plan_amounts (&job->plan) ? bb_arena_zeros (job->arena, room, sizeof (float)) : NULL,
      .spare = bb_arena_alloc (job->arena, room, BB_MOST_PIXEL_BYTES)};
}

BbRect
bb_values_held (const BbJob *job)
{
  const BbRange x = job->needed[BB_X], y = job->needed[BB_Y];
  return bb_rect_intersect ((BbRect){x.first, y.first, x.end - x.first, y.end - y.first},
                            (BbRect){0, 0, job->length[BB_X], job->length[BB_Y]});
}

static void
fill (float *values, int first, int end, float value)
{
  for (int i = first; i < end; i++)
    values[i] = value;
}

void
bb_amounts_read (const BbJob *job, int x, int y, int width, float *amounts)
{
  const BbRect held = bb_values_held (job);
  const float *row = (const float *) bb_window_pixel (
      &job->amounts, held.x, bb_clamp (y, held.y, held.y + held.height - 1));
  const int first = bb_clamp (held.x - x, 0, width);
  const int end = bb_clamp (held.x + held.width - x, 0, width);
  fill (amounts, 0, first, row[0]);
  if (first < end)
    memcpy (amounts + first, row + (x + first - held.x), (end - first) * sizeof *amounts);
  fill (amounts, end, width, row[held.width - 1]);
}

static void
decode (const BbJob *job, const BbInput *input, BbRect held, BbRect run, uint8_t *spare,
        float *elements)
{
  const uint8_t *stored = bb_input_span (input, held, run.x, run.y, run.width, spare);
  job->kernels.decode_rows (&input->codec, &stored, run.width, 1, 2 * input->rows.stride, elements);
}

void
bb_values_read (const BbJob *job, int x, int y, int width, const BbValues *values)
{
  /* Whole vectors decode faster than a part of one. */
  const BbRect held = bb_values_held (job),
               run = {x, y, bb_round_up (width, job->kernels.lanes), 1};
  decode (job, &job->image, held, run, values->spare, values->pixels);
  if (values->amounts)
    bb_amounts_read (job, x, y, run.width, values->amounts);
  if (job->masked)
    decode (job, &job->mask, held, run, values->spare, values->weights);
  job->kernels.mask_weights (&job->masking, job->masked ? values->weights : NULL,
                             run.width / job->kernels.lanes, values->weights);
  if (job->plan.grows)
    return;
  const bool has_row = y >= held.y && y < held.y + held.height;
  fill (values->weights, 0, has_row ? bb_min (held.x - x, run.width) : run.width, 0);
  fill (values->weights, bb_max (held.x + held.width - x, 0), run.width, 0);
}
