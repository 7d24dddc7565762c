#include "curve.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
  NODES_PER_SIGN = 1 << (31 - BB_NODE_SHIFT),
  FINITE_NODES = 255 << (23 - BB_NODE_SHIFT),
  /* One more than the nodes, since interpolation reads the next entry too. */
  FLOAT_ENTRIES = 2 * NODES_PER_SIGN + 1,
  INTEGER_ENTRIES = BB_WHITE_NODE - BB_DARKEST_NODE + 2,
  SAMPLE_TYPES = 3
};

/* Decoded light stops here, so that sums and differences of it stay finite. */
#define BRIGHTEST 1e37

struct BbCurve {
  BbToLinear to_linear;
  void *user;
  pthread_mutex_t lock;
  float *tables[SAMPLE_TYPES][BB_MAX_CHANNELS]; /* the decoding table, then the encoding one */
};

static double
srgb_to_linear (double stored, int channel, void *user)
{
  (void) channel;
  (void) user;
  return stored > 0.04045 ? pow ((stored + 0.055) / 1.055, 2.4) : stored / 12.92;
}

static BbCurve srgb = {.to_linear = srgb_to_linear, .lock = PTHREAD_MUTEX_INITIALIZER};
static BbCurve linear;

const BbCurve *
bb_curve_srgb (void)
{
  return &srgb;
}

const BbCurve *
bb_curve_linear (void)
{
  return &linear;
}

BbCurve *
bb_curve_new (BbToLinear to_linear, void *user)
{
  BbCurve *curve = to_linear ? malloc (sizeof *curve) : NULL;
  if (curve)
    *curve = (BbCurve){.to_linear = to_linear, .user = user, .lock = PTHREAD_MUTEX_INITIALIZER};
  return curve;
}

void
bb_curve_free (BbCurve *curve)
{
  if (!curve || curve == &srgb || curve == &linear)
    return;
  for (int sample = 0; sample < SAMPLE_TYPES; sample++)
    for (int channel = 0; channel < BB_MAX_CHANNELS; channel++)
      free (curve->tables[sample][channel]);
  pthread_mutex_destroy (&curve->lock);
  free (curve);
}

double
bb_curve_to_linear (const BbCurve *curve, double stored, int channel)
{
  double light = curve->to_linear (stored, channel, curve->user);
  return isnan (light) ? 0 : fmax (-BRIGHTEST, fmin (light, BRIGHTEST));
}

static double
float_of_bits (uint32_t bits)
{
  float value;
  memcpy (&value, &bits, sizeof value);
  return value;
}

static double
node_value (int node)
{
  return float_of_bits ((uint32_t) bb_min (node, FINITE_NODES - 1) << BB_NODE_SHIFT);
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
    double stored = float_of_bits (walk->next);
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

static int
decode_entries (BbSample sample)
{
  return sample == BB_F32 ? FLOAT_ENTRIES : 1 << (8 * bb_sample_bytes (sample));
}

static float *
tabulate (const BbCurve *curve, BbSample sample, int channel)
{
  int entries = decode_entries (sample);
  float *decode =
      malloc (sizeof (float) * (entries + (sample == BB_F32 ? FLOAT_ENTRIES : INTEGER_ENTRIES)));
  if (!decode)
    return NULL;
  if (sample == BB_F32)
    tabulate_floats (curve, channel, decode, decode + entries);
  else
    tabulate_integers (curve, channel, entries, decode, decode + entries);
  if (sample == BB_U8)
    pack_steps (decode + entries);
  return decode;
}

/* Nearly all profiles have one curve for every channel, and one table stays in cache better. */
static bool
follows_first_channel (const BbCurve *curve, int channel)
{
  for (int level = 0; level < 256; level++)
    if (bb_curve_to_linear (curve, level / 255.0, channel) !=
        bb_curve_to_linear (curve, level / 255.0, 0))
      return false;
  return true;
}

bool
bb_curve_tables (const BbCurve *curve, BbSample sample, int channel, BbCurveTables *tables)
{
  BbCurve *cache = (BbCurve *) curve;
  if (curve == &srgb || follows_first_channel (curve, channel))
    channel = 0;
  pthread_mutex_lock (&cache->lock);
  if (!cache->tables[sample][channel])
    cache->tables[sample][channel] = tabulate (curve, sample, channel);
  const float *decode = cache->tables[sample][channel];
  pthread_mutex_unlock (&cache->lock);
  if (decode)
    *tables = (BbCurveTables){decode, decode + decode_entries (sample)};
  return decode != NULL;
}
