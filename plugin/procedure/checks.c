#include "checks.h"

#include "binding.h"
#include "route.h"
#include "selection.h"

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

const char *
check_why_not_growing (HostDrawable drawable)
{
  HostItem item = HOST_ITEM (drawable);

  if (!gimp_item_is_layer (item))
    return _ ("it is a mask or a channel, and a result that grows needs a layer");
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
  return call->effect->grows ? check_why_not_growing (drawable) : NULL;
}

bool
check_refuse (HostDrawable drawable, const char *reason, GError **error)
{
  g_autofree char *name = gimp_item_get_name (HOST_ITEM (drawable));

  /* Translators: the name of a layer, and a reason such as "its pixels are locked". */
  g_set_error (error, PROCEDURE_ERROR, 0, _ ("Cannot change \"%s\": %s."), name, reason);
  return false;
}

static bool
check_route (const Call *call, HostDrawable drawable, GError **error)
{
  g_autofree char *name = NULL;

  if (route_for (call, drawable) != ROUTE_NONE)
    return true;
  name = gimp_item_get_name (HOST_ITEM (drawable));
  g_set_error (error, PROCEDURE_ERROR, 0,
               call->choices.replace_filter
                   ? _ ("Cannot edit the filter of \"%s\". %s")
                   : _ ("Cannot change \"%s\": a layer group can only take an editable filter. %s"),
               name, route_why_no_filter (call, drawable));
  return false;
}

/* With the defaults a call asks least of a drawable: it has no optional map, and does not grow. */
static Call
with_defaults (const Call *call)
{
  Call plain = *call;

  bb_choices_defaults (call->effect, &plain.choices);
  return plain;
}

bool
check_drawables (const Call *call, GError **error)
{
  Call plain = with_defaults (call);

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
    if (reason)
      return check_refuse (drawable, reason, error);
    if (!check_route (&plain, drawable, error))
      return false;
  }
  return true;
}

static bool
check_map (const Call *call, GError **error)
{
  const BbSettings *settings = &call->choices.settings;
  const BbParam *map = effect_needed_map (call->effect, settings);
  const BbParam *choice;

  if (!map)
    return true;
  if (host_is_drawable_id (call->choices.map_id)) {
    if (call_grows (call))
      g_set_error_literal (error, PROCEDURE_ERROR, 0, _ ("grow cannot be used with a map."));
    return !call_grows (call);
  }

  choice = map->depends_on ? bb_effect_find_param (call->effect, map->depends_on) : NULL;
  if (choice)
    g_set_error (error, PROCEDURE_ERROR, 0,
                 /* Translators: 'map is missing: focus "map" needs a layer, ...' */
                 _ ("%s is missing: %s \"%s\" needs a layer, mask or channel."), map->name,
                 choice->name, bb_param_choice (choice, bb_param_get (choice, settings))->name);
  else
    g_set_error (error, PROCEDURE_ERROR, 0,
                 _ ("%s is missing: it must be a layer, mask or channel."), map->name);
  return false;
}

static const char *
why_choices_do_not_suit (const Call *call, HostDrawable drawable)
{
  BbSettings unused = call->choices.settings;

  if (call->choices.replace_filter && !host_read_top_filter (call->effect, drawable, &unused))
    return _ ("the filter to edit is no longer its top one");
  if (!call_grows (call))
    return NULL;
  if (selection_is_mask (call, drawable))
    return _ ("grow cannot be used with selection-only while there is a selection");
  return check_why_not_growing (drawable);
}

bool
check_choices (const Call *call, GError **error)
{
  BbError why;

  if (bb_effect_check (call->effect, &call->choices.settings, &why) != BB_OK) {
    g_set_error_literal (error, PROCEDURE_ERROR, 0, why.message);
    return false;
  }
  if (!check_map (call, error))
    return false;

  for (int i = 0; i < call->drawable_count; i++) {
    const char *reason = why_choices_do_not_suit (call, call->drawables[i]);

    if (reason)
      return check_refuse (call->drawables[i], reason, error);
    if (!check_route (call, call->drawables[i], error))
      return false;
  }
  return true;
}
