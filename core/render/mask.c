#include "render/mask.h"

#include "render/map.h"

typedef struct {
  bool inverted;
  uint8_t *row;
  ptrdiff_t stride;
} Reading;

static void
take_weights (void *user, const double *values, int count)
{
  Reading *reading = user;
  float *weights = (float *) reading->row;
  for (int x = 0; x < count; x++)
    weights[x] = (float) (reading->inverted ? 1 - values[x] : values[x]);
  reading->row += reading->stride;
}

static bool
read_adapted (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  BbMaskReader *reader = user;
  Reading reading = {reader->given->inverted, pixels, stride};
  const BbStatus status = bb_map_read (reader->given->source, reader->adapted.width,
                                       reader->adapted.height, rect, take_weights, &reading);
  if (status != BB_OK)
    reader->failure = status;
  return status == BB_OK;
}

static bool
read_white (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  (void) user;
  for (int y = 0; y < rect->height; y++)
    memset ((uint8_t *) pixels + y * stride, UINT8_MAX, rect->width);
  return true;
}

bool
bb_mask_needs_adapting (const BbMask *mask, const BbSource *image)
{
  const BbSource *source = mask->source;
  return source->channels > 1 || source->width != image->width || source->height != image->height;
}

void
bb_mask_open (BbMaskReader *reader, const BbMask *mask, const BbPlan *plan, const BbSource *image)
{
  *reader = (BbMaskReader){
      .masking = {.blends = !mask || !mask->unblended},
      .adapted = {.width = image->width, .height = image->height, .channels = 1, .user = reader},
      .given = mask,
      .failure = BB_ERROR_SOURCE};
  if (plan->unchanged)
    return;
  if (mask && !bb_mask_needs_adapting (mask, image)) {
    reader->source = mask->source;
    reader->masking.inverted = mask->inverted;
  } else if (mask) {
    reader->source = &reader->adapted;
    reader->adapted.sample = BB_F32;
    reader->adapted.read = read_adapted;
  } else if (plan->slope != 0 &&
             (plan->edge[BB_X] == BB_EDGE_SHRINK || plan->edge[BB_Y] == BB_EDGE_SHRINK)) {
    /* The weight of a slanted line inside the image is no product of two, so it is blurred too. */
    reader->source = &reader->adapted;
    reader->adapted.read = read_white;
  }
}
