/* Everything that can be refused is refused here, before any pixel is read. */
#ifndef BOXBLUR_CHECKS_H
#define BOXBLUR_CHECKS_H

#include "procedure.h"

/* What no choice in the dialog can mend. */
bool check_drawables (const Call *call, GError **error);
/* The rest, once the drawables have passed. */
bool check_choices (const Call *call, GError **error);

/* A reason is a translated clause, such as "its pixels are locked". */

/* NULL if the drawable can be enlarged. */
const char *check_why_not_growing (HostDrawable drawable);
/* Sets `error` and returns false. */
bool check_refuse (HostDrawable drawable, const char *reason, GError **error);

#endif
