/* Any rectangle of stored pixels, edges included, as rows in memory. */
#ifndef BB_VIEW_H
#define BB_VIEW_H

#include "job/job.h"

typedef struct {
  const uint8_t *pixels;
  ptrdiff_t stride;
} BbView;

/* Points into the input's rows if they hold the rectangle in one piece, and else gathers it into
 * `spare`. Gathering skips the pixels outside the `needed` columns and rows, and those where an
 * edge supplies a constant: they keep what `spare` held. */
BbView bb_view (const BbInput *input, BbRect rect, const BbRange needed[2], uint8_t *spare);

#endif
