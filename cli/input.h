/* An image file's pages, upright and in a layout that the core takes.
 * Functions that return false have called fail(). */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "files.h"
#include "layout.h"

typedef struct Reader Reader;

typedef struct {
  const InputFile *file;
  const Reader *reader;
  double max_pixels;
  bool add_alpha;

  /* Set by the reader. */
  int page_count;
  const char *unread;  /* what else the file holds, such as "layers"; or NULL */
  VipsImage *frames;   /* all pages, one below the other, if they share a decoder */
  GArray *directories; /* a TIFF's pages */
  bool compressed;     /* a TIFF that is */
  bool half;           /* all its samples are 16-bit floats */

  double pixel_count; /* of all pages */
  bool uniform;       /* all pages have one size and layout */
  bool bad_profile;   /* a page's profile was unusable and is ignored */
} Input;

typedef struct {
  VipsImage *image;
  Layout layout;
  VipsBandFormat stored; /* the file's samples, which may have been turned into floats */
  bool in_memory;        /* otherwise, rows can be read only from top to bottom */
} Page;

/* Reads headers only, and refuses more than `max_pixels`. Needs input_close whatever happened. */
bool input_open (Input *input, const InputFile *file, double max_pixels, bool add_alpha);
void input_close (Input *input);

/* Decodes nothing. The page's rows are not to be read: it is there for its size and metadata. */
bool input_describe_page (Input *input, int index, Page *page);

/* An animation's pages must be opened in order, and once. */
bool input_open_page (Input *input, int index, Page *page);

bool page_load_into_memory (const Input *input, Page *page);
void page_close (Page *page);

/* For readers that must allocate before input_open has seen the size. */
bool input_check_pixel_count (const Input *input, double count);

bool fail_decoding (const Input *input);

#endif
