#include "core-limits.h"

#include "core-race.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static bool
read_grey (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  (void) user;
  for (int y = 0; y < rect->height; y++)
    memset ((char *) pixels + y * stride, 200, (size_t) rect->width * 4);
  return true;
}

static bool
discard (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  (void) user, (void) rect, (void) pixels, (void) stride;
  return true;
}

static double
status_megabytes (const char *field)
{
  char line[200];
  double kilobytes = 0;
  FILE *status = fopen ("/proc/self/status", "r");
  while (status && fgets (line, sizeof line, status))
    if (strncmp (line, field, strlen (field)) == 0)
      kilobytes = strtod (line + strlen (field), NULL);
  if (status)
    fclose (status);
  return kilobytes * 1024 / 1e6;
}

static void
print_cell (const BbEffect *effect, int width, int height)
{
  const BbSource source = {
      .width = width, .height = height, .channels = 4, .alpha = true, .read = read_grey};
  BbSettings settings;
  bb_effect_defaults (effect, &settings);
  const BbParam *param;
  for (int i = 0; (param = bb_effect_param (effect, i)); i++) {
    if (param->type == BB_PARAM_MAP)
      bb_param_set_map (param, &settings, &source);
    else if (param->unit != BB_UNIT_NONE && param->unit != BB_UNIT_DEGREES)
      bb_param_set (param, &settings, param->maximum, NULL);
  }
  const double before = status_megabytes ("VmRSS:"), start = now_ms ();
  BbStatus status = bb_render (effect, &settings, &source, NULL, &(BbSink){.write = discard}, NULL);
  if (status == BB_OK)
    printf (" %.2f s, %.0f MB |", (now_ms () - start) / 1000, status_megabytes ("VmHWM:") - before);
  else
    printf (" %s |", bb_status_message (status));
}

void
print_limits (void)
{
  static const int shapes[][2] = {{1, 1}, {1, 100000}, {6000, 4000}};
  static const char *const effects[] = {"blur", "depth"};
  printf ("\n| largest size and passes, 8-bit RGBA, streamed | 1×1 | 1×100000 | 6000×4000 |\n"
          "|---|---|---|---|\n");
  for (int row = 0; row < 2; row++) {
    printf ("| %s |", effects[row]);
    for (int column = 0; column < 3; column++) {
      /* A process of its own has a peak of its own. */
      fflush (stdout);
      if (fork () == 0) {
        print_cell (bb_effect_find (effects[row]), shapes[column][0], shapes[column][1]);
        exit (0);
      }
      wait (NULL);
    }
    printf ("\n");
  }
}
