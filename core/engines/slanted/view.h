/* Any rectangle of stored pixels, edges included, as rows in memory. */
#ifndef BB_VIEW_H
#define BB_VIEW_H

#include "job/job.h"

typedef struct {
  const uint8_t *pixels;
  ptrdiff_t stride;
} BbView;

/* The rectangle where it lies if it can be, else put together in `spare`. Pixels that are a
 * constant, or lie outside the `needed` columns and rows, are whatever `spare` held. */
BbView bb_view (const BbInput *input, BbRect rect, const BbRange needed[2], uint8_t *spare);

#endif
