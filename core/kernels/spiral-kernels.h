/* The kernels that resample a picture along spirals and back; engines/spiral/grid.h has the grid.
 * It is a part of kernels.h, whose rules hold here.
 *
 * They take packed pixels: each pixel's 2 to 5 planes side by side, so that one load gets them all.
 * Loads and stores run up to BB_PACKED_OVERRUN floats past the last pixel.
 *
 * Places are worked out in doubles, as a float would put a pixel that is thousands away from the
 * centre a thousandth of a pixel off. */
#ifndef BB_SPIRAL_KERNELS_H
#define BB_SPIRAL_KERNELS_H

#include "base/common.h"

enum { BB_BUNDLE_PATHS = 64, BB_MOST_SPOTS = 288, BB_PACKED_OVERRUN = 8 };

/* Places between the packed pixels of a patch. */
typedef struct {
  int32_t offsets[BB_MOST_SPOTS]; /* in floats, of the pixel above and to the left; -1 for none */
  /* The weights of the two columns and the two rows. Each pair sums to 1, but taking one from 1 in
   * floats would spoil a small weight. */
  float left[BB_MOST_SPOTS], right[BB_MOST_SPOTS], above[BB_MOST_SPOTS], below[BB_MOST_SPOTS];
} BbSpots;

/* The pixels that a patch holds, and how they lie in memory. */
typedef struct {
  BbRect area;
  int planes;
  ptrdiff_t stride; /* in floats */
} BbPatch;

/* A complex number is a place relative to the centre, with its imaginary part upwards. */
typedef struct {
  double real[BB_BUNDLE_PATHS], imaginary[BB_BUNDLE_PATHS];
} BbPathStarts;

/* From a pixel's log-radius u and angle θ to the nodes of a ring's grid. */
typedef struct {
  double center[2];
  double radius_squared[2]; /* the ring has the pixels above the first, up to the second */
  double step[2], path[2];  /* the step is step[0] × u + step[1] × θ; likewise the path */
} BbRingMap;

/* A pixel nearer to the centre than this is taken to lie this far out. */
#define BB_LEAST_RADIUS 0.25

/* How the blur fades towards the centre. With r the distance from it, the protection is a
 * smoothstep from 0 at `protected_radius` to 1 at 1.5 times that. */
typedef struct {
  double center[2];
  double protected_radius;
  float per_radius; /* the blur's share is the protection times the least of 1 and r × this */
} BbFade;

typedef struct {
  /* Between `count` elements and packed pixels. */
  void (*pack) (const float *elements, int planes, int count, float *pixels);
  void (*unpack) (const float *pixels, int planes, int count, float *elements);

  /* One spot for each path: its start times `turn`, from `center`. Spots are held to a quarter of a
   * pixel inside the patch. */
  void (*trace_paths) (const BbPathStarts *starts, const double turn[2], const double center[2],
                       const BbPatch *patch, BbSpots *spots);
  /* One spot for each of `count` pixels from x, y, in a patch whose columns are paths and whose
   * rows are steps. A pixel that is not in the ring, or not between the patch's nodes, gets none.
   */
  void (*locate_pixels) (const BbRingMap *ring, int x, int y, int count, const BbPatch *patch,
                         BbSpots *spots);
  /* The packed pixels at these spots, by bilinear interpolation; anything where there is none. */
  void (*interpolate) (const BbPatch *patch, const float *pixels, const BbSpots *spots,
                       BbRange which, float *out);

  /* Multiplies `count` vectors of weights, from x, y, by the protection. */
  void (*protect) (const BbFade *fade, int x, int y, int count, float *weights);
  /* `sums` has the channels and a weight. Mixes `pixels` into them so that the blur has its share,
   * and sets the weight to 0 where that is 0. */
  void (*fade_in) (const BbFade *fade, int x, int y, const float *pixels, int channels, int count,
                   float *sums);
} BbSpiralKernels;

#endif
