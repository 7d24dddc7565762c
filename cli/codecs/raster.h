/* The pixels of BMP and TGA: rows of little-endian words, or of indices into a palette.
 * ImageMagick, the library that reads both, misreads several kinds, and Debian's policy stops it at
 * 16000 pixels a side. */
#ifndef CLI_RASTER_H
#define CLI_RASTER_H

#include "codecs/codecs.h"

typedef struct Raster Raster;
struct Raster {
  int64_t width, height;
  uint64_t offset; /* of the first row in the file */
  size_t stride;
  unsigned bits; /* of a pixel: 1, 2, 4, 8, 16, 24 or 32 */
  bool bottom_up, right_to_left;

  Model model;
  uint32_t masks[4];   /* of each colour and then of alpha, in a word or in a palette's entry */
  bool doubtful_alpha; /* it is padding if it is zero everywhere */
  bool premultiplied;

  Span palette; /* empty if there is none */
  unsigned entry_size, first_index;

  /* If the rows are run-length coded: decodes them all, into zeroed memory. Returns the size of
   * the code, or 0 if it ends early. */
  uint64_t (*expand) (const Raster *raster, Span data, uint8_t *rows);
  unsigned coded_bits; /* of a pixel in a BMP's runs */
};

/* Sets the input's picture, and accounts for the file up to the end of the rows. */
bool raster_open (Input *input, const Raster *raster);

/* Writes the result's rows from `offset` on, with blue first. */
void raster_write (Result *result, OutputFile *file, uint64_t offset, size_t stride,
                   bool bottom_up);

#endif
