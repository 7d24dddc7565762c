/* Each effect's formula, as docs/effects.md gives it, by direct summation in doubles. */
#ifndef FORMULAS_H
#define FORMULAS_H

#include "picture.h"

typedef struct {
  const BbImage *image;
  double gamma;       /* 1 where values are averaged as stored */
  const BbImage *map; /* for depth and lens */
  const BbImage *mask;
  bool inverted, unblended; /* these three as in BbMask */
  int margin;
} Input;

typedef struct {
  Picture light;     /* decoded and premultiplied */
  Picture magnitude; /* the same sums over absolute values, which errors are relative to */
  /* A subtraction leaves the blur's rounding in the result even where the result is small. This
   * is that rounding, relative to the magnitude. */
  double cancellation;
  /* For an effect whose bound is 0.001 of white outside 8 bits: the factor on its bounds. Else 0.
   */
  double coarseness;
} Outcome;

/* The mask at the image's size: all ones where there is none. */
Picture mask_of (const Input *input);

Outcome formula (const char *effect, const BbSettings *settings, const Input *input);

#endif
