#include "draft.h"

#include "rect.h"
#include "tile-cache.h"

#include <math.h>
#include <string.h>

/* A source with one pixel for each square of `factor` pixels of another. */
typedef struct {
  BbSource uncached;
  BbTileCache *cache;
  const BbSource *origin;
  int factor;
  bool is_light;
} Reduction;

struct BbDrafter {
  BbScene full, reduced;
  int shrink; /* of `reduced`; 0 before the first frame */
  Reduction source, map, selection;
};

/* A read of a reduction, in progress. */
typedef struct {
  const Reduction *reduction;
  const BbRect *rect;
  char *pixels;
  ptrdiff_t stride;
  int next_row;
} Sampling;

static int
middle_of_square (int index, int factor, int length)
{
  return MIN (index * factor + factor / 2, length - 1);
}

static bool
sample_band (void *user, const BbRect *band, const void *pixels, ptrdiff_t stride)
{
  Sampling *self = user;
  const BbSource *origin = self->reduction->origin;
  const BbRect *rect = self->rect;
  int factor = self->reduction->factor;
  ptrdiff_t pixel_size = bb_source_pixel_size (origin);

  for (; self->next_row < rect->height; self->next_row++) {
    int row = middle_of_square (rect->y + self->next_row, factor, origin->height) - band->y;

    if (row >= band->height)
      break;
    for (int i = 0; i < rect->width; i++) {
      int column = middle_of_square (rect->x + i, factor, origin->width) - band->x;

      memcpy (self->pixels + self->next_row * self->stride + i * pixel_size,
              (const char *) pixels + row * stride + column * pixel_size, pixel_size);
    }
  }
  return true;
}

/* The mean of a square is its box blur, taken in the middle. */
static bool
read_reduced (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  const Reduction *self = user;
  const BbSource *origin = self->origin;
  int factor = self->factor;
  Sampling sampling = {self, rect, pixels, stride, 0};
  BbBlur blur = {.size_x = factor, .size_y = factor, .passes = 1, .linear_light = self->is_light};
  BbRect squares = {rect->x * factor, rect->y * factor, rect->width * factor,
                    rect->height * factor};

  bb_rect_intersect (&squares, &(BbRect){0, 0, origin->width, origin->height}, &squares);
  return bb_render (bb_effect_find ("blur"), &blur, origin, &squares,
                    &(BbSink){.write = sample_band, .user = &sampling}, NULL) == BB_OK;
}

static const BbSource *
reduce (Reduction *self, const BbSource *origin, int factor, bool is_light)
{
  bb_tile_cache_free (g_steal_pointer (&self->cache));
  if (!origin || factor <= 1)
    return origin;

  BbRect size = bb_rect_shrink (&(BbRect){0, 0, origin->width, origin->height}, factor);

  *self = (Reduction){.origin = origin, .factor = factor, .is_light = is_light};
  self->uncached = bb_source_like (origin, read_reduced, self);
  self->uncached.width = size.width;
  self->uncached.height = size.height;
  self->cache = bb_tile_cache_new (&self->uncached, NULL, NULL);
  return bb_tile_cache_source (self->cache);
}

static void
reduce_scene (BbDrafter *self, int shrink)
{
  const BbScene *full = &self->full;
  BbScene *reduced = &self->reduced;
  const BbSource *map = full->map;

  self->shrink = shrink;
  reduced->source = reduce (&self->source, full->source, shrink, true);
  reduced->selection = reduce (&self->selection, full->selection, shrink, false);
  reduced->map = reduce (
      &self->map, map,
      map ? MIN (map->width / reduced->source->width, map->height / reduced->source->height) : 1,
      false);
  reduced->offset_x = (int) lround ((double) full->offset_x / shrink);
  reduced->offset_y = (int) lround ((double) full->offset_y / shrink);
}

static void
scale_settings (const BbEffect *effect, BbSettings *settings, int shrink)
{
  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);
    double value = bb_param_get (param, settings);

    if (param->unit == BB_UNIT_SIZE)
      value = bb_size_for_sigma (bb_sigma_for_size (value, 1) / shrink, 1);
    else if (param->unit == BB_UNIT_SIGMA || param->unit == BB_UNIT_OFFSET)
      value /= shrink;
    else
      continue;
    bb_param_set (param, settings, param->type == BB_PARAM_INT ? round (value) : value, NULL);
  }
}

BbFrame *
bb_drafter_render (BbDrafter *self, const BbFrameRequest *request, const BbRun *run)
{
  BbFrameRequest small = *request;
  int shrink = request->shrink;

  if (shrink != self->shrink)
    reduce_scene (self, shrink);

  BbRect bounds = {0, 0, self->reduced.source->width, self->reduced.source->height};
  BbRect squares = bb_rect_in_squares (&request->rect, shrink);

  if (small.effect) {
    scale_settings (small.effect, &small.settings, shrink);
    bb_effect_bounds (small.effect, &small.settings, bounds.width, bounds.height, &bounds);
  }
  /* A scaled effect's margin can round away, with all of the rectangle in it. */
  if (!bb_rect_intersect (&squares, &bounds, &small.rect))
    small.rect = (BbRect){0, 0, 1, 1};
  small.shrink = 1;

  BbFrame *frame = bb_frame_render (&self->reduced, &small, run);

  frame->rect.x *= shrink;
  frame->rect.y *= shrink;
  frame->shrink = shrink;
  frame->is_draft = TRUE;
  return frame;
}

BbDrafter *
bb_drafter_new (const BbScene *scene)
{
  BbDrafter *self = g_new0 (BbDrafter, 1);

  self->full = self->reduced = *scene;
  return self;
}

void
bb_drafter_free (BbDrafter *self)
{
  bb_tile_cache_free (self->source.cache);
  bb_tile_cache_free (self->map.cache);
  bb_tile_cache_free (self->selection.cache);
  g_free (self);
}
