/* TIFF's directories, as they lie in the file. libtiff gives only the tags that it knows. */
#ifndef CLI_TIFF_DIRECTORY_H
#define CLI_TIFF_DIRECTORY_H

#include "system/span.h"

#include <libexif/exif-data.h>

typedef struct {
  Span file;
  uint64_t entries; /* their offset */
  uint64_t count;
  int number; /* libvips' page */
} Directory;

typedef struct {
  int tag, type;
  uint64_t count;
  Span value; /* empty if it lies outside the file */
} Entry;

static const struct {
  ExifTag pointer;
  ExifIfd directory;
} exif_directories[] = {{EXIF_TAG_EXIF_IFD_POINTER, EXIF_IFD_EXIF},
                        {EXIF_TAG_GPS_INFO_IFD_POINTER, EXIF_IFD_GPS}};

/* Offsets; 0 is none. */
uint64_t directory_first (Span file);
uint64_t directory_next (const Directory *directory);

bool directory_read (Span file, uint64_t offset, Directory *directory);
bool directory_is_whole (const Directory *directory);
Entry directory_entry (const Directory *directory, uint64_t index);
bool directory_find (const Directory *directory, int tag, Entry *entry);

uint64_t entry_offset (const Directory *directory, uint64_t index);
uint64_t entry_number (const Directory *directory, const Entry *entry, uint64_t index);
/* The tag's first value; 0 if it is missing. */
uint64_t directory_number (const Directory *directory, int tag);

#endif
