/* A band: a knob that moves it, two that turn it, its borders, and the ends of its falloff. */
#ifndef BB_UI_BAND_H
#define BB_UI_BAND_H

#include "guides.h"
#include "handles.h"

enum { BB_BAND_MOVE = 1, BB_BAND_TURN_AHEAD, BB_BAND_TURN_BEHIND, BB_BAND_BORDER, BB_BAND_FALLOFF };

/* All in the pane. */
typedef struct {
  BbPoint along, across;
  BbPoint pivot;              /* on the band's middle line */
  double border, falloff_end; /* from that line */
} BbBand;

void bb_band_paint (const BbBand *band, const BbViewport *viewport, cairo_t *cr);
int bb_band_part_at (const BbBand *band, const BbViewport *viewport, BbPoint at);

/* For a drag of a turning knob. */
double bb_band_dragged_angle (const BbBand *band, const BbDrag *drag);
/* For a drag of a line: how far it has gone away from the middle line. */
double bb_band_dragged_outwards (const BbBand *band, const BbDrag *drag);

#endif
