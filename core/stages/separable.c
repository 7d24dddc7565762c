#include "stages/separable.h"

#include "stages/finish.h"
#include "stages/sums.h"

/* Each gain stands `repeat` times, and a vector's worth of zeros follows. */
static const float *
gains_inside (const BbJob *job, int axis, int first, int count, int repeat)
{
  const bool shrinks = job->plan.edge[axis] == BB_EDGE_SHRINK;
  const float *inside =
      shrinks ? bb_box_weight_inside (job->arena, &job->box[axis], job->length[axis], first, count)
              : NULL;
  float *gains =
      bb_arena_zeros (job->arena, (size_t) count * repeat + BB_MOST_LANES, sizeof *gains);
  for (ptrdiff_t i = 0; gains && i < count; i++)
    for (int j = 0; j < repeat; j++)
      gains[i * repeat + j] = inside ? 1 / inside[i] : 1;
  return gains;
}

void
bb_separable_init (BbSeparable *blur, BbJob *job)
{
  const BbEdge *edge = job->plan.edge;
  *blur = (BbSeparable){.samples = 1};
  blur->encoder = job->image.codec;
  if (!bb_finish_needs_source (job))
    blur->samples = bb_codec_flatten (&blur->encoder);
  blur->planes = job->planes / blur->samples;
  blur->scratch = bb_scratch_new (job, BB_TILE_WIDTH);
  /* Under a mask, the weights shrink as the pixels do. */
  if (!job->masked && (edge[BB_X] == BB_EDGE_SHRINK || edge[BB_Y] == BB_EDGE_SHRINK)) {
    blur->gains[BB_X] = gains_inside (job, BB_X, job->region.x, job->region.width, blur->samples);
    blur->gains[BB_Y] = gains_inside (job, BB_Y, job->region.y, job->region.height, 1);
  }
}

int
bb_tile_streams (const BbJob *job, const BbSeparable *blur, int width)
{
  return bb_div_up (width * blur->samples, job->kernels.lanes) * blur->planes;
}

size_t
bb_along_state (const BbJob *job)
{
  return bb_slider_state (&job->sums.slider[BB_X]) * job->planes * job->kernels.lanes;
}

size_t
bb_down_state (const BbJob *job, const BbSeparable *blur, int width)
{
  return bb_slider_state (&job->sums.slider[BB_Y]) * bb_tile_streams (job, blur, width) *
         job->kernels.lanes;
}

void
bb_blur_along (const BbJob *job, const BbSeparable *blur, const BbBand *band, float *state,
               int first, BbRange tile, const BbScratch *scratch, float *rows)
{
  const int reach = job->box[BB_X].reach, start = first - 2 * reach;
  for (int x = tile.first == first ? start : tile.first, count; x < tile.end; x += count) {
    const int leading = x - job->plan.shift[BB_X] + reach;
    count = bb_min (BB_TILE_WIDTH, (x < first ? first : tile.end) - x);
    bb_intake_columns (job, band, leading, count, scratch);
    bb_sums_slide (job, BB_X, state, leading, x - start, scratch->columns, count, job->planes);
  }
  job->kernels.transpose_band (scratch->columns, (tile.end - tile.first) * blur->samples,
                               blur->planes, rows);
}

static void
make_up_for_shrinking (const BbJob *job, const BbSeparable *blur, BbRect place, float *rows)
{
  const int streams = bb_tile_streams (job, blur, place.width);
  const float *along = blur->gains[BB_X] + (ptrdiff_t) (place.x - job->region.x) * blur->samples;
  const float *down = blur->gains[BB_Y] + (place.y - job->region.y);
  /* The gains fall to 1 from both ends. */
  const bool is_inside = along[0] == 1 && along[place.width * blur->samples - 1] == 1;
  for (int y = 0; y < place.height; y++, rows += (ptrdiff_t) streams * job->kernels.lanes)
    if (!is_inside || down[y] != 1)
      job->kernels.scale_row (rows, streams / blur->planes, blur->planes, blur->encoder.black,
                              down[y], along);
}

/* The source's `count` pixels from x, y. Those beyond the image are zeros, made up in `spare`. */
static const uint8_t *
source_at (const BbJob *job, int x, int y, int count, uint8_t *spare)
{
  const BbRows *rows = &job->image.rows;
  const size_t pixel = rows->pixel_bytes;
  const int first = bb_max (x, 0), end = bb_min (x + count, job->length[BB_X]);
  const bool has_row = y >= 0 && y < job->length[BB_Y];
  if (has_row && end - first == count)
    return bb_rows_pixel (rows, x, y);
  memset (spare, 0, count * pixel);
  if (has_row && first < end)
    memcpy (spare + (first - x) * pixel, bb_rows_pixel (rows, first, y), (end - first) * pixel);
  return spare;
}

static void
finish_with_source (const BbJob *job, BbRect place, const BbScratch *scratch)
{
  const uint8_t *source[BB_MOST_LANES], *mask[BB_MOST_LANES];
  uint8_t *spare = (uint8_t *) scratch->words;
  for (int y = 0; y < place.height; y++, spare += place.width * job->pixel_bytes) {
    source[y] = source_at (job, place.x, place.y + y, place.width, spare);
    mask[y] = job->masked ? bb_rows_pixel (&job->mask.rows, place.x, place.y + y) : NULL;
  }
  const BbTarget target = bb_target_at (job, place);
  bb_finish_rows (job, scratch->rows, source, mask, &target, scratch);
}

void
bb_blur_down (const BbJob *job, const BbSeparable *blur, float *state, int first, BbRect place,
              const BbScratch *scratch)
{
  bb_sums_slide (job, BB_Y, state, bb_leading_row (job, place.y),
                 place.y - first + 2 * job->box[BB_Y].reach, scratch->rows, place.height,
                 bb_tile_streams (job, blur, place.width));
  if (place.y >= first)
    bb_store_tile (job, blur, place, scratch);
}

void
bb_store_tile (const BbJob *job, const BbSeparable *blur, BbRect place, const BbScratch *scratch)
{
  if (blur->gains[BB_X])
    make_up_for_shrinking (job, blur, place, scratch->rows);
  if (bb_finish_needs_source (job)) {
    finish_with_source (job, place, scratch);
    return;
  }
  BbTarget target = bb_target_at (job, place);
  target.width *= blur->samples;
  job->kernels.encode_rows (&blur->encoder, scratch->rows, &target);
}
