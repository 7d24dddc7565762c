/* People blur to hide things, and metadata is full of previews. So readers attach what they find to
 * the page's image, and writers get only what metadata_sift knows to be plain text and numbers. */
#ifndef CLI_METADATA_H
#define CLI_METADATA_H

#include "color/tag.h"
#include "system/span.h"

#include <libexif/exif-data.h>
#include <vips/vips.h>

/* What was left behind that could hold a picture. */
typedef enum {
  DROPPED_PREVIEW = 1 << 0,
  DROPPED_MAKER_NOTE = 1 << 1,
  DROPPED_EXIF = 1 << 2,
  DROPPED_XMP = 1 << 3,
  DROPPED_IPTC = 1 << 4,
  DROPPED_PHOTOSHOP = 1 << 5,
  DROPPED_TEXT = 1 << 6,
  DROPPED_COMMENT = 1 << 7,
  DROPPED_PATHS = 1 << 8,
  DROPPED_UNKNOWN = 1 << 9
} Dropped;

/* Less than this many bytes hold no picture, and go without a note. */
enum { SMALLEST_PICTURE = 200 };

typedef struct {
  double x_resolution, y_resolution; /* in pixels per inch */
  bool metric;                       /* the file counted in centimetres */
  bool for_jpeg;                     /* each block must fit a segment */
  GByteArray *exif;                  /* with JPEG's signature; holds the resolution at least */
  GByteArray *xmp, *iptc;            /* NULL if there is none */
  GStrv fields; /* the names of libvips' fields for PNG text, exposure and timing */
} Metadata;

/* libvips puts 60000 bytes into a segment of a JPEG, of which a block's wrapping takes some. */
enum { LONGEST_SEGMENT = 59700 };

/* Where the file's own fields give no resolution, takes it from Photoshop's resources or EXIF.
 * With `may_turn`, takes the orientation from XMP if EXIF has none. */
void metadata_complete (VipsImage *image, bool may_turn);

/* Returns the Dropped flags. */
unsigned metadata_sift (Metadata *metadata, VipsImage *image, bool for_jpeg);
void metadata_clear (Metadata *metadata);

/* "a preview, the maker note", to be freed. */
char *metadata_list_dropped (unsigned dropped);

/* ---- For readers and writers ---- */

/* Empty if the image has no such block. */
Span image_find_block (VipsImage *image, const char *name);
/* The first of a name stays. */
void image_attach_block (VipsImage *image, const char *name, Span block);
/* In pixels per inch; ignored unless both are positive. */
void image_set_resolution (VipsImage *image, double x, double y);

/* What a format takes from EXIF, as it has no field of its own for that. */
typedef enum { EXIF_GIVES_RESOLUTION = 1, EXIF_GIVES_ORIENTATION = 2 } ExifGives;

void exif_attach (VipsImage *image, Span block, unsigned gives);
/* Cameras name Adobe RGB in EXIF alone. Otherwise the tag is not set. */
ColorTag exif_color_tag (VipsImage *image);
ExifData *exif_parse (Span block);
/* The reverse; takes over `exif`. */
GByteArray *exif_finish (ExifData *exif);
/* The value of a tag of the main directory; 0 if there is none. */
double exif_find_number (Span block, ExifTag tag);
/* Negative if there is none. */
int xmp_find_orientation (Span packet);
/* The block from its TIFF header on. */
Span exif_without_signature (Span block);
/* Whether a tag of a TIFF's main directory is one that is kept. */
bool exif_keeps_main_tag (int tag);

typedef enum {
  RESOURCE_RESOLUTION = 1005,
  RESOURCE_CHANNEL_NAMES = 1006,
  RESOURCE_IPTC = 1028,
  RESOURCE_PROFILE = 1039,
  RESOURCE_UNICODE_NAMES = 1045,
  RESOURCE_TRANSPARENT_INDEX = 1047,
  RESOURCE_VERSION = 1057,
  RESOURCE_EXIF = 1058,
  RESOURCE_XMP = 1060
} Resource;

/* Photoshop's resources, as PSD, JPEG and TIFF hold them. */
Span photoshop_find (Span resources, Resource wanted);
void photoshop_append (GByteArray *resources, Resource id, Span body);

/* ---- The sieves. Each adds to `dropped`, and returns NULL if nothing is left. ---- */

/* No binary data, and no long stretch of Base64 or hexadecimal. */
bool is_plain_text (Span text);

GByteArray *exif_sift (Span block, const Metadata *metadata, unsigned *dropped);
GByteArray *xmp_sift (Span packet, size_t longest, unsigned *dropped);
GByteArray *iptc_sift (Span datasets, size_t longest, unsigned *dropped);
void photoshop_note_dropped (Span resources, unsigned *dropped);

#endif
