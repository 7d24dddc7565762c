/* One pass of a blur whose size differs from pixel to pixel, over a stream of rows.
 *
 * It keeps rings of rows of summed-area tables. A tier's ring exists only once a value of its
 * magnitude has come by. */
#ifndef BB_AREA_TABLES_H
#define BB_AREA_TABLES_H

#include "job/job.h"

typedef struct {
  int width; /* a row loses half a box on each side in the pass */
  int rows_added;
  uint64_t *weights, *tiers[BB_TIERS];
  int live_until[BB_TIERS]; /* once this many rows are added, the tier's ring holds nothing new */
} BbAreaPass;

/* Adds a row of pixels of four floats, which it spoils. Each weighs its own amount of blur, so that
 * what is sharp does not spread. Returns false when memory runs out. */
bool bb_area_add (const BbJob *job, BbAreaPass *pass, float *pixels, const float *amounts);

/* Blurs the row that is half a box behind the last one added. Both arrays start half a box in.
 * Sharp pixels come out as zeros. */
void bb_area_blur (const BbJob *job, const BbAreaPass *pass, const float *amounts, float *pixels);

#endif
