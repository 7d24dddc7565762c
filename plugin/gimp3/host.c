#include "host.h"

#include "config-values.h"
#include "effect-info.h"

#include <glib/gi18n-lib.h>

BbColor
host_background (void)
{
  GeglColor *color = gimp_context_get_background ();
  BbColor srgb = color_from_gegl (color);

  g_object_unref (color);
  return srgb;
}

/* A drawable's format already carries the image's space. */
const Babl *
host_format_in_image_space (G_GNUC_UNUSED HostDrawable drawable, const Babl *format)
{
  return format;
}

/* Items are no longer linked. */
bool
host_is_linked_to_locked (G_GNUC_UNUSED HostItem item)
{
  return false;
}

/* Asks by name, so that a plug-in built for GIMP 3.0 knows the layers of 3.2. */
static bool
passes_test (HostDrawable drawable, const char *test)
{
  GimpValueArray *answer;
  bool passes;

  if (!gimp_pdb_procedure_exists (gimp_get_pdb (), test))
    return false;
  answer = gimp_procedure_run (gimp_pdb_lookup_procedure (gimp_get_pdb (), test), "item-id",
                               host_drawable_id (drawable), NULL);
  passes =
      GIMP_VALUES_GET_ENUM (answer, 0) == GIMP_PDB_SUCCESS && GIMP_VALUES_GET_BOOLEAN (answer, 1);
  gimp_value_array_unref (answer);
  return passes;
}

bool
host_is_generated_layer (HostDrawable drawable)
{
  return passes_test (drawable, "gimp-item-id-is-vector-layer") ||
         passes_test (drawable, "gimp-item-id-is-link-layer");
}

bool
host_insert_layer (HostImage image, HostLayer layer, HostLayer parent, int position)
{
  g_autofree GimpLayer **selected = gimp_image_get_selected_layers (image);

  return gimp_image_insert_layer (image, layer, parent, position) &&
         (!selected || !selected[0] ||
          gimp_image_set_selected_layers (image, (const GimpLayer **) selected));
}

static GimpDrawableFilter *
filter_new (const BbEffect *effect, HostDrawable drawable)
{
  g_autofree char *operation = effect_operation_name (effect);

  return gimp_drawable_filter_new (drawable, operation, _ (effect->label));
}

/* The operations live in GIMP's process, which only says whether it has one when asked to use it.
 * A run of the plug-in serves one effect, so one answer will do. */
static bool
has_operation (const BbEffect *effect, HostDrawable drawable)
{
  static bool asked, found;

  if (!asked) {
    GimpDrawableFilter *filter = filter_new (effect, drawable);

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

bool
host_append_filter (const BbEffect *effect, const BbSettings *settings, HostDrawable drawable)
{
  GimpDrawableFilter *filter = filter_new (effect, drawable);

  if (!filter)
    return false;
  config_write_settings (G_OBJECT (gimp_drawable_filter_get_config (filter)), effect, settings);
  gimp_drawable_append_filter (drawable, filter);
  return host_last_call_worked ();
}
