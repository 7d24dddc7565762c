/* Times the dialog's preview from a change of settings to the pixels on the screen, beside the
 * Gaussian blur that GIMP's own filter runs on the same rectangle. Needs a display. */
#include "renderer.h"

#include <gegl.h>
#include <gtk/gtk.h>
#include <libgimpwidgets/gimpwidgets.h>
#include <stdlib.h>

enum { WIDTH = 6000, HEIGHT = 4000, VIEW = 512, PASSES = 3, RUNS = 21, SLOW_RUNS = 3 };

static const BbRect whole = {0, 0, WIDTH, HEIGHT};
static const BbRect view = {(WIDTH - VIEW) / 2, (HEIGHT - VIEW) / 2, VIEW, VIEW};

typedef struct {
  GtkWidget *area;
  gboolean drawn;
} Screen;

static void
draw_frame (BbFrame *frame, void *user)
{
  Screen *screen = user;
  const BbRect *rect = &frame->rect;

  if (frame->status != BB_OK)
    g_error ("%s", bb_status_message (frame->status));
  gimp_preview_area_draw (GIMP_PREVIEW_AREA (screen->area), 0, 0, rect->width, rect->height,
                          GIMP_RGBA_IMAGE, frame->pixels, rect->width * BB_FRAME_PIXEL_SIZE);
  G_GNUC_BEGIN_IGNORE_DEPRECATIONS
  gdk_window_process_updates (gtk_widget_get_window (screen->area), TRUE);
  G_GNUC_END_IGNORE_DEPRECATIONS
  gdk_display_sync (gdk_display_get_default ());
  bb_frame_free (frame);
  screen->drawn = TRUE;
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

/* The first run fills the cache, and the median leaves it out. */
static double
time_preview (BbRenderer *renderer, Screen *screen, const BbRect *rect, double size, int runs)
{
  BbFrameRequest request = {
      .effect = bb_effect_find ("blur"), .rect = *rect, .shrink = 1 + (rect->width - 1) / VIEW};
  double times[RUNS];

  bb_effect_defaults (request.effect, &request.settings);
  request.settings.blur.size_x = request.settings.blur.size_y = size;
  request.settings.blur.passes = PASSES;
  for (int run = 0; run < runs; run++) {
    gint64 start = g_get_monotonic_time ();

    screen->drawn = FALSE;
    bb_renderer_request (renderer, &request);
    while (!screen->drawn)
      g_main_context_iteration (NULL, TRUE);
    times[run] = milliseconds_since (start);
  }
  return median (times, runs);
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

static void
measure (Screen *screen, const char *name, const Babl *format)
{
  static const struct {
    double size, budget;
  } cases[] = {{31, 16}, {501, 100}};
  int channels = babl_format_get_n_components (format);
  g_autofree guint32 *noise = g_malloc_n ((gsize) WIDTH * HEIGHT, channels);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  BbImage image = {.pixels = noise,
                   .width = WIDTH,
                   .height = HEIGHT,
                   .stride = (ptrdiff_t) WIDTH * channels,
                   .channels = channels,
                   .alpha = channels == 4};
  GeglBuffer *layer = gegl_buffer_new (GEGL_RECTANGLE (0, 0, WIDTH, HEIGHT), format);
  BbSource source;

  for (gsize i = 0; i < (gsize) WIDTH * HEIGHT * channels / sizeof *noise; i++)
    noise[i] = g_rand_int (random);
  gegl_buffer_set (layer, NULL, 0, format, noise, GEGL_AUTO_ROWSTRIDE);
  bb_source_from_image (&source, &image);

  BbRenderer *renderer =
      bb_renderer_new (&(BbScene){.source = &source, .format = format}, draw_frame, screen);

  g_print ("| %s, first frame | %.0f | %.1f | | | |\n", name, cases[0].size,
           time_preview (renderer, screen, &view, cases[0].size, 1));
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    double ours = time_preview (renderer, screen, &view, cases[i].size, RUNS);
    double peer = time_gegl (layer, cases[i].size);

    g_print ("| %s | %.0f | %.1f | %.0f, %s | %.0f | %.0f |\n", name, cases[i].size, ours,
             cases[i].budget, ours <= cases[i].budget ? "met" : "MISSED", peer, peer / ours);
  }
  g_print ("| %s, zoomed to fit | %.0f | %.1f | | | |\n", name, cases[0].size,
           time_preview (renderer, screen, &whole, cases[0].size, SLOW_RUNS));
  bb_renderer_free (renderer);
  g_object_unref (layer);
}

int
main (int argc, char **argv)
{
  gtk_init (&argc, &argv);
  gegl_init (&argc, &argv);

  GtkWidget *window = gtk_window_new (GTK_WINDOW_POPUP);
  Screen screen = {.area = gimp_preview_area_new ()};

  gtk_widget_set_size_request (screen.area, VIEW, VIEW);
  gtk_container_add (GTK_CONTAINER (window), screen.area);
  gtk_widget_show_all (window);

  g_print ("Preview of %dx%d in %dx%d, 8-bit, %d passes, linear light, GTK %d; median ms\n\n"
           "| layer | size | redraw | target | gegl:gaussian-blur, not drawn | times as fast |\n"
           "|---|---|---|---|---|---|\n",
           VIEW, VIEW, WIDTH, HEIGHT, PASSES, GTK_MAJOR_VERSION);
  measure (&screen, "RGB", babl_format ("R'G'B' u8"));
  measure (&screen, "RGBA", babl_format ("R'G'B'A u8"));
  gegl_exit ();
  return 0;
}
