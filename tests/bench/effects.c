/* Smooth, lens and radial: beside OpenCV, and each setting beside the default. One thread.
 *
 *   bench-effects [smooth | lens | map | radial | memory]... */
#include "effects-peer.h"
#include "harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 3, MOST_ENTRIES = 16 };

typedef struct {
  const char *label;
  const char *effect; /* NULL for OpenCV's guided filter */
  BbSettings settings;
} Entry;

static BbImage
new_image (int width, int height, int channels)
{
  const size_t bytes = (size_t) width * height * channels;
  uint8_t *pixels = malloc (bytes);
  if (!pixels)
    abort ();
  for (uint32_t i = 0, noise = 1; i < bytes; i++, noise = noise * 1664525 + 1013904223)
    pixels[i] = noise >> 24;
  return (BbImage){.pixels = pixels,
                   .width = width,
                   .height = height,
                   .stride = (ptrdiff_t) width * channels,
                   .channels = channels,
                   .alpha = channels == 4};
}

/* A floor that runs from near to far, and on it 300 discs and posts at any distance. */
static BbImage
busy_map (void)
{
  const BbImage map = new_image (6000, 4000, 1);
  uint8_t *pixels = map.pixels;
  for (int y = 0; y < map.height; y++)
    memset (pixels + y * map.stride, 255 - y * 256 / map.height, map.width);
  for (int thing = 0; thing < 300; thing++) {
    const int center_x = thing * 3709 % map.width, center_y = thing * 1531 % map.height;
    const int radius = 30 + thing * 47 % 170;
    for (int y = (int) fmax (center_y - radius, 0); y < fmin (center_y + radius, map.height); y++) {
      const double half = thing % 2 ? 8 : sqrt (radius * radius - pow (y - center_y, 2));
      const int first = (int) fmax (center_x - half, 0),
                end = (int) fmin (center_x + half, map.width);
      memset (pixels + y * map.stride + first, thing * 97 % 256, end - first);
    }
  }
  return map;
}

static void
run (const Entry *entry, const BbImage *in, const BbImage *out)
{
  if (!entry->effect)
    peer_guided_filter (in, out, &entry->settings.smooth);
  else if (bb_apply (bb_effect_find (entry->effect), &entry->settings, in, out,
                     &(BbRun){.threads = 1}) != BB_OK)
    abort ();
}

/* The entries take turns on RGB, and each one's best time is set against the first's. */
static void
race (int width, int height, const Entry *entries, int count)
{
  const BbImage in = new_image (width, height, 3), out = new_image (width, height, 3);
  double best[MOST_ENTRIES] = {0};
  for (int turn = 0; turn < ROUNDS * count; turn++) {
    const double start = now_ms ();
    run (&entries[turn % count], &in, &out);
    const double ms = now_ms () - start;
    best[turn % count] = turn < count ? ms : fmin (best[turn % count], ms);
  }
  printf ("\n| %s on %d×%d | ms | times the first |\n|---|---|---|\n", entries->effect, width,
          height);
  for (int i = 0; i < count; i++)
    printf ("| %s | %.0f | %.2f |\n", entries[i].label, best[i], best[i] / best[0]);
  free (in.pixels);
  free (out.pixels);
}

static Entry
smooth_entry (const char *label, double size, double threshold)
{
  return (Entry){label, "smooth", {.smooth = {.size = size, .threshold = threshold, .passes = 1}}};
}

static Entry
lens_entry (const char *label, double size, BbFocus focus)
{
  Entry entry = {.label = label, .effect = "lens"};
  bb_effect_defaults (bb_effect_find ("lens"), &entry.settings);
  entry.settings.lens.size = size;
  entry.settings.lens.focus = focus;
  return entry;
}

static Entry
radial_entry (const char *label, double spin, double zoom)
{
  return (Entry){label, "radial", {.radial = {spin, zoom, 0.5, 0.5, .linear_light = true}}};
}

/* The focus lies a third of the way in, so there is a foreground too. */
static Entry
mapped_entry (const BbSource *map)
{
  Entry entry = lens_entry ("size 61, a busy map", 61, BB_FOCUS_MAP);
  entry.settings.lens.map = map;
  entry.settings.lens.distance = 1 / 3.0;
  return entry;
}

static void
smooth (void)
{
  Entry entries[] = {smooth_entry ("size 21", 21, 0.06), smooth_entry ("size 201", 201, 0.06),
                     smooth_entry ("threshold 0.02, in doubles", 21, 0.02),
                     smooth_entry ("OpenCV's guidedFilter on each channel", 21, 0.06)};
  entries[COUNT (entries) - 1].effect = NULL;
  race (3000, 2000, entries, COUNT (entries));
}

/* The slowest sizes are those just before a coarser grid takes over. */
static void
lens (void)
{
  Entry polygon = lens_entry ("size 31, a pentagon turned by 17°", 31, BB_FOCUS_NONE);
  polygon.settings.lens.aperture = BB_APERTURE_PENTAGON;
  polygon.settings.lens.rotation = 17;
  const Entry plain[] = {lens_entry ("size 31", 31, BB_FOCUS_NONE),
                         lens_entry ("size 49.9", 49.9, BB_FOCUS_NONE),
                         lens_entry ("size 50", 50, BB_FOCUS_NONE),
                         lens_entry ("size 179", 179, BB_FOCUS_NONE),
                         lens_entry ("size 439", 439, BB_FOCUS_NONE),
                         lens_entry ("size 500", 500, BB_FOCUS_NONE),
                         polygon};
  const Entry ellipse[] = {lens_entry ("an ellipse, size 31", 31, BB_FOCUS_ELLIPSE),
                           lens_entry ("size 49.9", 49.9, BB_FOCUS_ELLIPSE),
                           lens_entry ("size 179", 179, BB_FOCUS_ELLIPSE),
                           lens_entry ("size 500", 500, BB_FOCUS_ELLIPSE)};
  race (3000, 2000, plain, COUNT (plain));
  race (3000, 2000, ellipse, COUNT (ellipse));
}

static void
map (void)
{
  const BbImage image = busy_map ();
  BbSource source;
  bb_source_from_image (&source, &image);
  const Entry entries[] = {lens_entry ("size 61", 61, BB_FOCUS_NONE), mapped_entry (&source)};
  race (image.width, image.height, entries, COUNT (entries));
  free (image.pixels);
}

static void
radial (void)
{
  const Entry entries[] = {radial_entry ("spin 5°", 5, 0), radial_entry ("spin 180°", 180, 0),
                           radial_entry ("spin 360°", 360, 0), radial_entry ("zoom 0.2", 0, 0.2),
                           radial_entry ("zoom 2", 0, 2)};
  race (3000, 2000, entries, COUNT (entries));
}

/* Each call is streamed, on all cores, in a process of its own. */
static void
memory (void)
{
  const BbImage image = busy_map ();
  BbSource source = grey_source (image.width, image.height), depth;
  bb_source_from_image (&depth, &image);
  const Entry entries[] = {smooth_entry ("size 21", 21, 0.06), smooth_entry ("size 201", 201, 0.06),
                           mapped_entry (&depth), radial_entry ("spin 10°", 10, 0),
                           radial_entry ("spin 360°", 360, 0)};
  printf ("\n| 6000×4000 RGBA | the core's MB |\n|---|---|\n");
  for (const Entry *entry = entries; entry < entries + COUNT (entries); entry++) {
    if (fork () != 0) {
      wait (NULL);
      continue;
    }
    const double before = resident_megabytes ();
    if (bb_render (bb_effect_find (entry->effect), &entry->settings, &source, NULL,
                   &discarding_sink, NULL) == BB_OK)
      printf ("| %s, %s | %.0f |\n", entry->effect, entry->label, peak_megabytes () - before);
    _exit (0);
  }
  free (image.pixels);
}

int
main (int argc, char **argv)
{
  static const Section sections[] = {
      {"memory", memory}, {"smooth", smooth}, {"lens", lens}, {"map", map}, {"radial", radial}};
  setvbuf (stdout, NULL, _IOLBF, 0);
  printf ("Boxblur %s on %s\n", bb_version (), bb_instruction_set ());
  return run_sections (sections, COUNT (sections), argv + (argc > 0));
}
