/* All that a result depends on, apart from pixels. The user can go on editing while the plug-in
 * computes, and a result that no longer fits must not be merged. */
#ifndef BOXBLUR_SNAPSHOT_H
#define BOXBLUR_SNAPSHOT_H

#include "route.h"

typedef struct {
  Route route;
  int width, height;
  const Babl *format;
  bool has_selection;
  BbRect selected; /* the selection's bounds, in the drawable's coordinates */
} Snapshot;

Snapshot snapshot_take (const Call *call, HostDrawable drawable);

/* Fails, naming what has changed, unless the drawable is still as it was. */
bool snapshot_check (const Snapshot *before, const Call *call, HostDrawable drawable,
                     GError **error);

#endif
