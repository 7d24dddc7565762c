/* Where the result of an effect goes, which depends on the drawable. */
#ifndef BOXBLUR_ROUTE_H
#define BOXBLUR_ROUTE_H

#include "procedure.h"

typedef enum {
  ROUTE_PIXELS,    /* into the drawable */
  ROUTE_OWN_LAYER, /* what the effect puts beneath a layer, onto a new layer below it */
  ROUTE_FILTER,    /* onto the layer, as an editable filter */
  ROUTE_NONE       /* nowhere: only a filter would do, and the drawable cannot take one */
} Route;

Route route_for (const Call *call, HostDrawable drawable);

/* A translated sentence, or NULL if the drawable can take a filter that gives the same picture as
 * the procedure. */
const char *route_why_no_filter (const Call *call, HostDrawable drawable);
/* The same for all the call's drawables. */
const char *route_why_no_filters (const Call *call);

/* Whether this GIMP has filters, and one would spare a layer its text, path or link. */
bool route_prefers_filter (const Call *call);

/* The filters of such a group get the layers below it as well. */
bool group_passes_through (HostDrawable drawable);

#endif
