/* Guides on the preview by which parameters are dragged or clicked. Each kind serves any effect
 * that has parameters in its roles. */
#ifndef BB_UI_HANDLES_H
#define BB_UI_HANDLES_H

#include "preview/viewport.h"
#include "render/scene.h"

#include <cairo.h>

#define BB_NO_PART 0

/* What handles show and change. */
typedef struct {
  const BbEffect *effect;
  BbSettings settings;
  const BbScene *scene;
  const BbViewport *viewport;

  gboolean has_pick; /* a value was picked at this point of the drawable */
  BbPoint pick;
  double picked_value;
} BbPlacement;

typedef struct {
  int part;
  BbPoint from, to;
  gboolean snaps; /* angles go in steps */
} BbDrag;

/* Points are in the pane. A kind has either `part_at` and `drag`, or `click`. */
typedef struct {
  BbRole role;
  const char *hint;
  gboolean opens_fitted; /* a part of the picture would say little about the effect */
  void (*paint) (const BbPlacement *placement, cairo_t *cr);
  int (*part_at) (const BbPlacement *placement, BbPoint at);
  /* Gets the settings as they were when the drag began. */
  void (*drag) (BbPlacement *placement, const BbDrag *drag);
  void (*click) (BbPlacement *placement, BbPoint at);
} BbHandles;

extern const BbHandles bb_band_handles, bb_line_handles, bb_offset_handles, bb_pick_handles;

/* NULL if the effect has none. */
const BbHandles *bb_handles_of (const BbEffect *effect);

/* Setting brings the value into the parameter's range. */
double bb_placement_get (const BbPlacement *self, BbRole role, BbAxis axis);
void bb_placement_set (BbPlacement *self, BbRole role, BbAxis axis, double value);

#endif
