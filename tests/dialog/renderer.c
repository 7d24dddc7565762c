/* The preview's renderer without a window: what it fetches, on which thread, and what it drops. */
#include "render/renderer.h"

#include "render/rect.h"
#include "render/tile-cache.h"

#include <stdlib.h>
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
  bb_renderer_request (f->renderer,
                       &(BbFrameRequest){.rect = {0, 0, 4, 1}, .shrink = 3, .skip_draft = TRUE});

  const BbFrame *frame = next_frame (f);

  g_assert_cmpmem (frame->pixels, frame->rect.width * frame->rect.height * 4, means, sizeof means);
}

static double
mean_difference (const BbFrame *a, const BbFrame *b)
{
  gint64 sum = 0, count = 0;

  /* The two may begin at different corners, so both are sampled at the drawable's pixels. */
  for (int y = 0; y < HEIGHT; y += a->shrink) {
    for (int x = 0; x < WIDTH; x += a->shrink) {
      const guchar *pixels[2];

      for (int i = 0; i < 2; i++) {
        const BbFrame *frame = i ? a : b;
        ptrdiff_t row = (y - frame->rect.y) / frame->shrink;

        pixels[i] =
            frame->pixels + 4 * (row * frame->rect.width + (x - frame->rect.x) / frame->shrink);
      }
      for (int c = 0; c < 4; c++, count++)
        sum += labs (pixels[0][c] - pixels[1][c]) * MAX (pixels[0][3], pixels[1][3]);
    }
  }
  return (double) sum / (double) count / 255;
}

/* Squares with a bright and a faint side, which every effect changes. */
static void
paint_squares (Fixture *f)
{
  for (int i = 0; i < WIDTH * HEIGHT; i++) {
    gboolean bright = (i % WIDTH / 50 + i / WIDTH / 50) % 2;

    memcpy (f->pixels + (ptrdiff_t) i * 4, bright ? "\xc8\xdc\xb4\xff" : "\x3c\x28\x50\x80", 4);
  }
}

static void
test_a_draft_comes_first_and_is_like_the_result (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  BbFrameRequest request = {.rect = whole, .shrink = 5, .skip_draft = TRUE};
  static guchar near_and_far[] = {0, 255};
  static const BbImage depths = {
      .pixels = near_and_far, .width = 2, .height = 1, .stride = 2, .channels = 1};
  static BbSource map;

  paint_squares (f);
  bb_source_from_image (&map, &depths);
  bb_renderer_set_map (f->renderer, &map);
  bb_renderer_request (f->renderer, &request);

  const BbFrame *original = next_frame (f);

  request.skip_draft = FALSE;
  for (int i = 0; (request.effect = bb_effect_at (i)); i++) {
    bb_effect_defaults (request.effect, &request.settings);
    for (int p = 0; p < request.effect->param_count; p++) {
      const BbParam *param = bb_effect_param (request.effect, p);

      if (param->unit == BB_UNIT_SIZE || param->unit == BB_UNIT_SIGMA)
        bb_param_set (param, &request.settings, param->unit == BB_UNIT_SIZE ? 45 : 15, NULL);
    }
    bb_renderer_request (f->renderer, &request);

    const BbFrame *draft = next_frame (f), *exact = next_frame (f);

    g_assert_true (draft->is_draft);
    g_assert_cmpfloat (mean_difference (draft, exact), <, mean_difference (original, exact) / 5);
  }
}

static void
test_a_draft_has_the_other_layers_in_their_places (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  BbScene scene = {.source = &f->source, .format = babl_format ("R'G'B'A u8")};
  BbLayer own = {.kind = BB_LAYER_DRAWABLE, .opacity = 1, .mixed_as = "RGBA float"};
  BbLayer above = {.pixels = &f->source, .x = 75, .y = -30, .opacity = 1, .mixed_as = "RGBA float"};
  BbFrameRequest request = {.rect = whole, .shrink = 5, .skip_draft = TRUE};

  paint_squares (f);
  scene.stack = (BbStack){2, {own, above}, scene.format, .canvas = whole};
  bb_renderer_free (f->renderer);
  f->renderer = bb_renderer_new (&scene, keep_frame, f);
  bb_renderer_request (f->renderer, &request);

  const BbFrame *alone = next_frame (f);

  request.in_place = TRUE;
  request.skip_draft = FALSE;
  bb_renderer_request (f->renderer, &request);

  const BbFrame *draft = next_frame (f), *exact = next_frame (f);

  g_assert_true (draft->is_draft);
  g_assert_cmpfloat (mean_difference (alone, exact), >, 20);
  g_assert_cmpfloat (mean_difference (draft, exact), <, 1);
}

static gboolean
is_cached (Fixture *f, const BbSource *source, int x, int y)
{
  gint64 before = f->pixels_fetched;
  guchar pixel[4];

  g_assert_true (bb_source_read_row (source, x, y, 1, pixel));
  return f->pixels_fetched == before;
}

/* Returns how many pixels that fetched. */
static gint64
read_row_by_row (Fixture *f, const BbSource *const *sources, int count)
{
  gint64 before = f->pixels_fetched;
  guchar row[WIDTH * 4];

  for (int y = 0; y < HEIGHT; y++)
    for (int i = 0; i < count; i++)
      g_assert_true (bb_source_read_row (sources[i], 0, y, WIDTH, row));
  return f->pixels_fetched - before;
}

static void
test_cache_keeps_to_one_limit (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  const gint64 pixels = (gint64) WIDTH * HEIGHT;
  BbTileCache *cache = bb_tile_cache_new (pixels * 4 * 3 / 2, NULL, NULL);
  const BbSource *sources[] = {bb_tile_cache_add (cache, &f->source),
                               bb_tile_cache_add (cache, &f->source)};

  g_assert_cmpint (read_row_by_row (f, sources, 1), ==, pixels);
  g_assert_cmpint (read_row_by_row (f, sources, 1), ==, 0);

  /* Both do not fit, although every tile has just been read. */
  read_row_by_row (f, sources, 2);
  g_assert_true (is_cached (f, sources[0], 0, HEIGHT - 1));
  g_assert_false (is_cached (f, sources[0], 0, 0));
  bb_tile_cache_free (cache);
}

static void
test_a_small_cache_fetches_each_tile_once (Fixture *f, G_GNUC_UNUSED gconstpointer data)
{
  BbTileCache *cache = bb_tile_cache_new (1, NULL, NULL);
  const BbSource *sources[] = {bb_tile_cache_add (cache, &f->source),
                               bb_tile_cache_add (cache, &f->source)};

  g_assert_cmpint (read_row_by_row (f, sources, 2), ==, (gint64) 2 * WIDTH * HEIGHT);
  g_assert_false (is_cached (f, sources[1], 0, 0));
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
      {"/renderer/drafts", test_a_draft_comes_first_and_is_like_the_result},
      {"/renderer/drafts-in-place", test_a_draft_has_the_other_layers_in_their_places},
      {"/tile-cache/keeps-to-one-limit", test_cache_keeps_to_one_limit},
      {"/tile-cache/holds-a-row-of-tiles", test_a_small_cache_fetches_each_tile_once},
  };

  g_test_init (&argc, &argv, NULL);
  babl_init ();
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
  return g_test_run ();
}
