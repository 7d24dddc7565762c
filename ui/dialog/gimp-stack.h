/* Finds the layers among which a drawable is seen, or why the preview cannot mix them as GIMP does.
 */
#ifndef BB_UI_GIMP_STACK_H
#define BB_UI_GIMP_STACK_H

#include "render/scene.h"
#include "toolkit/compat.h"

typedef struct {
  gint32 id;
  const BbDrawableFacts *facts;
  gboolean gains_alpha;
  gboolean mask_in_source; /* a mask that it has is applied to its pixels already */
} BbStackSubject;

/* What to read for a layer of the stack. Either may be BB_NO_DRAWABLE. */
typedef struct {
  gint32 pixels, mask;
} BbLayerIds;

/* Fills in the stack but for its format and sources, and as many `ids`. The stack stays empty if
 * it would look like the drawable alone, or if there is an obstacle, which the caller must free. */
void bb_gimp_stack_survey (const BbStackSubject *subject, BbStack *stack, BbLayerIds *ids);

#endif
