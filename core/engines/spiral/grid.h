/* The grids on which the spiral engine samples a picture.
 *
 * In log-radius and angle (plan/spiral.h) the paths are parallel lines. A grid has its nodes on
 * such lines: a node is named by its path, and its step along that. One grid would be far too fine
 * near the centre, so the pixels are divided into rings, and each ring has a grid of its own. On
 * it, steps are at most a pixel apart, and paths somewhat less, wherever the ring's paths lead.
 *
 * A bundle is BB_BUNDLE_PATHS neighbouring paths, and shares its last with the next bundle. A leg
 * is BB_LEG_STEPS steps of a bundle. All of this is fixed to the image, not to the region. */
#ifndef BB_SPIRAL_GRID_H
#define BB_SPIRAL_GRID_H

#include "job/job.h"
#include "plan/spiral.h"

enum { BB_LEG_STEPS = 64 };

typedef struct {
  BbRingMap map;
  double direction[2];               /* of a path: a unit vector in log-radius and angle */
  double step_spacing, path_spacing; /* in log-radius and angle */
  double farthest;                   /* no node that counts lies further from the centre */
  BbBox box;                         /* in steps */
  BbSector sector;                   /* the ring's part of the region */
  BbRange bundles;                   /* that meet the sector */
} BbRing;

/* The rings that meet the job's region, from the outermost in. Returns NULL when memory runs out.
 */
BbRing *bb_rings_new (const BbJob *job, int *count);

/* The legs of a bundle that meet the ring's sector. */
BbRange bb_ring_legs (const BbRing *ring, int bundle);

/* A node lies at the complex product of its path's start and its step's turn, from the centre. */
void bb_ring_starts (const BbRing *ring, int bundle, BbPathStarts *starts);
void bb_ring_turn (const BbRing *ring, int step, double turn[2]);

/* Where some steps of a bundle lie in the image: within `bulge` of the hull of four corners. */
typedef struct {
  /* The lines between each two corners, among which are the hull's sides. */
  struct {
    BbPoint top, bottom;
    double slope; /* x for each y */
  } lines[6];
  double bulge;
  BbRect bounds; /* of the pixels round and between the nodes, as far as they count */
} BbFootprint;

/* Of the steps from `first` to `last`. Only what lies within `radius` of the centre counts. */
BbFootprint bb_ring_footprint (const BbRing *ring, int bundle, int first, int last, double radius);

/* The part of a row that has those pixels. */
BbRect bb_footprint_in_row (const BbFootprint *footprint, BbRect row);

#endif
