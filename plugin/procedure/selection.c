#include "selection.h"

#include <string.h>

/* The selection is not masked by itself. */
bool
selection_bounds (HostImage image, HostDrawable drawable, BbRect *bounds)
{
  gboolean exists = FALSE;
  int left, top, right, bottom, x, y;

  gimp_selection_bounds (image, &exists, &left, &top, &right, &bottom);
  host_drawable_offsets (drawable, &x, &y);
  *bounds = (BbRect){left - x, top - y, right - left, bottom - top};
  return exists && !gimp_item_is_selection (HOST_ITEM (drawable));
}

bool
selection_is_mask (const Call *call, HostDrawable drawable)
{
  BbRect selected;

  return call->effect->takes_mask && call->choices.selection_only &&
         selection_bounds (call->image, drawable, &selected);
}

/* No tile is fetched beyond the bounds, which also keeps the reading on the canvas. */
static bool
read_rows (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  const SelectionMask *self = user;
  const BbRect *bounds = &self->bounds;
  ptrdiff_t pixel_size = self->reader->row.pixel_size;
  guchar *first = pixels;
  BbRect part;

  for (int y = 0; y < rect->height; y++)
    memset (first + y * stride, 0, rect->width * pixel_size);
  if (!gimp_rectangle_intersect (rect->x, rect->y, rect->width, rect->height, bounds->x, bounds->y,
                                 bounds->width, bounds->height, &part.x, &part.y, &part.width,
                                 &part.height))
    return true;
  first += (part.y - rect->y) * stride + (part.x - rect->x) * pixel_size;
  part.x += self->offset_x;
  part.y += self->offset_y;
  return self->reader->source.read (self->reader, &part, first, stride);
}

SelectionMask *
selection_mask_new (HostImage image, HostDrawable drawable, const BbSource *pixels, int margin)
{
  DrawableReader *reader = drawable_reader_for_selection (image);
  SelectionMask *self;

  if (!reader)
    return NULL;
  self = g_new0 (SelectionMask, 1);
  self->reader = reader;
  selection_bounds (image, drawable, &self->bounds);
  host_drawable_offsets (drawable, &self->offset_x, &self->offset_y);

  self->source = reader->source;
  self->source.width = pixels->width;
  self->source.height = pixels->height;
  self->source.read = read_rows;
  self->source.user = self;
  /* GIMP's merge blends by the selection. */
  self->mask = (BbMask){.source = &self->source, .unblended = true, .margin = margin};
  return self;
}

void
selection_mask_free (SelectionMask *selection)
{
  drawable_reader_free (selection->reader);
  g_free (selection);
}
