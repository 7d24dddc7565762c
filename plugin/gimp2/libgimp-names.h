/* libgimp 2.10 under the names that the shared code uses. Items and images are integer ids. */
#ifndef BOXBLUR_LIBGIMP_NAMES_H
#define BOXBLUR_LIBGIMP_NAMES_H

#include <boxblur.h>
#include <libgimp/gimp.h>

typedef gint32 HostImage;
typedef gint32 HostItem;
typedef gint32 HostDrawable;
typedef gint32 HostLayer;

#define HOST_HAS_FILTERS FALSE
#define HOST_NONE (-1)
#define HOST_ITEM(item) (item)
#define HOST_DRAWABLE(item) (item)
#define HOST_LAYER(item) (item)
#define HOST_MASK(item) (item)

#define host_drawable_id(drawable) (drawable)
#define host_drawable_from_id(id) (id)
#define host_is_drawable_id(id) (gimp_item_is_valid (id) && gimp_item_is_drawable (id))
#define host_drawable_width gimp_drawable_width
#define host_drawable_height gimp_drawable_height
#define host_drawable_offsets gimp_drawable_offsets
#define host_last_call_worked() (gimp_get_pdb_status () == GIMP_PDB_SUCCESS)
#define host_last_error gimp_get_pdb_error

static inline BbColor
color_from_gimp_rgb (const GimpRGB *rgb)
{
  return (BbColor){.set = true, .channel = {rgb->r, rgb->g, rgb->b}, .alpha = rgb->a};
}

#endif
