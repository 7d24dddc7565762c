/* Random calls of the core, each checked against the reference and against itself: the bytes must
 * not depend on threads, regions, or whether the call is in place. It needs no GLib, so that cross
 * builds and the fuzzer can use it. */
#ifndef TRIAL_H
#define TRIAL_H

#include "dice.h"
#include "reference.h"

typedef struct {
  char text[1024];
} Report;

/* Runs on every instruction set. On a fault, `report` has the call and what was wrong with it. */
bool trial_passes (const BbEffect *effect, Shape shape, Dice *dice, Report *report);

#endif
