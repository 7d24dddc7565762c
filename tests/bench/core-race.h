/* Times several contenders in turns, so that all meet the same moods of the machine. */
#ifndef CORE_RACE_H
#define CORE_RACE_H

#include <boxblur.h>

typedef enum { OURS, OPENCV, OPENCV_GAUSSIAN, SEPARABLE, DIRECT } Runner;

/* Zeros mean the plain case: ours, 8-bit values as stored, one thread, clamp. */
typedef struct {
  Runner runner;
  int width, height, channels;
  BbSample sample;
  bool alpha, linear_light, dither, masked;
  double size;
  int passes, threads;
  BbEdge edge;
  const char *isa;
  const char *effect; /* with its defaults, instead of the blur, and at `angle` if it has one */
  double angle;
  double ms; /* the best time */
} Entry;

double now_ms (void);

void race (Entry *entries, int count);

#endif
