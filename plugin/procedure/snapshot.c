#include "snapshot.h"

#include "checks.h"
#include "selection.h"

#include <glib/gi18n-lib.h>
#include <string.h>

Snapshot
snapshot_take (const Call *call, HostDrawable drawable)
{
  Snapshot now = {.route = route_for (call, drawable),
                  .width = host_drawable_width (drawable),
                  .height = host_drawable_height (drawable),
                  .format = gimp_drawable_get_format (drawable)};

  now.has_selection = selection_bounds (call->image, drawable, &now.selected);
  return now;
}

static const char *
what_changed (const Snapshot *before, const Snapshot *now)
{
  if (now->width != before->width || now->height != before->height || now->format != before->format)
    return _ ("it was resized or converted while the effect was being computed");
  if (now->has_selection != before->has_selection ||
      (now->has_selection && memcmp (&now->selected, &before->selected, sizeof (BbRect)) != 0))
    return _ ("the selection changed while the effect was being computed");
  if (now->route != before->route)
    return _ ("it was edited while the effect was being computed");
  return NULL;
}

bool
snapshot_check (const Snapshot *before, const Call *call, HostDrawable drawable, GError **error)
{
  Snapshot now = snapshot_take (call, drawable);
  const char *reason = what_changed (before, &now);

  return !reason || check_refuse (drawable, reason, error);
}
