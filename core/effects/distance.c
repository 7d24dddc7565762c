#include "effects/distance.h"

#include "input/map.h"

#include <math.h>

typedef struct {
  const BbDepthMap *depth;
  float *amounts;
  ptrdiff_t stride;
} Reading;

static void
take_distances (void *user, const double *values, int count)
{
  Reading *reading = user;
  const BbDepthMap depth = *reading->depth;
  const double span = fmax (depth.focus, 1 - depth.focus) - depth.range;
  const double slope = span > 0 ? 1 / span : 0;
  const double black = depth.inverted, direction = depth.inverted ? -1 : 1;
  /* The sign is copied from `beyond` plus this, since a choice would not be vectorised. */
  const float lift = depth.near_is_minus ? 0 : 2;
  float *amounts = reading->amounts;
  for (int x = 0; x < count; x++) {
    const double beyond = black + direction * values[x] - depth.focus;
    amounts[x] =
        copysignf (bb_amount ((fabs (beyond) - depth.range) * slope), (float) beyond + lift);
  }
  reading->amounts += reading->stride;
}

BbStatus
bb_depth_map_amounts (const BbDepthMap *depth, int width, int height, const BbRect *rect,
                      float *amounts, ptrdiff_t stride)
{
  return bb_map_read (depth->map, width, height, rect, take_distances,
                      &(Reading){depth, amounts, stride});
}
