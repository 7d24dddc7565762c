#include "own-layer.h"

#include <glib/gi18n-lib.h>

HostDrawable
own_layer_insert (const Call *call, HostDrawable above, const BbRect *bounds)
{
  HostItem item = HOST_ITEM (above);
  g_autofree char *its_name = gimp_item_get_name (item);
  g_autofree char *name = g_strdup_printf ("%s (%s)", its_name, _ (call->effect->label));
  HostLayer layer = gimp_layer_new (
      call->image, name, bounds->width, bounds->height, gimp_drawable_type_with_alpha (above),
      gimp_layer_get_opacity (HOST_LAYER (above)), GIMP_LAYER_MODE_NORMAL);
  int x, y;

  host_drawable_offsets (above, &x, &y);
  if (layer == HOST_NONE || !gimp_layer_set_offsets (layer, x + bounds->x, y + bounds->y) ||
      !gimp_item_set_visible (HOST_ITEM (layer), gimp_item_get_visible (item)) ||
      !host_insert_layer (call->image, layer, HOST_LAYER (gimp_item_get_parent (item)),
                          gimp_image_get_item_position (call->image, item) + 1))
    return HOST_NONE;
  return HOST_DRAWABLE (layer);
}
