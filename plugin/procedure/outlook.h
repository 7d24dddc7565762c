/* What a call would do, in words for the dialog. */
#ifndef BOXBLUR_OUTLOOK_H
#define BOXBLUR_OUTLOOK_H

#include "procedure.h"

#include <boxblur-dialog.h>

BbDialogOutlook outlook_for (const Call *call);

#endif
