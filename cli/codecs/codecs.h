/* Readers and writers of file formats. libvips does the work wherever it is exact; each other
 * codec says at its top why it exists. Whatever returns false has called fail(). */
#ifndef CLI_CODECS_H
#define CLI_CODECS_H

#include "result.h"

struct Reader {
  /* Optional: checks the file and fills in the reader's fields of `input`. */
  bool (*open) (Input *input);
  /* Not used once `open` has set `frames`.
   * A page that is decoded as its rows are asked for. NULL after fail() or a libvips error. */
  VipsImage *(*load) (Input *input, int page);
  const char *codec; /* the library's name for the format */
};

/* Gets `result` at the start of its first page. */
typedef bool (*Writer) (Result *result, OutputFile *file);

bool codecs_init (const char *program);

/* By the file's content; NULL if it is in no known format. */
const Reader *reader_for (const InputFile *file);
Writer writer_for (const Format *format);

/* An image whose pixels `generate` makes on demand, given `user`. Floats are light. */
VipsImage *codec_image_new (int width, int height, const Layout *layout, VipsGenerateFn generate,
                            void *user);

/* Frees `user` along with `image`, or at once if that is NULL. Returns `image`. */
VipsImage *codec_image_own (VipsImage *image, void *user, GDestroyNotify destroy);

/* Makes sure that `generate` is asked for whole rows, in order and once. Takes over `image`. */
VipsImage *codec_image_in_order (VipsImage *image, int rows_at_once);

VipsImage *libvips_load_page (Input *input, int page);
VipsImage *libvips_load (Input *input, int page);
bool libvips_open_animation (Input *input);
bool libvips_open_collection (Input *input);

bool libvips_write (Result *result, OutputFile *file);

bool png_open (Input *input);
bool gif_open (Input *input);
bool psd_open (Input *input);

bool tiff_open (Input *input);
VipsImage *tiff_load (Input *input, int page);
VipsImage *tiff_load_samples (const InputFile *file, int directory);
bool tiff_write (Result *result, OutputFile *file);

bool magick_open (Input *input);
bool magick_write (Result *result, OutputFile *file);

VipsImage *exr_load (Input *input, int page);
bool exr_write (Result *result, OutputFile *file);

VipsImage *pnm_load (Input *input, int page);
bool pnm_write (Result *result, OutputFile *file);

#endif
