/* Where the preview opens. */
#ifndef BB_UI_INTEREST_H
#define BB_UI_INTEREST_H

#include "gimp-scene.h"
#include "preview/viewport.h"

/* A point of the drawable at which an effect will show: the middle of what is selected, opaque and
 * not masked, or the nearest such place if that middle is a hole. */
BbPoint bb_interest_find (const BbGimpScene *gimp);

#endif
