/* A combo box of all that can be a map: the layers, layer masks and channels of the open images,
 * each with a thumbnail. GIMP's own has no masks, and puts ids into the names. */
#ifndef BB_UI_MAP_LIST_H
#define BB_UI_MAP_LIST_H

#include "toolkit/compat.h"

/* What belongs to another image than `drawable_id` has that image's name too. It starts empty. */
GtkWidget *bb_map_list_new (gint32 drawable_id);

/* Lists what is open now. Nothing is chosen afterwards. */
void bb_map_list_fill (GtkWidget *list);

/* An id that is not listed, or has gone since, counts as BB_NO_DRAWABLE. */
void bb_map_list_set (GtkWidget *list, gint32 map_id);
gint32 bb_map_list_get (GtkWidget *list);

#endif
