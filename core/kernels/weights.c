/* Blurs in which not every pixel counts: under a mask, and at an edge that shrinks. */
#include "kernels/table.h"

static void
scale_row (float *elements, int count, int planes, float bias, float row_gain,
           const float *pixel_gains)
{
  Floats *element = (Floats *) elements;
  for (int i = 0; i < count; i++, element += planes, pixel_gains += LANES) {
    const Floats gain = (Floats) load_words (pixel_gains) * row_gain;
    for (int c = 0; c < planes; c++)
      element[c] = mul_add (element[c] - bias, gain, splat (bias));
  }
}

/* The mask from 0 to 1. Inverting comes before scaling, so that a value near 0 is as exact as its
 * level. */
INLINE Floats
share_of (BbMasking masking, const Floats *mask, int index)
{
  if (!mask)
    return splat (1);
  if (masking.has_margin)
    return magnitude (mask[index]);
  const Floats level = clamp_floats (mask[index], splat (0), splat (masking.white));
  return (masking.inverted ? masking.white - level : level) * (1 / masking.white);
}

/* With a margin the weight is core + m / 65536, scaled here so that a full mask still weighs 1. */
INLINE Floats
weight_of (BbMasking masking, const Floats *mask, int index)
{
  const Floats share = share_of (masking, mask, index);
  if (!mask || !masking.has_margin)
    return share;
  return choose_above (mask[index], splat (0), 1 - (1 - share) * (1 / 65537.0F),
                       share * (1 / 65537.0F));
}

static void
mask_weights (const BbMasking *shared, const float *mask, int count, float *weights)
{
  const BbMasking masking = *shared;
  for (int i = 0; i < count; i++)
    ((Floats *) weights)[i] = weight_of (masking, (const Floats *) mask, i);
}

INLINE void
weigh_planes (BbMasking masking, const Floats *pixel, const Floats *mask, int count,
              Floats *weighed, int channels)
{
  for (int i = 0; i < count; i++, pixel += channels, weighed += channels + 1) {
    const Floats weight = weight_of (masking, mask, i);
    UNROLL
    for (int c = 0; c < channels; c++) /* not even a NaN counts without weight */
      weighed[c] = keep_where (weight != 0, pixel[c] * weight);
    weighed[channels] = weight;
  }
}

static void
weigh (const BbMasking *masking, const float *pixels, const float *mask, int channels, int count,
       float *weighed)
{
  WITH_COUNT (channels, weigh_planes, *masking, (const Floats *) pixels, (const Floats *) mask,
              count, (Floats *) weighed);
}

INLINE void
unweigh_planes (BbMasking masking, const Floats *blurred, const Floats *source, const Floats *mask,
                int count, Floats *result, uint16_t *kept, int channels)
{
  for (int i = 0; i < count; i++, blurred += channels + 1, result += channels) {
    const Floats selected = share_of (masking, mask, i);
    const Floats share = masking.blends ? selected : splat (1), gain = share / blurred[channels];
    /* A weight too small for floats counts as none. */
    kept[i] = (uint16_t) mask_bits ((selected == 0) | ~is_finite (gain));
    UNROLL
    for (int c = 0; c < channels; c++) {
      if (!source) {
        result[c] = mul_add (blurred[c], gain, splat (0));
        continue;
      }
      const Floats own = source[(ptrdiff_t) i * channels + c];
      const Floats blend = mul_add (blurred[c], gain, keep_where (share != 1, own * (1 - share)));
      /* A channel that an effect passes on as it is must not be rounded by the blend. */
      result[c] = choose ((blurred[c] == own) & (blurred[channels] == 1), own, blend);
    }
  }
}

static void
unweigh (const BbMasking *masking, const float *blurred, const float *source, const float *mask,
         int channels, int count, float *result, uint16_t *kept)
{
  WITH_COUNT (channels, unweigh_planes, *masking, (const Floats *) blurred, (const Floats *) source,
              (const Floats *) mask, count, (Floats *) result, kept);
}

void
ADD_KERNELS (weights) (BbKernels *kernels)
{
  kernels->scale_row = scale_row;
  kernels->mask_weights = mask_weights;
  kernels->weigh = weigh;
  kernels->unweigh = unweigh;
}
