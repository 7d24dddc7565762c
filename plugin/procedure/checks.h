/* Everything that can be refused is refused here, before any pixel is read. */
#ifndef BOXBLUR_CHECKS_H
#define BOXBLUR_CHECKS_H

#include "procedure.h"

bool check_drawables (const Call *call, GError **error);
bool check_choices (const Call *call, GError **error);

#endif
