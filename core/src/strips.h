/* Cuts the region into strips of columns that can be blurred independently. */
#ifndef BB_STRIPS_H
#define BB_STRIPS_H

#include "job.h"

/* Up to a vector's worth of neighbouring source columns. */
typedef struct {
  int x;         /* in the image */
  int count;     /* below the group width only where the strip has no more to offer */
  int position;  /* along the strip's line */
  bool overlaps; /* with the group before it */
} BbGroup;

/* A strip's line is its result columns with the reach added on both sides. Only its distinct
 * columns are blurred downwards; the rest are copies of those, or constant. */
typedef struct {
  int x, width; /* of the result, in the image */
  int line_x, line_length;
  BbRange distinct; /* positions along the line */
  int32_t *origin;  /* for each position, the distinct one that it repeats, or -1 */
  BbGroup *groups;  /* cover the distinct columns, and may overlap */
  int group_count;
} BbStrip;

/* How many strips to use when a line should be no longer than `best_line`. It is a multiple of the
 * threads unless the strips would be mostly margin. */
int bb_strip_count (const BbJob *job, int best_line);

/* Cuts at multiples of BB_STRIP_STEP from the region's edge. Returns NULL when memory runs out. */
enum { BB_STRIP_STEP = 64 };
BbStrip *bb_strips_cut (const BbJob *job, int count, int group_width);

#endif
