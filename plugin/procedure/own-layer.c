#include "own-layer.h"

#include <glib/gi18n-lib.h>

static const BbParam *
offset_param (const BbEffect *effect, BbAxis axis)
{
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (param->role == BB_ROLE_OFFSET && param->axis == axis)
      break;
  return param;
}

static BbSettings
with_offset (const BbEffect *effect, const BbSettings *settings, int y)
{
  BbSettings moved = *settings;

  bb_param_set (offset_param (effect, BB_AXIS_X), &moved, 0, NULL);
  bb_param_set (offset_param (effect, BB_AXIS_Y), &moved, y, NULL);
  return moved;
}

static BbStatus
centred_bounds (const BbEffect *effect, const BbSettings *settings, const BbSource *source,
                BbRect *bounds)
{
  BbSettings centred = with_offset (effect, settings, 0);

  return bb_effect_bounds (effect, &centred, source->width, source->height, bounds);
}

BbStatus
own_layer_bounds (const BbEffect *effect, const BbSettings *settings, const BbSource *source,
                  BbRect *bounds)
{
  BbStatus status = centred_bounds (effect, settings, source, bounds);

  bounds->x += (int) bb_param_get (offset_param (effect, BB_AXIS_X), settings);
  bounds->y += (int) bb_param_get (offset_param (effect, BB_AXIS_Y), settings);
  return status;
}

/* The core lays the source over what it casts, so that is cast as far down as it goes, where it
 * lies in the open. A source that is taller than this drop is cast in parts, for each of which it
 * ends at the last row within reach. The largest offset exceeds the largest reach. */
BbStatus
own_layer_render (const BbEffect *effect, const BbSettings *settings, const BbSource *source,
                  const BbSink *sink, const BbRun *run)
{
  int drop = (int) offset_param (effect, BB_AXIS_Y)->maximum;
  BbSettings dropped = with_offset (effect, settings, drop);
  BbSource upper = *source;
  BbRect all = {0};
  BbStatus status = centred_bounds (effect, settings, source, &all);
  int reach = -all.y, end = all.y + all.height;

  for (int y = all.y; status == BB_OK && y < end; y += drop - reach) {
    BbRect part = {all.x, y + drop, all.width, MIN (drop - reach, end - y)};

    upper.height = MIN (source->height, y + part.height + reach);
    status = bb_render (effect, &dropped, &upper, &part, sink, run);
  }
  return status;
}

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
