/* What the benchmarks of the core share. */
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include <boxblur.h>

#define COUNT(array) ((int) (sizeof (array) / sizeof ((array)[0])))

double now_ms (void);

/* 8-bit RGBA that takes no memory, and a sink that keeps nothing. */
BbSource grey_source (int width, int height);
extern const BbSink discarding_sink;

/* What the process holds now, and the most that it has held. */
double resident_megabytes (void);
double peak_megabytes (void);

typedef struct {
  const char *name;
  void (*run) (void);
} Section;

/* Runs the sections that `names` lists up to a NULL, or all if it lists none. Returns the program's
 * exit status. */
int run_sections (const Section *sections, int count, char *const *names);

#endif
