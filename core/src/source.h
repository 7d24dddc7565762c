/* Sources and sinks: their checks, and images in memory as either. */
#ifndef BB_SOURCE_H
#define BB_SOURCE_H

#include "common.h"

/* `role` names the thing in the error: "the input", "the map". */
BbStatus bb_source_check (const BbSource *source, const char *role, BbError *error);
BbStatus bb_image_check (const BbImage *image, const char *role, BbError *error);

/* The image behind a source from bb_source_from_image, or NULL. */
const BbImage *bb_source_image (const BbSource *source);

/* A source that copies its rows out of `image`, which may then be overwritten. */
void bb_source_copying (BbSource *source, const BbImage *image);

static inline size_t
bb_pixel_bytes (int channels, BbSample sample)
{
  return (size_t) channels * (size_t) bb_sample_bytes (sample);
}

void bb_copy_rows (void *to, ptrdiff_t to_stride, const void *from, ptrdiff_t from_stride,
                   size_t row_bytes, int rows);

#endif
