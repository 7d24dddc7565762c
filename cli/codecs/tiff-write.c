/* Through libtiff: libvips writes no EXIF into a TIFF, and no pages of different sizes. */
#include "codecs/codecs.h"

#include "codecs/half.h"
#include "codecs/tiff-directory.h"

#include <errno.h>
#include <math.h>
#include <tiffio.h>
#include <unistd.h>

enum { STRIP_BYTES = 1 << 18 };

static void
fail_writing (const OutputFile *file)
{
  fail_library (file->name, "cannot write", errno ? g_strerror (errno) : vips_error_buffer ());
}

/* ---- EXIF ---- */

static void
append_native (GByteArray *bytes, unsigned size, uint64_t number)
{
  append_numbers (bytes, G_BYTE_ORDER == G_BIG_ENDIAN, (char[]){'0' + size, 0},
                  (int64_t[]){number});
}

/* libtiff's own calls take only the tags that it knows, each in a way of its own. So the directory
 * is appended to the file as it is, and libtiff is given its offset. libexif has sorted it. */
static void
write_exif_directory (TIFF *tiff, OutputFile *file, ExifContent *content, ExifTag pointer)
{
  if (content->count == 0)
    return;

  static const uint8_t padding[8];
  unsigned word = TIFFIsBigTIFF (tiff) ? 8 : 4;
  uint64_t start = VIPS_ROUND_UP (lseek (file->fd, 0, SEEK_END), 2);
  g_autoptr (GByteArray) table = g_byte_array_new ();
  g_autoptr (GByteArray) values = g_byte_array_new ();
  append_native (table, word == 8 ? 8 : 2, content->count);
  uint64_t values_start = start + table->len + (uint64_t) content->count * (4 + 2 * word) + word;

  for (unsigned i = 0; i < content->count; i++) {
    const ExifEntry *entry = content->entries[i];
    append_native (table, 2, entry->tag);
    append_native (table, 2, entry->format);
    append_native (table, word, entry->components);
    if (entry->size <= word) {
      g_byte_array_append (table, entry->data, entry->size);
      g_byte_array_append (table, padding, word - entry->size);
    } else {
      append_native (table, word, values_start + values->len);
      g_byte_array_append (values, entry->data, entry->size);
      g_byte_array_append (values, padding, entry->size % 2);
    }
  }
  append_native (table, word, 0);
  g_byte_array_append (table, values->data, values->len);
  TIFFSetField (tiff, pointer, start);
  output_file_write_at (file, table->data, table->len, start);
}

/* Only the texts that libtiff knows. */
static void
set_main_tag (TIFF *tiff, const ExifEntry *entry)
{
  const TIFFField *field = TIFFFindField (tiff, entry->tag, TIFF_ASCII);
  if (field && !TIFFFieldPassCount (field) && entry->format == EXIF_FORMAT_ASCII) {
    g_autofree char *text = g_strndup ((const char *) entry->data, entry->size);
    /* JSON, XML or "ImageJ=" in a description tells scientific readers how the old file was laid
     * out. */
    if (entry->tag != EXIF_TAG_IMAGE_DESCRIPTION ||
        (*text != '{' && !g_str_has_prefix (text, "<?xml") && !g_str_has_prefix (text, "ImageJ=")))
      TIFFSetField (tiff, entry->tag, text);
  }
}

static void
write_exif (TIFF *tiff, OutputFile *file, Span block)
{
  ExifData *exif = exif_parse (block);
  exif_data_set_byte_order (exif, G_BYTE_ORDER == G_BIG_ENDIAN ? EXIF_BYTE_ORDER_MOTOROLA
                                                               : EXIF_BYTE_ORDER_INTEL);
  for (unsigned i = 0; i < exif->ifd[EXIF_IFD_0]->count; i++)
    set_main_tag (tiff, exif->ifd[EXIF_IFD_0]->entries[i]);
  for (size_t i = 0; i < G_N_ELEMENTS (exif_directories); i++)
    write_exif_directory (tiff, file, exif->ifd[exif_directories[i].directory],
                          exif_directories[i].pointer);
  exif_data_unref (exif);
}

/* ---- Pages ---- */

/* Few programs read half floats in a TIFF, so only one that had them gets them. */
static size_t
stored_sample_size (const Result *result)
{
  bool half = result->input->half && result->input->directories;
  return half ? sizeof (uint16_t) : vips_format_sizeof (result->original.stored);
}

static void
set_metadata (TIFF *tiff, const Result *result)
{
  const Metadata *metadata = &result->metadata;
  double inches = metadata->metric ? 2.54 : 1;
  TIFFSetField (tiff, TIFFTAG_RESOLUTIONUNIT, metadata->metric ? RESUNIT_CENTIMETER : RESUNIT_INCH);
  TIFFSetField (tiff, TIFFTAG_XRESOLUTION, metadata->x_resolution / inches);
  TIFFSetField (tiff, TIFFTAG_YRESOLUTION, metadata->y_resolution / inches);

  if (result->layout.profile)
    TIFFSetField (tiff, TIFFTAG_ICCPROFILE, (uint32_t) result->layout.profile_size,
                  result->layout.profile);
  if (metadata->xmp)
    TIFFSetField (tiff, TIFFTAG_XMLPACKET, metadata->xmp->len, metadata->xmp->data);
  if (metadata->iptc)
    TIFFSetField (tiff, TIFFTAG_RICHTIFFIPTC, metadata->iptc->len, metadata->iptc->data);
}

static void
set_structure (TIFF *tiff, const Result *result)
{
  static const int photometric[] = {[MODEL_GREY] = PHOTOMETRIC_MINISBLACK,
                                    [MODEL_RGB] = PHOTOMETRIC_RGB,
                                    [MODEL_CMYK] = PHOTOMETRIC_SEPARATED};
  VipsBandFormat stored = result->original.stored;
  bool is_float = vips_band_format_isfloat (stored);

  TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, result->width);
  TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, result->height);
  TIFFSetField (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, photometric[result->layout.model]);
  TIFFSetField (tiff, TIFFTAG_SAMPLESPERPIXEL, layout_channels (&result->layout));
  TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, (int) stored_sample_size (result) * 8);
  TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT,
                is_float                           ? SAMPLEFORMAT_IEEEFP
                : vips_band_format_isuint (stored) ? SAMPLEFORMAT_UINT
                                                   : SAMPLEFORMAT_INT);
  TIFFSetField (tiff, TIFFTAG_ROWSPERSTRIP,
                (uint32_t) CLAMP (STRIP_BYTES / result->row_size, 1, 128));
  if (result->layout.alpha)
    TIFFSetField (tiff, TIFFTAG_EXTRASAMPLES, 1,
                  (uint16_t[]){result->layout.premultiplied ? EXTRASAMPLE_ASSOCALPHA
                                                            : EXTRASAMPLE_UNASSALPHA});
  if (result->input->compressed) {
    TIFFSetField (tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    TIFFSetField (tiff, TIFFTAG_PREDICTOR,
                  vips_format_sizeof (stored) <= 2 ? PREDICTOR_HORIZONTAL : PREDICTOR_NONE);
  }
  if (result->recipe->page_count > 1) {
    TIFFSetField (tiff, TIFFTAG_SUBFILETYPE, FILETYPE_PAGE);
    TIFFSetField (tiff, TIFFTAG_PAGENUMBER, result->page_index, result->recipe->page_count);
  }
}

/* Turns floats back into the input's own samples. Half floats come under VIPS_FORMAT_FLOAT. */
static void
restore_samples (const float *row, size_t count, VipsBandFormat format, void *out)
{
  double white = band_format_white (format);
  double lowest = vips_band_format_isuint (format) ? 0 : -white - 1;
  for (size_t i = 0; i < count; i++) {
    double whole = fmin (fmax (rint (row[i] * white), lowest), white);
    if (format == VIPS_FORMAT_DOUBLE)
      ((double *) out)[i] = row[i];
    else if (format == VIPS_FORMAT_FLOAT)
      ((uint16_t *) out)[i] = imath_float_to_half (row[i]);
    else if (format == VIPS_FORMAT_CHAR)
      ((int8_t *) out)[i] = (int8_t) whole;
    else if (format == VIPS_FORMAT_SHORT)
      ((int16_t *) out)[i] = (int16_t) whole;
    else
      ((uint32_t *) out)[i] = (uint32_t) (int64_t) whole;
  }
}

static void
write_page (TIFF *tiff, Result *result, OutputFile *file)
{
  set_structure (tiff, result);
  set_metadata (tiff, result);
  write_exif (tiff, file, span_of (result->metadata.exif));

  VipsBandFormat stored = result->original.stored;
  size_t samples = (size_t) result->width * layout_channels (&result->layout);
  size_t size = stored_sample_size (result);
  bool restores =
      stored != layout_band_format (&result->layout) || size != vips_format_sizeof (stored);
  g_autoptr (GArray) restored = g_array_sized_new (FALSE, FALSE, size, restores ? samples : 0);
  for (int y = 0; y < result->height; y++) {
    void *row = result_next_row (result);
    if (restores)
      restore_samples (row, samples, stored, restored->data);
    errno = 0;
    if (TIFFWriteScanline (tiff, restores ? restored->data : row, y, 0) < 0)
      fail_writing (file);
  }
  if (!TIFFWriteDirectory (tiff))
    fail_writing (file);
}

/* Later pages may be deeper than the first, so with several the estimate is the worst case. */
static bool
needs_bigtiff (const Result *result)
{
  double growth =
      (double) result->width * result->height / (double) VIPS_IMAGE_N_PELS (result->original.image);
  size_t pixel_size =
      layout_channels (&result->layout) * vips_format_sizeof (result->original.stored);
  if (result->recipe->page_count > 1)
    pixel_size = MAX (pixel_size, 4 * sizeof (float));
  return result->input->pixel_count * growth * pixel_size > 4e9;
}

void
tiff_write (Result *result, OutputFile *file)
{
  errno = 0;
  TIFF *tiff = TIFFFdOpen (file->fd, "TIFF", needs_bigtiff (result) ? "w8" : "w");
  if (!tiff)
    fail_writing (file);

  for (int i = 0; i < result->recipe->page_count; i++) {
    if (i > 0)
      result_start_page (result, i);
    write_page (tiff, result, file);
  }
  TIFFCleanup (tiff);
}
