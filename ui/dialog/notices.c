#include "notices.h"

#include "binding.h"
#include "toolkit/layout.h"

#include <glib/gi18n-lib.h>

#define THUMBNAIL_SIZE 512

enum { NEWS, COST, NEEDS_MAP, OUTSIDE, FILTERS, REMARK, NOTICE_COUNT };

struct BbNotices {
  const BbEffect *effect;
  GtkWidget *widget, *labels[NOTICE_COUNT];
  BbRect content; /* what is not transparent, in the drawable */
};

static void
say (const BbNotices *self, int notice, const char *text)
{
  GtkWidget *label = self->labels[notice];

  if (text)
    bb_label_set_text (label, text);
  gtk_widget_set_visible (gtk_widget_get_parent (label), text != NULL);
}

/* A cut-out's layer is often as large as the canvas, so the layer's own bounds would cry wolf.
 * GIMP's thumbnail shows closely enough where the cut-out is, without a read of every tile. */
static BbRect
find_content (gint32 drawable_id, int width, int height)
{
  GdkPixbuf *thumbnail =
      bb_compat_thumbnail (drawable_id, MIN (width, THUMBNAIL_SIZE), MIN (height, THUMBNAIL_SIZE));
  g_autoptr (GObject) owner = G_OBJECT (thumbnail);

  if (!owner || !gdk_pixbuf_get_has_alpha (thumbnail))
    return (BbRect){0, 0, width, height};

  int columns = gdk_pixbuf_get_width (thumbnail), rows = gdk_pixbuf_get_height (thumbnail);
  int left = columns, right = 0, top = rows, bottom = 0;

  for (int y = 0; y < rows; y++) {
    const guchar *alpha = gdk_pixbuf_get_pixels (thumbnail) +
                          (ptrdiff_t) y * gdk_pixbuf_get_rowstride (thumbnail) + 3;

    for (int x = 0; x < columns; x++, alpha += 4) {
      if (*alpha == 0)
        continue;
      left = MIN (left, x);
      right = MAX (right, x + 1);
      top = MIN (top, y);
      bottom = y + 1;
    }
  }
  return (BbRect){left * width / columns, top * height / rows, (right - left) * width / columns,
                  (bottom - top) * height / rows};
}

void
bb_notices_inspect (BbNotices *self, const BbGimpScene *scene)
{
  const BbSource *source = scene->scene.source;

  self->content =
      scene->grows ? find_content (scene->drawable.id, source->width, source->height) : (BbRect){0};
}

static gboolean
grows_past_canvas (const BbNotices *self, const BbDrawableFacts *facts, const BbSettings *settings)
{
  const BbRect *content = &self->content;
  BbRect grown;

  if (content->width <= 0 ||
      bb_effect_bounds (self->effect, settings, content->width, content->height, &grown) != BB_OK)
    return FALSE;

  int left = facts->offset_x + content->x + grown.x, top = facts->offset_y + content->y + grown.y;

  return left < 0 || top < 0 || left + grown.width > facts->canvas_width ||
         top + grown.height > facts->canvas_height;
}

void
bb_notices_show (BbNotices *self, const BbGimpScene *scene, const BbChoices *choices,
                 const BbDialogOutlook *outlook)
{
  gboolean needs_map = effect_needed_map (self->effect, &choices->settings) && !scene->scene.map;
  int filters_shown = choices->replace_filter ? 1 : 0;

  say (self, NEEDS_MAP,
       needs_map ? _ ("Choose a map: a layer, mask or channel that is black where the scene "
                      "is near and white where it is far.")
                 : NULL);
  say (self, OUTSIDE,
       grows_past_canvas (self, &scene->facts, &choices->settings)
           ? _ ("Part of the result falls outside the canvas. Image > Fit Canvas to Layers will "
                "show it.")
           : NULL);
  say (self, FILTERS,
       scene->facts.visible_filters > filters_shown
           ? _ ("The preview does not show the layer's editable filters.")
           : NULL);
  say (self, COST, outlook->cost);
  say (self, REMARK, outlook->remark);
}

void
bb_notices_report (BbNotices *self, const char *news)
{
  say (self, NEWS, news);
}

BbNotices *
bb_notices_new (const BbEffect *effect)
{
  BbNotices *self = g_new (BbNotices, 1);

  *self =
      (BbNotices){.effect = effect, .widget = gtk_box_new (GTK_ORIENTATION_VERTICAL, BB_SPACING)};
  g_object_set_data_full (G_OBJECT (self->widget), "notices", self, g_free);
  for (int i = 0; i < NOTICE_COUNT; i++) {
    GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, BB_SPACING);
    GtkWidget *icon = gtk_image_new_from_icon_name (
        i == NEWS || i == COST ? GIMP_ICON_DIALOG_WARNING : GIMP_ICON_DIALOG_INFORMATION,
        GTK_ICON_SIZE_BUTTON);

    self->labels[i] = bb_paragraph_new ();
    gtk_box_pack_start (GTK_BOX (row), icon, FALSE, FALSE, 0);
    gtk_box_pack_start (GTK_BOX (row), self->labels[i], TRUE, TRUE, 0);
    gtk_box_pack_start (GTK_BOX (self->widget), row, FALSE, FALSE, 0);
    gtk_widget_show_all (row);
    gtk_widget_hide (row);
  }
  gtk_widget_show (self->widget);
  return self;
}

GtkWidget *
bb_notices_widget (const BbNotices *self)
{
  return self->widget;
}
