/* The core beside its peers, as Markdown tables of best times and their ratios.
 *
 *   bench-core [--quick] [SECTION]...
 *
 * --quick gives each race a tenth of the time, so that a section takes under 20 seconds. */
#include "core-limits.h"
#include "core-peers.h"
#include "core-race.h"
#include "harness.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Of 3 and of 20 megapixels. */
static const int photo_shapes[][2] = {{2048, 1536}, {5472, 3648}};

static const Entry photo = {.width = 6000,
                            .height = 4000,
                            .channels = 4,
                            .size = 31,
                            .passes = 3,
                            .edge = BB_EDGE_MIRROR,
                            .linear_light = true,
                            .alpha = true};

typedef struct {
  const char *label;
  double sigma; /* instead of the entry's size */
  Entry entry;
} Cell;

static const Cell default_work[] = {
    {"RGB, 1 pass", 0, {.channels = 3, .size = 31, .passes = 1, .linear_light = true}},
    {"RGB, 3 passes", 0, {.channels = 3, .size = 31, .passes = 3, .linear_light = true}},
    {"RGBA, 1 pass",
     0,
     {.channels = 4, .size = 31, .passes = 1, .linear_light = true, .alpha = true}},
    {"RGBA, 3 passes",
     0,
     {.channels = 4, .size = 31, .passes = 3, .linear_light = true, .alpha = true}},
};

static const Cell same_work[] = {
    {"8-bit, 1 pass", 0, {.channels = 3, .size = 31, .passes = 1}},
    {"8-bit, 3 passes", 0, {.channels = 3, .size = 31, .passes = 3}},
    {"grey, 1 pass", 0, {.channels = 1, .size = 31, .passes = 1}},
    {"size 3, 1 pass", 0, {.channels = 3, .size = 3, .passes = 1}},
    {"size 30, 1 pass", 0, {.channels = 3, .size = 30, .passes = 1}},
    {"size 30.6, 3 passes", 0, {.channels = 3, .size = 30.6, .passes = 3}},
    {"16-bit, 1 pass", 0, {.channels = 3, .size = 31, .passes = 1, .sample = BB_U16}},
    {"16-bit, 3 passes", 0, {.channels = 3, .size = 31, .passes = 3, .sample = BB_U16}},
    {"float, 1 pass", 0, {.channels = 3, .size = 31, .passes = 1, .sample = BB_F32}},
    {"float, 3 passes", 0, {.channels = 3, .size = 31, .passes = 3, .sample = BB_F32}},
    {"sigma 1", 1, {.channels = 3, .passes = 3}},
    {"sigma 2.5", 2.5, {.channels = 3, .passes = 3}},
    {"sigma 6", 6, {.channels = 3, .passes = 3}},
};

/* Prints the times, and gives our gain on the best instruction set and on AVX2. */
static void
race_cell (const Cell *cell, Runner peer_runner, int width, int height, double gains[2])
{
  Entry ours = cell->entry;
  ours.width = width;
  ours.height = height;
  ours.edge = BB_EDGE_MIRROR;
  if (cell->sigma > 0)
    ours.size = bb_size_for_sigma (cell->sigma, ours.passes);
  Entry e[] = {ours, ours, ours, ours};
  e[1].isa = "avx2";
  e[2].runner = peer_runner;
  e[3].runner = OPENCV_GAUSSIAN;
  race (e, cell->sigma > 0 ? 4 : 3);
  const double peer = cell->sigma > 0 ? fmin (e[2].ms, e[3].ms) : e[2].ms;
  printf (" %.1f |", peer);
  for (int i = 0; i < 2; i++) {
    gains[i] = peer / e[i].ms;
    printf (" %.1f (%.2f×) |", e[i].ms, gains[i]);
  }
}

static void
matrix_of (const char *what, Runner peer, const Cell *cells, int count)
{
  double log_gain[] = {0, 0}, worst[] = {INFINITY, INFINITY};
  printf ("\n| %s, ms | OpenCV, 3 MP | ours | on AVX2 | OpenCV, 20 MP | ours | on AVX2 |\n"
          "|---|---|---|---|---|---|---|\n",
          what);
  for (int row = 0; row < count; row++) {
    printf ("| %s |", cells[row].label);
    for (int shape = 0; shape < COUNT (photo_shapes); shape++) {
      double gains[2];
      race_cell (&cells[row], peer, photo_shapes[shape][0], photo_shapes[shape][1], gains);
      for (int i = 0; i < 2; i++) {
        log_gain[i] += log (gains[i]) / (count * COUNT (photo_shapes));
        worst[i] = fmin (worst[i], gains[i]);
      }
    }
    printf ("\n");
  }
  printf ("\nGeometric mean %.2f×, worst cell %.2f×. On AVX2 %.2f× and %.2f×.\n", exp (log_gain[0]),
          worst[0], exp (log_gain[1]), worst[1]);
}

static void
light (void)
{
  matrix_of ("linear light, OpenCV as stored", OPENCV, default_work, COUNT (default_work));
  matrix_of ("both in linear light", OPENCV_IN_LIGHT, default_work, COUNT (default_work));
}

static void
stored (void)
{
  matrix_of ("both as stored", OPENCV, same_work, COUNT (same_work));
}

static void
heading (const char *what)
{
  printf ("\n| %s | first, ms | second, ms | first / second | on AVX2 |\n|---|---|---|---|---|\n",
          what);
}

static void
compare (const char *label, Entry first, Entry second)
{
  Entry e[] = {first, second, first, second};
  e[2].isa = e[3].isa = "avx2";
  race (e, COUNT (e));
  printf ("| %s | %.4g | %.4g | %.2f | %.2f |\n", label, e[0].ms, e[1].ms, e[0].ms / e[1].ms,
          e[2].ms / e[3].ms);
}

static Entry
sized (Entry entry, double size, int passes)
{
  entry.size = size;
  entry.passes = passes;
  return entry;
}

static Entry
shaped (Entry entry, int width, int height)
{
  entry.width = width;
  entry.height = height;
  return entry;
}

static Entry
as_stored (Entry entry)
{
  entry.linear_light = entry.alpha = false;
  return entry;
}

static Entry
without_alpha (Entry entry)
{
  entry.channels = 3;
  entry.alpha = false;
  return entry;
}

static void
threads (void)
{
  static const int shapes[][2] = {{64, 64}, {256, 256}, {512, 512}, {1920, 1080}, {6000, 4000}};
  heading ("one thread against two");
  for (int i = 0; i < 2 * COUNT (shapes); i++) {
    const Entry kind = i % 2 ? sized (as_stored (without_alpha (photo)), 31, 1) : photo;
    Entry one = shaped (kind, shapes[i / 2][0], shapes[i / 2][1]), two = one;
    char label[80];
    two.threads = 2;
    snprintf (label, sizeof label, "%d×%d, %s", one.width, one.height,
              i % 2 ? "RGB as stored, 1 pass" : "RGBA in linear light, 3 passes");
    compare (label, one, two);
  }
}

/* Each size's time as a multiple of size 31's, on AVX2. */
static void
cliffs_of (int passes)
{
  static const double sizes[] = {31, 3, 9.9, 61, 101, 151, 201, 239, 301, 501, 701, 1001};
  printf ("\n| passes: %d, linear light, AVX2 | size 31, ms |", passes);
  for (int i = 1; i < COUNT (sizes); i++)
    printf (" %g |", sizes[i]);
  printf ("\n|---|");
  for (int i = 0; i < COUNT (sizes); i++)
    printf ("---|");
  for (int row = 0; row < 2 * COUNT (photo_shapes); row++) {
    const int alpha = row % 2, *shape = photo_shapes[row / 2];
    const Entry format = shaped (alpha ? photo : without_alpha (photo), shape[0], shape[1]);
    Entry e[COUNT (sizes)];
    for (int i = 0; i < COUNT (sizes); i++) {
      e[i] = sized (format, sizes[i], passes);
      e[i].isa = "avx2";
    }
    race (e, COUNT (e));
    printf ("\n| %s, %d×%d | %.1f |", alpha ? "RGBA" : "RGB", shape[0], shape[1], e[0].ms);
    for (int i = 1; i < COUNT (sizes); i++)
      printf (" %.2f |", e[i].ms / e[0].ms);
  }
  printf ("\n");
}

static void
cliffs (void)
{
  cliffs_of (1);
  cliffs_of (3);
}

static void
gamma_curve (void)
{
  heading ("gamma 2.2 against sRGB");
  for (int i = 0; i < COUNT (default_work); i++) {
    Entry srgb = shaped (default_work[i].entry, photo.width, photo.height), adobe_rgb = srgb;
    adobe_rgb.has_gamma = true;
    compare (default_work[i].label, adobe_rgb, srgb);
  }
}

/* Odd whole sizes have the cheapest sums. */
static void
fractions (void)
{
  static const double sizes[] = {4, 30, 30.6, 60, 200};
  const Entry rgb = as_stored (without_alpha (photo));
  heading ("RGB as stored, against the next odd size");
  for (int passes = 1; passes <= 3; passes += 2) {
    for (int i = 0; i < COUNT (sizes); i++) {
      char label[80];
      snprintf (label, sizeof label, "size %g, passes: %d", sizes[i], passes);
      compare (label, sized (rgb, sizes[i], passes), sized (rgb, (int) sizes[i] | 1, passes));
    }
  }
}

static void
corners (void)
{
  const Entry rgb = without_alpha (photo), levels = sized (as_stored (rgb), 31, 1);
  Entry clamped = photo;
  clamped.edge = BB_EDGE_CLAMP;
  heading ("against size 31");
  compare ("size 31.5", sized (photo, 31.5, 3), photo);
  compare ("size 1001, `clamp`", sized (clamped, 1001, 3), clamped);
  compare ("size 33, RGB as stored, 1 pass", sized (levels, 33, 1), levels);
  compare ("size 201, RGB as stored, 1 pass", sized (levels, 201, 1), levels);
  compare ("4096×4000 against 4000×4096", shaped (photo, 4096, 4000), shaped (photo, 4000, 4096));
  compare ("the same as stored", shaped (as_stored (photo), 4096, 4000),
           shaped (as_stored (photo), 4000, 4096));
  compare ("600×40000", shaped (photo, 600, 40000), photo);
  compare ("40000×600", shaped (photo, 40000, 600), photo);
}

static void
options (void)
{
  const Entry rgb = without_alpha (photo);
  Entry dithered = photo, deep = rgb, shrinking = photo, masked = photo;
  dithered.dither = masked.masked = true;
  deep.sample = BB_U16;
  shrinking.edge = BB_EDGE_SHRINK;
  heading ("against the plain blur");
  compare ("dither", dithered, photo);
  compare ("the edge `shrink`", shrinking, photo);
  compare ("16-bit RGB against 8-bit", deep, rgb);
  compare ("a mask", masked, photo);
  compare ("a mask, size 9.9", sized (masked, 9.9, 3), sized (photo, 9.9, 3));
  compare ("a mask, 1 pass", sized (masked, 31, 1), sized (photo, 31, 1));
}

static void
motion (void)
{
  static const double angles[] = {0, 5, 30, 45, 60, 85, 90};
  const Entry square = sized (photo, 30, 1);
  Entry line = square;
  line.effect = "motion";
  heading ("motion against a square blur, size 30");
  for (int i = 0; i < COUNT (angles); i++) {
    char label[80];
    line.angle = angles[i];
    snprintf (label, sizeof label, "%g°", angles[i]);
    compare (label, line, square);
  }
  line.angle = 30;
  compare ("30°, RGB", without_alpha (line), without_alpha (square));
  compare ("30°, RGB as stored", as_stored (without_alpha (line)),
           as_stored (without_alpha (square)));
  heading ("length 1000 against 30");
  compare ("30°", sized (line, 1000, 1), line);
  line.angle = 60;
  compare ("60°", sized (line, 1000, 1), line);
  Entry level = line = sized (line, 1000, 1);
  level.angle = 0;
  line.angle = 0.01;
  heading ("length 1000, against a level line");
  compare ("0.01°, 3 MP", shaped (line, 2048, 1536), shaped (level, 2048, 1536));
  compare ("0.01°, 2000×1536", shaped (line, 2000, 1536), shaped (level, 2000, 1536));
  compare ("0.01°, 20 MP", shaped (line, 5472, 3648), shaped (level, 5472, 3648));
}

static void
effects (void)
{
  static const char *const names[] = {"sharpen", "bloom", "shadow", "depth", "tilt-shift"};
  heading ("size 201 against 21, two threads");
  for (int i = 0; i < COUNT (names); i++) {
    Entry entry = photo;
    entry.effect = names[i];
    entry.threads = 2;
    compare (entry.effect, sized (entry, 201, 3), sized (entry, 21, 3));
  }
}

static void
variable_sizes (void)
{
  heading ("size 55, against a plain blur of 3 passes");
  for (int i = 0; i < 8; i++) {
    const Entry format = sized (i / 2 % 2 ? photo : without_alpha (photo), 55, 3);
    const Entry plain = i % 2 ? shaped (format, 5472, 3648) : shaped (format, 2048, 1536);
    Entry entry = plain;
    char label[80];
    entry.effect = i < 4 ? "tilt-shift" : "depth";
    snprintf (label, sizeof label, "%s, %s, %d MP", entry.effect, plain.alpha ? "RGBA" : "RGB",
              i % 2 ? 20 : 3);
    compare (label, entry, plain);
  }
}

static void
sizes (void)
{
  static const int all_sizes[] = {3, 5, 9, 17, 33, 65, 129, 257, 513, 1025};
  printf ("\n| size, on 1920×1080×3, ms | ours | ours, linear light | cv::blur | separable | "
          "direct |\n|---|---|---|---|---|---|\n");
  for (int i = 0; i < COUNT (all_sizes); i++) {
    const Entry ours = {.width = 1920,
                        .height = 1080,
                        .channels = 3,
                        .size = all_sizes[i],
                        .passes = 1,
                        .edge = BB_EDGE_MIRROR};
    Entry e[] = {ours, ours, ours, ours, ours};
    e[1].linear_light = true;
    e[2].runner = OPENCV;
    e[3].runner = SEPARABLE;
    e[4].runner = DIRECT;
    const int count = all_sizes[i] <= 33 ? 5 : all_sizes[i] <= 257 ? 4 : 3;
    race (e, count);
    printf ("| %d |", all_sizes[i]);
    for (int j = 0; j < COUNT (e); j++)
      if (j < count)
        printf (" %.2f |", e[j].ms);
      else
        printf (" |");
    printf ("\n");
  }
}

int
main (int argc, char **argv)
{
  static const Section sections[] = {
      {"light", light},        {"stored", stored},           {"cliffs", cliffs},
      {"gamma", gamma_curve},  {"fractions", fractions},     {"options", options},
      {"threads", threads},    {"corners", corners},         {"motion", motion},
      {"effects", effects},    {"variable", variable_sizes}, {"sizes", sizes},
      {"limits", print_limits}};
  if (argc > 1 && strcmp (argv[1], "--quick") == 0) {
    ms_per_race /= 10;
    argv++;
  }
  setvbuf (stdout, NULL, _IOLBF, 0);
  printf ("Boxblur %s on %s; %s\n", bb_version (), bb_instruction_set (), peer_versions ());
  return run_sections (sections, COUNT (sections), argv + 1);
}
