/* Plain operations on float planes, from which planes/ builds its blocks. */
#include "simd/planes.h"
#include "kernels/table.h"

INLINE Floats
load_floats (const float *from)
{
  return (Floats) load_words (from);
}

static void
transpose_rows (const float *rows, int count, int planes, float *columns)
{
  const ptrdiff_t row_vectors = (ptrdiff_t) count * planes;
  const Words *from = (const Words *) rows;
  Words *to = (Words *) columns;
  for (int i = 0; i < count; i++, from += planes, to += (ptrdiff_t) LANES * planes)
    for (int c = 0; c < planes; c++)
      transpose (from + c, row_vectors, to + c, planes);
}

static void
spread_plane (const float *from, int planes, int count, float *to)
{
  for (ptrdiff_t i = 0; i < count; i++)
    ((Words *) to)[i * planes] = load_words (from + i * LANES);
}

static void
mix (const float *a, float a_weight, const float *b, float b_weight, int count, float *out)
{
  for (int i = 0; !b && i < count; i += LANES)
    store_words (out + i, (Words) (load_floats (a + i) * a_weight));
  for (int i = 0; b && i < count; i += LANES)
    store_words (out + i, (Words) mul_add (load_floats (b + i), splat (b_weight),
                                           load_floats (a + i) * a_weight));
}

static void
halve (const float *in, int count, float *out)
{
  for (int i = 0; i < count; i += LANES, in += (ptrdiff_t) 2 * LANES) {
    Words left, middle;
    unzip (load_words (in), load_words (in + LANES), &left, &middle);
    const Words right = SHUFFLE (load_words (in + 2), load_words (in + 2 + LANES), UNZIP, 0);
    store_words (out + i, (Words) mul_add ((Floats) left + (Floats) right, splat (0.25F),
                                           (Floats) middle * 0.5F));
  }
}

static void
double_up (const float *in, int count, float *out)
{
  for (int i = 0; i < count; i += LANES, out += (ptrdiff_t) 2 * LANES) {
    const Floats own = load_floats (in + i);
    Words first, second;
    zip ((Words) own, (Words) ((own + load_floats (in + i + 1)) * 0.5F), &first, &second);
    store_words (out, first);
    store_words (out + LANES, second);
  }
}

/* For `vectors` side by side from `x`, which the processor can add independently. */
INLINE void
sum_taps_at (BbTapSums sums, float *const *rows, ptrdiff_t x, int vectors)
{
  const BbTap *tap = sums.taps;
  for (int i = 0; i < sums.count; i++) {
    Floats totals[8] = {{0}};
    for (const BbTap *end = tap + sums.tap_counts[i]; tap < end; tap++) {
      const float *values = rows[tap->row] + x + tap->x;
      UNROLL
      for (ptrdiff_t v = 0; v < vectors; v++)
        totals[v] = mul_add (load_floats (values + v * LANES), splat (tap->weight), totals[v]);
    }
    float *out = rows[sums.first_row + i] + x;
    UNROLL
    for (ptrdiff_t v = 0; v < vectors; v++)
      store_words (out + v * LANES, (Words) totals[v]);
  }
}

static void
sum_taps (const BbTapSums *sums, float *const *rows, int count)
{
  for (int x = 0, vectors; x < count; x += vectors * LANES) {
    const int left = bb_div_up (count - x, LANES);
    vectors = left >= 8 ? 8 : bb_min (left, 4);
    if (vectors == 8)
      sum_taps_at (*sums, rows, x, 8);
    else
      WITH_COUNT (vectors, sum_taps_at, *sums, rows, x);
  }
}

static float
least_above (const float *square, ptrdiff_t stride, float bound)
{
  const Floats none = splat (__builtin_inff ());
  Floats least = none;
  for (int y = 0; y < BB_SQUARE_SIDE; y++) {
    UNROLL
    for (int x = 0; x < BB_SQUARE_SIDE; x += LANES) {
      const Floats values = load_floats (square + y * stride + x);
      least = at_most (least, choose_above (values, splat (bound), values, none));
    }
  }
  UNROLL
  for (int lanes = LANES; lanes > 1; lanes /= 2)
    least = at_most (SHUFFLE (least, least, UNZIP, 0), SHUFFLE (least, least, UNZIP, 1));
  return least[0];
}

void
ADD_KERNELS (planes) (BbKernels *kernels)
{
  kernels->pipeline.transpose_rows = transpose_rows;
  kernels->pipeline.spread_plane = spread_plane;
  kernels->pipeline.mix = mix;
  kernels->pipeline.halve = halve;
  kernels->pipeline.double_up = double_up;
  kernels->pipeline.sum_taps = sum_taps;
  kernels->pipeline.least_above = least_above;
}
