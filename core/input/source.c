#include "input/source.h"

#include <string.h>

void
bb_copy_rows (void *to, ptrdiff_t to_stride, const void *from, ptrdiff_t from_stride,
              size_t row_bytes, int rows)
{
  for (int y = 0; y < rows; y++)
    memcpy ((char *) to + y * to_stride, (const char *) from + y * from_stride, row_bytes);
}

static bool
read_image (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  const BbImage *image = user;
  size_t pixel = bb_pixel_bytes (image->channels, image->sample);
  bb_copy_rows (pixels, stride, (char *) image->pixels + rect->y * image->stride + rect->x * pixel,
                image->stride, rect->width * pixel, rect->height);
  return true;
}

void
bb_source_from_image (BbSource *source, const BbImage *image)
{
  *source = (BbSource){.width = image->width,
                       .height = image->height,
                       .channels = image->channels,
                       .sample = image->sample,
                       .alpha = image->alpha,
                       .curve = image->curve,
                       .read = read_image,
                       .user = (void *) image,
                       .premultiplied = image->premultiplied};
}

const BbImage *
bb_source_image (const BbSource *source)
{
  return source->read == read_image ? source->user : NULL;
}

static BbStatus
check_memory (const BbImage *image, const char *role, BbError *error)
{
  if (!image->pixels)
    return BB_REFUSE (error, "%s has no pixels: the pointer is NULL", role);
  double row = (double) image->width * (double) bb_pixel_bytes (image->channels, image->sample);
  double stride = image->stride < 0 ? -(double) image->stride : (double) image->stride;
  if (stride < row)
    return BB_REFUSE (error, "the stride of %s must be at least a row's %.0f bytes, not %.0f", role,
                      row, (double) image->stride);
  if (stride * image->height >= (double) PTRDIFF_MAX)
    return BB_REFUSE (error, "the stride and height of %s exceed the address space", role);
  return BB_OK;
}

BbStatus
bb_source_check (const BbSource *source, const char *role, BbError *error)
{
  if (!source)
    return BB_REFUSE (error, "%s is missing", role);
  if (bb_min (source->width, source->height) < 1 ||
      bb_max (source->width, source->height) > BB_MAX_DIMENSION)
    return BB_REFUSE (error, "the width and height of %s must be from 1 to %d, not %d and %d", role,
                      BB_MAX_DIMENSION, source->width, source->height);
  if (source->channels < 1 || source->channels > BB_MAX_CHANNELS)
    return BB_REFUSE (error, "the channels of %s must be from 1 to 4, not %d", role,
                      source->channels);
  if ((unsigned) source->sample > BB_F32)
    return BB_REFUSE (error, "the sample of %s must be BB_U8, BB_U16 or BB_F32, not %d", role,
                      (int) source->sample);
  if (!source->read)
    return BB_REFUSE (error, "%s has no read function", role);
  const BbImage *image = bb_source_image (source);
  return image ? check_memory (image, role, error) : BB_OK;
}

BbStatus
bb_image_check (const BbImage *image, const char *role, BbError *error)
{
  BbSource source;
  if (image)
    bb_source_from_image (&source, image);
  return bb_source_check (image ? &source : NULL, role, error);
}
