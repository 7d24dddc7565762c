#include "draft.h"

#include "rect.h"
#include "tile-cache.h"

#include <math.h>
#include <string.h>

/* A source with one pixel for each square of `factor` pixels of another. */
typedef struct {
  BbSource uncached;
  const BbSource *origin;
  int factor;
  bool is_light;
} Reduction;

struct BbDrafter {
  BbScene full, reduced;
  int shrink; /* of `reduced`; 0 before the first frame */
  BbTileCache *cache;
  GPtrArray *reductions;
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
reduce (BbDrafter *self, const BbSource *origin, int factor, bool is_light)
{
  if (!origin || factor <= 1)
    return origin;

  BbRect size = bb_rect_shrink (&(BbRect){0, 0, origin->width, origin->height}, factor);
  Reduction *reduction = g_new (Reduction, 1);

  *reduction =
      (Reduction){bb_source_like (origin, read_reduced, reduction), origin, factor, is_light};
  reduction->uncached.width = size.width;
  reduction->uncached.height = size.height;
  g_ptr_array_add (self->reductions, reduction);
  return bb_tile_cache_add (self->cache, &reduction->uncached);
}

static int
reduce_offset (int offset, int shrink)
{
  return (int) lround ((double) offset / shrink);
}

static void
reduce_stack (BbDrafter *self, BbStack *stack)
{
  stack->canvas = bb_rect_in_squares (&stack->canvas, self->shrink);
  for (int i = 0; i < stack->count; i++) {
    BbLayer *layer = &stack->layers[i];

    layer->pixels = reduce (self, layer->pixels, self->shrink, true);
    layer->mask = reduce (self, layer->mask, self->shrink, false);
    layer->x = reduce_offset (layer->x, self->shrink);
    layer->y = reduce_offset (layer->y, self->shrink);
  }
}

static void
reduce_scene (BbDrafter *self, int shrink)
{
  const BbScene *full = &self->full;
  BbScene *reduced = &self->reduced;
  const BbSource *map = full->map;

  bb_tile_cache_free (self->cache);
  g_ptr_array_set_size (self->reductions, 0);
  self->cache = bb_tile_cache_new (BB_TILE_CACHE_LIMIT, NULL, NULL);
  self->shrink = shrink;
  *reduced = *full;
  reduced->source = reduce (self, full->source, shrink, true);
  reduced->selection = reduce (self, full->selection, shrink, false);
  reduced->map = reduce (
      self, map,
      map ? MIN (map->width / reduced->source->width, map->height / reduced->source->height) : 1,
      false);
  reduced->offset_x = reduce_offset (full->offset_x, shrink);
  reduced->offset_y = reduce_offset (full->offset_y, shrink);
  reduce_stack (self, &reduced->stack);
}

BbFrame *
bb_drafter_render (BbDrafter *self, const BbFrameRequest *request, const BbRun *run)
{
  BbFrameRequest small = *request;
  int shrink = request->shrink;

  if (shrink != self->shrink)
    reduce_scene (self, shrink);

  if (small.effect)
    bb_effect_scale (small.effect, &small.settings, 1.0 / shrink);
  /* Rounding up keeps the margin from vanishing, and with it a halo from appearing. */
  small.margin = (request->margin + shrink - 1) / shrink;

  BbRect bounds = bb_frame_bounds (&self->reduced, &small);
  BbRect squares = bb_rect_in_squares (&request->rect, shrink);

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

  self->full = *scene;
  self->reductions = g_ptr_array_new_with_free_func (g_free);
  return self;
}

void
bb_drafter_free (BbDrafter *self)
{
  bb_tile_cache_free (self->cache);
  g_ptr_array_unref (self->reductions);
  g_free (self);
}
