/* A call's mask, as a source of one channel at the image's size. */
#ifndef BB_MASK_H
#define BB_MASK_H

#include "effects/effect.h"

typedef struct {
  const BbSource *source; /* NULL for none */
  BbMasking masking;

  BbSource adapted;
  const BbMask *given;
  BbStatus failure; /* why a read failed */
} BbMaskReader;

/* Whether the mask must be scaled or reduced to grey first, which takes memory as it goes. */
bool bb_mask_needs_adapting (const BbMask *mask, const BbSource *image);

/* `mask` may be NULL. The reader must stay where it is. */
void bb_mask_open (BbMaskReader *reader, const BbMask *mask, const BbPlan *plan,
                   const BbSource *image);

#endif
