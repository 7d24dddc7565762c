/* Arithmetic on four pixels at a time, for the effects' own steps. */
#ifndef BB_QUAD_H
#define BB_QUAD_H

#include "effect.h"

static inline BbQuad
bb_quad (float value)
{
  return (BbQuad){value, value, value, value};
}

static inline BbQuad
bb_quad_select (BbQuadMask mask, BbQuad yes, BbQuad no)
{
  return (BbQuad) ((mask & (BbQuadMask) yes) | (~mask & (BbQuadMask) no));
}

/* Both give `a` where either is NaN. */
static inline BbQuad
bb_quad_min (BbQuad a, BbQuad b)
{
  return bb_quad_select (b < a, b, a);
}

static inline BbQuad
bb_quad_max (BbQuad a, BbQuad b)
{
  return bb_quad_select (b > a, b, a);
}

static inline BbQuad
bb_quad_abs (BbQuad value)
{
  return (BbQuad) ((BbQuadMask) value & INT32_MAX);
}

static inline BbQuad
bb_quad_alpha (const BbPixels *pixels, int index)
{
  return pixels->alpha ? pixels->alpha[index] : bb_quad (1);
}

/* The quotient, or 0 where the divisor is 0. */
static inline BbQuad
bb_quad_ratio (BbQuad dividend, BbQuad divisor)
{
  return bb_quad_select (divisor != 0, dividend / divisor, bb_quad (0));
}

/* The largest colour channel, and at least 0. */
static inline BbQuad
bb_quad_brightest (const BbPixels *pixels, int index)
{
  BbQuad brightest = bb_quad (0);
  for (int c = 0; c < pixels->colors; c++)
    brightest = bb_quad_max (brightest, pixels->color[c][index]);
  return brightest;
}

#endif
