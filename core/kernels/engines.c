#include "engines.h"

const BbEngines BB_PER_ISA (bb_engines) = {ISA_NAME, bb_start_blocks, bb_start_fused,
                                           bb_start_tables};
