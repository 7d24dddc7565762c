/* One pass of a blur whose size differs from pixel to pixel, over a stream of rows.
 *
 * The sums are summed-area tables of wrapping 64-bit integers, so a box's sum is exact wherever it
 * lies. Floats span more than one such table can hold, so each magnitude has its own tier of
 * table, which exists only once a value of that magnitude has come by. */
#ifndef BB_SUMMED_H
#define BB_SUMMED_H

#include "job.h"
#include "vector.h"

#define bb_summed_open BB_PER_ISA (bb_summed_open)
#define bb_summed_add BB_PER_ISA (bb_summed_add)
#define bb_summed_blur BB_PER_ISA (bb_summed_blur)

/* One pixel's channels. */
typedef float Pixel __attribute__ ((vector_size (16), may_alias));
typedef uint64_t PixelSum __attribute__ ((vector_size (32)));

enum { FINITE_TIERS = 13, TIERS = FINITE_TIERS + 2 };

typedef struct {
  int width, half; /* a row loses `half` pixels on each side in the pass */
  int rows_added;
  double largest_radius;
  bool one_tier; /* for 8-bit pixels, whose range one table holds */
  /* Rings of 2 × half + 2 rows of width + 1 sums. */
  uint64_t *weights;
  PixelSum *tiers[TIERS];
  int live_until[TIERS]; /* once this many rows are added, the tier's ring holds nothing new */
} Summed;

void bb_summed_open (Summed *summed, const BbJob *job, int width);

/* Adds a row, which it spoils. Each pixel weighs its own amount of blur, so that what is sharp
 * does not spread. Returns false when memory runs out. */
bool bb_summed_add (Summed *summed, BbArena *arena, Pixel *row, const float *amounts);

/* Blurs the row that is `half` behind the last one added. Both arrays start at its pixel `half`.
 * Sharp pixels come out as zeros. */
void bb_summed_blur (const Summed *summed, const float *amounts, Pixel *row);

#endif
