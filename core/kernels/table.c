#include "kernels/table.h"

BbKernels BB_PER_ISA (bb_kernels) (void);

BbKernels
BB_PER_ISA (bb_kernels) (void)
{
  BbKernels kernels = {.name = ISA_NAME, .lanes = LANES};
  ADD_KERNELS (block_sums) (&kernels);
  ADD_KERNELS (combine) (&kernels);
  ADD_KERNELS (convolve) (&kernels);
  ADD_KERNELS (decode) (&kernels);
  ADD_KERNELS (differences) (&kernels);
  ADD_KERNELS (encode) (&kernels);
  ADD_KERNELS (layout) (&kernels);
  ADD_KERNELS (lens) (&kernels);
  ADD_KERNELS (planes) (&kernels);
  ADD_KERNELS (precise_sums) (&kernels);
  ADD_KERNELS (resample) (&kernels);
  ADD_KERNELS (row_sums) (&kernels);
  ADD_KERNELS (running_sums) (&kernels);
  ADD_KERNELS (smooth) (&kernels);
  ADD_KERNELS (spiral) (&kernels);
  ADD_KERNELS (summed_area) (&kernels);
  ADD_KERNELS (weights) (&kernels);
  return kernels;
}
