/* Samples a curve, and works out its inverse. */
#include "color/curve.h"

#include <math.h>
#include <stdlib.h>

enum {
  NODES_PER_SIGN = 1 << (31 - BB_NODE_SHIFT),
  FINITE_NODES = 255 << (23 - BB_NODE_SHIFT),
  /* One more than the nodes, since interpolation reads the next entry too. */
  FLOAT_ENTRIES = 2 * NODES_PER_SIGN + 1,
  INTEGER_ENTRIES = BB_WHITE_NODE - BB_DARKEST_NODE + 2
};

static double
node_value (int node)
{
  return bb_float_of_bits ((uint32_t) bb_min (node, FINITE_NODES - 1) << BB_NODE_SHIFT);
}

/* A walk outwards from zero along the curve, in chords between floats `step` bit patterns apart. */
typedef struct {
  const BbCurve *curve;
  int channel;
  double sign;
  uint32_t next, step, last;
  double stored[2], light[2]; /* the current chord's ends, as magnitudes */
} Walk;

/* The stored magnitude that gives `light`, which must not fall from one call to the next. */
static double
walk_to (Walk *walk, double light)
{
  for (; walk->light[1] < light && walk->next <= walk->last; walk->next += walk->step) {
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
walk_start (const BbCurve *curve, int channel, double sign, uint32_t first, uint32_t step,
            int last_node)
{
  double black = sign * bb_curve_to_linear (curve, 0, channel);
  return (Walk){.curve = curve,
                .channel = channel,
                .sign = sign,
                .next = first,
                .step = step,
                .last = (uint32_t) last_node << BB_NODE_SHIFT,
                .light = {black, black}};
}

static void
tabulate_floats (const BbCurve *curve, int channel, float *decode, float *encode)
{
  const uint32_t step = 1U << BB_NODE_SHIFT;
  for (int half = 0; half < 2; half++) {
    double sign = half ? -1 : 1;
    Walk walk = walk_start (curve, channel, sign, step, step, FINITE_NODES - 1);
    for (int node = 0; node <= NODES_PER_SIGN; node++) {
      int entry = half * NODES_PER_SIGN + node;
      decode[entry] = (float) bb_curve_to_linear (curve, sign * node_value (node), channel);
      encode[entry] = (float) (sign * walk_to (&walk, node_value (node)));
    }
  }
}

static void
tabulate_integers (const BbCurve *curve, int channel, int levels, float *decode, float *encode)
{
  for (int level = 0; level < levels; level++)
    decode[level] = (float) bb_curve_to_linear (curve, level / (levels - 1.0), channel);
  /* From a sixteenth of a 16-bit level, in chords a quarter as long as the table's own. */
  Walk walk =
      walk_start (curve, channel, 1, (127U - 20) << 23, 1U << (BB_NODE_SHIFT - 2), BB_WHITE_NODE);
  for (int entry = 0; entry < INTEGER_ENTRIES; entry++)
    encode[entry] = (float) (walk_to (&walk, node_value (BB_DARKEST_NODE + entry)) * (levels - 1));
}

/* Puts each level and its step in one word, so that one look-up serves. */
static void
pack_steps (float *encode)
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
    const int node = BB_DARKEST_NODE + entry;
    const double slope =
        (encode[entry + 1] - encode[entry]) / (node_value (node + 1) - node_value (node));
    /* Not fmax: GCC 12 for ARM crashes as it vectorises that. */
    if (slope > steepest)
      steepest = slope;
  }
  return (float) fmax (steepest, encode[0] / node_value (BB_DARKEST_NODE));
}

/* In levels: the furthest that the curve is from sRGB in decoding, plus the same in encoding. */
static float
distance_from_srgb (const BbCurve *curve, int channel, int levels, const float *encode)
{
  if (curve == bb_curve_srgb ())
    return 0;
  double furthest[2] = {0, 0};
  for (int level = 0; level < levels; level++) {
    const double stored = level / (levels - 1.0),
                 light = bb_curve_to_linear (curve, stored, channel);
    const double distance = fabs (bb_srgb_from_linear (light) - stored) * (levels - 1);
    furthest[0] = distance > furthest[0] ? distance : furthest[0];
  }
  /* Below 2^-20 both curves are as good as straight. */
  for (int node = (127 - 20) << (23 - BB_NODE_SHIFT); node <= BB_WHITE_NODE; node++) {
    const double distance = fabs (bb_srgb_from_linear (node_value (node)) * (levels - 1) -
                                  encode[node - BB_DARKEST_NODE]);
    furthest[1] = distance > furthest[1] ? distance : furthest[1];
  }
  return (float) (furthest[0] + furthest[1]);
}

BbCurveTables
bb_curve_tabulate (const BbCurve *curve, BbSample sample, int channel)
{
  const int levels = sample == BB_F32 ? FLOAT_ENTRIES : 1 << (8 * bb_sample_bytes (sample));
  const size_t entries = levels + (sample == BB_F32 ? FLOAT_ENTRIES : INTEGER_ENTRIES);
  float *decode = malloc (entries * sizeof (float));
  if (!decode)
    return (BbCurveTables){.decode = NULL};
  float *encode = decode + levels;
  BbCurveTables tables = {.decode = decode, .encode = encode, .srgb_distance = INFINITY};
  if (sample == BB_F32) {
    tabulate_floats (curve, channel, decode, encode);
    return tables;
  }
  tabulate_integers (curve, channel, levels, decode, encode);
  tables.steepest = steepest_slope (decode, levels, encode);
  tables.srgb_distance = distance_from_srgb (curve, channel, levels, encode);
  if (sample == BB_U8)
    pack_steps (encode);
  return tables;
}
