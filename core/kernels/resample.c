/* The kernels of the coarse engine: from a band's columns to the nodes of a grid and back, by
 * quadratic B-splines. See BbGrid. */
#include "kernels/table.h"

INLINE void
reduce_planes (const BbGrid *grid, const Floats *column, int cells, Floats *nodes, int planes)
{
  for (int cell = 0; cell < cells; cell++, nodes += planes) {
    Floats sums[3 * BB_MAX_CHANNELS] = {{0}};
    for (int i = 0, spacing = grid->spacing; i < spacing; i++, column += planes) {
      UNROLL
      for (int j = 0; j < 3 * planes; j++)
        sums[j] = mul_add (column[j % planes], splat (grid->weights[i][j / planes]), sums[j]);
    }
    UNROLL
    for (int j = 0; j < 3 * planes; j++)
      nodes[j] = j < 2 * planes ? nodes[j] + sums[j] : sums[j];
  }
}

static void
reduce_columns (const BbGrid *grid, const float *columns, int cells, int planes, float *nodes)
{
  WITH_COUNT (planes, reduce_planes, grid, (const Floats *) columns, cells, (Floats *) nodes);
}

INLINE void
expand_planes (const BbGrid *grid, const Floats *nodes, int first, int count, Floats *column,
               int planes)
{
  const Floats own = splat (grid->own_weight), side = splat (grid->side_weight);
  for (; count > 0; first = 0, nodes += planes) {
    Floats sharpened[3 * BB_MAX_CHANNELS];
    UNROLL
    for (int j = 0; j < 3 * planes; j++)
      sharpened[j] = mul_add (nodes[j] + nodes[j + 2 * planes], side, nodes[j + planes] * own);
    const int end = bb_min (grid->spacing, first + count);
    count -= end - first;
    for (int i = first; i < end; i++, column += planes) {
      const float *weights = grid->weights[i];
      const Floats before = splat (weights[0]), at = splat (weights[1]), after = splat (weights[2]);
      UNROLL
      for (int c = 0; c < planes; c++)
        column[c] = mul_add (sharpened[c + planes], at,
                             mul_add (sharpened[c], before, sharpened[c + 2 * planes] * after));
    }
  }
}

static void
expand_columns (const BbGrid *grid, const float *nodes, int first, int count, int planes,
                float *columns)
{
  WITH_COUNT (planes, expand_planes, grid, (const Floats *) nodes, first, count,
              (Floats *) columns);
}

void
ADD_KERNELS (resample) (BbKernels *kernels)
{
  kernels->reduce_columns = reduce_columns;
  kernels->expand_columns = expand_columns;
}
