/* The lens's work on each pixel: cutting the picture into layers of depth, and putting the blurred
 * layers together from near to far. planes/depth-layers.h has the method. */
#include "kernels/table.h"

/* Dividing by less than this could overflow, so it counts as no weight. */
#define LEAST_WEIGHT 1e-36F

INLINE Floats
unit (Floats value)
{
  return clamp_floats (value, splat (0), splat (1));
}

/* By the brightest channel alone, the coloured glow round a lamp would weigh as much as its white
 * core, and soften its disc. By the mean alone, a coloured light would make no disc. */
INLINE Floats
highlight_gain (BbHighlights highlights, const Floats *pixel, int colors)
{
  Floats brightest = splat (0), sum = splat (0);
  UNROLL
  for (int c = 0; c < colors; c++) {
    const Floats light = at_least (splat (0), pixel[c]);
    brightest = at_least (brightest, light);
    sum += light;
  }
  const Floats brightness =
      mul_add (sum, splat (0.25F / (float) bb_max (colors, 1)), brightest * 0.75F);
  const Floats t = unit ((brightness - highlights.threshold) * highlights.steepness);
  return mul_add (t * t, splat (highlights.gain), splat (1));
}

/* Not even a NaN counts without weight. */
INLINE void
weigh_pixel (const Floats *pixel, Floats weight, int channels, Floats *out)
{
  UNROLL
  for (int c = 0; c < channels; c++)
    out[c] = keep_where (weight != 0, pixel[c] * weight);
}

INLINE void
weigh_planes (BbLayer layer, const BbOperands *operands, int count, Floats *out, bool alpha,
              int channels)
{
  const Floats *pixel = (const Floats *) operands->pixels;
  const Floats *weights = (const Floats *) operands->weights;
  const Floats *amounts = (const Floats *) operands->amounts;
  const float rise = amounts ? 1 / (layer.amount - layer.nearer) : 0;
  const float fall = amounts ? 1 / (layer.farther - layer.amount) : 0;
  const int planes = bb_layer_planes (layer.planes, channels);
  for (int i = 0; i < count; i++, pixel += channels, out += planes) {
    Floats weight = weights[i];
    if (layer.highlights.gain != 0)
      weight *= highlight_gain (layer.highlights, pixel, channels - alpha);
    const Floats amount = amounts ? amounts[i] : splat (layer.amount);
    const Floats own = amounts ? weight * unit (at_most ((amount - layer.nearer) * rise,
                                                         (layer.farther - amount) * fall))
                               : weight;
    weigh_pixel (pixel, own, channels, out);
    out[channels] = own;
    if (layer.planes == BB_LAYER_OWN)
      continue;
    const Floats farther = out[channels + 1] = weight * unit ((amount - layer.amount) * fall);
    if (layer.planes == BB_LAYER_FARTHER_COLOR)
      weigh_pixel (pixel, farther, channels, out + channels + 2);
  }
}

DEFINE_FORMULA (weigh_layer, BbLayer, weigh_planes)

INLINE void
add_planes (BbLayer layer, const Floats *sums, int count, BbComposite composite, int channels)
{
  Floats *settled = (Floats *) composite.settled, *left = (Floats *) composite.left;
  const int planes = bb_layer_planes (layer.planes, channels);
  for (ptrdiff_t i = 0; i < count; i++, sums += planes, settled += channels + 1) {
    const Floats own = sums[channels];
    const Floats farther = layer.planes == BB_LAYER_OWN ? splat (0) : sums[channels + 1];
    const Ints covers = (own > LEAST_WEIGHT) & (left[i] > 0);
    if (!mask_bits (covers))
      continue;
    const Floats gain = left[i] / (own + farther);
    /* A wholly sharp pixel with nothing over it is left without weight, and so keeps its bytes. */
    const Ints adds =
        layer.amount == 0 ? covers & ((settled[channels] != 0) | (farther != 0)) : covers;
    UNROLL
    for (int c = 0; c <= channels; c++)
      settled[c] = choose (adds, mul_add (gain, sums[c], settled[c]), settled[c]);
    left[i] = choose (covers, gain * farther, left[i]);
    if (!composite.hidden)
      continue;
    Floats *hidden = (Floats *) composite.hidden + i * (channels + 1);
    UNROLL
    for (int c = 0; c <= channels; c++) {
      Floats guess = splat (0);
      if (layer.planes == BB_LAYER_FARTHER_COLOR)
        guess = gain * (c < channels ? sums[channels + 2 + c] : farther);
      hidden[c] = choose (covers, guess, hidden[c]);
    }
  }
}

static void
add_layer (const BbLayer *layer, const float *sums, int channels, int count,
           const BbComposite *composite)
{
  WITH_COUNT (channels, add_planes, *layer, (const Floats *) sums, count, *composite);
}

void
ADD_KERNELS (lens) (BbKernels *kernels)
{
  kernels->pipeline.weigh_layer = weigh_layer;
  kernels->pipeline.add_layer = add_layer;
}
