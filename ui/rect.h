/* Rectangles and the pixels in them. */
#ifndef BB_UI_RECT_H
#define BB_UI_RECT_H

#include <boxblur.h>
#include <glib.h>

/* Returns whether anything is left. */
gboolean bb_rect_intersect (const BbRect *a, const BbRect *b, BbRect *common);

/* Keeps the top left corner, and divides the size, rounding up. */
BbRect bb_rect_shrink (const BbRect *rect, int divisor);

/* Copies the pixels that the two rectangles share. */
void bb_rect_copy (const BbRect *from_rect, const void *from, ptrdiff_t from_stride,
                   const BbRect *to_rect, void *to, ptrdiff_t to_stride, int pixel_size);

int bb_source_pixel_size (const BbSource *source);

#endif
