/* Any run of a row of the source as values, with how much each pixel counts. */
#ifndef BB_VALUES_H
#define BB_VALUES_H

#include "job/job.h"

/* One thread's buffers, which hold the run that was read last, as elements. */
typedef struct {
  float *pixels; /* decoded and premultiplied; transparent beyond the image */
  /* The mask's weights, or 1. Beyond the image they are 0, unless the plan grows. */
  float *weights;
  float *amounts; /* NULL unless the plan reads amounts */
  uint8_t *spare;
} BbValues;

/* With room for `width` pixels. A lack of memory shows in the arena. */
BbValues bb_values_new (const BbJob *job, int width);

/* The part of the image that the region depends on. Reading takes the rest to lie beyond the image,
 * which changes no result within the region. */
BbRect bb_values_held (const BbJob *job);

void bb_values_read (const BbJob *job, int x, int y, int width, const BbValues *values);

/* The amounts alone. Beyond the image, those at its edges continue. */
void bb_amounts_read (const BbJob *job, int x, int y, int width, float *amounts);

#endif
