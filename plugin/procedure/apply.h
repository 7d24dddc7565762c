/* Runs an effect on a call's drawables as one undo step. */
#ifndef BOXBLUR_APPLY_H
#define BOXBLUR_APPLY_H

#include "procedure.h"

/* The call must have passed the checks. */
bool apply_effect (const Call *call, GError **error);

/* Sets `error` and returns false. */
bool apply_fail_for_memory (GError **error);

#endif
