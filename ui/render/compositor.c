#include "compositor.h"

#include "rect.h"
#include "samples.h"

#include <string.h>

#define LINEAR "RGBA float"

/* Pixels of four floats, with straight alpha. */
typedef struct {
  float *pixels;
  const Babl *format; /* NULL while all are transparent, which is the same in any format */
} Row;

/* Columns, counted from the start of the row. */
typedef struct {
  int start, length;
} Span;

struct BbCompositor {
  const BbScene *scene;
  int x, y, width;
  gboolean own_layer;
  const Babl *widened, *linear;
  const Babl *mixed_as[BB_MOST_LAYERS];
  const float *drawable; /* the row in hand */

  float *memory; /* of all that follows, each a row of pixels long */
  void *stored;
  float *unconverted, *converted, *coverage;
  float *mixes; /* one for the image, and one for each group */
};

static ptrdiff_t
floats_in (int pixels)
{
  return (ptrdiff_t) pixels * BB_COMPONENTS;
}

void
bb_mix_pixel (float *pixel, const float *other, float share)
{
  float alpha = pixel[BB_ALPHA] + (other[BB_ALPHA] - pixel[BB_ALPHA]) * share;
  float color_share = alpha > 0 ? share * other[BB_ALPHA] / alpha : share;

  /* A pixel that does not count may be a NaN. */
  for (int c = 0; c < BB_ALPHA && color_share > 0; c++)
    pixel[c] = color_share < 1 ? pixel[c] + (other[c] - pixel[c]) * color_share : other[c];
  pixel[BB_ALPHA] = alpha;
}

/* GIMP's "normal" mode. */
static void
lay_over (float *restrict backdrop, const float *restrict layer, const float *coverage, int count)
{
  for (int i = 0; i < count; i++, backdrop += BB_COMPONENTS, layer += BB_COMPONENTS) {
    float cover = layer[BB_ALPHA] * coverage[i];

    if (cover >= 1) {
      memcpy (backdrop, layer, BB_COMPONENTS * sizeof *layer);
    } else if (cover > 0) {
      float alpha = cover + backdrop[BB_ALPHA] * (1 - cover), share = cover / alpha;

      for (int c = 0; c < BB_COMPONENTS; c++)
        backdrop[c] += (layer[c] - backdrop[c]) * share;
      backdrop[BB_ALPHA] = alpha;
    }
  }
}

/* Returns the pixels in the format `to`, which last until the next call. */
static const float *
convert (const BbCompositor *self, const float *pixels, const Babl *from, const Babl *to, int count)
{
  if (!from || from == to)
    return pixels;
  babl_process (babl_fish (from, to), pixels, self->converted, count);
  return self->converted;
}

static void
convert_row (const BbCompositor *self, Row *row, const Babl *to)
{
  const float *converted = convert (self, row->pixels, row->format, to, self->width);

  if (converted != row->pixels)
    memcpy (row->pixels, converted, floats_in (self->width) * sizeof *converted);
  row->format = to;
}

/* Fills `coverage` with the layer's opacity times its mask. */
static bool
find_coverage (const BbCompositor *self, const BbLayer *layer, Span span)
{
  const BbSource *mask = layer->mask;

  if (mask && !bb_source_read_row (mask, self->x + span.start - layer->x, self->y - layer->y,
                                   span.length, self->stored))
    return false;
  for (int i = 0; i < span.length; i++)
    self->coverage[i] = layer->opacity;
  for (int i = 0; mask && i < span.length; i++)
    self->coverage[i] *= bb_samples_value (mask, self->stored, i);
  for (int i = 0; layer->masked_by_drawable && i < span.length; i++)
    self->coverage[i] *= self->drawable[floats_in (span.start + i)];
  return true;
}

/* `pixels` are those of the span. */
static bool
mix_span (const BbCompositor *self, const BbLayer *layer, const Babl *mixed_as, Span span,
          const float *pixels, const Babl *format, Row *backdrop)
{
  if (!find_coverage (self, layer, span))
    return false;
  convert_row (self, backdrop, mixed_as);
  pixels = convert (self, pixels, format, mixed_as, span.length);

  float *below = backdrop->pixels + floats_in (span.start);

  if (layer->kind != BB_LAYER_PASS_THROUGH)
    lay_over (below, pixels, self->coverage, span.length);
  else
    for (int i = 0; i < span.length; i++)
      bb_mix_pixel (below + floats_in (i), pixels + floats_in (i), self->coverage[i]);
  return true;
}

/* Only the drawable's own layer is shown beyond the canvas. */
static bool
mix_source (const BbCompositor *self, const BbLayer *layer, const Babl *mixed_as,
            const BbSource *source, Row *backdrop)
{
  BbRect shown = {layer->x, layer->y, source->width, source->height};

  if (layer->kind == BB_LAYER_PIXELS && !layer->masked_by_drawable)
    bb_rect_intersect (&shown, &self->scene->stack.canvas, &shown);
  if (!bb_rect_intersect (&shown, &(BbRect){self->x, self->y, self->width, 1}, &shown))
    return true;
  if (!bb_source_read_row (source, shown.x - layer->x, shown.y - layer->y, shown.width,
                           self->stored))
    return false;
  bb_samples_widen (source, self->stored, self->unconverted, shown.width);
  return mix_span (self, layer, mixed_as, (Span){shown.x - self->x, shown.width}, self->unconverted,
                   self->widened, backdrop);
}

static bool
mix_drawable (const BbCompositor *self, const BbLayer *layer, const Babl *mixed_as, Row *backdrop)
{
  Span whole = {0, self->width};
  BbLayer own = {.opacity = layer->opacity};

  if (!self->own_layer)
    return mix_span (self, layer, mixed_as, whole, self->drawable, self->linear, backdrop);
  return mix_span (self, &own, self->linear, whole, self->drawable, self->linear, backdrop) &&
         mix_source (self, layer, mixed_as, self->scene->source, backdrop);
}

static Row
start_row (const BbCompositor *self, float *pixels, const Row *copied)
{
  size_t bytes = floats_in (self->width) * sizeof *pixels;

  if (copied)
    memcpy (pixels, copied->pixels, bytes);
  else
    memset (pixels, 0, bytes);
  return (Row){pixels, copied ? copied->format : NULL};
}

/* A group's own mix lies in the row of `mixes` that follows its backdrop's. */
static bool
/* NOLINTNEXTLINE(misc-no-recursion): groups nest, at most BB_MOST_LAYERS deep. */
mix_layers (const BbCompositor *self, int first, int count, Row *backdrop)
{
  const BbLayer *layers = self->scene->stack.layers;
  bool ok = true;

  for (int i = first; ok && i < first + count; i += 1 + layers[i].members) {
    const BbLayer *layer = &layers[i];

    if (layer->kind == BB_LAYER_PIXELS) {
      ok = mix_source (self, layer, self->mixed_as[i], layer->pixels, backdrop);
    } else if (layer->kind == BB_LAYER_DRAWABLE) {
      ok = mix_drawable (self, layer, self->mixed_as[i], backdrop);
    } else {
      Row group = start_row (self, backdrop->pixels + floats_in (self->width),
                             layer->kind == BB_LAYER_PASS_THROUGH ? backdrop : NULL);

      ok = mix_layers (self, i + 1, layer->members, &group) &&
           mix_span (self, layer, self->mixed_as[i], (Span){0, self->width}, group.pixels,
                     group.format, backdrop);
    }
  }
  return ok;
}

bool
bb_compositor_mix_row (BbCompositor *self, int y, float *light)
{
  Row image = start_row (self, self->mixes, NULL);

  self->y = y;
  self->drawable = light;
  if (!mix_layers (self, 0, self->scene->stack.count, &image))
    return false;
  memcpy (light, convert (self, image.pixels, image.format, self->linear, self->width),
          floats_in (self->width) * sizeof *light);
  return true;
}

BbCompositor *
bb_compositor_new (const BbScene *scene, int x, int width, gboolean own_layer)
{
  enum { STORED, UNCONVERTED, CONVERTED, COVERAGE, MIXES };
  const BbStack *stack = &scene->stack;
  ptrdiff_t length = floats_in (width);
  int rows = MIXES + 1;

  for (int i = 0; i < stack->count; i++)
    rows += stack->layers[i].kind >= BB_LAYER_GROUP;

  float *memory = g_try_malloc_n (length, rows * sizeof *memory);

  if (!memory)
    return NULL;

  BbCompositor *self = g_new (BbCompositor, 1);

  *self = (BbCompositor){.scene = scene,
                         .x = x,
                         .width = width,
                         .own_layer = own_layer,
                         .widened = bb_samples_widened_format (stack->format, scene->mixing_space),
                         .linear = babl_format_with_space (LINEAR, scene->mixing_space),
                         .memory = memory,
                         .stored = memory + STORED * length,
                         .unconverted = memory + UNCONVERTED * length,
                         .converted = memory + CONVERTED * length,
                         .coverage = memory + COVERAGE * length,
                         .mixes = memory + MIXES * length};
  for (int i = 0; i < stack->count; i++)
    self->mixed_as[i] = babl_format_with_space (stack->layers[i].mixed_as, scene->mixing_space);
  return self;
}

void
bb_compositor_free (BbCompositor *self)
{
  if (self)
    g_free (self->memory);
  g_free (self);
}
