#include "host.h"

#include <glib/gi18n-lib.h>

BbColor
host_background (void)
{
  GimpRGB rgb;

  gimp_context_get_background (&rgb);
  return color_from_gimp_rgb (&rgb);
}

/* Formats carry no colour space here, but a layer's values are those of the image's profile. */
const Babl *
host_format_in_image_space (HostDrawable drawable, const Babl *format)
{
  GimpColorProfile *profile = NULL;
  const Babl *space = NULL;

  if (gimp_item_is_layer (drawable))
    profile = gimp_image_get_color_profile (gimp_item_get_image (drawable));
  if (profile) {
    gsize length;
    const guint8 *icc = gimp_color_profile_get_icc_profile (profile, &length);
    const char *why;

    space = babl_space_from_icc ((const char *) icc, length, BABL_ICC_INTENT_RELATIVE_COLORIMETRIC,
                                 &why);
    g_object_unref (profile);
  }
  return space ? babl_format_with_space (babl_format_get_encoding (format), space) : format;
}

static void
append_items (GArray *items, gint32 *(*list) (gint32 owner, int *count), gint32 owner)
{
  int count = 0;
  gint32 *ids = list (owner, &count);

  g_array_append_vals (items, ids, count);
  g_free (ids);
}

bool
host_is_linked_to_locked (HostItem item)
{
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (HostItem));
  HostImage image = gimp_item_get_image (item);

  if (!gimp_item_get_linked (item))
    return false;
  append_items (items, gimp_image_get_layers, image);
  append_items (items, gimp_image_get_channels, image);
  append_items (items, gimp_image_get_vectors, image);
  for (guint i = 0; i < items->len; i++) {
    HostItem other = g_array_index (items, HostItem, i);
    bool linked = gimp_item_get_linked (other);

    if (linked && gimp_item_get_lock_position (other))
      return true;
    /* GIMP looks no further into a group that is itself linked. */
    if (!linked && gimp_item_is_group (other))
      append_items (items, gimp_item_get_children, other);
  }
  return false;
}

LayerKind
host_layer_kind (HostDrawable drawable)
{
  return gimp_item_is_text_layer (drawable) ? LAYER_TEXT : LAYER_PLAIN;
}

bool
host_rasterize (G_GNUC_UNUSED HostDrawable drawable)
{
  g_return_val_if_reached (false);
}

bool
host_insert_layer (HostImage image, HostLayer layer, HostLayer parent, int position)
{
  HostLayer active = gimp_image_get_active_layer (image);

  return gimp_image_insert_layer (image, layer, parent, position) &&
         (active == HOST_NONE || gimp_image_set_active_layer (image, active));
}

const char *
host_why_no_filter (G_GNUC_UNUSED const BbEffect *effect, G_GNUC_UNUSED HostDrawable drawable)
{
  return _ ("GIMP 2.10 has no editable filters.");
}

bool
host_append_filter (G_GNUC_UNUSED const BbEffect *effect, G_GNUC_UNUSED const BbSettings *settings,
                    G_GNUC_UNUSED HostDrawable drawable)
{
  g_return_val_if_reached (false);
}

bool
host_read_top_filter (G_GNUC_UNUSED const BbEffect *effect, G_GNUC_UNUSED HostDrawable drawable,
                      G_GNUC_UNUSED BbSettings *settings)
{
  return false;
}

bool
host_top_filter_may_be_masked (G_GNUC_UNUSED const BbEffect *effect,
                               G_GNUC_UNUSED HostDrawable drawable)
{
  return false;
}

bool
host_replace_top_filter (G_GNUC_UNUSED const BbEffect *effect,
                         G_GNUC_UNUSED const BbSettings *settings,
                         G_GNUC_UNUSED HostDrawable drawable)
{
  g_return_val_if_reached (false);
}
