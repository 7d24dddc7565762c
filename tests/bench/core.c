/* The core beside its peers, as Markdown tables of best times and their ratios.
 *
 *   bench-core [SECTION]... */
#include "core-limits.h"
#include "core-peers.h"
#include "core-race.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define COUNT(array) ((int) (sizeof (array) / sizeof ((array)[0])))

static const Entry photo = {
    .width = 6000, .height = 4000, .channels = 4, .size = 31, .passes = 3, .edge = BB_EDGE_MIRROR};

static void
grid_of (int passes)
{
  static const int sizes[] = {5, 15, 31, 201};
  double log_gain = 0, log_gain_avx2 = 0, worst = INFINITY;
  printf ("\n| %d pass(es), ms | size | ours | on AVX2 | cv::blur | libyuv | memcpy | cv::blur / "
          "ours |\n|---|---|---|---|---|---|---|---|\n",
          passes);
  for (int cell = 0; cell < 16; cell++) {
    Entry ours = photo;
    ours.width = cell < 8 ? 1920 : 6000;
    ours.height = cell < 8 ? 1080 : 4000;
    ours.channels = 3 + cell / 4 % 2;
    ours.size = sizes[cell % 4];
    ours.passes = passes;
    Entry e[] = {ours, ours, ours, ours, ours};
    e[1].isa = "avx2";
    e[2].runner = OPENCV;
    e[3].runner = MEMCPY;
    e[4].runner = LIBYUV;
    race (e, ours.channels == 4 ? 5 : 4);
    char libyuv[20] = "";
    if (ours.channels == 4)
      snprintf (libyuv, sizeof libyuv, "%.1f", e[4].ms);
    printf ("| %d×%d×%d | %g | %.1f | %.1f | %.1f | %s | %.1f | %.2f |\n", ours.width, ours.height,
            ours.channels, ours.size, e[0].ms, e[1].ms, e[2].ms, libyuv, e[3].ms,
            e[2].ms / e[0].ms);
    log_gain += log (e[2].ms / e[0].ms);
    log_gain_avx2 += log (e[2].ms / e[1].ms);
    worst = fmin (worst, (ours.channels == 4 ? fmin (e[2].ms, e[4].ms) : e[2].ms) / e[0].ms);
  }
  printf ("\nGeometric mean against cv::blur: %.2fx, on AVX2 %.2fx. Worst cell against the fastest "
          "peer: %.2fx.\n",
          exp (log_gain / 16), exp (log_gain_avx2 / 16), worst);
}

static void
grid (void)
{
  grid_of (1);
  grid_of (3);
}

static void
heading (const char *what)
{
  printf ("\n| %s | first, ms | second, ms | first / second |\n|---|---|---|---|\n", what);
}

static void
compare (const char *label, Entry first, Entry second)
{
  Entry e[] = {first, second};
  race (e, 2);
  printf ("| %s | %.1f | %.1f | %.2f |\n", label, e[0].ms, e[1].ms, e[0].ms / e[1].ms);
}

static void
types (void)
{
  heading ("cv::blur against ours, size 31, 3 passes");
  for (int i = 0; i < 8; i++) {
    Entry ours = photo, peer;
    char label[80];
    ours.sample = i < 4 ? BB_U16 : BB_F32;
    ours.width = i % 4 < 2 ? 1920 : 6000;
    ours.height = i % 4 < 2 ? 1080 : 4000;
    ours.channels = 3 + i % 2;
    peer = ours;
    peer.runner = OPENCV;
    snprintf (label, sizeof label, "%s, %d×%d×%d", i < 4 ? "16-bit" : "float", ours.width,
              ours.height, ours.channels);
    compare (label, peer, ours);
  }
}

static Entry
in_linear_light (Entry entry)
{
  entry.linear_light = entry.alpha = true;
  return entry;
}

static Entry
sized (Entry entry, double size)
{
  entry.size = size;
  return entry;
}

static void
threads (void)
{
  const Entry cases[] = {photo, in_linear_light (photo), in_linear_light (sized (photo, 1001))};
  const char *const labels[] = {"as stored, size 31", "linear light with alpha, size 31",
                                "linear light with alpha, size 1001"};
  heading ("one thread against two, 6000×4000×4, 3 passes");
  for (int i = 0; i < COUNT (cases); i++) {
    Entry two = cases[i];
    two.threads = 2;
    compare (labels[i], cases[i], two);
  }
}

static void
corners_of (Entry base)
{
  const Entry linear = in_linear_light (base);
  Entry wide = base, narrow = base, small = base;
  wide.width = narrow.height = 4096;
  wide.height = narrow.width = 4000;
  small.width = 1897;
  small.height = 1265;
  compare ("size 31.5 against 31", sized (base, 31.5), base);
  compare ("the same in linear light with alpha", sized (linear, 31.5), linear);
  compare ("size 1001 against 31", sized (base, 1001), base);
  compare ("the same in linear light with alpha", sized (linear, 1001), linear);
  compare ("linear light with alpha against values as stored", linear, base);
  compare ("the same at size 31.5", sized (linear, 31.5), sized (base, 31.5));
  compare ("4096×4000 against 4000×4096", wide, narrow);
  compare ("the same in linear light with alpha", in_linear_light (wide), in_linear_light (narrow));
  compare ("ten times the pixels of 1897×1265", base, small);

  Entry edges[] = {base, base, base, base, base, base};
  int slowest = BB_EDGE_MIRROR;
  for (int edge = 0; edge < COUNT (edges); edge++)
    edges[edge].edge = edge;
  race (edges, COUNT (edges));
  for (int edge = BB_EDGE_MIRROR; edge < COUNT (edges); edge++)
    slowest = edges[edge].ms > edges[slowest].ms ? edge : slowest;
  printf ("| the slowest edge (%s) against clamp | %.1f | %.1f | %.2f |\n",
          bb_edge_info (slowest)->name, edges[slowest].ms, edges[0].ms,
          edges[slowest].ms / edges[0].ms);
}

static void
corners (void)
{
  Entry base = photo;
  heading ("6000×4000×4, 8-bit, 3 passes");
  corners_of (base);
  base.passes = 1;
  heading ("6000×4000×4, 8-bit, 1 pass");
  corners_of (base);
}

static void
effects (void)
{
  heading ("size 201 against 21, 6000×4000×4 with alpha, linear light, two threads");
  for (int i = 2; bb_effect_at (i); i++) {
    Entry entry = in_linear_light (photo);
    entry.effect = bb_effect_at (i)->name;
    entry.threads = 2;
    compare (entry.effect, sized (entry, 201), sized (entry, 21));
  }
}

static void
sizes (void)
{
  static const int steps[] = {3, 5, 9, 17, 33, 65, 129, 257, 513, 1025};
  printf ("\n| size, on 1920×1080×3, ms | ours | ours, linear light | cv::blur | separable | "
          "direct |\n|---|---|---|---|---|---|\n");
  for (int i = 0; i < COUNT (steps); i++) {
    const Entry ours = {.width = 1920,
                        .height = 1080,
                        .channels = 3,
                        .size = steps[i],
                        .passes = 1,
                        .edge = BB_EDGE_MIRROR};
    Entry e[] = {ours, ours, ours, ours, ours};
    e[1].linear_light = true;
    e[2].runner = OPENCV;
    e[3].runner = SEPARABLE;
    e[4].runner = DIRECT;
    const int count = steps[i] <= 33 ? 5 : steps[i] <= 257 ? 4 : 3;
    race (e, count);
    printf ("| %d |", steps[i]);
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
  static const struct {
    const char *name;
    void (*run) (void);
  } sections[] = {{"grid", grid},          {"types", types},     {"threads", threads},
                  {"corners", corners},    {"effects", effects}, {"sizes", sizes},
                  {"limits", print_limits}};
  setvbuf (stdout, NULL, _IOLBF, 0);
  printf ("Boxblur %s on %s; %s\n", bb_version (), bb_instruction_set (), peer_versions ());
  int ran = 0;
  for (int i = 0; i < COUNT (sections); i++) {
    bool wanted = argc == 1;
    for (int arg = 1; arg < argc; arg++)
      wanted |= strcmp (argv[arg], sections[i].name) == 0;
    if (wanted)
      sections[i].run ();
    ran += wanted;
  }
  if (ran >= argc - 1)
    return 0;
  fprintf (stderr, "bench-core: the sections are");
  for (int i = 0; i < COUNT (sections); i++)
    fprintf (stderr, " %s", sections[i].name);
  fprintf (stderr, "\n");
  return 2;
}
