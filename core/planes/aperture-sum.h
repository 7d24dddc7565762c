/* The block that spreads each plane over an aperture. */
#ifndef BB_APERTURE_SUM_H
#define BB_APERTURE_SUM_H

#include "planes/aperture.h"
#include "planes/pipeline.h"

/* `filters` must last. The stream uses the first, until another is chosen. */
BbStream *bb_aperture_sum (BbPipeline *pipeline, BbStream *input, const BbApertureFilter *filters,
                           int count);

/* For the next rectangle. */
void bb_aperture_sum_choose (BbStream *stream, int filter);

#endif
