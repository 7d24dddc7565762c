/* The three engines, as compiled for one instruction set. docs/method.md explains each. */
#ifndef BB_ENGINES_H
#define BB_ENGINES_H

#include "job.h"
#include "vector.h"

#define bb_start_blocks BB_PER_ISA (bb_start_blocks)
#define bb_start_fused BB_PER_ISA (bb_start_fused)
#define bb_start_tables BB_PER_ISA (bb_start_tables)

void bb_start_blocks (BbJob *job);
bool bb_start_fused (BbJob *job);
void bb_start_tables (BbJob *job);

#endif
