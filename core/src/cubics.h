/* A smooth function as 32 cubic pieces, which AVX-512 evaluates faster than it reads a table. */
#ifndef BB_CUBICS_H
#define BB_CUBICS_H

#include "common.h"

enum { BB_PIECES = 32, BB_TERMS = 4 };

/* A float's piece is its bits shifted right by `shift`, modulo 32, so the pieces grow in proportion
 * from `least`. The first one also takes what lies below. */
typedef struct {
  _Alignas(64) float terms[BB_TERMS][BB_PIECES]; /* the constant first */
  float least;
  int shift;
} BbCubics;

/* Fills in the terms, given `least` and `shift`. */
void bb_cubics_fit (BbCubics *cubics, double (*function) (double x, const void *user),
                    const void *user);

double bb_cubics_at (const BbCubics *cubics, float x);

#endif
