/* What the kernels' files share. Each adds its own entries to its instruction set's table. */
#ifndef BB_TABLE_H
#define BB_TABLE_H

#include "kernels/kernels.h"
#include "simd/primitives.h"

#define ADD_KERNELS(file) BB_PER_ISA (bb_add_##file)

typedef void AddKernels (BbKernels *kernels);
AddKernels ADD_KERNELS (block_sums), ADD_KERNELS (convolve), ADD_KERNELS (decode),
    ADD_KERNELS (differences), ADD_KERNELS (combine), ADD_KERNELS (encode), ADD_KERNELS (layout),
    ADD_KERNELS (resample), ADD_KERNELS (row_sums), ADD_KERNELS (running_sums),
    ADD_KERNELS (summed_area), ADD_KERNELS (weights), ADD_KERNELS (lens), ADD_KERNELS (planes),
    ADD_KERNELS (precise_sums), ADD_KERNELS (smooth), ADD_KERNELS (spiral);

/* Calls FUNCTION with the given arguments, then `count` as a constant from 1 to 4. */
#define WITH_COUNT(count, FUNCTION, ...)                                                           \
  ((count) == 1   ? FUNCTION (__VA_ARGS__, 1)                                                      \
   : (count) == 2 ? FUNCTION (__VA_ARGS__, 2)                                                      \
   : (count) == 3 ? FUNCTION (__VA_ARGS__, 3)                                                      \
                  : FUNCTION (__VA_ARGS__, 4))

/* The same with a sample type before the count. */
#define WITH_FORMAT(sample, channels, FUNCTION, ...)                                               \
  ((sample) == BB_U8    ? WITH_COUNT (channels, FUNCTION, __VA_ARGS__, BB_U8)                      \
   : (sample) == BB_U16 ? WITH_COUNT (channels, FUNCTION, __VA_ARGS__, BB_U16)                     \
                        : WITH_COUNT (channels, FUNCTION, __VA_ARGS__, BB_F32))

/* Defines a BbFormula. FUNCTION gets a copy of the constants, the operands, the count and the
 * output, and then whether there is alpha and the number of channels as constants. */
#define DEFINE_FORMULA(name, Constants, FUNCTION)                                                  \
  static void name (const void *constants, const BbOperands *shared, int count, float *out)        \
  {                                                                                                \
    const BbOperands operands = *shared;                                                           \
    if (operands.alpha)                                                                            \
      WITH_COUNT (operands.channels, FUNCTION, *(const Constants *) constants, &operands, count,   \
                  (Floats *) out, true);                                                           \
    else                                                                                           \
      WITH_COUNT (operands.channels, FUNCTION, *(const Constants *) constants, &operands, count,   \
                  (Floats *) out, false);                                                          \
  }

#endif
