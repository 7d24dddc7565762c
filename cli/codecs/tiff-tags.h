/* The tags that carry EXIF in a TIFF's main directory. */
#ifndef CLI_TIFF_TAGS_H
#define CLI_TIFF_TAGS_H

#include <libexif/exif-data.h>

static const ExifTag tiff_text_tags[] = {
    EXIF_TAG_MAKE,   EXIF_TAG_MODEL,     EXIF_TAG_SOFTWARE,         EXIF_TAG_DATE_TIME,
    EXIF_TAG_ARTIST, EXIF_TAG_COPYRIGHT, EXIF_TAG_IMAGE_DESCRIPTION};

static const struct {
  ExifTag pointer;
  ExifIfd directory;
} tiff_exif_directories[] = {{EXIF_TAG_EXIF_IFD_POINTER, EXIF_IFD_EXIF},
                             {EXIF_TAG_GPS_INFO_IFD_POINTER, EXIF_IFD_GPS}};

/* These hold offsets, which mean nothing in another file. */
static inline int
tiff_tag_can_move (ExifTag tag)
{
  return tag != EXIF_TAG_MAKER_NOTE && tag != EXIF_TAG_INTEROPERABILITY_IFD_POINTER;
}

#endif
