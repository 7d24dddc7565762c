#include "checks.h"

#include "binding.h"
#include "route.h"

#include <glib/gi18n-lib.h>

/* A lock on a group holds for all that is in it, and one on a layer for its mask. */
static bool
is_locked (HostItem item, gboolean (*has_lock) (HostItem))
{
  if (gimp_item_is_layer_mask (item) &&
      has_lock (HOST_ITEM (gimp_layer_from_mask (HOST_MASK (item)))))
    return true;
  for (; item != HOST_NONE; item = gimp_item_get_parent (item))
    if (has_lock (item))
      return true;
  return false;
}

static const char *
why_it_cannot_grow (HostItem item)
{
  if (!gimp_item_is_layer (item))
    return _ ("it is a mask or a channel, and this effect needs a layer");
  if (is_locked (item, gimp_item_get_lock_position))
    return _ ("its position and size are locked");
  if (host_is_linked_to_locked (item))
    return _ ("it is linked to an item whose position and size are locked");
  if (gimp_layer_get_lock_alpha (HOST_LAYER (item)))
    return _ ("its alpha channel is locked");
  return NULL;
}

static const char *
why_it_cannot_change (const Call *call, HostDrawable drawable)
{
  HostItem item = HOST_ITEM (drawable);
  int x, y, width, height;

  if (gimp_item_get_image (item) != call->image)
    return _ ("it belongs to another image");
  if (gimp_drawable_is_indexed (drawable))
    return _ ("the image is indexed; convert it to RGB or grayscale first");
  if (is_locked (item, gimp_item_get_lock_content))
    return _ ("its pixels are locked");
  /* No procedure asks whether an item is in its image, but this one fails if it is not. */
  if (!gimp_drawable_mask_intersect (drawable, &x, &y, &width, &height) &&
      !host_last_call_worked ())
    return _ ("it has not been added to the image");
  return call->effect->grows ? why_it_cannot_grow (item) : NULL;
}

/* Without a reason, the drawable is a group that has no route. */
static bool
refuse (const Call *call, HostDrawable drawable, const char *reason, GError **error)
{
  g_autofree char *name = gimp_item_get_name (HOST_ITEM (drawable));

  if (reason)
    /* Translators: the name of a layer, and a reason such as "its pixels are locked". */
    g_set_error (error, PROCEDURE_ERROR, 0, _ ("Cannot change \"%s\": %s."), name, reason);
  else
    g_set_error (error, PROCEDURE_ERROR, 0,
                 _ ("Cannot change \"%s\": a layer group can only take an editable filter. %s"),
                 name, route_why_no_filter (call, drawable));
  return false;
}

bool
check_drawables (const Call *call, GError **error)
{
  if (call->drawable_count == 0) {
    g_set_error_literal (error, PROCEDURE_ERROR, 0, _ ("There is no drawable to work on."));
    return false;
  }

  for (int i = 0; i < call->drawable_count; i++) {
    HostDrawable drawable = call->drawables[i];
    const char *reason;

    if (!host_is_drawable_id (host_drawable_id (drawable))) {
      g_set_error_literal (error, PROCEDURE_ERROR, 0, _ ("The drawable does not exist."));
      return false;
    }
    reason = why_it_cannot_change (call, drawable);
    if (reason || route_for (call, drawable) == ROUTE_NONE)
      return refuse (call, drawable, reason, error);
  }
  return true;
}

bool
check_choices (const Call *call, GError **error)
{
  const BbParam *map = effect_param_of_type (call->effect, BB_PARAM_MAP);
  BbError why;

  if (bb_effect_check (call->effect, &call->choices.settings, &why) != BB_OK) {
    g_set_error_literal (error, PROCEDURE_ERROR, 0, why.message);
    return false;
  }
  if (map && !host_is_drawable_id (call->choices.map_id)) {
    g_set_error (error, PROCEDURE_ERROR, 0,
                 _ ("%s is missing: it must be a layer, mask or channel."), map->name);
    return false;
  }
  return true;
}
