/* The blurred pages as a writer takes them: row by row, in a layout that its format holds.
 * Functions that return false or NULL have called fail(). */
#ifndef CLI_RESULT_H
#define CLI_RESULT_H

#include "convert.h"
#include "render.h"

typedef struct {
  const Recipe *recipe;
  Input *input;
  const Format *format;
  int quality;
  int page_count;

  /* The current page. */
  int page_index;
  int width, height;
  Layout layout;
  size_t row_size;
  Page original; /* for its metadata */

  int rows_read;
  Render *renders[2];
  Converter *converter;
  void *merged, *converted;
} Result;

/* Moves to a page; they go in order. Set the first five fields and zero the rest beforehand. */
bool result_start_page (Result *result, int index);

/* The row may be changed, and is valid until the next call. */
void *result_next_row (Result *result);

void result_clear (Result *result);

#endif
