/* Tabulates a curve and its inverse. The caller gives only the direction from stored values to
 * light. */
#include "color/curve.h"

#include <math.h>
#include <stdlib.h>

enum {
  KNOTS_PER_SIGN = 1 << (31 - BB_KNOT_SHIFT),
  FINITE_KNOTS = 255 << (23 - BB_KNOT_SHIFT),
  /* One more than the knots, since interpolation reads the next entry too. */
  FLOAT_ENTRIES = 2 * KNOTS_PER_SIGN + 1,
  INTEGER_ENTRIES = BB_WHITE_KNOT - BB_DARKEST_KNOT + 2
};

static double
knot_value (int knot)
{
  return bb_float_of_bits ((uint32_t) bb_min (knot, FINITE_KNOTS - 1) << BB_KNOT_SHIFT);
}

/* Inverts a curve by walking along it from zero. The curve is taken as straight between samples,
 * which are floats whose bits lie `spacing` apart. */
typedef struct {
  const BbCurve *curve;
  int channel;
  double sign;
  uint32_t next, spacing, last;
  double stored[2], light[2]; /* the current chord's ends, as magnitudes */
} Walk;

/* The stored magnitude that gives `light`, which must not fall from one call to the next. */
static double
walk_to (Walk *walk, double light)
{
  for (; walk->light[1] < light && walk->next <= walk->last; walk->next += walk->spacing) {
    double stored = bb_float_of_bits (walk->next);
    double reached =
        walk->sign * bb_curve_to_linear (walk->curve, walk->sign * stored, walk->channel);
    if (reached <= walk->light[1])
      continue;
    walk->stored[0] = walk->stored[1];
    walk->light[0] = walk->light[1];
    walk->stored[1] = stored;
    walk->light[1] = reached;
  }
  if (light >= walk->light[1])
    return walk->stored[1];
  if (light <= walk->light[0])
    return walk->stored[0];
  double along = (light - walk->light[0]) / (walk->light[1] - walk->light[0]);
  return walk->stored[0] + along * (walk->stored[1] - walk->stored[0]);
}

static Walk
walk_start (const BbCurve *curve, int channel, double sign, uint32_t first, uint32_t spacing,
            int last_knot)
{
  double black = sign * bb_curve_to_linear (curve, 0, channel);
  return (Walk){.curve = curve,
                .channel = channel,
                .sign = sign,
                .next = first,
                .spacing = spacing,
                .last = (uint32_t) last_knot << BB_KNOT_SHIFT,
                .light = {black, black}};
}

static void
tabulate_floats (const BbCurve *curve, int channel, float *decode, float *encode)
{
  const uint32_t spacing = 1U << BB_KNOT_SHIFT;
  for (int half = 0; half < 2; half++) {
    double sign = half ? -1 : 1;
    Walk walk = walk_start (curve, channel, sign, spacing, spacing, FINITE_KNOTS - 1);
    for (int knot = 0; knot <= KNOTS_PER_SIGN; knot++) {
      int entry = half * KNOTS_PER_SIGN + knot;
      decode[entry] = (float) bb_curve_to_linear (curve, sign * knot_value (knot), channel);
      encode[entry] = (float) (sign * walk_to (&walk, knot_value (knot)));
    }
  }
}

static void
tabulate_integers (const BbCurve *curve, int channel, int levels, float *decode, float *encode)
{
  for (int level = 0; level < levels; level++)
    decode[level] = (float) bb_curve_to_linear (curve, level / (levels - 1.0), channel);
  /* The walk starts at a sixteenth of a 16-bit level, and takes four samples for each knot. */
  Walk walk =
      walk_start (curve, channel, 1, (127U - 20) << 23, 1U << (BB_KNOT_SHIFT - 2), BB_WHITE_KNOT);
  for (int entry = 0; entry < INTEGER_ENTRIES; entry++)
    encode[entry] = (float) (walk_to (&walk, knot_value (BB_DARKEST_KNOT + entry)) * (levels - 1));
}

/* Packs each level and its rise to the next knot into one word, so that encoding needs one look-up.
 */
static void
pack_rises (float *encode)
{
  for (int entry = 0; entry + 1 < INTEGER_ENTRIES; entry++) {
    uint32_t level = (uint32_t) lrintf (encode[entry] * 256);
    uint32_t next = (uint32_t) lrintf (encode[entry + 1] * 256);
    uint32_t packed = level << 16 | (next - level);
    memcpy (&encode[entry], &packed, sizeof packed);
  }
}

static float
steepest_slope (const float *decode, int levels, const float *encode)
{
  double steepest = decode[0] >= 0 && decode[levels - 1] <= 1.0001F ? 0 : INFINITY;
  for (int entry = 0; entry + 1 < INTEGER_ENTRIES; entry++) {
    const int knot = BB_DARKEST_KNOT + entry;
    const double slope =
        (encode[entry + 1] - encode[entry]) / (knot_value (knot + 1) - knot_value (knot));
    /* Not fmax: GCC 12 for ARM crashes as it vectorises that. */
    if (slope > steepest)
      steepest = slope;
  }
  return (float) fmax (steepest, encode[0] / knot_value (BB_DARKEST_KNOT));
}

/* The inverse of sRGB if `gamma` is 0, else of that power. */
static double
model_from_linear (double light, double gamma)
{
  return gamma == 0 ? bb_srgb_from_linear (light) : copysign (pow (fabs (light), 1 / gamma), light);
}

/* The furthest that the curve is from that model in decoding, plus the same in encoding, in levels.
 */
static float
distance_from_model (const BbCurve *curve, int channel, int levels, const float *encode,
                     double gamma)
{
  double furthest[2] = {0, 0};
  for (int level = 0; level < levels; level++) {
    const double stored = level / (levels - 1.0),
                 light = bb_curve_to_linear (curve, stored, channel);
    const double distance = fabs (model_from_linear (light, gamma) - stored) * (levels - 1);
    furthest[0] = distance > furthest[0] ? distance : furthest[0];
  }
  /* Darker light is within a fifth of a level of black in every model. */
  for (int knot = (127 - 32) << (23 - BB_KNOT_SHIFT); knot <= BB_WHITE_KNOT; knot++) {
    const double distance = fabs (model_from_linear (knot_value (knot), gamma) * (levels - 1) -
                                  encode[knot - BB_DARKEST_KNOT]);
    furthest[1] = distance > furthest[1] ? distance : furthest[1];
  }
  return (float) (furthest[0] + furthest[1]);
}

/* The cubic that meets m^exponent at the Chebyshev points from 1 to 2, by divided
 * differences. For the exponents here it is within 1.3e-4. */
static void
fit_cubic (double exponent, float *terms)
{
  double points[4], differences[4], cubic[4] = {0};
  for (int i = 0; i < 4; i++) {
    points[i] = 1.5 + 0.5 * cos (BB_PI * (i + 0.5) / 4);
    differences[i] = pow (points[i], exponent);
  }
  for (int order = 1; order < 4; order++)
    for (int i = 3; i >= order; i--)
      differences[i] = (differences[i] - differences[i - 1]) / (points[i] - points[i - order]);
  /* cubic = cubic × (m − points[i]) + differences[i] */
  for (int i = 3; i >= 0; i--)
    for (int term = 3; term >= 0; term--)
      cubic[term] = (term > 0 ? cubic[term - 1] : differences[i]) - points[i] * cubic[term];
  for (int term = 0; term < 4; term++)
    terms[term] = (float) cubic[term];
}

static void
fit_powers (double gamma, BbPowers *powers)
{
  *powers = (BbPowers){0};
  fit_cubic (gamma - 1, powers->decode.of_mantissa);
  fit_cubic (1 / gamma, powers->encode.of_mantissa);
  for (int i = 0; i < 8; i++) {
    powers->decode.of_octave[(127 + i) % 8] = (float) (exp2 (i * (gamma - 1)) / pow (255, gamma));
    powers->encode.of_octave[i] = (float) exp2 (i / gamma);
    powers->encode.of_eight_octaves[i] = (float) (255 * exp2 ((8 * i - 63) / gamma));
  }
}

BbCurveTables
bb_curve_tabulate (const BbCurve *curve, BbSample sample, int channel)
{
  const int levels = sample == BB_F32 ? FLOAT_ENTRIES : 1 << (8 * bb_sample_bytes (sample));
  const size_t entries = levels + (sample == BB_F32 ? FLOAT_ENTRIES : INTEGER_ENTRIES);
  float *decode = malloc (entries * sizeof (float) + sizeof (BbPowers));
  if (!decode)
    return (BbCurveTables){.decode = NULL};
  float *encode = decode + levels;
  BbCurveTables tables = {
      .decode = decode, .encode = encode, .srgb_distance = INFINITY, .power_distance = INFINITY};
  if (sample == BB_F32) {
    tabulate_floats (curve, channel, decode, encode);
    return tables;
  }
  tabulate_integers (curve, channel, levels, decode, encode);
  tables.steepest = steepest_slope (decode, levels, encode);
  tables.srgb_distance =
      curve == bb_curve_srgb () ? 0 : distance_from_model (curve, channel, levels, encode, 0);
  if (sample != BB_U8)
    return tables;
  const double gamma = log ((double) decode[128]) / log (128 / 255.0);
  if (curve != bb_curve_srgb () && gamma >= 1.499 && gamma <= 3.001) {
    BbPowers *powers = (BbPowers *) (decode + entries);
    fit_powers (gamma, powers);
    tables.powers = powers;
    tables.power_distance = distance_from_model (curve, channel, levels, encode, gamma);
  }
  pack_rises (encode);
  return tables;
}
