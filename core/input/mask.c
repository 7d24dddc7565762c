#include "input/mask.h"

#include "input/map.h"
#include "input/margin.h"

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
  const BbMask *mask = reader->given;
  const int length[] = {reader->adapted.width, reader->adapted.height};
  const BbStatus status =
      mask->margin > 0 ? bb_margin_read (mask, length, reader->edge, rect, pixels, stride)
                       : bb_map_read (mask->source, length[BB_X], length[BB_Y], rect, take_weights,
                                      &(Reading){mask->inverted, pixels, stride});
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
  return mask->margin > 0 || source->channels > 1 || source->width != image->width ||
         source->height != image->height;
}

void
bb_mask_open_white (BbMaskReader *reader, const BbSource *image)
{
  *reader = (BbMaskReader){.source = &reader->adapted,
                           .masking = {.blends = true},
                           .adapted = {.width = image->width,
                                       .height = image->height,
                                       .channels = 1,
                                       .read = read_white,
                                       .user = reader},
                           .failure = BB_ERROR_SOURCE};
}

void
bb_mask_open (BbMaskReader *reader, const BbMask *mask, const BbSource *image, const BbEdge edge[2])
{
  bb_mask_open_white (reader, image);
  reader->given = mask;
  memcpy (reader->edge, edge, sizeof reader->edge);
  reader->masking.blends = !mask->unblended;
  reader->masking.has_margin = mask->margin > 0;
  if (bb_mask_needs_adapting (mask, image)) {
    reader->adapted.sample = BB_F32;
    reader->adapted.read = read_adapted;
  } else {
    reader->source = mask->source;
    reader->masking.inverted = mask->inverted;
  }
}
