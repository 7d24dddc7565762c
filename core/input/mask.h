/* A call's mask, as a source of one channel at the image's size. */
#ifndef BB_MASK_H
#define BB_MASK_H

#include "kernels/kernels.h"

typedef struct {
  const BbSource *source; /* NULL for none */
  BbMasking masking;      /* what the source's samples mean */

  BbSource adapted;
  const BbMask *given;
  BbEdge edge[2];
  BbStatus failure; /* why a read failed */
} BbMaskReader;

/* Whether the mask must be scaled, reduced to grey or given its margin first, which takes memory as
 * it goes. */
bool bb_mask_needs_adapting (const BbMask *mask, const BbSource *image);

/* Both fill in a reader, which must then stay where it is. The second gives a white mask. */
void bb_mask_open (BbMaskReader *reader, const BbMask *mask, const BbSource *image,
                   const BbEdge edge[2]);
void bb_mask_open_white (BbMaskReader *reader, const BbSource *image);

#endif
