/* An image file's pages, upright and in a layout that the core takes.
 * Functions that return false have called fail(). */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "color/layout.h"
#include "system/files.h"

typedef struct Reader Reader;

typedef struct {
  double max_pixels;
  bool add_alpha;
  bool keep_premultiplied;
  bool keep_window; /* the pixels as they are stored, rather than the frame that they lie in */
} InputWishes;

/* What OpenEXR says beside its pixels. */
typedef struct {
  int x, y;     /* where the pixels start */
  BbRect frame; /* empty if it is just the pixels */
  float pixel_aspect;
  char grey_name[256];
} ExrHeader;

typedef struct {
  const InputFile *file;
  const Reader *reader;
  InputWishes wishes;

  /* Set by the reader. */
  int page_count;
  const char *unread; /* what else the file holds, such as "layers"; or NULL */
  unsigned dropped;   /* Dropped flags */
  uint64_t
      accounted;     /* how many of the file's bytes are known for what they are, once it is read */
  char warning[200]; /* a decoder's, that could mean damage; or empty */
  const char *lossless; /* the extension of a format that is lossy as a rule, if this file is not */
  VipsImage *picture;   /* the one page, if its whole rows can be read in any order */
  VipsImage *frames;    /* all pages, one below the other, if they share a decoder */
  bool spaced;          /* in `frames`, each page is followed by one that is not the file's */
  GArray *directories;  /* a TIFF's pages */
  /* libvips reads these three in a row. Unless the reader mends the file, `body` is all of it. */
  GByteArray *head;
  Span body, ending;
  ColorTag tag; /* overrides a profile */
  ExrHeader exr;
  bool compressed; /* a TIFF that is */
  bool half;       /* all its samples are 16-bit floats */

  double pixel_count; /* of all pages */
  bool uniform;       /* all pages have one size and layout */
  bool greyed;        /* a colour of the settings has become grey, as a page is */
  bool bad_profile;   /* a page's profile was unusable and is ignored */
} Input;

typedef struct {
  VipsImage *image;
  Layout layout;
  VipsBandFormat stored; /* the file's samples, which may have been turned into floats */
  int orientation;       /* by which it was turned */
  bool in_memory;        /* otherwise, rows can be read only from top to bottom */
} Page;

/* A reader sets this field of an image whose colours are multiplied by alpha. */
#define FIELD_PREMULTIPLIED "boxblur-premultiplied"

/* Refuses too many pixels before it decodes any. Needs input_close whatever happened. */
bool input_open (Input *input, const InputFile *file, const InputWishes *wishes);
void input_close (Input *input);

/* Describing decodes nothing: the page is there for its size and metadata, not for its rows. An
 * animation's pages must be opened to read in order, and once. */
typedef enum { TO_DESCRIBE, TO_READ } PageUse;
bool input_open_page (Input *input, int index, Page *page, PageUse use);

bool page_load_into_memory (Input *input, Page *page);
/* Turns it as that EXIF orientation says. It can be read afterwards only if it was in memory. */
bool page_turn (Page *page, int orientation);
/* Takes the status and the result of a libvips operation on the page's image. */
bool page_replace_image (Page *page, int status, VipsImage **result);
void page_close (Page *page);

/* For readers, before they allocate. */
bool input_check_size (const Input *input, double width, double height);
bool input_set_color_codes (Input *input, int primaries, int transfer);

bool fail_decoding (const Input *input);

#endif
