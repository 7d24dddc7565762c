/* Readers and writers of file formats. libvips does the work wherever it is exact; each other
 * codec says at its top why it exists. Whatever returns false has called fail(). */
#ifndef CLI_CODECS_H
#define CLI_CODECS_H

#include "render/result.h"
#include "system/report.h"

struct Reader {
  /* Optional: checks the file and fills in the reader's fields of `input`. */
  bool (*open) (Input *input);
  /* Not used once `open` has set `picture` or `frames`.
   * A page that is decoded as its rows are asked for. NULL after fail() or a libvips error. */
  VipsImage *(*load) (Input *input, int page);
  const char *codec; /* libvips' loader */
};

/* Gets `result` at the start of its first page. */
typedef void (*Writer) (Result *result, OutputFile *file);

bool codecs_init (const char *program);

/* By the file's content; NULL if it is in no known format. */
const Reader *reader_for (const InputFile *file);
Writer writer_for (const Format *format);

typedef struct {
  bool (*read) (void *user, int y, void *row); /* never on two threads at once */
  void *user;
  GDestroyNotify destroy; /* frees `user` along with the image; may be NULL */
} Rows;

/* An image whose rows are made on demand. It is to be read through codec_image_in_order, which
 * takes it over, and asks for whole rows, in order and once. */
VipsImage *codec_image_new (int width, int height, const Layout *layout, Rows rows);
VipsImage *codec_image_in_order (VipsImage *image);

/* One of a row's samples of up to 16 bits, packed with the high bit first. */
static inline unsigned
unpack_bits (const uint8_t *row, size_t index, unsigned bits)
{
  size_t end = (index + 1) * bits;
  unsigned word = 0;
  for (size_t byte = index * bits / 8; byte * 8 < end; byte++)
    word = word << 8 | row[byte];
  return word >> (-end % 8) & ((1U << bits) - 1);
}

/* libvips' fields for the chromaticities of a ColorTag. */
extern const char *const radiance_primaries[8];

/* The first ends the reading of a file's headers, and the second follows each reading of pixels. */
void libvips_excuse_messages (void);
bool libvips_check_decoder (Input *input);

/* `option` is one of the loader's, or NULL. */
VipsImage *libvips_load_with (Input *input, const char *option, int value);
VipsImage *libvips_load (Input *input, int page);
bool libvips_open_animation (Input *input);
void libvips_write (Result *result, OutputFile *file);

bool gif_open (Input *input);
bool radiance_open (Input *input);
bool webp_open (Input *input);
void webp_write_mended (OutputFile *file, Span webp, bool declares_alpha);
VipsImage *jpeg_load (Input *input, int page);

bool png_open (Input *input);
VipsImage *png_load (Input *input, int page);
/* Writes the start of a PNG that libvips has made, with what libvips leaves out. */
void png_write_head (const Result *result, OutputFile *file, Span head);
void png_mend (const Result *result, OutputFile *file);

bool tiff_open (Input *input);
VipsImage *tiff_load (Input *input, int page);
VipsImage *tiff_load_samples (const InputFile *file, int directory);
void tiff_write (Result *result, OutputFile *file);

/* From the sequence header of an AVIF's item, or of the first tile after it if it is a grid. */
typedef struct {
  bool found;
  bool limited_grey;       /* one channel, from 16 to 235 */
  int primaries, transfer; /* 0 if it gives none */
} Av1Header;

Av1Header av1_find_header (Span file, uint32_t item);
/* The body of the first ISO box of that type; empty if there is none. */
Span box_find (Span boxes, const char *type);
bool heif_open (Input *input);
void heif_write (Result *result, OutputFile *file);
bool jxl_open (Input *input);
void jxl_write (Result *result, OutputFile *file);
bool exr_open (Input *input);
void exr_write (Result *result, OutputFile *file);
bool bmp_open (Input *input);
void bmp_write (Result *result, OutputFile *file);
bool tga_open (Input *input);
void tga_write (Result *result, OutputFile *file);
bool psd_open (Input *input);
void psd_write (Result *result, OutputFile *file);
VipsImage *pnm_load (Input *input, int page);
void pnm_write (Result *result, OutputFile *file);

#endif
