/* An aperture as a filter on a grid of nodes.
 *
 * A node's weight is the part of its cell that the aperture covers. Each column of those weights is
 * applied down the picture by itself, and the results are then added up side by side. A column is
 * mostly a shorter one with a little more at each end, so it takes that one's sum and a few taps:
 *
 *     0     0.6   1        middle column = left column + 0.6 × the top and the bottom node
 *     0.8   1     1                                    + 0.2 × the two next to them
 *     1     1     1
 *     0.8   1     1        Equal columns share one sum, and nothing is ever subtracted.
 *     0     0.6   1 */
#ifndef BB_APERTURE_H
#define BB_APERTURE_H

#include "base/arena.h"
#include "kernels/pipeline-kernels.h"

typedef struct {
  int corners;     /* 0 for a circle */
  double rotation; /* in radians, anticlockwise from a corner that points up */
} BbApertureShape;

/* No aperture has more nodes across. The widest has 125: size 1000 at a spacing of 8. */
enum { BB_MOST_APERTURE_NODES = 127 };

/* The sums work on a list of rows: the 2 × half + 1 rows of nodes round the one that is filtered,
 * then one for each of the `columns`, then the result. All but the result start `half` nodes
 * further left. */
typedef struct {
  int spacing; /* pixels from node to node: a power of two */
  int half;    /* taps lie up to this many nodes from the middle */
  BbTapSums columns;
  BbTapSums total; /* one sum, which also divides by the aperture's area */
} BbApertureFilter;

/* The widest spacing at which the outline of an aperture of this diameter stays crisp. */
int bb_crisp_spacing (double size);

/* How far a pixel is carried on each axis, the way to the grid and back included. */
int bb_aperture_reach (double size, int spacing);

/* A lack of memory shows in the arena. */
BbApertureFilter bb_aperture_filter (BbArena *arena, BbApertureShape shape, double size,
                                     int spacing);

#endif
