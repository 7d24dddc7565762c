#include "rect.h"

#include <math.h>
#include <string.h>

gboolean
bb_rect_intersect (const BbRect *a, const BbRect *b, BbRect *common)
{
  int left = MAX (a->x, b->x);
  int top = MAX (a->y, b->y);
  int right = MIN (a->x + a->width, b->x + b->width);
  int bottom = MIN (a->y + a->height, b->y + b->height);

  *common = (BbRect){left, top, MAX (right - left, 0), MAX (bottom - top, 0)};
  return common->width > 0 && common->height > 0;
}

BbRect
bb_rect_union (const BbRect *a, const BbRect *b)
{
  int left = MIN (a->x, b->x), top = MIN (a->y, b->y);

  return (BbRect){left, top, MAX (a->x + a->width, b->x + b->width) - left,
                  MAX (a->y + a->height, b->y + b->height) - top};
}

BbRect
bb_rect_shrink (const BbRect *rect, int divisor)
{
  return (BbRect){rect->x, rect->y, (rect->width + divisor - 1) / divisor,
                  (rect->height + divisor - 1) / divisor};
}

BbRect
bb_rect_in_squares (const BbRect *rect, int side)
{
  int left = (int) floor ((double) rect->x / side), top = (int) floor ((double) rect->y / side);

  return (BbRect){left, top, (int) ceil ((double) (rect->x + rect->width) / side) - left,
                  (int) ceil ((double) (rect->y + rect->height) / side) - top};
}

static ptrdiff_t
offset_in (const BbRect *rect, int x, int y, ptrdiff_t stride, int pixel_size)
{
  return (y - rect->y) * stride + (ptrdiff_t) (x - rect->x) * pixel_size;
}

void
bb_rect_copy (const BbRect *from_rect, const void *from, ptrdiff_t from_stride,
              const BbRect *to_rect, void *to, ptrdiff_t to_stride, int pixel_size)
{
  BbRect common;

  if (!bb_rect_intersect (from_rect, to_rect, &common))
    return;
  for (int y = common.y; y < common.y + common.height; y++)
    memcpy ((char *) to + offset_in (to_rect, common.x, y, to_stride, pixel_size),
            (const char *) from + offset_in (from_rect, common.x, y, from_stride, pixel_size),
            (size_t) common.width * pixel_size);
}

int
bb_source_pixel_size (const BbSource *source)
{
  return source->channels * (source->sample == BB_U8 ? 1 : source->sample == BB_U16 ? 2 : 4);
}

BbSource
bb_source_like (const BbSource *model, bool (*read) (void *, const BbRect *, void *, ptrdiff_t),
                void *user)
{
  BbSource source = *model;

  source.read = read;
  source.user = user;
  return source;
}

bool
bb_source_read_padded (const BbSource *source, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  int pixel_size = bb_source_pixel_size (source);
  BbRect inside;

  for (int y = 0; y < rect->height; y++)
    memset ((char *) pixels + y * stride, 0, (size_t) rect->width * pixel_size);
  return !bb_rect_intersect (rect, &(BbRect){0, 0, source->width, source->height}, &inside) ||
         source->read (source->user, &inside,
                       (char *) pixels + offset_in (rect, inside.x, inside.y, stride, pixel_size),
                       stride);
}

bool
bb_source_read_row (const BbSource *source, int x, int y, int width, void *pixels)
{
  return bb_source_read_padded (source, &(BbRect){x, y, width, 1}, pixels,
                                (ptrdiff_t) width * bb_source_pixel_size (source));
}
