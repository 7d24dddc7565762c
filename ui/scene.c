#include "scene.h"

/* Asking for floats would make babl time its lookup tables: see samples.h. */
static bool
read_selection (void *buffer, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  double *wide = g_malloc_n (rect->height, rect->width * sizeof *wide);
  const double *next = wide;

  gegl_buffer_get (buffer, GEGL_RECTANGLE (rect->x, rect->y, rect->width, rect->height), 1,
                   babl_format ("Y double"), wide, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  for (int y = 0; y < rect->height; y++) {
    float *row = (float *) ((char *) pixels + y * stride);

    for (int x = 0; x < rect->width; x++)
      row[x] = (float) *next++;
  }
  g_free (wide);
  return true;
}

void
bb_gimp_scene_open (BbGimpScene *self, const BbDialogHost *host, BbDialogPixels drawable)
{
  BbDrawableFacts *facts = &self->facts;
  BbScene *scene = &self->scene;

  self->drawable = drawable;
  bb_compat_inspect (host->drawable_id, facts);
  *scene = (BbScene){
      .source = drawable.source, .offset_x = facts->offset_x, .offset_y = facts->offset_y};

  if (facts->is_layer) {
    scene->format = bb_compat_format_with_space (host->drawable_id, drawable.format);
    for (int c = 0; c < 4; c++)
      scene->locked[c] = !facts->active[c];
    scene->locked[3] = drawable.source->alpha && (scene->locked[3] || facts->alpha_locked);
  } else {
    scene->format = drawable.format;
    scene->is_coverage = TRUE;
  }

  if (facts->selection) {
    self->selection = (BbSource){.width = gegl_buffer_get_width (facts->selection),
                                 .height = gegl_buffer_get_height (facts->selection),
                                 .channels = 1,
                                 .sample = BB_F32,
                                 .read = read_selection,
                                 .user = facts->selection};
    scene->selection = &self->selection;
  }
}

void
bb_gimp_scene_close (BbGimpScene *self)
{
  if (self->facts.selection)
    g_object_unref (g_steal_pointer (&self->facts.selection));
}
