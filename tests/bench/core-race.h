/* Times several contenders in turns, so that other load on the machine affects them alike. */
#ifndef CORE_RACE_H
#define CORE_RACE_H

#include <boxblur.h>

typedef enum { OURS, OPENCV, OPENCV_IN_LIGHT, OPENCV_GAUSSIAN, SEPARABLE, DIRECT } Runner;

/* Zeros mean the plain case: ours, 8-bit values as stored, one thread, clamp. */
typedef struct {
  Runner runner;
  int width, height, channels;
  BbSample sample;
  bool alpha, linear_light, dither, masked;
  bool has_gamma; /* the curve of Adobe RGB instead of sRGB */
  int passes, threads;
  BbEdge edge;
  double size;
  const char *isa;
  const char *effect; /* with its defaults, instead of the blur, and at `angle` if it has one */
  double angle;
  double ms; /* the best time */
} Entry;

/* How long a race goes on for, once every entry has run three times. */
extern double ms_per_race;

/* Runs the entries in turn, and sets the `ms` of each. */
void race (Entry *entries, int count);

#endif
