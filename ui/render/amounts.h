/* The overlay that shows how much each place is blurred. */
#ifndef BB_UI_AMOUNTS_H
#define BB_UI_AMOUNTS_H

#include "frame.h"

/* Tints the frame's pixels by the effect's amount there, times the selection. The request's
 * settings must hold their map. */
BbStatus bb_amounts_paint (const BbScene *scene, const BbFrameRequest *request, BbFrame *frame);

#endif
