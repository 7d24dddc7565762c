/* The formulas of the guided filter. A box sum follows the first and the second.
 *
 * C is a pixel's colour, divided by alpha, and w is its weight times alpha. Every sum has the sum
 * of w as its last plane, and becomes a mean when it is divided by that. */
#include "kernels/table.h"
#include "simd/doubles.h"

typedef struct {
  Floats color[BB_MAX_CHANNELS], alpha, weight;
} Pixel;

/* A pixel without weight is black, so that not even a NaN in it counts. */
INLINE Pixel
pixel_at (const BbOperands *operands, ptrdiff_t index, bool alpha, int channels)
{
  const Floats *element = (const Floats *) operands->pixels + index * channels;
  Pixel pixel = {.alpha = alpha ? element[channels - 1] : splat (1)};
  pixel.weight = ((const Floats *) operands->weights)[index] * pixel.alpha;
  const Floats per_alpha = 1 / pixel.alpha;
  UNROLL
  for (int c = 0; c < channels - alpha; c++)
    pixel.color[c] = keep_where (pixel.weight != 0, alpha ? element[c] * per_alpha : element[c]);
  return pixel;
}

INLINE float *
lane_of (const Floats *vector, int lane)
{
  return (float *) vector + lane;
}

/* Gives w × C, w × the channels' mean of C², and w. */
INLINE void
moments (BbGuidedFilter filter, const BbOperands *operands, int count, Floats *out, bool alpha,
         int channels)
{
  const ptrdiff_t colors = channels - alpha;
  const double per_color = 1.0 / bb_max ((int) colors, 1);
  for (int i = 0; !filter.precise && i < count; i++, out += colors + 2) {
    const Pixel pixel = pixel_at (operands, i, alpha, channels);
    Floats squares = splat (0);
    UNROLL
    for (int c = 0; c < colors; c++) {
      out[c] = pixel.weight * pixel.color[c];
      squares = mul_add (out[c], pixel.color[c], squares);
    }
    out[colors] = squares * (float) per_color;
    out[colors + 1] = pixel.weight;
  }
  for (int i = 0; filter.precise && i < count; i++, out += 2 * (colors + 2)) {
    const Pixel pixel = pixel_at (operands, i, alpha, channels);
    for (int lane = 0; lane < LANES; lane += DOUBLE_LANES) {
      const Doubles weight = load_as_doubles (lane_of (&pixel.weight, lane));
      Doubles squares = {0};
      UNROLL
      for (ptrdiff_t c = 0; c < colors; c++) {
        const Doubles color = load_as_doubles (lane_of (&pixel.color[c], lane));
        store_precise (lane_of (out + 2 * c, lane), weight * color);
        squares += weight * color * color;
      }
      store_precise (lane_of (out + 2 * colors, lane), squares * per_color);
      store_precise (lane_of (out + 2 * colors + 2, lane), weight);
    }
  }
}

/* From an element of the moments' sums: returns the variance, and gives the mean colour. */
INLINE Floats
statistics (const Floats *sums, ptrdiff_t colors, Floats *mean)
{
  const Floats per_weight = 1 / sums[colors + 1];
  Floats squares = splat (0);
  UNROLL
  for (int c = 0; c < colors; c++) {
    mean[c] = sums[c] * per_weight;
    squares = mul_add (mean[c], mean[c], squares);
  }
  return sums[colors] * per_weight - squares * (1.0F / (float) bb_max ((int) colors, 1));
}

INLINE Floats
precise_statistics (const Floats *sums, ptrdiff_t colors, Floats *mean)
{
  Floats variances = {0};
  for (int lane = 0; lane < LANES; lane += DOUBLE_LANES) {
    const Doubles per_weight = 1 / load_precise (lane_of (sums + 2 * colors + 2, lane));
    Doubles variance = load_precise (lane_of (sums + 2 * colors, lane)) * per_weight;
    UNROLL
    for (ptrdiff_t c = 0; c < colors; c++) {
      const Doubles own = load_precise (lane_of (sums + 2 * c, lane)) * per_weight;
      store_as_floats (lane_of (&mean[c], lane), own);
      variance -= own * own * (1.0 / bb_max ((int) colors, 1));
    }
    store_as_floats (lane_of (&variances, lane), variance);
  }
  return variances;
}

/* From the sums of the moments. With s = threshold² / (variance + threshold²), the share that the
 * local mean gets, it gives w × s × mean, w × s, and w. */
INLINE void
blend (BbGuidedFilter filter, const BbOperands *operands, int count, Floats *out, bool alpha,
       int channels)
{
  const ptrdiff_t colors = channels - alpha;
  const Floats *sums = (const Floats *) operands->input;
  for (int i = 0; i < count; i++, out += colors + 2, sums += (colors + 2) << filter.precise) {
    const Floats weight = pixel_at (operands, i, alpha, channels).weight;
    Floats mean[BB_MAX_CHANNELS];
    const Floats variance =
        filter.precise ? precise_statistics (sums, colors, mean) : statistics (sums, colors, mean);
    Floats share =
        filter.threshold_squared / (at_least (variance, splat (0)) + filter.threshold_squared);
    /* Where only the squares have overflowed, the variance is huge and not unknown. */
    Ints overflowed = ~is_finite (variance);
    UNROLL
    for (int c = 0; c < colors; c++)
      overflowed &= is_finite (mean[c]);
    share = keep_where (~overflowed, share * weight);
    UNROLL
    for (int c = 0; c < colors; c++)
      out[c] = keep_where (weight != 0, share * mean[c]);
    out[colors] = keep_where (weight != 0, share);
    out[colors + 1] = weight;
  }
}

/* From the sums of the blend, gives the premultiplied pixel and a weight of 1, or 0 if w is. */
INLINE void
result (BbGuidedFilter filter, const BbOperands *operands, int count, Floats *out, bool alpha,
        int channels)
{
  const int colors = channels - alpha;
  const Floats *sums = (const Floats *) operands->input;
  for (int i = 0; i < count; i++, out += channels + 1, sums += colors + 2) {
    const Pixel pixel = pixel_at (operands, i, alpha, channels);
    const Floats per_weight = 1 / sums[colors + 1];
    const Floats keep = at_least (1 - sums[colors] * per_weight, splat (0));
    UNROLL
    for (int c = 0; c < colors; c++) {
      const Floats base = mul_add (keep, pixel.color[c], sums[c] * per_weight);
      out[c] = mul_add (pixel.color[c] - base, splat (filter.detail), base) * pixel.alpha;
    }
    if (alpha)
      out[colors] = pixel.alpha;
    out[channels] = keep_where ((pixel.weight != 0) & is_finite (per_weight), splat (1));
  }
}

DEFINE_FORMULA (smooth_moments, BbGuidedFilter, moments)
DEFINE_FORMULA (smooth_blend, BbGuidedFilter, blend)
DEFINE_FORMULA (smooth_result, BbGuidedFilter, result)

void
ADD_KERNELS (smooth) (BbKernels *kernels)
{
  kernels->pipeline.smooth_moments = smooth_moments;
  kernels->pipeline.smooth_blend = smooth_blend;
  kernels->pipeline.smooth_result = smooth_result;
}
