/* The image's selection as the core's mask for one drawable. */
#ifndef BOXBLUR_SELECTION_H
#define BOXBLUR_SELECTION_H

#include "drawable-io.h"

typedef struct {
  BbMask mask;
  BbSource source; /* with the drawable's size and coordinates */
  DrawableReader *reader;
  BbRect bounds; /* of what is selected, in those coordinates */
  int offset_x, offset_y;
} SelectionMask;

/* Gives the selection's bounds in the drawable's coordinates, or false if nothing is selected. */
bool selection_bounds (HostImage image, HostDrawable drawable, BbRect *bounds);

/* Something must be selected. Returns NULL when memory runs out. */
SelectionMask *selection_mask_new (HostImage image, HostDrawable drawable, const BbSource *pixels);
void selection_mask_free (SelectionMask *selection);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SelectionMask, selection_mask_free)

#endif
