/* The blurred pages as a writer takes them: row by row, in a layout that its format holds. */
#ifndef CLI_RESULT_H
#define CLI_RESULT_H

#include "color/convert.h"
#include "metadata/metadata.h"
#include "render/render.h"

typedef struct {
  const Recipe *recipe;
  Input *input;
  const Format *format;
  int quality;

  /* The current page. */
  int page_index;
  int x, y; /* of its corner, in the original */
  int width, height;
  Layout layout;
  size_t row_size;
  Page original;     /* described, not to be read */
  Metadata metadata; /* all of it that a writer may use */

  bool hardened_alpha; /* the writer has met partial alpha that its format cannot hold */

  int rows_read;
  Render *renders[2];
  Converter *converter;
  void *merged, *converted;
} Result;

/* Moves to a page; they go in order. Set the first four fields and zero the rest beforehand. */
void result_start_page (Result *result, int index);

/* The row may be changed, and is valid until the next call. */
void *result_next_row (Result *result);

/* Ends the decoders, some of which own up to damage only then. The description stays. */
void result_finish (Result *result);

void result_clear (Result *result);

#endif
