/* Times the dialog's preview from a change of settings to the pixels on the screen, beside the
 * Gaussian blur that GIMP's own filter runs on the same rectangle. Needs a display. With the name
 * of an effect as its argument, it times only the dragging of that. */
#include "render/renderer.h"

#include <gegl.h>
#include <gtk/gtk.h>
#include <libgimpwidgets/gimpwidgets.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 6000, HEIGHT = 4000, VIEW = 512, PASSES = 3, RUNS = 21, SLOW_RUNS = 3, RESTS = 4 };
enum { FITTED_SIZE = 110, DRAG_BUDGET = 33 /* ms: 30 frames a second */ };

static const BbRect whole = {0, 0, WIDTH, HEIGHT};
static const BbRect view = {(WIDTH - VIEW) / 2, (HEIGHT - VIEW) / 2, VIEW, VIEW};

typedef struct {
  GtkWidget *window;
  gboolean drawn, drawn_exactly;
} Screen;

/* As the dialog does, but for the checks behind transparency. */
static void
draw_frame (BbFrame *frame, void *user)
{
  Screen *screen = user;
  const BbRect *rect = &frame->rect;

  if (frame->status != BB_OK)
    g_error ("%s", bb_status_message (frame->status));

  GdkPixbuf *pixbuf =
      gdk_pixbuf_new_from_data (frame->pixels, GDK_COLORSPACE_RGB, TRUE, 8, rect->width,
                                rect->height, rect->width * BB_FRAME_PIXEL_SIZE, NULL, NULL);
  cairo_surface_t *surface = gimp_cairo_surface_create_from_pixbuf (pixbuf);
  G_GNUC_BEGIN_IGNORE_DEPRECATIONS
  cairo_t *cr = gdk_cairo_create (gtk_widget_get_window (screen->window));
  G_GNUC_END_IGNORE_DEPRECATIONS

  cairo_scale (cr, (double) VIEW / rect->width, (double) VIEW / rect->width);
  cairo_set_source_surface (cr, surface, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_BILINEAR);
  cairo_paint (cr);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  g_object_unref (pixbuf);
  gdk_display_sync (gdk_display_get_default ());
  screen->drawn = TRUE;
  screen->drawn_exactly = !frame->is_draft;
  bb_frame_free (frame);
}

static int
compare_times (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static double
median (double *times, int count)
{
  qsort (times, count, sizeof *times, compare_times);
  return times[count / 2];
}

static double
milliseconds_since (gint64 start)
{
  return (double) (g_get_monotonic_time () - start) / 1000;
}

static BbFrameRequest
request_for (const char *effect, const BbRect *rect, double size)
{
  BbFrameRequest request = {
      .effect = bb_effect_find (effect), .rect = *rect, .shrink = rect->width / VIEW};

  bb_effect_defaults (request.effect, &request.settings);
  for (int i = 0; i < request.effect->param_count; i++) {
    const BbParam *param = bb_effect_param (request.effect, i);

    if (param->unit == BB_UNIT_SIZE || param->unit == BB_UNIT_PASSES)
      bb_param_set (param, &request.settings, param->unit == BB_UNIT_SIZE ? size : PASSES, NULL);
  }
  return request;
}

/* With the ellipse that is dragged, if the effect has one. */
static BbFrameRequest
dragged_request_for (const char *effect, const BbRect *rect)
{
  BbFrameRequest request = request_for (effect, rect, FITTED_SIZE);
  const BbParam *focus = bb_effect_find_param (request.effect, "focus");

  if (focus && focus->choices)
    bb_param_set (focus, &request.settings, bb_param_find_choice (focus, "ellipse"), NULL);
  return request;
}

/* As a drag does, so that no frame is like the last. */
static void
move_center (BbFrameRequest *request, int run)
{
  const BbParam *center = bb_effect_find_param (request->effect, "center-x");

  if (center)
    bb_param_set (center, &request->settings, 0.3 + 0.4 * run / RUNS, NULL);
}

/* Times until `done`. The first run fills the cache, and the median leaves it out. */
static double
time_preview (BbRenderer *renderer, BbFrameRequest request, gboolean *done, int runs)
{
  double times[RUNS];

  for (int run = 0; run < runs; run++) {
    gint64 start = g_get_monotonic_time ();

    *done = FALSE;
    move_center (&request, run);
    bb_renderer_request (renderer, &request);
    while (!*done)
      g_main_context_iteration (NULL, TRUE);
    times[run] = milliseconds_since (start);
  }
  return median (times, runs);
}

/* The longest wait for a draft when a drag goes on after a rest, in which the exact frame has
 * begun. The rests are spread over the time that this takes. */
static double
time_resumed_drag (BbRenderer *renderer, BbFrameRequest request, Screen *screen, double exact)
{
  double longest = 0;

  for (int rest = 1; rest <= RESTS; rest++) {
    gint64 start = g_get_monotonic_time ();

    while (milliseconds_since (start) < exact * rest / (RESTS + 1))
      if (!g_main_context_iteration (NULL, FALSE))
        g_usleep (G_TIME_SPAN_MILLISECOND);

    double time = time_preview (renderer, request, &screen->drawn, 1);

    longest = MAX (longest, time);
  }
  return longest;
}

static void
print_drag (const char *name, const char *what, int size, double time)
{
  g_print ("| %s, %s | %d | %.1f | %d, %s | | |\n", name, what, size, time, DRAG_BUDGET,
           time <= DRAG_BUDGET ? "met" : "MISSED");
}

/* This takes seconds, so once is enough. */
static double
time_gegl (GeglBuffer *layer, double size)
{
  g_autofree guchar *pixels = g_malloc_n ((gsize) VIEW * VIEW, BB_FRAME_PIXEL_SIZE);
  double sigma = bb_sigma_for_size (size, PASSES);
  GeglNode *graph = gegl_node_new ();
  GeglNode *source =
      gegl_node_new_child (graph, "operation", "gegl:buffer-source", "buffer", layer, NULL);
  GeglNode *blur = gegl_node_new_child (graph, "operation", "gegl:gaussian-blur", "std-dev-x",
                                        sigma, "std-dev-y", sigma, NULL);
  gint64 start = g_get_monotonic_time ();

  gegl_node_link (source, blur);
  gegl_node_blit (blur, 1, GEGL_RECTANGLE (view.x, view.y, VIEW, VIEW), babl_format ("R'G'B'A u8"),
                  pixels, GEGL_AUTO_ROWSTRIDE, GEGL_BLIT_DEFAULT);

  double time = milliseconds_since (start);

  g_object_unref (graph);
  return time;
}

/* While a slider moves, each change shows as a draft. The exact frame's time includes the pause for
 * which the renderer waits. */
static void
measure_drag (Screen *screen, const char *name, BbRenderer *renderer, const char *effect)
{
  BbFrameRequest request = dragged_request_for (effect, &whole);
  g_autofree char *fitted = g_strdup_printf ("%s, zoomed to fit, %s", name, effect);

  print_drag (fitted, "dragging", FITTED_SIZE,
              time_preview (renderer, request, &screen->drawn, RUNS));

  double exact = time_preview (renderer, request, &screen->drawn_exactly, SLOW_RUNS);

  g_print ("| %s, exact | %d | %.1f | | | |\n", fitted, FITTED_SIZE, exact);
  if (!bb_effect_find_param (request.effect, "center-x"))
    return;
  time_preview (renderer, request, &screen->drawn, 1);
  g_print ("| %s, dragging again after a rest, at worst | %d | %.1f | | | |\n", fitted, FITTED_SIZE,
           time_resumed_drag (renderer, request, screen, exact));
  g_print ("| %s, at 100%%, %s, dragging | %d | %.1f | | | |\n", name, effect, FITTED_SIZE,
           time_preview (renderer, dragged_request_for (effect, &view), &screen->drawn, RUNS));
}

static void
measure_fitted (Screen *screen, const char *name, BbRenderer *renderer)
{
  static const char *const effects[] = {"blur", "motion", "tilt-shift", "lens", "radial"};

  g_print ("| %s, zoomed to fit, first frame | %d | %.1f | | | |\n", name, FITTED_SIZE,
           time_preview (renderer, request_for ("blur", &whole, FITTED_SIZE), &screen->drawn, 1));
  for (gsize i = 0; i < G_N_ELEMENTS (effects); i++)
    measure_drag (screen, name, renderer, effects[i]);
}

static bool
read_mask (G_GNUC_UNUSED void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  for (int y = 0; y < rect->height; y++)
    memset ((guchar *) pixels + y * stride, G_MAXUINT8 / 2, rect->width);
  return true;
}

/* The layer with a mask, over another of its size. */
static void
measure_in_place (Screen *screen, const char *name, BbScene *scene)
{
  static const BbSource mask = {.width = WIDTH, .height = HEIGHT, .channels = 1, .read = read_mask};
  BbLayer below = {.pixels = scene->source, .opacity = 1, .mixed_as = "RGBA float"};
  BbLayer own = {.kind = BB_LAYER_DRAWABLE, .mask = &mask, .opacity = 1, .mixed_as = "RGBA float"};

  scene->stack = (BbStack){2, {below, own}, scene->format, .canvas = whole};

  BbRenderer *renderer = bb_renderer_new (scene, draw_frame, screen);

  for (int fitted = 0; fitted < 2; fitted++) {
    int size = fitted ? FITTED_SIZE : 31;
    BbFrameRequest request = request_for ("blur", fitted ? &whole : &view, size);
    g_autofree char *placed =
        g_strconcat (name, ", in its place", fitted ? ", zoomed to fit" : "", NULL);

    request.in_place = TRUE;
    g_print ("| %s, first frame | %d | %.1f | | | |\n", placed, size,
             time_preview (renderer, request, &screen->drawn, 1));
    print_drag (placed, "dragging", size, time_preview (renderer, request, &screen->drawn, RUNS));
  }
  bb_renderer_free (renderer);
}

static void
measure_beside_gegl (Screen *screen, const char *name, BbRenderer *renderer, const Babl *format,
                     const void *pixels)
{
  static const struct {
    double size, budget;
  } cases[] = {{31, 16}, {501, 100}};
  GeglBuffer *layer = gegl_buffer_new (GEGL_RECTANGLE (0, 0, WIDTH, HEIGHT), format);

  gegl_buffer_set (layer, NULL, 0, format, pixels, GEGL_AUTO_ROWSTRIDE);
  g_print ("| %s, first frame | %.0f | %.1f | | | |\n", name, cases[0].size,
           time_preview (renderer, request_for ("blur", &view, cases[0].size), &screen->drawn, 1));
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    double ours =
        time_preview (renderer, request_for ("blur", &view, cases[i].size), &screen->drawn, RUNS);
    double peer = time_gegl (layer, cases[i].size);

    g_print ("| %s | %.0f | %.1f | %.0f, %s | %.0f | %.0f |\n", name, cases[i].size, ours,
             cases[i].budget, ours <= cases[i].budget ? "met" : "MISSED", peer, peer / ours);
  }
  g_object_unref (layer);
}

static void
measure (Screen *screen, const char *name, const Babl *format, const char *only_effect)
{
  int channels = babl_format_get_n_components (format);
  g_autofree guint32 *noise = g_malloc_n ((gsize) WIDTH * HEIGHT, channels);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  BbImage image = {.pixels = noise,
                   .width = WIDTH,
                   .height = HEIGHT,
                   .stride = (ptrdiff_t) WIDTH * channels,
                   .channels = channels,
                   .alpha = channels == 4};
  BbSource source;

  for (gsize i = 0; i < (gsize) WIDTH * HEIGHT * channels / sizeof *noise; i++)
    noise[i] = g_rand_int (random);
  bb_source_from_image (&source, &image);

  BbScene scene = {.source = &source, .format = format};
  BbRenderer *renderer = bb_renderer_new (&scene, draw_frame, screen);

  if (only_effect) {
    measure_drag (screen, name, renderer, only_effect);
  } else {
    measure_beside_gegl (screen, name, renderer, format, noise);
    measure_fitted (screen, name, renderer);
  }
  bb_renderer_free (renderer);
  if (!only_effect)
    measure_in_place (screen, name, &scene);
}

int
main (int argc, char **argv)
{
  gtk_init (&argc, &argv);
  gegl_init (&argc, &argv);
  if (argv[1] && !bb_effect_find (argv[1])) {
    g_printerr ("There is no effect called %s.\n", argv[1]);
    return 2;
  }

  Screen screen = {.window = gtk_window_new (GTK_WINDOW_POPUP)};

  gtk_widget_set_size_request (screen.window, VIEW, VIEW);
  gtk_widget_show (screen.window);

  g_print ("Preview of %dx%d in %dx%d, 8-bit, %d passes, linear light, GTK %d; median ms\n\n"
           "| layer | size | redraw | target | gegl:gaussian-blur, not drawn | times as fast |\n"
           "|---|---|---|---|---|---|\n",
           VIEW, VIEW, WIDTH, HEIGHT, PASSES, GTK_MAJOR_VERSION);
  measure (&screen, "RGB", babl_format ("R'G'B' u8"), argv[1]);
  measure (&screen, "RGBA", babl_format ("R'G'B'A u8"), argv[1]);
  gegl_exit ();
  return 0;
}
