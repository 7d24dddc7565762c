/* The file formats that the command writes, and what each can hold. */
#ifndef CLI_FORMATS_H
#define CLI_FORMATS_H

#include <glib.h>
#include <stdbool.h>

typedef enum {
  HOLDS_GREY = 1 << 0,
  HOLDS_RGB = 1 << 1,
  HOLDS_CMYK = 1 << 2,
  HOLDS_STRAIGHT = 1 << 3,
  HOLDS_PREMULTIPLIED = 1 << 4,
  HOLDS_ALPHA = HOLDS_STRAIGHT | HOLDS_PREMULTIPLIED,
  HOLDS_U8 = 1 << 5,
  HOLDS_U16 = 1 << 6,
  HOLDS_F32 = 1 << 7,
  HOLDS_PROFILE = 1 << 8,
  HOLDS_CICP = 1 << 9,       /* colours named by the codes of H.273 */
  HOLDS_PRIMARIES = 1 << 10, /* light, with its chromaticities */
  HOLDS_WINDOW = 1 << 11,    /* pixels that lie in a frame of another size */
  HOLDS_FRAMES = 1 << 12,    /* several pages of one size and layout */
  HOLDS_PAGES = 1 << 13      /* several pages of any kind */
} Holds;

typedef enum {
  FORMAT_JPEG,
  FORMAT_PNG,
  FORMAT_TIFF,
  FORMAT_WEBP,
  FORMAT_GIF,
  FORMAT_AVIF,
  FORMAT_HEIC,
  FORMAT_JXL,
  FORMAT_HDR,
  FORMAT_BMP,
  FORMAT_TGA,
  FORMAT_PSD,
  FORMAT_EXR,
  FORMAT_PBM,
  FORMAT_PNM,
  FORMAT_PFM,
  FORMAT_COUNT
} FormatId;

typedef struct {
  FormatId id;
  const char *name;
  const char *extensions[5];
  unsigned holds;
  int max_side; /* in pixels; 0 where the format sets no limit that matters */
} Format;

/* Both ignore letter case and return NULL for what is not known. */
const Format *format_for_extension (const char *extension);
const Format *format_for_path (const char *path);

/* "jpg jpeg png ...", to be freed. */
char *format_list_extensions (void);

static inline bool
format_holds (const Format *format, unsigned any_of)
{
  return (format->holds & any_of) != 0;
}

#endif
