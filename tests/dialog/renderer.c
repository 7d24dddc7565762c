/* The preview's renderer without a window: what it fetches, on which thread, and what it drops. */
#include "renderer.h"

#include "rect.h"
#include "tile-cache.h"

#include <string.h>

enum { WIDTH = 1100, HEIGHT = 700 };

typedef struct {
  guchar *pixels;
  BbSource source;
  GThread *main_thread;
  gint64 pixels_fetched;
  gboolean broken;
  BbRenderer *renderer;
  GPtrArray *frames;
} Fixture;

static const BbRect whole = {0, 0, WIDTH, HEIGHT};

static bool
read_layer (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  Fixture *f = user;

  g_assert_true (g_thread_self () == f->main_thread);
  f->pixels_fetched += (gint64) rect->width * rect->height;
  bb_rect_copy (&whole, f->pixels, (ptrdiff_t) WIDTH * 4, rect, pixels, stride, 4);
  return !f->broken;
}

static void
keep_frame (BbFrame *frame, void *user)
{
  g_ptr_array_add (((Fixture *) user)->frames, frame);
}

static void
set_up (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  f->pixels = g_malloc_n ((gsize) WIDTH * HEIGHT, 4);
  for (int i = 0; i < WIDTH * HEIGHT * 4; i++)
    f->pixels[i] = g_rand_int (random);
  f->source = (BbSource){.width = WIDTH,
                         .height = HEIGHT,
                         .channels = 4,
                         .alpha = true,
                         .read = read_layer,
                         .user = f};
  f->main_thread = g_thread_self ();
  f->frames = g_ptr_array_new_with_free_func ((GDestroyNotify) bb_frame_free);
  f->renderer = bb_renderer_new (
      &(BbScene){.source = &f->source, .format = babl_format ("R'G'B'A u8")}, keep_frame, f);
}

static void
tear_down (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  bb_renderer_free (f->renderer);
  g_ptr_array_unref (f->frames);
  g_free (f->pixels);
}

static BbFrameRequest
ask (Fixture *f, double size, BbRect rect)
{
  BbFrameRequest request = {.effect = bb_effect_find ("blur"), .rect = rect, .shrink = 1};

  request.settings.blur = (BbBlur){
      .size_x = size, .size_y = size, .passes = 2, .edge_x = BB_EDGE_WRAP, .edge_y = BB_EDGE_WRAP};
  bb_renderer_request (f->renderer, &request);
  return request;
}

static const BbFrame *
next_frame (Fixture *f)
{
  guint seen = f->frames->len;

  while (f->frames->len == seen)
    g_main_context_iteration (NULL, TRUE);
  return f->frames->pdata[seen];
}

static void
assert_is_part_of_the_whole (Fixture *f, const BbFrame *frame, const BbFrameRequest *request)
{
  const BbRect *rect = &request->rect;
  gsize size = (gsize) rect->width * rect->height * 4;
  g_autofree guchar *result = g_malloc_n ((gsize) WIDTH * HEIGHT, 4);
  g_autofree guchar *part = g_malloc (size);
  BbImage in = {.pixels = f->pixels,
                .width = WIDTH,
                .height = HEIGHT,
                .stride = (ptrdiff_t) WIDTH * 4,
                .channels = 4,
                .alpha = true};
  BbImage out = in;

  out.pixels = result;
  g_assert_cmpint (bb_blur (&in, &out, &request->settings.blur, NULL), ==, BB_OK);
  bb_rect_copy (&whole, result, out.stride, rect, part, (ptrdiff_t) rect->width * 4, 4);
  g_assert_cmpint (frame->status, ==, BB_OK);
  g_assert_cmpmem (&frame->rect, sizeof *rect, rect, sizeof *rect);
  g_assert_cmpmem (frame->pixels, size, part, size);
}

static void
test_fetches_once (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  BbRect corner = {0, 0, 200, 150};
  BbFrameRequest request = ask (f, 41, corner);

  assert_is_part_of_the_whole (f, next_frame (f), &request);
  gint64 fetched = f->pixels_fetched;

  g_assert_cmpint (fetched, >, 0);
  g_assert_cmpint (fetched, <, (gint64) WIDTH * HEIGHT / 2);
  request = ask (f, 12.5, corner);
  assert_is_part_of_the_whole (f, next_frame (f), &request);
  g_assert_cmpint (f->pixels_fetched, ==, fetched);
}

static void
test_last_request_wins (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  /* The first frame cannot finish before the main loop fetches for it, so the rest pile up. */
  for (int size = 2; size < 200; size++)
    ask (f, size, whole);

  BbFrameRequest last = ask (f, 7, (BbRect){300, 200, 100, 100});
  const BbFrame *frame = next_frame (f);

  if (frame->rect.x != last.rect.x)
    frame = next_frame (f);
  assert_is_part_of_the_whole (f, frame, &last);
}

static void
test_stale_work_is_dropped (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  ask (f, 301, whole);
  while (f->pixels_fetched == 0)
    g_main_context_iteration (NULL, TRUE);
  /* Any frame that takes this long is past its grace. */
  g_usleep (G_USEC_PER_SEC / 5);

  BbFrameRequest last = ask (f, 3, (BbRect){20, 20, 10, 10});

  assert_is_part_of_the_whole (f, next_frame (f), &last);
  g_assert_cmpint (f->pixels_fetched, <, (gint64) WIDTH * HEIGHT / 2);
}

/* tear_down must return although the worker waits for a fetch that never comes. */
static void
test_closes_in_mid_frame (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  ask (f, 301, whole);
  while (f->pixels_fetched == 0)
    g_main_context_iteration (NULL, TRUE);
  g_assert_cmpuint (f->frames->len, ==, 0);
}

static void
test_reports_a_failed_read (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  f->broken = TRUE;
  ask (f, 5, whole);
  g_assert_cmpint (next_frame (f)->status, ==, BB_ERROR_SOURCE);

  f->broken = FALSE;
  BbFrameRequest request = ask (f, 5, whole);

  assert_is_part_of_the_whole (f, next_frame (f), &request);
}

static void
test_hidden_color_stays_out_of_a_shrunk_frame (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  static const guchar row[] = {255, 0, 0, 255, 0, 255, 0, 0, 0, 255, 0, 0, 10, 20, 30, 40};
  static const guchar means[] = {255, 0, 0, 85, 10, 20, 30, 40};

  memcpy (f->pixels, row, sizeof row);
  bb_renderer_request (f->renderer, &(BbFrameRequest){.rect = {0, 0, 4, 1}, .shrink = 3});

  const BbFrame *frame = next_frame (f);

  g_assert_cmpmem (frame->pixels, frame->rect.width * frame->rect.height * 4, means, sizeof means);
}

static bool
fetch_here (G_GNUC_UNUSED void *user, const BbSource *origin, const BbRect *rect, void *pixels,
            ptrdiff_t stride)
{
  return origin->read (origin->user, rect, pixels, stride);
}

static gboolean
is_cached (Fixture *f, BbTileCache *cache, int x)
{
  const BbSource *source = bb_tile_cache_source (cache);
  gint64 before = f->pixels_fetched;
  guchar pixel[4];

  g_assert_true (source->read (source->user, &(BbRect){x, 0, 1, 1}, pixel, sizeof pixel));
  return f->pixels_fetched == before;
}

static void
test_cache_keeps_what_is_in_use (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  BbTileCache *cache = bb_tile_cache_new (&f->source, fetch_here, NULL);

  g_assert_false (is_cached (f, cache, 0));
  g_assert_false (is_cached (f, cache, 600));
  bb_tile_cache_trim (cache, G_MAXSIZE);
  bb_tile_cache_trim (cache, G_MAXSIZE);
  g_assert_true (is_cached (f, cache, 600));
  bb_tile_cache_trim (cache, 0);
  g_assert_true (is_cached (f, cache, 600));
  g_assert_false (is_cached (f, cache, 0));
  bb_tile_cache_free (cache);
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *path;
    void (*run) (Fixture *, gconstpointer);
  } tests[] = {
      {"/renderer/fetches-once", test_fetches_once},
      {"/renderer/last-request-wins", test_last_request_wins},
      {"/renderer/stale-work-is-dropped", test_stale_work_is_dropped},
      {"/renderer/closes-in-mid-frame", test_closes_in_mid_frame},
      {"/renderer/reports-a-failed-read", test_reports_a_failed_read},
      {"/renderer/shrinks-by-alpha", test_hidden_color_stays_out_of_a_shrunk_frame},
      {"/tile-cache/keeps-what-is-in-use", test_cache_keeps_what_is_in_use},
  };

  g_test_init (&argc, &argv, NULL);
  babl_init ();
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
  return g_test_run ();
}
