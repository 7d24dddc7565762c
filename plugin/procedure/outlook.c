#include "outlook.h"

#include "checks.h"
#include "drawable-io.h"
#include "route.h"

#include <glib/gi18n-lib.h>

static const char *
cost_of_changing_pixels (HostDrawable drawable)
{
  switch (host_layer_kind (drawable)) {
  case LAYER_TEXT:
    return _ ("OK turns the text into pixels. Editing it again would discard the effect.");
  case LAYER_VECTOR:
    return _ ("OK turns the vector layer into pixels, which no longer follow its path.");
  case LAYER_LINK:
    return _ ("OK turns the link layer into pixels, which no longer follow its file.");
  default:
    return NULL;
  }
}

static const char *
remark_on (const Call *call, HostDrawable drawable, Route route)
{
  if (route == ROUTE_OWN_LAYER)
    return _ ("The shadow goes onto a layer of its own, below this one.");
  if (call->choices.replace_filter && host_top_filter_may_be_masked (call->effect, drawable))
    return _ ("If that filter was made within a selection, it will now cover the whole layer.");
  if (group_passes_through (drawable))
    return _ ("A filter on a pass-through group can change the layers below it too.");
  if (call_grows (call) && drawable_applied_mask (drawable) != HOST_NONE)
    return _ ("The layer's mask hides what grows beyond the layer.");
  return NULL;
}

static void
keep_first (const char **kept, const char *text)
{
  if (!*kept)
    *kept = text;
}

BbDialogOutlook
outlook_for (const Call *call)
{
  BbDialogOutlook outlook = {.not_editable = route_why_no_filters (call)};
  int groups = 0;

  for (int i = 0; i < call->drawable_count; i++) {
    HostDrawable drawable = call->drawables[i];
    Route route = route_for (call, drawable);

    if (i == 0)
      outlook.own_layer = route == ROUTE_OWN_LAYER;
    if (route == ROUTE_PIXELS)
      keep_first (&outlook.cost, cost_of_changing_pixels (drawable));
    if (call->effect->grow && check_why_not_growing (drawable))
      outlook.not_growing = _ ("Only a layer whose position and alpha are not locked can grow.");
    keep_first (&outlook.remark, remark_on (call, drawable, route));
    groups += gimp_item_is_group (HOST_ITEM (drawable));
  }
  if (groups == call->drawable_count && !outlook.not_editable)
    outlook.only_editable = _ ("A layer group can only take an editable filter.");
  return outlook;
}
