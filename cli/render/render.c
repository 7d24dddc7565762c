#include "render/render.h"

#include "codecs/codecs.h"
#include "color/convert.h"
#include "color/curve.h"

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
  Chunk chunks[CHUNK_COUNT];
  GAsyncQueue *empty, *full;

  /* The caller's own. */
  Chunk *current;
  int next_row;
};

/* ---- Inks ---- */

/* Copies the render's channels from whole pixels to its own row, or with `merging` back. The core
 * sees inks inverted, so that in every model more is brighter and zero is black. */
static void
copy_inks (const Render *render, const void *from, void *to, size_t width, bool merging)
{
  const Layout *layout = &render->layout;
  size_t channels = layout_channels (layout);
  for (int c = 0; c < render->source.channels; c++) {
    bool is_ink = c < render->count;
    size_t in_page = is_ink ? render->first + c : MODEL_CMYK;
    for (size_t x = 0, own = c; x < width;
         x++, own += render->source.channels, in_page += channels) {
      float value = layout_load_sample (layout, from, merging ? own : in_page);
      layout_store_sample (layout, to, merging ? in_page : own, is_ink ? 1 - value : value);
    }
  }
}

void
render_merge_row (const Render *render, const void *row, void *pixels)
{
  copy_inks (render, row, pixels, render->bounds.width, true);
}

/* ---- The source ---- */

static void
prepare_strip (Render *render, int top)
{
  if (!render->strip)
    render->strip = vips_region_new (render->page.image);
  render->strip_top = top;
  VipsRect rect = {0, top, render->source.width, MIN (STRIP_ROWS, render->source.height - top)};
  if (!render->strip || vips_region_prepare (render->strip, &rect) != 0)
    fail_decoding (render->input);
  libvips_check_decoder (render->input);
}

/* Decoders only go forwards. Wrapping asks for the last rows first, and then the file is decoded
 * a second time, which keeps the memory small. */
static void
seek_strip (Render *render, int y)
{
  int top = y - y % STRIP_ROWS;
  if (top < render->strip_top && !render->page.in_memory) {
    g_clear_object (&render->strip);
    page_close (&render->page);
    render->strip_top = -STRIP_ROWS;
    input_open_page (render->input, render->page_index, &render->page, TO_READ);
  }
  /* Strip by strip, as libvips 8.14 holds all the rows that one request skips. */
  while (render->strip_top != top)
    prepare_strip (render, render->page.in_memory ? top : render->strip_top + STRIP_ROWS);
}

static bool
read_rows (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  Render *render = user;
  for (int i = 0; i < rect->height; i++) {
    seek_strip (render, rect->y + i);
    const uint8_t *from = VIPS_REGION_ADDR (render->strip, rect->x, rect->y + i);
    uint8_t *to = (uint8_t *) pixels + i * stride;
    if (render->layout.model == MODEL_CMYK)
      copy_inks (render, from, to, rect->width, false);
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
    chunk->rows = MIN (render->chunk_rows, rect->height - done);
    for (int i = 0; i < chunk->rows; i++, done++)
      memcpy (chunk->pixels + i * render->row_size, (const uint8_t *) pixels + done * stride,
              render->row_size);
    g_async_queue_push (render->full, chunk);
  }
  return true;
}

static bool
show_progress (void *user, double fraction)
{
  const Render *render = user;
  if (render->first == 0 && fraction > 0)
    progress_show ((render->page_index + fraction) / render->recipe.page_count);
  return true;
}

static void *
run (void *user)
{
  Render *render = user;
  BbError error;
  BbSink sink = {.write = write_rows, .user = render};
  BbRun how = {.threads = render->recipe.threads,
               .progress = show_progress,
               .user = render,
               .error = &error,
               .mask = render->recipe.mask};

  BbStatus status = bb_render (render->recipe.effect, &render->recipe.settings, &render->source,
                               NULL, &sink, &how);
  if (status != BB_OK)
    fail (render->input->file->name, "%s", error.message);
  g_clear_object (&render->strip);
  return NULL;
}

void *
render_next_row (Render *render)
{
  if (!render->current || render->next_row == render->current->rows) {
    if (render->current)
      g_async_queue_push (render->empty, render->current);
    render->current = g_async_queue_pop (render->full);
    render->next_row = 0;
  }
  return render->current->pixels + render->next_row++ * render->row_size;
}

/* ---- Starting and stopping ---- */

static BbColor
store_color (void *user, const BbColor *srgb)
{
  const Render *render = user;
  if (render->layout.model == MODEL_GREY)
    render->input->greyed |=
        srgb->channel[0] != srgb->channel[1] || srgb->channel[1] != srgb->channel[2];
  BbColor stored = convert_color (srgb, &render->layout);
  for (int c = 0; c < render->count && render->layout.model == MODEL_CMYK; c++)
    stored.channel[c] = 1 - stored.channel[render->first + c];
  return stored;
}

Render *
render_start (const Recipe *recipe, Input *input, int page_index, int first, int count)
{
  const char *name = input->file->name;
  Render *render = g_new (Render, 1);
  *render = (Render){.recipe = *recipe,
                     .input = input,
                     .page_index = page_index,
                     .first = first,
                     .count = count,
                     .strip_top = -STRIP_ROWS,
                     .empty = g_async_queue_new (),
                     .full = g_async_queue_new ()};
  input_open_page (input, page_index, &render->page, TO_READ);
  render->layout = render->page.layout;
  bind_colors (render->recipe.effect, &render->recipe.settings, store_color, render);
  render->curve = curve_new (&render->layout);
  if (!render->curve)
    fail (name, "out of memory");

  render->source = (BbSource){.width = render->page.image->Xsize,
                              .height = render->page.image->Ysize,
                              .channels = render->count + render->layout.alpha,
                              .sample = render->layout.sample,
                              .alpha = render->layout.alpha,
                              .premultiplied = render->layout.premultiplied,
                              .curve = curve_get (render->curve),
                              .read = read_rows,
                              .user = render};
  bb_effect_bounds (recipe->effect, &recipe->settings, render->source.width, render->source.height,
                    &render->bounds);
  render->row_size = (size_t) render->bounds.width * render->source.channels *
                     layout_sample_size (&render->layout);
  render->chunk_rows = CLAMP ((int) (CHUNK_BYTES / render->row_size), 1, render->bounds.height);
  for (int i = 0; i < CHUNK_COUNT; i++) {
    render->chunks[i].pixels = allocate (name, render->chunk_rows, render->row_size);
    g_async_queue_push (render->empty, &render->chunks[i]);
  }
  render->thread = g_thread_try_new ("render", run, render, NULL);
  if (!render->thread)
    fail_library (name, "cannot start a thread", "");
  return render;
}

void
render_free (Render *render)
{
  g_thread_join (render->thread);
  for (int i = 0; i < CHUNK_COUNT; i++)
    g_free (render->chunks[i].pixels);
  g_async_queue_unref (render->empty);
  g_async_queue_unref (render->full);
  curve_free (render->curve);
  page_close (&render->page);
  g_free (render);
}
