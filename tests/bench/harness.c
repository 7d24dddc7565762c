#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

double
now_ms (void)
{
  struct timespec time;
  clock_gettime (CLOCK_MONOTONIC, &time);
  return (double) time.tv_sec * 1e3 + (double) time.tv_nsec / 1e6;
}

static bool
read_grey (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  (void) user;
  for (int y = 0; y < rect->height; y++)
    memset ((char *) pixels + y * stride, 200, (size_t) rect->width * 4);
  return true;
}

BbSource
grey_source (int width, int height)
{
  return (BbSource){
      .width = width, .height = height, .channels = 4, .alpha = true, .read = read_grey};
}

static bool
discard (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  (void) user, (void) rect, (void) pixels, (void) stride;
  return true;
}

const BbSink discarding_sink = {.write = discard};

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

double
resident_megabytes (void)
{
  return status_megabytes ("VmRSS:");
}

double
peak_megabytes (void)
{
  return status_megabytes ("VmHWM:");
}

static const Section *
find_section (const Section *sections, int count, const char *name)
{
  for (int i = 0; i < count; i++)
    if (strcmp (sections[i].name, name) == 0)
      return &sections[i];
  fprintf (stderr, "There is no section %s. The sections are:", name);
  for (int i = 0; i < count; i++)
    fprintf (stderr, " %s", sections[i].name);
  fprintf (stderr, "\n");
  return NULL;
}

int
run_sections (const Section *sections, int count, char *const *names)
{
  for (int i = 0; !*names && i < count; i++)
    sections[i].run ();
  for (; *names; names++) {
    const Section *section = find_section (sections, count, *names);
    if (!section)
      return 2;
    section->run ();
  }
  return 0;
}
