#include "color/curve.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

enum { SAMPLE_TYPES = 3 };

/* Decoded light stops here, so that sums and differences of it stay finite. */
#define BRIGHTEST 1e37

struct BbCurve {
  BbToLinear to_linear;
  void *user;
  pthread_mutex_t lock;
  BbCurveTables tables[SAMPLE_TYPES][BB_MAX_CHANNELS];
  /* A channel whose curve equals channel 0's shares that one's tables. `served_by` is 0 or the
   * channel itself, once it has been compared. */
  bool is_compared[BB_MAX_CHANNELS];
  int served_by[BB_MAX_CHANNELS];
};

static double
srgb_to_linear (double stored, int channel, void *user)
{
  (void) channel;
  (void) user;
  return stored > 0.04045 ? pow ((stored + 0.055) / 1.055, 2.4) : stored / 12.92;
}

double
bb_srgb_from_linear (double light)
{
  return light > 0.04045 / 12.92 ? 1.055 * pow (light, 1 / 2.4) - 0.055 : light * 12.92;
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
      free (curve->tables[sample][channel].decode);
  pthread_mutex_destroy (&curve->lock);
  free (curve);
}

double
bb_curve_to_linear (const BbCurve *curve, double stored, int channel)
{
  double light = curve->to_linear (stored, channel, curve->user);
  return isnan (light) ? 0 : fmax (-BRIGHTEST, fmin (light, BRIGHTEST));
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
  pthread_mutex_lock (&cache->lock);
  if (!cache->is_compared[channel] && channel > 0 && curve != &srgb)
    cache->served_by[channel] = follows_first_channel (curve, channel) ? 0 : channel;
  cache->is_compared[channel] = true;
  channel = cache->served_by[channel];
  if (!cache->tables[sample][channel].decode)
    cache->tables[sample][channel] = bb_curve_tabulate (curve, sample, channel);
  *tables = cache->tables[sample][channel];
  pthread_mutex_unlock (&cache->lock);
  return tables->decode != NULL;
}
