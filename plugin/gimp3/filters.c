/* The part of host.h that deals with editable filters. */
#include "config-values.h"
#include "effect-info.h"
#include "host.h"

#include <glib/gi18n-lib.h>

static GimpDrawableFilter *
filter_new (const BbEffect *effect, HostDrawable drawable, const char *name)
{
  g_autofree char *operation = effect_operation_name (effect);

  return gimp_drawable_filter_new (drawable, operation, name);
}

/* The operations live in GIMP's process, which only says whether it has one when asked to use it.
 * A run of the plug-in serves one effect, so one answer will do. */
static bool
has_operation (const BbEffect *effect, HostDrawable drawable)
{
  static bool asked, found;

  if (!asked) {
    GimpDrawableFilter *filter = filter_new (effect, drawable, "");

    found = filter && gimp_drawable_filter_delete (filter);
    asked = true;
  }
  return found;
}

const char *
host_why_no_filter (const BbEffect *effect, HostDrawable drawable)
{
  if (!gimp_item_is_layer (GIMP_ITEM (drawable)) ||
      gimp_layer_is_floating_sel (GIMP_LAYER (drawable)))
    return _ ("GIMP keeps no filter on a mask, a channel or a floating selection.");
  if (!has_operation (effect, drawable))
    return _ ("Boxblur's GEGL operations are not installed.");
  return NULL;
}

static bool
append (const BbEffect *effect, const BbSettings *settings, HostDrawable drawable,
        GimpDrawableFilter *filter)
{
  config_write_settings (G_OBJECT (gimp_drawable_filter_get_config (filter)), effect, settings);
  gimp_drawable_append_filter (drawable, filter);
  return host_last_call_worked ();
}

bool
host_append_filter (const BbEffect *effect, const BbSettings *settings, HostDrawable drawable)
{
  GimpDrawableFilter *filter = filter_new (effect, drawable, _ (effect->label));

  return filter && append (effect, settings, drawable, filter);
}

/* NULL unless it is this effect and is switched on. */
static GimpDrawableFilter *
top_filter (const BbEffect *effect, HostDrawable drawable)
{
  g_autofree GimpDrawableFilter **filters = gimp_drawable_get_filters (drawable);
  g_autofree char *ours = effect_operation_name (effect);
  g_autofree char *operation = NULL;

  if (!filters || !filters[0])
    return NULL;
  operation = gimp_drawable_filter_get_operation_name (filters[0]);
  return g_strcmp0 (operation, ours) == 0 && gimp_drawable_filter_get_visible (filters[0])
             ? filters[0]
             : NULL;
}

bool
host_read_top_filter (const BbEffect *effect, HostDrawable drawable, BbSettings *settings)
{
  GimpDrawableFilter *filter = top_filter (effect, drawable);

  return filter && config_read_settings (G_OBJECT (gimp_drawable_filter_get_config (filter)),
                                         effect, settings);
}

/* The procedure gives its filters the effect's label, and leaves none while there is a selection.
 */
bool
host_top_filter_may_be_masked (const BbEffect *effect, HostDrawable drawable)
{
  GimpDrawableFilter *filter = top_filter (effect, drawable);
  g_autofree char *name = filter ? gimp_drawable_filter_get_name (filter) : NULL;

  return name && g_strcmp0 (name, _ (effect->label)) != 0;
}

/* gimp_drawable_filter_update would leave no undo step, so a new filter takes the old one's place.
 */
bool
host_replace_top_filter (const BbEffect *effect, const BbSettings *settings, HostDrawable drawable)
{
  GimpDrawableFilter *old = top_filter (effect, drawable);
  g_autofree char *name = old ? gimp_drawable_filter_get_name (old) : NULL;
  GimpDrawableFilter *filter = name ? filter_new (effect, drawable, name) : NULL;

  if (!filter)
    return false;
  gimp_drawable_filter_set_opacity (filter, gimp_drawable_filter_get_opacity (old));
  gimp_drawable_filter_set_blend_mode (filter, gimp_drawable_filter_get_blend_mode (old));
  return gimp_drawable_filter_delete (old) && append (effect, settings, drawable, filter);
}
