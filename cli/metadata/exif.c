#include "metadata/metadata.h"

#include <math.h>

#define SIGNATURE "Exif\0\0"

enum { MOST_BYTES_OF_NUMBERS = 32, CHARSET_NAME_SIZE = 8 };

Span
exif_without_signature (Span block)
{
  return SPAN_HAS (block, 0, SIGNATURE) ? span_from (block, sizeof SIGNATURE - 1) : block;
}

static GByteArray *
with_signature (Span block)
{
  block = exif_without_signature (block);
  return g_byte_array_append (APPEND_TEXT (g_byte_array_new (), SIGNATURE), block.bytes,
                              block.size);
}

/* Setting the block makes libvips copy its tags over the image's own fields. */
void
exif_attach (VipsImage *image, Span block, unsigned gives)
{
  if (block.size == 0 || vips_image_get_typeof (image, VIPS_META_EXIF_NAME))
    return;
  double x_resolution = image->Xres;
  double y_resolution = image->Yres;
  int orientation = vips_image_get_orientation (image);

  g_autoptr (GByteArray) bytes = with_signature (block);
  image_attach_block (image, VIPS_META_EXIF_NAME, span_of (bytes));
  vips_image_remove (image, "jpeg-thumbnail-data");
  if (!(gives & EXIF_GIVES_ORIENTATION))
    vips_image_set_int (image, VIPS_META_ORIENTATION, orientation);
  if (!(gives & EXIF_GIVES_RESOLUTION)) {
    image->Xres = x_resolution;
    image->Yres = y_resolution;
  }
}

ExifData *
exif_parse (Span block)
{
  g_autoptr (GByteArray) bytes = with_signature (block);
  ExifData *exif = exif_data_new ();
  g_assert_nonnull (exif);
  exif_data_unset_option (exif, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION |
                                    EXIF_DATA_OPTION_IGNORE_UNKNOWN_TAGS);
  exif_data_load_data (exif, bytes->data, bytes->len);
  return exif;
}

GByteArray *
exif_finish (ExifData *exif)
{
  uint8_t *bytes = NULL;
  unsigned size = 0;
  exif_data_save_data (exif, &bytes, &size);
  exif_data_unref (exif);
  return g_byte_array_new_take (bytes, size);
}

double
exif_find_number (Span block, ExifTag tag)
{
  ExifData *exif = exif_parse (block);
  const ExifEntry *entry = exif_content_get_entry (exif->ifd[EXIF_IFD_0], tag);
  Span value = {entry ? entry->data : NULL, entry ? entry->size : 0};
  bool big_endian = exif_data_get_byte_order (exif) == EXIF_BYTE_ORDER_MOTOROLA;
  /* A short, a long, or a fraction of two longs. */
  double number = (double) span_number (value, 0, MIN (value.size, 4), big_endian) /
                  MAX (span_number (value, 4, 4, big_endian), 1);
  exif_data_unref (exif);
  return number;
}

ColorTag
exif_color_tag (VipsImage *image)
{
  static const double adobe_rgb[] = {0.64, 0.33, 0.21, 0.71, 0.15, 0.06, 0.3127, 0.329};
  ExifData *exif = exif_parse (image_find_block (image, VIPS_META_EXIF_NAME));
  const ExifEntry *index = exif_content_get_entry (exif->ifd[EXIF_IFD_INTEROPERABILITY],
                                                   EXIF_TAG_INTEROPERABILITY_INDEX);
  const ExifEntry *space = exif_content_get_entry (exif->ifd[EXIF_IFD_EXIF], EXIF_TAG_COLOR_SPACE);
  bool is_adobe = index && SPAN_HAS (((Span){index->data, index->size}), 0, "R03") && space &&
                  SPAN_HAS (((Span){space->data, space->size}), 0, "\xff\xff");
  exif_data_unref (exif);
  return is_adobe ? color_tag_from_gamma (adobe_rgb, 563 / 256.0) : (ColorTag){0};
}

/* ---- The list ---- */

static bool
is_windows_text (int tag)
{
  return tag >= EXIF_TAG_XP_TITLE && tag <= EXIF_TAG_XP_SUBJECT;
}

bool
exif_keeps_main_tag (int tag)
{
  static const int kept[] = {EXIF_TAG_DOCUMENT_NAME, EXIF_TAG_IMAGE_DESCRIPTION, EXIF_TAG_MAKE,
                             EXIF_TAG_MODEL,         EXIF_TAG_SOFTWARE,          EXIF_TAG_DATE_TIME,
                             EXIF_TAG_ARTIST,        EXIF_TAG_COPYRIGHT};
  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    if (tag == kept[i])
      return true;
  return is_windows_text (tag);
}

/* The standard's own ranges, less what holds offsets or describes the old pixels. */
static bool
is_kept_tag (ExifIfd directory, int tag)
{
  switch (directory) {
  case EXIF_IFD_0:
    return exif_keeps_main_tag (tag);
  case EXIF_IFD_EXIF:
    return tag >= EXIF_TAG_EXPOSURE_TIME && tag <= EXIF_TAG_GAMMA && tag != EXIF_TAG_MAKER_NOTE &&
           tag != EXIF_TAG_PIXEL_X_DIMENSION && tag != EXIF_TAG_PIXEL_Y_DIMENSION;
  case EXIF_IFD_GPS:
    return tag <= EXIF_TAG_GPS_H_POSITIONING_ERROR;
  default:
    /* The other directories say how the thumbnail and the old colours were stored. */
    return false;
  }
}

static bool
is_plain_utf16 (Span text, bool big_endian)
{
  gsize size = 0;
  g_autofree char *utf8 = g_convert ((const char *) text.bytes, (gssize) (text.size & ~1U), "UTF-8",
                                     big_endian ? "UTF-16BE" : "UTF-16LE", NULL, &size, NULL);
  /* Base64 in single bytes would pass for Chinese. */
  bool single_bytes = g_utf8_validate_len ((const char *) text.bytes, text.size, NULL);
  return utf8 && is_plain_text ((Span){(const uint8_t *) utf8, size}) &&
         (!single_bytes || text.size < SMALLEST_PICTURE);
}

static bool
is_plain_value (const ExifEntry *entry, bool big_endian)
{
  Span value = {entry->data, entry->size};
  if (value.size <= MOST_BYTES_OF_NUMBERS)
    return true;
  if (is_windows_text (entry->tag))
    return is_plain_utf16 (value, false);
  if (SPAN_HAS (value, 0, "UNICODE\0"))
    return is_plain_utf16 (span_from (value, CHARSET_NAME_SIZE), big_endian);
  return (entry->format == EXIF_FORMAT_ASCII || entry->format == EXIF_FORMAT_UNDEFINED) &&
         is_plain_text (value);
}

/* ---- Sifting ---- */

/* It starts with the tag's default value. */
static uint8_t *
add_entry (ExifContent *directory, ExifTag tag)
{
  ExifEntry *entry = exif_entry_new ();
  g_assert_nonnull (entry);
  entry->tag = tag;
  exif_content_add_entry (directory, entry);
  exif_entry_initialize (entry, tag);
  uint8_t *value = entry->data;
  exif_entry_unref (entry);
  return value;
}

static void
add_resolution (ExifData *exif, ExifTag tag, double per_inch)
{
  ExifRational value = {(ExifLong) lrint (fmin (fmax (per_inch, 0), 1e6) * 1000), 1000};
  exif_set_rational (add_entry (exif->ifd[EXIF_IFD_0], tag), exif_data_get_byte_order (exif),
                     value);
}

GByteArray *
exif_sift (Span block, const Metadata *metadata, unsigned *dropped)
{
  ExifData *old = exif_parse (block);
  ExifData *exif = exif_parse ((Span){0});
  ExifByteOrder order = exif_data_get_byte_order (old);
  exif_data_set_byte_order (exif, order);
  if (old->size > 0 || old->ifd[EXIF_IFD_1]->count > 0)
    *dropped |= DROPPED_PREVIEW;

  for (ExifIfd directory = 0; directory < EXIF_IFD_COUNT; directory++)
    for (unsigned i = old->ifd[directory]->count; i-- > 0;) {
      ExifEntry *entry = old->ifd[directory]->entries[i];
      if (is_kept_tag (directory, entry->tag) &&
          is_plain_value (entry, order == EXIF_BYTE_ORDER_MOTOROLA)) {
        exif_entry_ref (entry);
        exif_content_remove_entry (old->ifd[directory], entry);
        exif_content_add_entry (exif->ifd[directory], entry);
        exif_entry_unref (entry);
      } else if (entry->tag == EXIF_TAG_MAKER_NOTE) {
        *dropped |= DROPPED_MAKER_NOTE;
      } else if (entry->size >= SMALLEST_PICTURE) {
        *dropped |= DROPPED_EXIF;
      }
    }
  add_resolution (exif, EXIF_TAG_X_RESOLUTION, metadata->x_resolution);
  add_resolution (exif, EXIF_TAG_Y_RESOLUTION, metadata->y_resolution);
  add_entry (exif->ifd[EXIF_IFD_0], EXIF_TAG_RESOLUTION_UNIT);
  /* The standard requires these of a JPEG. Their defaults say what libjpeg writes. */
  if (metadata->for_jpeg) {
    add_entry (exif->ifd[EXIF_IFD_0], EXIF_TAG_YCBCR_POSITIONING);
    if (!exif_content_get_entry (exif->ifd[EXIF_IFD_EXIF], EXIF_TAG_COMPONENTS_CONFIGURATION))
      add_entry (exif->ifd[EXIF_IFD_EXIF], EXIF_TAG_COMPONENTS_CONFIGURATION);
  }

  exif_data_unref (old);
  return exif_finish (exif);
}
