/* An aperture as a filter on a grid of nodes.
 *
 * A node's weight is the part of its cell that the aperture covers. The wholly covered cells of a
 * row are one run, which is added up from pieces whose lengths are powers of two:
 *
 *     0.3  1 1 1 1  1 1  1  0.6      five taps instead of nine
 *          └──4──┘  └2┘
 *
 * So a pixel costs a few taps for each row, and nothing is ever subtracted. */
#ifndef BB_APERTURE_H
#define BB_APERTURE_H

#include "base/arena.h"
#include "base/common.h"

typedef struct {
  int corners;     /* 0 for a circle */
  double rotation; /* in radians, anticlockwise from a corner that points up */
} BbApertureShape;

/* The sum of 2^level nodes, from x, y rightwards, relative to the node that is filtered. */
typedef struct {
  int x, y, level;
  float weight;
} BbApertureTap;

typedef struct {
  int spacing; /* pixels from node to node: a power of two */
  int half;    /* taps lie up to this many nodes from the middle */
  int levels;  /* one more than the highest */
  int tap_count;
  const BbApertureTap *taps; /* the weights sum to 1 */
} BbApertureFilter;

/* The widest spacing at which the outline of an aperture of this diameter stays crisp. */
int bb_crisp_spacing (double size);

/* How far a pixel is carried on each axis, the way to the grid and back included. */
int bb_aperture_reach (double size, int spacing);

/* A lack of memory shows in the arena. */
BbApertureFilter bb_aperture_filter (BbArena *arena, BbApertureShape shape, double size,
                                     int spacing);

#endif
