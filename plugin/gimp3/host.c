#include "host.h"

#include "effect-info.h"

#include <gmodule.h>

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

/* Calls a function of libgimp 3.2 that takes an item and returns a boolean; false in an older GIMP.
 * It is looked up by name, so that a plug-in built for 3.0 knows the layers of 3.2. The PDB is no
 * way round: a procedure's config cannot hold a GimpRasterizable. */
static bool
call_newer (const char *name, HostDrawable drawable)
{
  GModule *loaded = g_module_open (NULL, 0);
  gboolean (*function) (gpointer item) = NULL;
  bool result =
      loaded && g_module_symbol (loaded, name, (gpointer *) &function) && function (drawable);

  g_clear_pointer (&loaded, g_module_close);
  return result;
}

LayerKind
host_layer_kind (HostDrawable drawable)
{
  LayerKind kind;

  if (gimp_item_is_text_layer (GIMP_ITEM (drawable)))
    kind = LAYER_TEXT;
  else if (call_newer ("gimp_item_is_vector_layer", drawable))
    kind = LAYER_VECTOR;
  else if (call_newer ("gimp_item_is_link_layer", drawable))
    kind = LAYER_LINK;
  else
    return LAYER_PLAIN;
  return call_newer ("gimp_rasterizable_is_rasterized", drawable) ? LAYER_PLAIN : kind;
}

bool
host_rasterize (HostDrawable drawable)
{
  return call_newer ("gimp_rasterizable_rasterize", drawable);
}

bool
host_insert_layer (HostImage image, HostLayer layer, HostLayer parent, int position)
{
  g_autofree GimpLayer **selected = gimp_image_get_selected_layers (image);

  return gimp_image_insert_layer (image, layer, parent, position) &&
         (!selected || !selected[0] ||
          gimp_image_set_selected_layers (image, (const GimpLayer **) selected));
}
