#include "route.h"

#include "binding.h"
#include "drawable-io.h"

#include <glib/gi18n-lib.h>

/* A mask would hide all that the effect adds. */
static bool
mask_is_in_the_way (const Call *call, HostDrawable drawable)
{
  return call->effect->alone && drawable_applied_mask (drawable) != HOST_NONE;
}

bool
group_passes_through (HostDrawable drawable)
{
  return gimp_item_is_group (HOST_ITEM (drawable)) &&
         gimp_layer_get_mode (HOST_LAYER (drawable)) == GIMP_LAYER_MODE_PASS_THROUGH;
}

const char *
route_why_no_filter (const Call *call, HostDrawable drawable)
{
  const char *of_host = host_why_no_filter (call->effect, drawable);

  if (of_host)
    return of_host;
  if (effect_needed_map (call->effect, &call->choices.settings))
    return _ ("GIMP cannot keep a filter that has a map.");
  if (mask_is_in_the_way (call, drawable))
    return _ ("The layer's mask would hide the shadow of a filter.");
  if (call->effect->alone && group_passes_through (drawable))
    return _ ("A filter on a pass-through group would cast no shadow on the layers below.");
  /* Adding an alpha channel would cut the link. */
  if (call_grows (call) && !gimp_drawable_has_alpha (drawable) &&
      host_layer_kind (drawable) == LAYER_LINK)
    return _ ("A filter cannot enlarge a linked picture that has no alpha channel.");
  if (!gimp_selection_is_empty (call->image))
    return _ ("A filter would not see the pixels around the selection.");
  return NULL;
}

const char *
route_why_no_filters (const Call *call)
{
  const char *why = NULL;

  for (int i = 0; !why && i < call->drawable_count; i++)
    why = route_why_no_filter (call, call->drawables[i]);
  return why;
}

bool
route_prefers_filter (const Call *call)
{
  for (int i = 0; HOST_HAS_FILTERS && i < call->drawable_count; i++)
    if (host_is_drawable_id (host_drawable_id (call->drawables[i])) &&
        host_layer_kind (call->drawables[i]) != LAYER_PLAIN)
      return true;
  return false;
}

/* GIMP works out the size of a group, and of a vector or link layer. */
static bool
has_fixed_size (HostDrawable drawable)
{
  LayerKind kind = host_layer_kind (drawable);

  return gimp_item_is_group (HOST_ITEM (drawable)) || kind == LAYER_VECTOR || kind == LAYER_LINK;
}

Route
route_for (const Call *call, HostDrawable drawable)
{
  bool is_group = gimp_item_is_group (HOST_ITEM (drawable));

  if (call->choices.replace_filter)
    return route_why_no_filters (call) ? ROUTE_NONE : ROUTE_FILTER;
  if (call->choices.keep_editable && !route_why_no_filters (call))
    return ROUTE_FILTER;
  if (is_group && !route_why_no_filter (call, drawable))
    return ROUTE_FILTER;
  if (mask_is_in_the_way (call, drawable) || (call->effect->alone && has_fixed_size (drawable)))
    return ROUTE_OWN_LAYER;
  return is_group ? ROUTE_NONE : ROUTE_PIXELS;
}
