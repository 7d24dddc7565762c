/* The sizes at which a lens blurs its layers of depth, and which layers occur where. */
#ifndef BB_LADDER_H
#define BB_LADDER_H

#include "job/job.h"

/* Enough for a size of 1000. Both sides of the focus then fit the bits of a BbLayerSet. */
enum { BB_MOST_RUNGS = 32 };

/* Rung 0 is size 1, and the last is the full size. */
typedef struct {
  int rungs;
  double sizes[BB_MOST_RUNGS];
  int spacings[BB_MOST_RUNGS]; /* of each aperture's grid */
  int reach;                   /* the greatest of any rung */
  /* Layers count from the nearest, and have a rung on each side of the sharp one. This has their
   * amounts from index 1, between two that no pixel has. */
  float amounts[2 * BB_MOST_RUNGS + 1];
} BbLadder;

/* For a full size above 1. */
BbLadder bb_ladder (double size);

static inline int
bb_sharp_layer (const BbLadder *ladder)
{
  return ladder->rungs - 1;
}

/* A bit for each layer. */
typedef uint64_t BbLayerSet;

/* For each square of BB_SQUARE_SIDE pixels in `area`: the layers in which its pixels have a share.
 */
typedef struct {
  BbRect area; /* whole squares */
  BbLayerSet *squares;
  float *amounts; /* a row of squares */
} BbLayerMap;

/* With room for an area of this size. A lack of memory shows in the arena. */
BbLayerMap bb_layer_map_new (const BbJob *job, int width, int height);

/* Maps `rect`, widened to the right and downwards to whole squares. */
void bb_layer_map_fill (BbLayerMap *map, const BbJob *job, const BbLadder *ladder, BbRect rect);

/* The bounds of the squares that meet `rect` and have any of these layers; empty if none does. */
BbRect bb_layer_map_find (const BbLayerMap *map, BbRect rect, BbLayerSet layers);

#endif
