/* Each row of the result is merged, composited, shrunk and converted as it arrives, so a frame of a
 * whole layer needs no memory of that layer's size. */
#include "frame.h"

#include "amounts.h"
#include "binding.h"
#include "compositor.h"
#include "rect.h"
#include "samples.h"

#include <string.h>

#define SCRATCH_ROWS 6

typedef struct {
  const BbScene *scene;
  const BbRect *rect;
  BbRect result; /* the part of `rect` for which pixels come; it may be empty */
  int next_row;  /* of `rect`, counted from its top */
  BbFrame *frame;
  const BbRun *run;
  gboolean merges, own_layer;
  BbCompositor *compositor;                        /* NULL shows the drawable alone */
  const Babl *to_linear, *from_linear, *to_screen; /* fishes; NULL where not needed */

  /* One row each. All but the first two hold widened pixels. */
  void *stored, *selected;
  float *widened, *light, *original;
  float *sums; /* of the frame's current row, with colour weighed by alpha */
} Converter;

static void
decode_row (const Converter *self, const void *pixels, float *light)
{
  bb_samples_widen (self->scene->source, pixels, self->widened, self->result.width);
  babl_process (self->to_linear, self->widened, light, self->result.width);
}

/* GIMP's merge of a result into the drawable, through the selection and past what is locked. */
static bool
merge_row (const Converter *self, int y, float *light)
{
  const BbScene *scene = self->scene;
  int x = self->result.x, width = self->result.width;
  const float *original = self->original;

  if (scene->selection && !bb_source_read_row (scene->selection, x + scene->offset_x,
                                               y + scene->offset_y, width, self->selected))
    return false;
  /* A new layer is transparent, as `original` is until it is first filled. */
  if (!self->own_layer) {
    if (!bb_source_read_row (scene->source, x, y, width, self->stored))
      return false;
    decode_row (self, self->stored, self->original);
  }
  for (int i = 0; i < width; i++, light += BB_COMPONENTS, original += BB_COMPONENTS) {
    float merged[BB_COMPONENTS];

    memcpy (merged, original, sizeof merged);
    bb_mix_pixel (merged, light,
                  scene->selection ? bb_samples_value (scene->selection, self->selected, i) : 1);
    for (int c = 0; c < BB_COMPONENTS; c++)
      light[c] = scene->locked[c] && !(self->own_layer && c == BB_ALPHA) ? original[c] : merged[c];
  }
  return true;
}

/* Fills `light` with the row as it will be seen. `pixels` is NULL above and below the result. */
static bool
find_light (const Converter *self, int y, const void *pixels)
{
  if (self->compositor)
    memset (self->light, 0, (size_t) self->rect->width * BB_COMPONENTS * sizeof *self->light);
  if (pixels) {
    float *light = self->light + (ptrdiff_t) (self->result.x - self->rect->x) * BB_COMPONENTS;

    decode_row (self, pixels, light);
    if (self->merges && !merge_row (self, y, light))
      return false;
  }
  return !self->compositor || bb_compositor_mix_row (self->compositor, y, self->light);
}

static int
columns_behind (const Converter *self, int column)
{
  return MIN (self->frame->shrink, self->rect->width - column * self->frame->shrink);
}

static void
add_to_sums (const Converter *self)
{
  const float *pixel = self->light;

  for (int column = 0; column < self->frame->rect.width; column++) {
    float sum[BB_COMPONENTS] = {0};

    for (int i = columns_behind (self, column); i > 0; i--, pixel += BB_COMPONENTS)
      for (int c = 0; c < BB_COMPONENTS; c++)
        sum[c] += pixel[BB_ALPHA] * (c == BB_ALPHA ? 1 : pixel[c]);
    for (int c = 0; c < BB_COMPONENTS; c++)
      self->sums[column * BB_COMPONENTS + c] += sum[c];
  }
}

/* Leaves the means in `light`, and the sums empty. */
static void
take_means (const Converter *self, int rows)
{
  for (int column = 0; column < self->frame->rect.width; column++) {
    float *sum = self->sums + (ptrdiff_t) column * BB_COMPONENTS;
    float *mean = self->light + (ptrdiff_t) column * BB_COMPONENTS;

    for (int c = 0; c < BB_ALPHA; c++)
      mean[c] = sum[BB_ALPHA] > 0 ? sum[c] / sum[BB_ALPHA] : 0;
    mean[BB_ALPHA] = sum[BB_ALPHA] / (float) (rows * columns_behind (self, column));
    memset (sum, 0, BB_COMPONENTS * sizeof *sum);
  }
}

static bool
convert_next_row (Converter *self, const void *pixels)
{
  const BbFrame *frame = self->frame;
  int row = self->next_row++, width = frame->rect.width;
  guchar *shown = frame->pixels + (ptrdiff_t) (row / frame->shrink) * width * BB_FRAME_PIXEL_SIZE;

  if (!self->to_screen) {
    bb_samples_widen_bytes (self->scene->source->channels, pixels, shown, width);
    return true;
  }
  if (!self->to_linear) {
    bb_samples_widen (self->scene->source, pixels, self->widened, width);
  } else {
    if (!find_light (self, self->rect->y + row, pixels))
      return false;
    if (frame->shrink > 1) {
      int rows_summed = row % frame->shrink + 1;

      add_to_sums (self);
      if (rows_summed < frame->shrink && row + 1 < self->rect->height)
        return true;
      take_means (self, rows_summed);
    }
    babl_process (self->from_linear, self->light, self->widened, width);
  }
  babl_process (self->to_screen, self->widened, shown, width);
  return true;
}

static bool
is_wanted (const Converter *self)
{
  return self->run->progress (self->run->user, (double) self->next_row / self->rect->height);
}

/* A band can be the whole result, which must not hold up the next frame. */
static bool
convert_band (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  for (int i = 0; i < rect->height; i++)
    if (!is_wanted (user) || !convert_next_row (user, (const char *) pixels + i * stride))
      return false;
  return true;
}

/* Goes on to the row `end` of the drawable, with its own pixels or with none. */
static BbStatus
convert_rows_until (Converter *self, int end, gboolean reads)
{
  const BbSource *source = self->scene->source;

  for (int y = self->rect->y + self->next_row; y < end; y++) {
    if (!is_wanted (self))
      return BB_CANCELLED;
    if ((reads &&
         !bb_source_read_row (source, self->result.x, y, self->result.width, self->stored)) ||
        !convert_next_row (self, reads ? self->stored : NULL))
      return BB_ERROR_SOURCE;
  }
  return BB_OK;
}

static bool
read_selection_over_drawable (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  const BbScene *scene = user;
  BbRect in_image = {rect->x + scene->offset_x, rect->y + scene->offset_y, rect->width,
                     rect->height};

  return bb_source_read_padded (scene->selection, &in_image, pixels, stride);
}

static BbStatus
convert_result (Converter *self, const BbFrameRequest *request)
{
  const BbScene *scene = self->scene;
  BbRun run = *self->run;
  BbSource selection;
  /* The blend by the mask is the merge that every selection gets. */
  BbMask mask = {.source = &selection, .unblended = true, .margin = request->margin};

  if (request->masked) {
    selection = bb_source_like (scene->selection, read_selection_over_drawable, (void *) scene);
    selection.width = scene->source->width;
    selection.height = scene->source->height;
    run.mask = &mask;
  }
  return bb_render (request->effect, &request->settings, scene->source, &self->result,
                    &(BbSink){.write = convert_band, .user = self}, &run);
}

static gboolean
keeps_any_original (const BbScene *scene)
{
  const gboolean *locked = scene->locked;

  return scene->selection || locked[0] || locked[1] || locked[2] || locked[BB_ALPHA];
}

/* babl takes tens of milliseconds to find a conversion, so none is asked for in vain. */
static void
find_fishes (Converter *self)
{
  const BbScene *scene = self->scene;
  const Babl *format = self->compositor ? scene->stack.format : scene->format;
  const Babl *linear = babl_format_with_space ("RGBA float", scene->mixing_space);
  const Babl *srgb = babl_format ("R'G'B'A float");
  const Babl *shown = scene->is_coverage && !self->compositor
                          ? srgb
                          : bb_samples_widened_format (format, babl_format_get_space (format));
  gboolean mixes = self->merges || self->compositor || self->frame->shrink > 1;

  if (mixes || shown != srgb || scene->source->sample != BB_U8)
    self->to_screen = babl_fish (shown, babl_format ("R'G'B'A u8"));
  if (mixes) {
    self->to_linear =
        babl_fish (bb_samples_widened_format (scene->format, scene->mixing_space), linear);
    self->from_linear = babl_fish (linear, bb_samples_widened_format (format, scene->mixing_space));
  }
}

static gboolean
is_in_place (const BbScene *scene, const BbFrameRequest *request)
{
  return request->in_place && scene->stack.count > 0;
}

static BbRect
result_bounds (const BbScene *scene, const BbFrameRequest *request)
{
  BbRect bounds = {0, 0, scene->source->width, scene->source->height};

  if (request->effect)
    bb_effect_bounds (request->effect, &request->settings, bounds.width, bounds.height, &bounds);
  return bounds;
}

BbRect
bb_frame_bounds (const BbScene *scene, const BbFrameRequest *request)
{
  BbRect bounds = result_bounds (scene, request);

  return is_in_place (scene, request) ? bb_rect_union (&bounds, &scene->stack.canvas) : bounds;
}

static BbStatus
convert_all (Converter *self, const BbFrameRequest *request)
{
  BbRect bounds = result_bounds (self->scene, request), *result = &self->result;
  BbStatus status = BB_OK;

  find_fishes (self);
  if (bb_rect_intersect (&bounds, self->rect, result)) {
    status = convert_rows_until (self, result->y, FALSE);
    if (status == BB_OK && request->effect)
      status = convert_result (self, request);
    else if (status == BB_OK)
      status = convert_rows_until (self, result->y + result->height, TRUE);
  }
  return status == BB_OK ? convert_rows_until (self, self->rect->y + self->rect->height, FALSE)
                         : status;
}

/* `rows` is SCRATCH_ROWS rows of widened pixels, all zero. */
static BbStatus
fill_frame (const BbScene *scene, const BbFrameRequest *request, const BbRun *run, float *rows,
            BbFrame *frame)
{
  const BbRect *rect = &request->rect;
  ptrdiff_t length = (ptrdiff_t) rect->width * BB_COMPONENTS;
  Converter self = {.scene = scene,
                    .rect = rect,
                    .frame = frame,
                    .run = run,
                    .merges = request->effect && keeps_any_original (scene),
                    .own_layer = request->own_layer,
                    .stored = rows,
                    .selected = rows + length,
                    .widened = rows + 2 * length,
                    .light = rows + 3 * length,
                    .original = rows + 4 * length,
                    .sums = rows + 5 * length};

  if (is_in_place (scene, request)) {
    self.compositor = bb_compositor_new (scene, rect->x, rect->width, self.own_layer);
    if (!self.compositor)
      return BB_ERROR_MEMORY;
  }

  BbStatus status = convert_all (&self, request);

  bb_compositor_free (self.compositor);
  if (status == BB_OK && request->shows_amounts)
    status = bb_amounts_paint (scene, request, frame);
  return status;
}

/* The request with the settings that the core is to get. */
static BbFrameRequest
bind_to_scene (const BbScene *scene, const BbFrameRequest *request)
{
  BbFrameRequest bound = *request;
  const BbEffect *effect = request->effect;

  if (effect)
    bind_map (effect, &bound.settings, scene->map);
  /* Without a stack to put the new layer into, the core lays the drawable over it. */
  bound.own_layer = request->own_layer && effect && effect->alone && is_in_place (scene, request);
  if (bound.own_layer)
    bb_param_set (effect->alone, &bound.settings, TRUE, NULL);
  return bound;
}

BbFrame *
bb_frame_render (const BbScene *scene, const BbFrameRequest *request, const BbRun *run)
{
  BbFrameRequest bound = bind_to_scene (scene, request);
  BbFrame *frame = g_new0 (BbFrame, 1);
  float *rows = g_try_malloc0_n (request->rect.width, sizeof *rows * BB_COMPONENTS * SCRATCH_ROWS);

  frame->side = bb_frame_side (request);
  frame->serial = request->serial;
  frame->shrink = request->shrink;
  frame->rect = bb_rect_shrink (&request->rect, request->shrink);
  frame->pixels =
      g_try_malloc_n (frame->rect.height, (gsize) frame->rect.width * BB_FRAME_PIXEL_SIZE);
  frame->status =
      rows && frame->pixels ? fill_frame (scene, &bound, run, rows, frame) : BB_ERROR_MEMORY;
  g_free (rows);
  if (frame->status != BB_OK)
    g_free (g_steal_pointer (&frame->pixels));
  return frame;
}

void
bb_frame_free (BbFrame *frame)
{
  if (frame)
    g_free (frame->pixels);
  g_free (frame);
}
