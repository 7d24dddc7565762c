#include "cubics.h"

#include <math.h>

/* Interpolates at the ends and the quarters, which comes close to the best cubic. */
static void
fit_piece (double low, double high, double (*function) (double, const void *), const void *user,
           double *terms)
{
  const double x[] = {low, (3 * low + high) / 4, (low + 3 * high) / 4, high};
  for (int i = 0; i < BB_TERMS; i++)
    terms[i] = function (x[i], user);
  /* Divided differences, then from Newton's form to plain powers. */
  for (int order = 1; order < BB_TERMS; order++)
    for (int i = BB_TERMS - 1; i >= order; i--)
      terms[i] = (terms[i] - terms[i - 1]) / (x[i] - x[i - order]);
  for (int node = BB_TERMS - 2; node >= 0; node--)
    for (int i = node; i < BB_TERMS - 1; i++)
      terms[i] -= x[node] * terms[i + 1];
}

void
bb_cubics_fit (BbCubics *cubics, double (*function) (double x, const void *user), const void *user)
{
  const uint32_t first = bb_bits_of_float (cubics->least) >> cubics->shift;
  for (uint32_t piece = first; piece < first + BB_PIECES; piece++) {
    double terms[BB_TERMS];
    fit_piece (piece == first ? 0 : bb_float_of_bits (piece << cubics->shift),
               bb_float_of_bits ((piece + 1) << cubics->shift), function, user, terms);
    for (int i = 0; i < BB_TERMS; i++)
      cubics->terms[i][piece % BB_PIECES] = (float) terms[i];
  }
}

double
bb_cubics_at (const BbCubics *cubics, float x)
{
  const uint32_t piece = (bb_bits_of_float (fmaxf (x, cubics->least)) >> cubics->shift) % BB_PIECES;
  float value = 0;
  for (int i = BB_TERMS - 1; i >= 0; i--)
    value = value * x + cubics->terms[i][piece];
  return value;
}
