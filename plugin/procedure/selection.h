/* The image's selection as the core's mask for one drawable. */
#ifndef BOXBLUR_SELECTION_H
#define BOXBLUR_SELECTION_H

#include "drawable-io.h"
#include "procedure.h"

typedef struct {
  BbMask mask;
  BbSource source; /* with the drawable's size and coordinates */
  DrawableReader *reader;
  BbRect bounds; /* of what is selected, in those coordinates */
  int offset_x, offset_y;
} SelectionMask;

/* Gives the selection's bounds in the drawable's coordinates, or false if nothing is selected. */
bool selection_bounds (HostImage image, HostDrawable drawable, BbRect *bounds);

/* Whether the call blurs only from what is selected, and something is. */
bool selection_is_mask (const Call *call, HostDrawable drawable);

/* Something must be selected. Returns NULL when memory runs out. */
SelectionMask *selection_mask_new (HostImage image, HostDrawable drawable, const BbSource *pixels,
                                   int margin);
void selection_mask_free (SelectionMask *selection);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SelectionMask, selection_mask_free)

#endif
