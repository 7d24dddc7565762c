#include "engines/tiled/tile-blur.h"

#include "job/output.h"
#include "job/sums.h"

/* The gains for `count` positions from `first`. Each is repeated `repeat` times, and a vector of
 * zeros follows the last. */
static const float *
gains_inside (const BbJob *job, int axis, int first, int count, int repeat)
{
  const bool shrinks = job->image.edge[axis] == BB_EDGE_SHRINK;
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
bb_tile_blur_init (BbTileBlur *blur, BbJob *job)
{
  const BbEdge *edge = job->image.edge;
  *blur = (BbTileBlur){.samples = 1};
  blur->encoder = job->image.codec;
  if (!bb_output_needs_source (job))
    blur->samples = bb_codec_flatten (&blur->encoder);
  blur->planes = job->planes / blur->samples;
  blur->scratch = bb_scratch_new (job, BB_TILE_WIDTH);
  /* Under a mask, dividing by the blurred weights already makes up for what falls outside. */
  if (!job->masked && (edge[BB_X] == BB_EDGE_SHRINK || edge[BB_Y] == BB_EDGE_SHRINK)) {
    blur->gains[BB_X] = gains_inside (job, BB_X, job->region.x, job->region.width, blur->samples);
    blur->gains[BB_Y] = gains_inside (job, BB_Y, job->region.y, job->region.height, 1);
  }
}

int
bb_tile_streams (const BbJob *job, const BbTileBlur *blur, int width)
{
  return bb_div_up (width * blur->samples, job->kernels.lanes) * blur->planes;
}

size_t
bb_along_state (const BbJob *job)
{
  return bb_summation_state (&job->sums.summation[BB_X]) * job->planes * job->kernels.lanes;
}

size_t
bb_down_state (const BbJob *job, const BbTileBlur *blur, int width)
{
  return bb_summation_state (&job->sums.summation[BB_Y]) * bb_tile_streams (job, blur, width) *
         job->kernels.lanes;
}

void
bb_blur_along (const BbJob *job, const BbTileBlur *blur, const BbBand *band, float *state,
               int first, BbRange tile, const BbScratch *scratch, float *rows)
{
  const int reach = job->box[BB_X].reach, start = first - 2 * reach;
  for (int x = tile.first == first ? start : tile.first, count; x < tile.end; x += count) {
    const int leading = x - job->shift[BB_X] + reach;
    count = bb_min (BB_TILE_WIDTH, (x < first ? first : tile.end) - x);
    bb_band_read (job, band, leading, count, scratch);
    bb_sums_slide (job, BB_X, state, leading, x - start, scratch->columns, count, job->planes);
  }
  job->kernels.transpose_band (scratch->columns, (tile.end - tile.first) * blur->samples,
                               blur->planes, rows);
}

static void
make_up_for_shrinking (const BbJob *job, const BbTileBlur *blur, BbRect place, float *rows)
{
  const int streams = bb_tile_streams (job, blur, place.width);
  const float *along = blur->gains[BB_X] + (ptrdiff_t) (place.x - job->region.x) * blur->samples;
  const float *down = blur->gains[BB_Y] + (place.y - job->region.y);
  /* Gains exceed 1 only near the image's edges, so the tile's two ends tell for all of it. */
  const bool is_inside = along[0] == 1 && along[place.width * blur->samples - 1] == 1;
  for (int y = 0; y < place.height; y++, rows += (ptrdiff_t) streams * job->kernels.lanes)
    if (!is_inside || down[y] != 1)
      job->kernels.scale_row (rows, streams / blur->planes, blur->planes, blur->encoder.bias,
                              down[y], along);
}

void
bb_blur_down (const BbJob *job, const BbTileBlur *blur, float *state, int first, BbRect place,
              const BbScratch *scratch)
{
  bb_sums_slide (job, BB_Y, state, bb_leading_row (job, place.y),
                 place.y - first + 2 * job->box[BB_Y].reach, scratch->rows, place.height,
                 bb_tile_streams (job, blur, place.width));
  if (place.y >= first)
    bb_store_tile (job, blur, place, scratch);
}

void
bb_store_tile (const BbJob *job, const BbTileBlur *blur, BbRect place, const BbScratch *scratch)
{
  if (blur->gains[BB_X])
    make_up_for_shrinking (job, blur, place, scratch->rows);
  BbTarget target = bb_target_at (job, place);
  if (bb_output_needs_source (job)) {
    bb_output_at (job, scratch->rows, place, &target, scratch);
    return;
  }
  target.width *= blur->samples;
  job->kernels.encode_rows (&blur->encoder, scratch->rows, &target);
}

BbRange
bb_rows_to_blur (const BbJob *job)
{
  const int height = job->length[BB_Y], first = bb_leading_row (job, job->region.y);
  const BbRange fed = {first - 2 * job->box[BB_Y].reach, first + job->region.height};
  if (job->image.edge[BB_Y] == BB_EDGE_WRAP)
    return fed;
  return (BbRange){bb_clamp (fed.first, -1, height), bb_clamp (fed.end - 1, -1, height) + 1};
}

int
bb_row_that_stands_for (const BbJob *job, BbRange kept, int y)
{
  const int height = job->length[BB_Y];
  if (y >= kept.first && y < kept.end)
    return y;
  if (job->image.edge[BB_Y] == BB_EDGE_WRAP)
    return kept.first + bb_mod (y - kept.first, height);
  const int row = bb_edge_pixel (job->image.edge[BB_Y], y, height);
  return row < 0 ? bb_clamp (y, -1, height) : row;
}
