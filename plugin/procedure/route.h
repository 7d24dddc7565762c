/* Where the result of an effect goes, which depends on the drawable. */
#ifndef BOXBLUR_ROUTE_H
#define BOXBLUR_ROUTE_H

#include "procedure.h"

#include <boxblur-dialog.h>

typedef enum {
  ROUTE_PIXELS,    /* into the drawable */
  ROUTE_OWN_LAYER, /* what an effect that grows puts beneath a layer, onto a new layer below it */
  ROUTE_FILTER,    /* onto the layer, as an editable filter */
  ROUTE_NONE       /* a layer group that cannot take a filter */
} Route;

Route route_for (const Call *call, HostDrawable drawable);

/* A translated sentence, or NULL if the drawable can take a filter that gives the same picture as
 * the procedure. */
const char *route_why_no_filter (const Call *call, HostDrawable drawable);

/* The routes of a call, in words for the dialog. */
BbDialogOutlook route_outlook (const Call *call);

#endif
