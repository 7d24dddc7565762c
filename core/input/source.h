/* Sources and sinks: their checks, and images in memory as either. */
#ifndef BB_SOURCE_H
#define BB_SOURCE_H

#include "base/common.h"

/* `role` names the thing in the error: "the input", "the map". */
BbStatus bb_source_check (const BbSource *source, const char *role, BbError *error);
BbStatus bb_image_check (const BbImage *image, const char *role, BbError *error);

/* The image behind a source from bb_source_from_image, or NULL. */
const BbImage *bb_source_image (const BbSource *source);

void bb_copy_rows (void *to, ptrdiff_t to_stride, const void *from, ptrdiff_t from_stride,
                   size_t row_bytes, int rows);

#endif
