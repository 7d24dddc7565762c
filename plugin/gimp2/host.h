/* What the shared code needs of libgimp 2.10, where items and images are integer ids. */
#ifndef BOXBLUR_HOST_H
#define BOXBLUR_HOST_H

#include <boxblur.h>
#include <libgimp/gimp.h>

typedef gint32 HostImage;
typedef gint32 HostItem;
typedef gint32 HostDrawable;

#define HOST_NONE (-1)
#define HOST_ITEM(item) (item)
#define HOST_LAYER(item) (item)
#define HOST_MASK(item) (item)

#define host_drawable_id(drawable) (drawable)
#define host_drawable_from_id(id) (id)
#define host_is_drawable_id(id) (gimp_item_is_valid (id) && gimp_item_is_drawable (id))
#define host_drawable_offsets gimp_drawable_offsets
#define host_last_call_worked() (gimp_get_pdb_status () == GIMP_PDB_SUCCESS)
#define host_last_error gimp_get_pdb_error

static inline BbColor
host_color_from_rgb (const GimpRGB *rgb)
{
  return (BbColor){.set = true, .channel = {rgb->r, rgb->g, rgb->b}, .alpha = rgb->a};
}

/* In sRGB. */
static inline BbColor
host_background (void)
{
  GimpRGB rgb;

  gimp_context_get_background (&rgb);
  return host_color_from_rgb (&rgb);
}

/* Formats carry no colour space here, but a layer's values are those of the image's profile. */
static inline const Babl *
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

#endif
