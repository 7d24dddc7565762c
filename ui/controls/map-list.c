#include "map-list.h"

#include <glib/gi18n-lib.h>

#define THUMBNAIL_WIDTH 42
#define THUMBNAIL_HEIGHT 28

enum { ID, THUMBNAIL, LABEL, COLUMN_COUNT };

typedef struct {
  GtkWidget *combo;
  GtkListStore *rows;
  gint32 own_image;
  int next_thumbnail; /* a row */
  guint thumbnail_idle;
} MapList;

/* ---- Thumbnails ---- */

/* All are of one size, so that the names line up and no row changes its height. */
static GdkPixbuf *
blank_thumbnail_new (void)
{
  GdkPixbuf *blank =
      gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT);

  gdk_pixbuf_fill (blank, 0);
  return blank;
}

static GdkPixbuf *
thumbnail_new (gint32 drawable_id)
{
  GdkPixbuf *frame = blank_thumbnail_new ();
  BbDrawableShape shape =
      drawable_id == BB_NO_DRAWABLE ? (BbDrawableShape){0} : bb_compat_shape (drawable_id);

  if (shape.width == 0)
    return frame;

  double scale =
      MIN ((double) THUMBNAIL_WIDTH / shape.width, (double) THUMBNAIL_HEIGHT / shape.height);
  GdkPixbuf *picture = bb_compat_thumbnail (drawable_id, MAX ((int) (scale * shape.width), 1),
                                            MAX ((int) (scale * shape.height), 1));

  if (picture) {
    int width = MIN (gdk_pixbuf_get_width (picture), THUMBNAIL_WIDTH);
    int height = MIN (gdk_pixbuf_get_height (picture), THUMBNAIL_HEIGHT);

    gdk_pixbuf_copy_area (picture, 0, 0, width, height, frame, (THUMBNAIL_WIDTH - width) / 2,
                          (THUMBNAIL_HEIGHT - height) / 2);
    g_object_unref (picture);
  }
  return frame;
}

/* GIMP may have to scale a whole layer for each, so they come one at a time, after all else. */
static gboolean
load_next_thumbnail (gpointer user)
{
  MapList *self = user;
  GtkTreeModel *rows = GTK_TREE_MODEL (self->rows);
  GtkTreeIter row;
  int id = BB_NO_DRAWABLE;

  if (!gtk_tree_model_iter_nth_child (rows, &row, NULL, self->next_thumbnail++)) {
    self->thumbnail_idle = 0;
    return G_SOURCE_REMOVE;
  }
  gtk_tree_model_get (rows, &row, ID, &id, -1);

  GdkPixbuf *thumbnail = thumbnail_new (id);

  gtk_list_store_set (self->rows, &row, THUMBNAIL, thumbnail, -1);
  g_object_unref (thumbnail);
  return G_SOURCE_CONTINUE;
}

static void
start_thumbnails (MapList *self)
{
  if (!self->thumbnail_idle && gtk_widget_get_mapped (self->combo))
    self->thumbnail_idle = g_idle_add_full (G_PRIORITY_LOW, load_next_thumbnail, self, NULL);
}

static void
stop_thumbnails (MapList *self)
{
  g_clear_handle_id (&self->thumbnail_idle, g_source_remove);
}

/* ---- Rows ---- */

static void
add_row (const MapList *self, gint32 id, const char *label)
{
  GdkPixbuf *blank = blank_thumbnail_new ();

  gtk_list_store_insert_with_values (self->rows, NULL, G_MAXINT, ID, id, THUMBNAIL, blank, LABEL,
                                     label, -1);
  g_object_unref (blank);
}

/* `image_name` is NULL in the own image. */
static void
add_drawable (const MapList *self, gint32 id, const char *label, const char *image_name)
{
  g_autofree char *with_image =
      /* Translators: a layer, mask or channel, and the image that it is in. */
      image_name ? g_strdup_printf (_ ("%s, in %s"), label, image_name) : NULL;

  add_row (self, id, with_image ? with_image : label);
}

/* From the top down, with a group before its layers, as in GIMP's Layers dialog. */
static void
add_layers (const MapList *self, gint32 image_id, const char *image_name)
{
  g_autoptr (GArray) layers = bb_compat_layers (image_id);

  for (guint i = 0; i < layers->len; i++) {
    gint32 id = g_array_index (layers, gint32, i), mask_id = bb_compat_shape (id).mask_id;
    g_autoptr (GArray) children = bb_compat_children (id);
    g_autofree char *name = bb_compat_name (id);
    g_autofree char *mask_name = g_strdup_printf (_ ("Mask of %s"), name);

    add_drawable (self, id, name, image_name);
    if (mask_id != BB_NO_DRAWABLE)
      add_drawable (self, mask_id, mask_name, image_name);
    g_array_insert_vals (layers, i + 1, children->data, children->len);
  }
}

static void
add_channels (const MapList *self, gint32 image_id, const char *image_name)
{
  g_autoptr (GArray) channels = bb_compat_channels (image_id);

  for (guint i = 0; i < channels->len; i++) {
    gint32 id = g_array_index (channels, gint32, i);
    g_autofree char *name = bb_compat_name (id);
    g_autofree char *label = g_strdup_printf (_ ("%s (channel)"), name);

    add_drawable (self, id, label, image_name);
  }
}

void
bb_map_list_fill (GtkWidget *list)
{
  MapList *self = g_object_get_data (G_OBJECT (list), "map-list");
  g_autoptr (GArray) images = bb_compat_images ();

  gtk_list_store_clear (self->rows);
  add_row (self, BB_NO_DRAWABLE, _ ("(None)"));
  for (guint i = 0; i < images->len; i++) {
    gint32 image_id = g_array_index (images, gint32, i);
    g_autofree char *name = image_id == self->own_image ? NULL : bb_compat_image_name (image_id);

    add_layers (self, image_id, name);
    add_channels (self, image_id, name);
  }
  self->next_thumbnail = 0;
  start_thumbnails (self);
}

void
bb_map_list_set (GtkWidget *list, gint32 map_id)
{
  GtkTreeModel *rows = gtk_combo_box_get_model (GTK_COMBO_BOX (list));
  GtkTreeIter row;
  int id = BB_NO_DRAWABLE, found = 0;

  for (int i = 0; gtk_tree_model_iter_nth_child (rows, &row, NULL, i); i++) {
    gtk_tree_model_get (rows, &row, ID, &id, -1);
    if (id == map_id)
      found = i;
  }
  gtk_combo_box_set_active (GTK_COMBO_BOX (list), found);
}

gint32
bb_map_list_get (GtkWidget *list)
{
  GtkTreeIter row;
  int id = BB_NO_DRAWABLE;

  if (gtk_combo_box_get_active_iter (GTK_COMBO_BOX (list), &row))
    gtk_tree_model_get (gtk_combo_box_get_model (GTK_COMBO_BOX (list)), &row, ID, &id, -1);
  return id != BB_NO_DRAWABLE && bb_compat_exists (id) ? id : BB_NO_DRAWABLE;
}

static void
add_cells (GtkCellLayout *layout)
{
  GtkCellRenderer *thumbnail = gtk_cell_renderer_pixbuf_new ();
  GtkCellRenderer *label = g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "ellipsize",
                                         PANGO_ELLIPSIZE_END, "xpad", BB_SPACING, NULL);

  gtk_cell_layout_pack_start (layout, thumbnail, FALSE);
  gtk_cell_layout_add_attribute (layout, thumbnail, "pixbuf", THUMBNAIL);
  gtk_cell_layout_pack_start (layout, label, TRUE);
  gtk_cell_layout_add_attribute (layout, label, "text", LABEL);
}

GtkWidget *
bb_map_list_new (gint32 drawable_id)
{
  MapList *self = g_new (MapList, 1);
  GtkListStore *rows =
      gtk_list_store_new (COLUMN_COUNT, G_TYPE_INT, GDK_TYPE_PIXBUF, G_TYPE_STRING);
  GtkWidget *list = gtk_combo_box_new_with_model (GTK_TREE_MODEL (rows));

  *self = (MapList){.combo = list, .rows = rows, .own_image = bb_compat_image_of (drawable_id)};
  g_object_unref (rows);
  add_cells (GTK_CELL_LAYOUT (list));
  g_object_set_data_full (G_OBJECT (list), "map-list", self, g_free);
  g_signal_connect_data (list, "map", G_CALLBACK (start_thumbnails), self, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_swapped (list, "unmap", G_CALLBACK (stop_thumbnails), self);
  g_signal_connect_swapped (list, "destroy", G_CALLBACK (stop_thumbnails), self);
  return list;
}
