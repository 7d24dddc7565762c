#include "frame.h"

#include "rect.h"

enum { ALPHA = 3, COMPONENTS = 4 };

/* Pixels with packed rows. */
typedef struct {
  BbRect rect;
  int pixel_size;
  char *pixels;
} Patch;

static void
patch_clear (Patch *patch)
{
  g_free (patch->pixels);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Patch, patch_clear)

static ptrdiff_t
patch_stride (const Patch *patch)
{
  return (ptrdiff_t) patch->rect.width * patch->pixel_size;
}

static gboolean
patch_allocate (Patch *patch, const BbRect *rect, int pixel_size)
{
  patch->rect = *rect;
  patch->pixel_size = pixel_size;
  patch->pixels = g_try_malloc0_n (rect->height, patch_stride (patch));
  return patch->pixels != NULL;
}

/* What lies beyond the source is zero: transparent, or not selected. */
static BbStatus
patch_read (Patch *patch, const BbSource *source, const BbRect *rect)
{
  BbRect inside;

  if (!patch_allocate (patch, rect, bb_source_pixel_size (source)))
    return BB_ERROR_MEMORY;
  if (!bb_rect_intersect (rect, &(BbRect){0, 0, source->width, source->height}, &inside))
    return BB_OK;

  char *corner = patch->pixels + (inside.y - rect->y) * patch_stride (patch) +
                 (ptrdiff_t) (inside.x - rect->x) * patch->pixel_size;

  return source->read (source->user, &inside, corner, patch_stride (patch)) ? BB_OK
                                                                            : BB_ERROR_SOURCE;
}

static bool
patch_write (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  Patch *patch = user;

  bb_rect_copy (rect, pixels, stride, &patch->rect, patch->pixels, patch_stride (patch),
                patch->pixel_size);
  return true;
}

static BbStatus
patch_render (Patch *patch, const BbSource *source, const BbFrameRequest *request, const BbRun *run)
{
  if (!patch_allocate (patch, &request->rect, bb_source_pixel_size (source)))
    return BB_ERROR_MEMORY;
  return bb_render (request->effect, &request->settings, source, &request->rect,
                    &(BbSink){.write = patch_write, .user = patch}, run);
}

static gboolean
patch_convert (Patch *patch, const Babl *from, const Babl *to)
{
  Patch converted;

  if (!patch_allocate (&converted, &patch->rect, babl_format_get_bytes_per_pixel (to)))
    return FALSE;
  babl_process (babl_fish (from, to), patch->pixels, converted.pixels,
                (long) patch->rect.width * patch->rect.height);
  patch_clear (patch);
  *patch = converted;
  return TRUE;
}

/* GIMP's "replace" mode: a mix in linear light, in which alpha weighs colour. */
static void
merge_pixel (float *result, const float *original, float selected, const gboolean *locked)
{
  float alpha = original[ALPHA] + (result[ALPHA] - original[ALPHA]) * selected;
  float share = alpha > 0 ? selected * result[ALPHA] / alpha : selected;

  for (int c = 0; c < ALPHA; c++) {
    if (locked[c] || share <= 0)
      result[c] = original[c];
    else if (share < 1)
      result[c] = original[c] + (result[c] - original[c]) * share;
  }
  result[ALPHA] = locked[ALPHA] ? original[ALPHA] : alpha;
}

/* Leaves `result` in the format `linear`. */
static BbStatus
merge (const BbScene *scene, Patch *result, const Babl *linear)
{
  g_auto (Patch) original = {0};
  g_auto (Patch) selection = {0};
  BbRect rect = result->rect;
  BbRect in_image = {rect.x + scene->offset_x, rect.y + scene->offset_y, rect.width, rect.height};
  BbStatus status = patch_read (&original, scene->source, &rect);

  if (status == BB_OK && scene->selection)
    status = patch_read (&selection, scene->selection, &in_image);
  if (status != BB_OK)
    return status;
  if (!patch_convert (&original, scene->format, linear) ||
      !patch_convert (result, scene->format, linear))
    return BB_ERROR_MEMORY;

  for (gsize i = 0; i < (gsize) rect.width * rect.height; i++)
    merge_pixel ((float *) result->pixels + i * COMPONENTS,
                 (const float *) original.pixels + i * COMPONENTS,
                 selection.pixels ? ((const float *) selection.pixels)[i] : 1, scene->locked);
  return BB_OK;
}

static gboolean
keeps_any_original (const BbScene *scene)
{
  const gboolean *locked = scene->locked;

  return scene->selection || locked[0] || locked[1] || locked[2] || locked[ALPHA];
}

BbFrame *
bb_frame_render (const BbScene *scene, const BbFrameRequest *request, const BbRun *run)
{
  g_auto (Patch) patch = {0};
  const Babl *format = scene->format;
  BbFrame *frame = g_new0 (BbFrame, 1);
  BbStatus status = request->effect ? patch_render (&patch, scene->source, request, run)
                                    : patch_read (&patch, scene->source, &request->rect);

  if (status == BB_OK && request->effect && keeps_any_original (scene)) {
    format = babl_format_with_space ("RGBA float", scene->format);
    status = merge (scene, &patch, format);
  }
  if (status == BB_OK && !patch_convert (&patch, format, babl_format ("R'G'B'A u8")))
    status = BB_ERROR_MEMORY;

  frame->rect = request->rect;
  frame->status = status;
  if (status == BB_OK)
    frame->pixels = (guchar *) g_steal_pointer (&patch.pixels);
  return frame;
}

void
bb_frame_free (BbFrame *frame)
{
  if (frame)
    g_free (frame->pixels);
  g_free (frame);
}
