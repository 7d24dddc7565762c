/* Rectangles and the pixels in them. */
#ifndef BB_UI_RECT_H
#define BB_UI_RECT_H

#include <boxblur.h>
#include <glib.h>

/* Returns whether anything is left. */
gboolean bb_rect_intersect (const BbRect *a, const BbRect *b, BbRect *common);

/* The smallest rectangle that holds both. */
BbRect bb_rect_union (const BbRect *a, const BbRect *b);

/* Keeps the top left corner, and divides the size, rounding up. */
BbRect bb_rect_shrink (const BbRect *rect, int divisor);

/* The squares of a grid through the origin that the rectangle touches, counted in squares. */
BbRect bb_rect_in_squares (const BbRect *rect, int side);

/* Copies the pixels that the two rectangles share. */
void bb_rect_copy (const BbRect *from_rect, const void *from, ptrdiff_t from_stride,
                   const BbRect *to_rect, void *to, ptrdiff_t to_stride, int pixel_size);

int bb_source_pixel_size (const BbSource *source);

/* A source of the same size and format whose pixels come from `read`. */
BbSource bb_source_like (const BbSource *model,
                         bool (*read) (void *, const BbRect *, void *, ptrdiff_t), void *user);

/* Reads any rectangle. What lies beyond the source is zero: transparent, or not selected. */
bool bb_source_read_padded (const BbSource *source, const BbRect *rect, void *pixels,
                            ptrdiff_t stride);

/* Likewise, one row. */
bool bb_source_read_row (const BbSource *source, int x, int y, int width, void *pixels);

#endif
