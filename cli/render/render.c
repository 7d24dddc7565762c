#include "render/render.h"

#include "color/convert.h"
#include "color/curve.h"
#include "system/report.h"

#include <binding.h>
#include <string.h>

enum { STRIP_ROWS = 16, CHUNK_BYTES = 1 << 19, CHUNK_COUNT = 16 };

typedef struct {
  uint8_t *pixels;
  int rows;
} Chunk;

struct Render {
  Recipe recipe;
  Input *input;
  int page_index;
  Layout layout;
  int first, count;
  Curve *curve;
  BbSource source;
  BbRect bounds;
  size_t row_size;
  int chunk_rows;

  /* The thread's own. */
  Page page;
  VipsRegion *strip;
  int strip_top;

  GThread *thread;
  int cancelled;
  Chunk chunks[CHUNK_COUNT];
  Chunk end; /* in either queue: no more will come */
  GAsyncQueue *empty, *full;

  /* The caller's own. */
  Chunk *current;
  int next_row;
};

/* ---- Inks ---- */

/* The core sees inks inverted, so that in every model more is brighter and zero is black. */
static void
copy_inks (void *to, int to_step, const void *from, int from_step, int count, BbSample sample,
           bool invert)
{
  for (size_t i = 0; i < (size_t) count; i++) {
    if (sample == BB_F32) {
      float value = ((const float *) from)[i * from_step];
      ((float *) to)[i * to_step] = invert ? 1 - value : value;
    } else if (sample == BB_U16) {
      ((uint16_t *) to)[i * to_step] =
          ((const uint16_t *) from)[i * from_step] ^ (invert ? 0xffff : 0);
    } else {
      ((uint8_t *) to)[i * to_step] = ((const uint8_t *) from)[i * from_step] ^ (invert ? 0xff : 0);
    }
  }
}

/* Where one of the render's channels lies in the page's pixels, in bytes. */
static size_t
page_offset (const Render *render, int channel)
{
  int band = channel < render->count ? render->first + channel : (int) render->layout.model;
  return band * layout_sample_size (&render->layout);
}

static void
split_row (const Render *render, const uint8_t *pixels, uint8_t *row, int width)
{
  const Layout *layout = &render->layout;
  for (int c = 0; c < render->source.channels; c++)
    copy_inks (row + c * layout_sample_size (layout), render->source.channels,
               pixels + page_offset (render, c), layout_channels (layout), width, layout->sample,
               c < render->count);
}

void
render_merge_row (const Render *render, const void *row, void *pixels)
{
  const Layout *layout = &render->layout;
  for (int c = 0; c < render->source.channels; c++)
    copy_inks ((uint8_t *) pixels + page_offset (render, c), layout_channels (layout),
               (const uint8_t *) row + c * layout_sample_size (layout), render->source.channels,
               render->bounds.width, layout->sample, c < render->count);
}

/* ---- The source ---- */

static bool
prepare_strip (Render *render, int top)
{
  if (!render->strip)
    render->strip = vips_region_new (render->page.image);
  render->strip_top = top;
  VipsRect rect = {0, top, render->source.width, MIN (STRIP_ROWS, render->source.height - top)};
  return (render->strip && vips_region_prepare (render->strip, &rect) == 0) ||
         fail_decoding (render->input);
}

/* Decoders only go forwards. Wrapping asks for the last rows first, and then the file is decoded
 * a second time, which keeps the memory small. */
static bool
seek_strip (Render *render, int y)
{
  int top = y - y % STRIP_ROWS;
  if (render->page.in_memory)
    return top == render->strip_top || prepare_strip (render, top);

  if (top < render->strip_top) {
    g_clear_object (&render->strip);
    page_close (&render->page);
    render->strip_top = -STRIP_ROWS;
    if (!input_open_page (render->input, render->page_index, &render->page))
      return false;
  }
  /* Strip by strip, as libvips 8.14 holds all the rows that one request skips. */
  while (render->strip_top < top)
    if (!prepare_strip (render, render->strip_top + STRIP_ROWS))
      return false;
  return true;
}

static bool
read_rows (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  Render *render = user;
  for (int i = 0; i < rect->height; i++) {
    if (g_atomic_int_get (&render->cancelled) || !seek_strip (render, rect->y + i))
      return false;
    const uint8_t *from = VIPS_REGION_ADDR (render->strip, rect->x, rect->y + i);
    uint8_t *to = (uint8_t *) pixels + i * stride;
    if (render->layout.model == MODEL_CMYK)
      split_row (render, from, to, rect->width);
    else
      memcpy (to, from, rect->width * layout_pixel_size (&render->layout));
  }
  return true;
}

/* ---- The queue ---- */

static bool
write_rows (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  Render *render = user;
  for (int done = 0; done < rect->height;) {
    Chunk *chunk = g_async_queue_pop (render->empty);
    if (chunk == &render->end)
      return false;
    chunk->rows = MIN (render->chunk_rows, rect->height - done);
    for (int i = 0; i < chunk->rows; i++, done++)
      memcpy (chunk->pixels + i * render->row_size, (const uint8_t *) pixels + done * stride,
              render->row_size);
    g_async_queue_push (render->full, chunk);
  }
  return true;
}

static void *
run (void *user)
{
  Render *render = user;
  BbError error;
  BbSink sink = {.write = write_rows, .user = render};
  BbRun how = {.threads = render->recipe.threads, .error = &error, .mask = render->recipe.mask};

  BbStatus status = bb_render (render->recipe.effect, &render->recipe.settings, &render->source,
                               NULL, &sink, &how);
  if (status != BB_OK && !g_atomic_int_get (&render->cancelled))
    fail (render->input->file->name, "%s", error.message);
  g_clear_object (&render->strip);
  g_async_queue_push (render->full, &render->end);
  return NULL;
}

void *
render_next_row (Render *render)
{
  if (render->current == &render->end)
    return NULL;
  if (!render->current || render->next_row == render->current->rows) {
    if (render->current)
      g_async_queue_push (render->empty, render->current);
    render->current = g_async_queue_pop (render->full);
    render->next_row = 0;
  }
  if (render->current == &render->end)
    return NULL;
  return render->current->pixels + render->next_row++ * render->row_size;
}

/* ---- Starting and stopping ---- */

static BbColor
store_color (void *user, const BbColor *srgb)
{
  const Render *render = user;
  BbColor stored = convert_color (srgb, &render->layout);
  for (int c = 0; c < render->count && render->layout.model == MODEL_CMYK; c++)
    stored.channel[c] = 1 - stored.channel[render->first + c];
  return stored;
}

static bool
allocate_chunks (Render *render)
{
  render->row_size = (size_t) render->bounds.width * render->source.channels *
                     layout_sample_size (&render->layout);
  render->chunk_rows = CLAMP ((int) (CHUNK_BYTES / render->row_size), 1, render->bounds.height);
  for (int i = 0; i < CHUNK_COUNT; i++) {
    render->chunks[i].pixels = g_try_malloc_n (render->chunk_rows, render->row_size);
    if (!render->chunks[i].pixels)
      return false;
    g_async_queue_push (render->empty, &render->chunks[i]);
  }
  return true;
}

static bool
start (Render *render)
{
  const char *name = render->input->file->name;
  if (!input_open_page (render->input, render->page_index, &render->page))
    return false;
  render->layout = render->page.layout;
  bind_colors (render->recipe.effect, &render->recipe.settings, store_color, render);
  render->curve = curve_new (&render->layout);
  if (!render->curve)
    return fail (name, "out of memory");

  render->source = (BbSource){.width = render->page.image->Xsize,
                              .height = render->page.image->Ysize,
                              .channels = render->count + render->layout.alpha,
                              .sample = render->layout.sample,
                              .alpha = render->layout.alpha,
                              .premultiplied = render->layout.premultiplied,
                              .curve = curve_get (render->curve),
                              .read = read_rows,
                              .user = render};
  BbStatus status = bb_effect_bounds (render->recipe.effect, &render->recipe.settings,
                                      render->source.width, render->source.height, &render->bounds);
  if (status != BB_OK)
    return fail (name, "%s", bb_status_message (status));
  if (!allocate_chunks (render))
    return fail (name, "out of memory");
  render->thread = g_thread_try_new ("render", run, render, NULL);
  return render->thread || fail (name, "cannot start a thread");
}

Render *
render_start (const Recipe *recipe, Input *input, int page_index, int first, int count)
{
  Render *render = g_new (Render, 1);
  *render = (Render){.recipe = *recipe,
                     .input = input,
                     .page_index = page_index,
                     .first = first,
                     .count = count,
                     .strip_top = -STRIP_ROWS,
                     .empty = g_async_queue_new (),
                     .full = g_async_queue_new ()};
  if (!start (render))
    g_clear_pointer (&render, render_free);
  return render;
}

void
render_free (Render *render)
{
  if (render->thread) {
    g_atomic_int_set (&render->cancelled, 1);
    g_async_queue_push_front (render->empty, &render->end);
    g_thread_join (render->thread);
  }
  for (int i = 0; i < CHUNK_COUNT; i++)
    g_free (render->chunks[i].pixels);
  g_async_queue_unref (render->empty);
  g_async_queue_unref (render->full);
  g_clear_pointer (&render->curve, curve_free);
  page_close (&render->page);
  g_free (render);
}
