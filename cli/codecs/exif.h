/* Carries EXIF between files and images. */
#ifndef CLI_EXIF_H
#define CLI_EXIF_H

#include "layout.h"

#include <libexif/exif-data.h>

/* Gives `image` this EXIF block, but for its resolution and orientation, and for its thumbnail,
 * which would show the picture unblurred. */
void exif_attach (VipsImage *image, const void *block, size_t size);

/* The image's EXIF, without its orientation and size; NULL if it has none. */
ExifData *exif_from_image (VipsImage *image);

#endif
