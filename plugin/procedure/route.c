#include "route.h"

#include "binding.h"
#include "drawable-io.h"

#include <glib/gi18n-lib.h>

/* A mask would hide all that the effect adds. */
static bool
mask_is_in_the_way (const Call *call, HostDrawable drawable)
{
  return call->effect->grows && drawable_applied_mask (drawable) != HOST_NONE;
}

/* The filters of such a group get the layers below it as well. */
static bool
passes_through (HostDrawable drawable)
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
  if (effect_param_of_type (call->effect, BB_PARAM_MAP))
    return _ ("GIMP cannot keep a filter that has a map.");
  if (mask_is_in_the_way (call, drawable))
    return _ ("The layer's mask would hide the shadow of a filter.");
  if (call->effect->grows && passes_through (drawable))
    return _ ("A filter on a pass-through group would cast no shadow on the layers below.");
  if (!gimp_selection_is_empty (call->image))
    return _ ("A filter would not see the pixels around the selection.");
  return NULL;
}

static const char *
why_not_all_editable (const Call *call)
{
  const char *why = NULL;

  for (int i = 0; !why && i < call->drawable_count; i++)
    why = route_why_no_filter (call, call->drawables[i]);
  return why;
}

Route
route_for (const Call *call, HostDrawable drawable)
{
  bool is_group = gimp_item_is_group (HOST_ITEM (drawable));

  if (call->choices.keep_editable && !why_not_all_editable (call))
    return ROUTE_FILTER;
  if (is_group && !route_why_no_filter (call, drawable))
    return ROUTE_FILTER;
  if (mask_is_in_the_way (call, drawable) ||
      (call->effect->grows && (is_group || host_is_generated_layer (drawable))))
    return ROUTE_OWN_LAYER;
  return is_group ? ROUTE_NONE : ROUTE_PIXELS;
}

BbDialogOutlook
route_outlook (const Call *call)
{
  BbDialogOutlook outlook = {.not_editable = why_not_all_editable (call)};
  int groups = 0;

  for (int i = 0; i < call->drawable_count; i++) {
    if (route_for (call, call->drawables[i]) == ROUTE_OWN_LAYER)
      outlook.remark = _ ("The shadow goes onto a layer of its own, below this one.");
    else if (passes_through (call->drawables[i]))
      outlook.remark = _ ("A filter on a pass-through group can change the layers below it too.");
    groups += gimp_item_is_group (HOST_ITEM (call->drawables[i]));
  }
  if (groups == call->drawable_count && !outlook.not_editable)
    outlook.only_editable = _ ("A layer group can only take an editable filter.");
  return outlook;
}
