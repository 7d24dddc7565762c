/* libgimp 3 under the names that the shared code uses. Items and images are objects. */
#ifndef BOXBLUR_LIBGIMP_NAMES_H
#define BOXBLUR_LIBGIMP_NAMES_H

#include <libgimp/gimp.h>

typedef GimpImage *HostImage;
typedef GimpItem *HostItem;
typedef GimpDrawable *HostDrawable;
typedef GimpLayer *HostLayer;

#define HOST_HAS_FILTERS TRUE
#define HOST_NONE NULL
#define HOST_ITEM GIMP_ITEM
#define HOST_DRAWABLE GIMP_DRAWABLE
#define HOST_LAYER GIMP_LAYER
#define HOST_MASK GIMP_LAYER_MASK

#define host_drawable_id(drawable) gimp_item_get_id (GIMP_ITEM (drawable))
#define host_drawable_from_id gimp_drawable_get_by_id
#define host_is_drawable_id(id) (gimp_item_id_is_valid (id) && gimp_item_id_is_drawable (id))
#define host_drawable_width gimp_drawable_get_width
#define host_drawable_height gimp_drawable_get_height
#define host_drawable_offsets gimp_drawable_get_offsets
#define host_last_call_worked() (gimp_pdb_get_last_status (gimp_get_pdb ()) == GIMP_PDB_SUCCESS)
#define host_last_error() gimp_pdb_get_last_error (gimp_get_pdb ())

#endif
