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
  /* It serves while the effect has this parameter, and that applies. */
  BbRole role;
  BbAxis axis;
  const char *hint;
  const char *const *part_hints; /* or NULL: by part, what to say while the pointer is on it */
  gboolean opens_fitted;         /* a part of the picture would say little about the effect */
  void (*paint) (const BbPlacement *placement, cairo_t *cr);
  int (*part_at) (const BbPlacement *placement, BbPoint at);
  /* Gets the settings as they were when the drag began. */
  void (*drag) (BbPlacement *placement, const BbDrag *drag);
  void (*click) (BbPlacement *placement, BbPoint at);
} BbHandles;

extern const BbHandles bb_band_handles, bb_focus_band_handles, bb_focus_ellipse_handles,
    bb_line_handles, bb_offset_handles, bb_path_handles, bb_pick_handles;

/* Those that serve these settings, or NULL. */
const BbHandles *bb_handles_of (const BbPlacement *placement);
/* Whether any that the effect can have want the whole picture in view. */
gboolean bb_handles_open_fitted (const BbEffect *effect);

/* Whether there is such a parameter, and it applies. */
gboolean bb_placement_has (const BbPlacement *self, BbRole role, BbAxis axis);
/* Setting brings the value into the parameter's range. */
double bb_placement_get (const BbPlacement *self, BbRole role, BbAxis axis);
void bb_placement_set (BbPlacement *self, BbRole role, BbAxis axis, double value);
void bb_placement_add (BbPlacement *self, BbRole role, BbAxis axis, double amount);

/* Where BB_ROLE_CENTER is in the pane, and moving it as far as a drag goes. */
BbPoint bb_placement_center (const BbPlacement *self);
void bb_placement_drag_center (BbPlacement *self, const BbDrag *drag);
/* The drawable's shorter side, in the pane's units. */
double bb_placement_shorter_side (const BbPlacement *self);

#endif
