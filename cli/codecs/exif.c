#include "codecs/exif.h"

#include <string.h>

static const uint8_t signature[] = {'E', 'x', 'i', 'f', 0, 0};

/* JPEG puts the signature before the block, and other formats may not. */
static void
append_signed (GByteArray *bytes, const uint8_t *block, size_t size)
{
  if (size < sizeof signature || memcmp (block, signature, sizeof signature) != 0)
    g_byte_array_append (bytes, signature, sizeof signature);
  g_byte_array_append (bytes, block, size);
}

/* Setting the block makes libvips copy its tags over the image's own fields. */
void
exif_attach (VipsImage *image, const void *block, size_t size)
{
  double x_resolution = image->Xres;
  double y_resolution = image->Yres;
  int orientation = vips_image_get_orientation (image);

  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  append_signed (bytes, block, size);
  vips_image_set_blob_copy (image, VIPS_META_EXIF_NAME, bytes->data, bytes->len);

  vips_image_remove (image, "jpeg-thumbnail-data");
  vips_image_set_int (image, VIPS_META_ORIENTATION, orientation);
  image->Xres = x_resolution;
  image->Yres = y_resolution;
}

ExifData *
exif_from_image (VipsImage *image)
{
  size_t size = 0;
  const void *block = image_find_blob (image, VIPS_META_EXIF_NAME, &size);
  if (!block)
    return NULL;

  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  append_signed (bytes, block, size);
  ExifData *exif = exif_data_new ();
  if (!exif)
    return NULL;
  exif_data_unset_option (exif, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
  exif_data_load_data (exif, bytes->data, bytes->len);

  static const struct {
    ExifIfd directory;
    ExifTag tag;
  } stale[] = {{EXIF_IFD_0, EXIF_TAG_ORIENTATION},
               {EXIF_IFD_EXIF, EXIF_TAG_PIXEL_X_DIMENSION},
               {EXIF_IFD_EXIF, EXIF_TAG_PIXEL_Y_DIMENSION}};
  for (size_t i = 0; i < G_N_ELEMENTS (stale); i++) {
    ExifContent *content = exif->ifd[stale[i].directory];
    ExifEntry *entry = exif_content_get_entry (content, stale[i].tag);
    if (entry)
      exif_content_remove_entry (content, entry);
  }
  return exif;
}
