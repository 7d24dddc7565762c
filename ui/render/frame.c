/* Each row of the result is merged, shrunk and converted as it arrives, so a frame of a whole layer
 * needs no memory of that layer's size. */
#include "frame.h"

#include "binding.h"
#include "rect.h"
#include "samples.h"

#include <string.h>

#define SCRATCH_ROWS 6

typedef struct {
  const BbScene *scene;
  const BbRect *rect;
  BbFrame *frame;
  gboolean merges;
  const Babl *to_linear, *from_linear, *to_screen; /* fishes; NULL where not needed */

  /* One row each. All but the first two hold widened pixels. */
  void *stored, *selected;
  float *widened, *light, *original;
  float *sums; /* of the frame's current row, with colour weighed by alpha */
} Converter;

static bool
read_row (const BbSource *source, int x, int y, int width, void *pixels)
{
  return bb_source_read_padded (source, &(BbRect){x, y, width, 1}, pixels,
                                (ptrdiff_t) width * bb_source_pixel_size (source));
}

static void
decode_row (const Converter *self, const void *pixels, float *light)
{
  bb_samples_widen (self->scene->source, pixels, self->widened, self->rect->width);
  babl_process (self->to_linear, self->widened, light, self->rect->width);
}

/* GIMP's "replace" mode: a mix in linear light, in which alpha weighs colour. */
static void
merge_pixel (float *result, const float *original, float selected, const gboolean *locked)
{
  float alpha = original[BB_ALPHA] + (result[BB_ALPHA] - original[BB_ALPHA]) * selected;
  float share = alpha > 0 ? selected * result[BB_ALPHA] / alpha : selected;

  for (int c = 0; c < BB_ALPHA; c++) {
    if (locked[c] || share <= 0)
      result[c] = original[c];
    else if (share < 1)
      result[c] = original[c] + (result[c] - original[c]) * share;
  }
  result[BB_ALPHA] = locked[BB_ALPHA] ? original[BB_ALPHA] : alpha;
}

static bool
merge_row (const Converter *self, int y)
{
  const BbScene *scene = self->scene;
  int x = self->rect->x, width = self->rect->width;

  if (!read_row (scene->source, x, y, width, self->stored) ||
      (scene->selection && !read_row (scene->selection, x + scene->offset_x, y + scene->offset_y,
                                      width, self->selected)))
    return false;
  decode_row (self, self->stored, self->original);
  for (ptrdiff_t i = 0; i < width; i++)
    merge_pixel (self->light + i * BB_COMPONENTS, self->original + i * BB_COMPONENTS,
                 scene->selection ? bb_samples_value (scene->selection, self->selected, i) : 1,
                 scene->locked);
  return true;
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
convert_row (const Converter *self, int y, const void *pixels)
{
  const BbFrame *frame = self->frame;
  int row = y - self->rect->y, width = frame->rect.width;
  guchar *shown = frame->pixels + (ptrdiff_t) (row / frame->shrink) * width * BB_FRAME_PIXEL_SIZE;

  if (!self->to_screen) {
    bb_samples_widen_bytes (self->scene->source->channels, pixels, shown, width);
    return true;
  }
  if (!self->to_linear) {
    bb_samples_widen (self->scene->source, pixels, self->widened, width);
  } else {
    decode_row (self, pixels, self->light);
    if (self->merges && !merge_row (self, y))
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
convert_band (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  for (int i = 0; i < rect->height; i++)
    if (!convert_row (user, rect->y + i, (const char *) pixels + i * stride))
      return false;
  return true;
}

static BbStatus
convert_original (const Converter *self, const BbRun *run)
{
  const BbRect *rect = self->rect;

  for (int i = 0; i < rect->height; i++) {
    if (!run->progress (run->user, (double) i / rect->height))
      return BB_CANCELLED;
    if (!read_row (self->scene->source, rect->x, rect->y + i, rect->width, self->stored) ||
        !convert_row (self, rect->y + i, self->stored))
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
convert_result (Converter *self, const BbFrameRequest *request, BbRun run)
{
  const BbScene *scene = self->scene;
  BbSettings settings = request->settings;
  BbSource selection;
  /* The blend by the mask is the merge that every selection gets. */
  BbMask mask = {.source = &selection, .unblended = true};

  bind_map (request->effect, &settings, scene->map);
  if (request->masked) {
    selection = bb_source_like (scene->selection, read_selection_over_drawable, (void *) scene);
    selection.width = scene->source->width;
    selection.height = scene->source->height;
    run.mask = &mask;
  }
  return bb_render (request->effect, &settings, scene->source, &request->rect,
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
  const Babl *widened = bb_samples_widened_format (self->scene->format);
  const Babl *linear = babl_format_with_space ("RGBA float", babl_format_get_space (widened));
  const Babl *srgb = babl_format ("R'G'B'A float");
  const Babl *shown = self->scene->is_coverage ? srgb : widened;
  gboolean mixes = self->merges || self->frame->shrink > 1;

  if (mixes || shown != srgb || self->scene->source->sample != BB_U8)
    self->to_screen = babl_fish (shown, babl_format ("R'G'B'A u8"));
  if (mixes) {
    self->to_linear = babl_fish (widened, linear);
    self->from_linear = babl_fish (linear, widened);
  }
}

/* `rows` is SCRATCH_ROWS rows of widened pixels, all zero. */
static BbStatus
fill_frame (const BbScene *scene, const BbFrameRequest *request, const BbRun *run, float *rows,
            BbFrame *frame)
{
  ptrdiff_t length = (ptrdiff_t) request->rect.width * BB_COMPONENTS;
  Converter self = {.scene = scene,
                    .rect = &request->rect,
                    .frame = frame,
                    .merges = request->effect && keeps_any_original (scene),
                    .stored = rows,
                    .selected = rows + length,
                    .widened = rows + 2 * length,
                    .light = rows + 3 * length,
                    .original = rows + 4 * length,
                    .sums = rows + 5 * length};

  find_fishes (&self);
  if (!request->effect)
    return convert_original (&self, run);
  return convert_result (&self, request, *run);
}

BbFrame *
bb_frame_render (const BbScene *scene, const BbFrameRequest *request, const BbRun *run)
{
  BbFrame *frame = g_new0 (BbFrame, 1);
  float *rows = g_try_malloc0_n (request->rect.width, sizeof *rows * BB_COMPONENTS * SCRATCH_ROWS);

  frame->side = bb_frame_side (request);
  frame->serial = request->serial;
  frame->shrink = request->shrink;
  frame->rect = bb_rect_shrink (&request->rect, request->shrink);
  frame->pixels =
      g_try_malloc_n (frame->rect.height, (gsize) frame->rect.width * BB_FRAME_PIXEL_SIZE);
  frame->status =
      rows && frame->pixels ? fill_frame (scene, request, run, rows, frame) : BB_ERROR_MEMORY;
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
