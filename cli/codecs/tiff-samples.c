/* Through libtiff, the TIFFs that libvips refuses or misreads. */
#include "codecs/codecs.h"

#include "codecs/half.h"

#include <tiffio.h>

typedef struct {
  Cursor cursor;
  TIFF *tiff;
  Layout layout;
  uint16_t bits;
  uint16_t photometric;
  uint32_t width, height;
  int planes;
  uint32_t block_width, block_height; /* of a tile, a strip or a row */
  tmsize_t block_size, row_size;      /* in one plane */
  uint8_t *blocks;                    /* those of one row of blocks, each plane by plane */
} Tiff;

static void
tiff_free (void *user)
{
  Tiff *tiff = user;
  g_clear_pointer (&tiff->tiff, TIFFCleanup);
  g_free (tiff->blocks);
  g_free (tiff);
}

static tmsize_t
read_bytes (thandle_t cursor, void *data, tmsize_t size)
{
  return cursor_read (cursor, data, size);
}

static toff_t
count_bytes (thandle_t cursor)
{
  return ((const Cursor *) cursor)->file->data.size;
}

static toff_t
seek_bytes (thandle_t user, toff_t offset, int whence)
{
  Cursor *cursor = user;
  offset += whence == SEEK_END   ? count_bytes (cursor)
            : whence == SEEK_CUR ? (toff_t) cursor->position
                                 : 0;
  return cursor->position = (int64_t) offset;
}

static int
keep_open (G_GNUC_UNUSED thandle_t user)
{
  return 0;
}

/* ---- Pixels ---- */

/* Integers run from 0 to 1. */
static double
load_sample (const Tiff *tiff, const void *row, size_t index)
{
  unsigned bits = tiff->bits;
  if (tiff->layout.sample == BB_F32)
    return bits == 16   ? imath_half_to_float (((const uint16_t *) row)[index])
           : bits == 32 ? ((const float *) row)[index]
                        : ((const double *) row)[index];
  if (bits == 16)
    return ((const uint16_t *) row)[index] / 65535.0;
  return (double) unpack_bits (row, index, bits) / ((1U << bits) - 1);
}

static void
unpack_row (const Tiff *tiff, const uint8_t *row, size_t left, void *pixels)
{
  size_t channels = layout_channels (&tiff->layout);
  for (size_t x = 0; x < MIN (tiff->block_width, tiff->width - left); x++) {
    float pixel[5] = {0};
    for (size_t c = 0; c < channels; c++)
      pixel[c] = (float) (tiff->planes == 1 ? load_sample (tiff, row, x * channels + c)
                                            : load_sample (tiff, row + c * tiff->block_size, x));
    if (tiff->photometric == PHOTOMETRIC_MINISWHITE)
      pixel[0] = 1 - pixel[0];
    else if (tiff->photometric == PHOTOMETRIC_CIELAB)
      convert_lab (pixel, tiff->bits, true);
    for (size_t c = 0; c < channels; c++)
      layout_store_sample (&tiff->layout, pixels, (left + x) * channels + c, pixel[c]);
  }
}

static bool
decode_block (Tiff *tiff, uint8_t *block, uint32_t left, uint32_t top, int plane)
{
  TIFF *file = tiff->tiff;
  if (!TIFFIsTiled (file) && tiff->planes == 1)
    return TIFFReadScanline (file, block, top, 0) > 0;
  tmsize_t size = TIFFIsTiled (file)
                      ? TIFFReadTile (file, block, left, top, 0, plane)
                      : TIFFReadEncodedStrip (file, TIFFComputeStrip (file, top, plane), block, -1);
  return size >= (tmsize_t) MIN (tiff->block_height, tiff->height - top) * tiff->row_size;
}

static bool
read_row (void *user, int y, void *pixels)
{
  Tiff *tiff = user;
  size_t across = (tiff->width + tiff->block_width - 1) / tiff->block_width;
  if (!tiff->blocks)
    tiff->blocks = allocate (tiff->cursor.file->name, across * tiff->planes, tiff->block_size);
  if (!tiff->blocks)
    return false;

  uint32_t row = y % tiff->block_height;
  for (size_t i = 0; i < across; i++) {
    uint8_t *blocks = tiff->blocks + i * tiff->planes * tiff->block_size;
    for (int plane = 0; plane < tiff->planes && row == 0; plane++)
      if (!decode_block (tiff, blocks + plane * tiff->block_size, i * tiff->block_width, y, plane))
        return false;
    unpack_row (tiff, blocks + row * tiff->row_size, i * tiff->block_width, pixels);
  }
  return true;
}

/* ---- The header ---- */

/* For the tags that libtiff gives in 16 bits. */
static uint16_t
get_short (TIFF *file, ttag_t tag)
{
  uint16_t value = 0;
  TIFFGetFieldDefaulted (file, tag, &value);
  return value;
}

static bool
choose_layout (Tiff *tiff)
{
  TIFF *file = tiff->tiff;
  int format = get_short (file, TIFFTAG_SAMPLEFORMAT);
  int channels = get_short (file, TIFFTAG_SAMPLESPERPIXEL);
  int bits = tiff->bits = get_short (file, TIFFTAG_BITSPERSAMPLE);
  /* A file that does not say is what its channels suggest; one of 1 bit is a fax. */
  tiff->photometric = channels >= 3 ? PHOTOMETRIC_RGB
                      : bits > 1    ? PHOTOMETRIC_MINISBLACK
                                    : PHOTOMETRIC_MINISWHITE;
  TIFFGetField (file, TIFFTAG_PHOTOMETRIC, &tiff->photometric);
  int photometric = tiff->photometric;
  bool is_lab = photometric == PHOTOMETRIC_CIELAB && (bits == 8 || bits == 16);
  bool is_float =
      !is_lab && format == SAMPLEFORMAT_IEEEFP && (bits == 16 || bits == 32 || bits == 64);
  bool is_integer = (format == SAMPLEFORMAT_UINT || is_lab) && bits >= 1 && bits <= 16;

  Layout *layout = &tiff->layout;
  layout->model = photometric == PHOTOMETRIC_SEPARATED       ? MODEL_CMYK
                  : photometric == PHOTOMETRIC_RGB || is_lab ? MODEL_RGB
                                                             : MODEL_GREY;
  layout->sample = is_float ? BB_F32 : bits > 8 || is_lab ? BB_U16 : BB_U8;
  layout->alpha = channels > (int) layout->model;
  if (!(is_float || is_integer) || channels != layout_channels (layout) ||
      (layout->model == MODEL_GREY && photometric > PHOTOMETRIC_MINISBLACK))
    return fail (tiff->cursor.file->name,
                 "this kind of TIFF is not supported: %d %s of %d bits%s, photometric %d", channels,
                 get_short (file, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? "planes"
                                                                                 : "channels",
                 bits,
                 format == SAMPLEFORMAT_INT    ? ", signed"
                 : format == SAMPLEFORMAT_UINT ? ", unsigned"
                                               : "",
                 photometric);

  uint16_t count = 0;
  const uint16_t *extras = NULL;
  layout->premultiplied = TIFFGetField (file, TIFFTAG_EXTRASAMPLES, &count, &extras) && count > 0 &&
                          extras[0] == EXTRASAMPLE_ASSOCALPHA;
  tiff->planes = get_short (file, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? channels : 1;
  return true;
}

static bool
measure (Tiff *tiff)
{
  TIFF *file = tiff->tiff;
  TIFFGetField (file, TIFFTAG_IMAGEWIDTH, &tiff->width);
  TIFFGetField (file, TIFFTAG_IMAGELENGTH, &tiff->height);
  if (TIFFIsTiled (file)) {
    TIFFGetField (file, TIFFTAG_TILEWIDTH, &tiff->block_width);
    TIFFGetField (file, TIFFTAG_TILELENGTH, &tiff->block_height);
    tiff->block_size = TIFFTileSize (file);
    tiff->row_size = TIFFTileRowSize (file);
  } else {
    tiff->block_width = tiff->width;
    tiff->block_height = 1;
    if (tiff->planes > 1)
      TIFFGetFieldDefaulted (file, TIFFTAG_ROWSPERSTRIP, &tiff->block_height);
    tiff->row_size = TIFFScanlineSize (file);
    tiff->block_size = tiff->planes > 1 ? TIFFStripSize (file) : tiff->row_size;
  }
  tiff->block_height = MIN (tiff->block_height, tiff->height);
  return (tiff->block_size > 0 && tiff->block_width > 0 && tiff->block_height > 0 &&
          MAX (MAX (tiff->width, tiff->height), tiff->block_width) < (uint32_t) VIPS_MAX_COORD) ||
         fail_corrupt (tiff->cursor.file, "its sizes make no sense");
}

VipsImage *
tiff_load_samples (const InputFile *file, int directory)
{
  Tiff *tiff = g_new0 (Tiff, 1);
  tiff->cursor.file = file;
  /* It is never written to, but libtiff insists on a function for that. */
  tiff->tiff = TIFFClientOpen ("TIFF", "rm", &tiff->cursor, read_bytes, read_bytes, seek_bytes,
                               keep_open, count_bytes, NULL, NULL);
  if (!tiff->tiff || !TIFFSetDirectory (tiff->tiff, directory) || !choose_layout (tiff) ||
      !measure (tiff)) {
    tiff_free (tiff);
    return NULL;
  }

  bool is_double = tiff->bits == 64;
  VipsImage *image = codec_image_new ((int) tiff->width, (int) tiff->height, &tiff->layout,
                                      (Rows){read_row, tiff, tiff_free});
  g_autoptr (VipsImage) ordered = codec_image_in_order (image);
  if (!ordered || !is_double)
    return g_steal_pointer (&ordered);
  /* The page's format is what the result is written in. */
  return vips_cast_double (ordered, &image, NULL) == 0 ? image : NULL;
}
