/* Processor time and peak memory at the largest settings, and on very flat and very narrow
 * pictures. */
#include "core-limits.h"

#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MOST_SECONDS = 30 }; /* after which a cell is cancelled */

/* An effect, and the settings in which it differs from its defaults. */
typedef struct {
  const char *effect;
  struct {
    const char *name;
    double value;
  } settings[3];
} Row;

static const Row rows[] = {
    {"blur", {{"size-x", 55}, {"size-y", 55}, {"passes", 3}}},
    {"blur", {{"size-x", 5000}, {"size-y", 5000}, {"passes", 1}}},
    {"blur", {{"size-x", 5000}, {"size-y", 5000}, {"passes", 10}}},
    {"motion", {{"length", 55}, {"angle", 30}}},
    {"motion", {{"length", 5000}, {"angle", 30}}},
    {"motion", {{"length", 5000}, {"angle", 60}}},
    {"motion", {{"length", 5000}, {"angle", 30}, {"passes", 10}}},
    {"tilt-shift", {{"size", 55}}},
    {"depth", {{"size", 55}}},
    {"depth", {{"size", 500}, {"passes", 4}}},
    {"smooth", {{"size", 55}}},
    {"smooth", {{"size", 1000}, {"passes", 4}}},
    {"lens", {{"size", 55}}},
    {"lens", {{"size", 1000}}},
    {"lens", {{"size", 1000}, {"focus", BB_FOCUS_ELLIPSE}}},
    {"radial", {{"spin", 10}}},
    {"radial", {{"spin", 360}, {"zoom", 2}}},
};

static const int shapes[][2] = {{1, 1},      {1, 100000}, {500000, 12},
                                {60000, 40}, {6000, 100}, {6000, 4000}};

/* Of all threads, since the cell's process began. */
static double
seconds_used (void)
{
  return (double) clock () / CLOCKS_PER_SEC;
}

static bool
is_in_time (void *user, double progress)
{
  (void) user, (void) progress;
  return seconds_used () < MOST_SECONDS;
}

static void
print_cell (const Row *row, int width, int height)
{
  const BbEffect *effect = bb_effect_find (row->effect);
  const BbSource source = grey_source (width, height);
  BbSettings settings;
  BbError error;
  BbStatus status = BB_OK;
  bb_effect_defaults (effect, &settings);
  if (strcmp (row->effect, "depth") == 0)
    settings.depth.map = &source;
  for (int i = 0; status == BB_OK && i < COUNT (row->settings) && row->settings[i].name; i++)
    status = bb_param_set (bb_effect_find_param (effect, row->settings[i].name), &settings,
                           row->settings[i].value, &error);
  const double before = resident_megabytes ();
  const BbRun run = {.threads = 2, .progress = is_in_time, .error = &error};
  if (status == BB_OK)
    status = bb_render (effect, &settings, &source, NULL, &discarding_sink, &run);
  if (status == BB_OK || status == BB_CANCELLED)
    printf (" %s%.2f s, %.0f MB |", status == BB_OK ? "" : "over ", seconds_used (),
            peak_megabytes () - before);
  else
    printf (" %s |", error.message);
}

static void
print_row (const Row *row)
{
  printf ("| %s", row->effect);
  for (int i = 0; i < COUNT (row->settings) && row->settings[i].name; i++)
    printf (", %s %g", row->settings[i].name, row->settings[i].value);
  printf (" |");
  for (int i = 0; i < COUNT (shapes); i++) {
    /* A process of its own has a peak of its own. */
    fflush (stdout);
    if (fork () == 0) {
      print_cell (row, shapes[i][0], shapes[i][1]);
      exit (0);
    }
    int ending;
    if (wait (&ending) < 0 || ending != 0)
      printf (" failed |");
  }
  printf ("\n");
}

void
print_limits (void)
{
  printf ("\n| processor time of two threads, 8-bit RGBA, streamed |");
  for (int i = 0; i < COUNT (shapes); i++)
    printf (" %d×%d |", shapes[i][0], shapes[i][1]);
  printf ("\n|---|");
  for (int i = 0; i < COUNT (shapes); i++)
    printf ("---|");
  printf ("\n");
  for (int i = 0; i < COUNT (rows); i++)
    print_row (&rows[i]);
}
