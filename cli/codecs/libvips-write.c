#include "codecs/codecs.h"

#include "codecs/exif.h"
#include "report.h"

#include <math.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { STRIP_ROWS = 16 };

/* libvips takes pages as one tall image. */
static int
generate_rows (VipsRegion *region, G_GNUC_UNUSED void *sequence, void *user,
               G_GNUC_UNUSED void *unused, G_GNUC_UNUSED gboolean *stop)
{
  Result *result = user;
  for (int y = region->valid.top; y < VIPS_RECT_BOTTOM (&region->valid); y++) {
    if (y != result->page_index * result->height + result->rows_read) {
      vips_error ("boxblur", "rows were asked for out of order");
      return -1;
    }
    if (result->rows_read == result->height && !result_start_page (result, result->page_index + 1))
      return -1;
    const void *row = result_next_row (result);
    if (!row)
      return -1;
    if (result->row_size != VIPS_IMAGE_SIZEOF_LINE (region->im)) {
      fail (result->input->file->name, "its pages differ in depth");
      return -1;
    }
    memcpy (VIPS_REGION_ADDR (region, 0, y), row, result->row_size);
  }
  return 0;
}

/* What describes the old pixels, such as the palette and the bit depth, stays behind. */
static bool
is_kept (const char *name)
{
  static const char *const kept[] = {VIPS_META_XMP_NAME,
                                     VIPS_META_IPTC_NAME,
                                     VIPS_META_RESOLUTION_UNIT,
                                     "png-comment-",
                                     "rad-expos",
                                     "rad-prims-",
                                     "delay",
                                     "loop"};
  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    if (g_str_has_prefix (name, kept[i]))
      return true;
  return false;
}

static void
copy_metadata (const Result *result, VipsImage *image)
{
  VipsImage *original = result->original.image;
  size_t size = 0;
  const void *exif = image_find_blob (original, VIPS_META_EXIF_NAME, &size);
  if (exif)
    exif_attach (image, exif, size);

  g_auto (GStrv) names = vips_image_get_fields (original);
  for (char **name = names; *name; name++) {
    GValue value = G_VALUE_INIT;
    if (is_kept (*name) && vips_image_get (original, *name, &value) == 0) {
      vips_image_set (image, *name, &value);
      g_value_unset (&value);
    }
  }
  image->Xres = original->Xres;
  image->Yres = original->Yres;
  if (result->layout.profile)
    vips_image_set_blob_copy (image, VIPS_META_ICC_NAME, result->layout.profile,
                              result->layout.profile_size);
  if (result->page_count > 1)
    vips_image_set_int (image, VIPS_META_PAGE_HEIGHT, result->height);
}

/* Errors are caught here, as some savers do not look at what a write returns. */
static gint64
write_target (G_GNUC_UNUSED VipsTargetCustom *target, const void *data, gint64 size,
              OutputFile *file)
{
  return output_file_write (file, data, size) ? size : -1;
}

static int
save (const Result *result, VipsImage *image, VipsTarget *target)
{
  int quality = result->quality;
  switch (result->format->id) {
  case FORMAT_JPEG:
    return vips_jpegsave_target (image, target, "Q", quality, NULL);
  case FORMAT_WEBP:
    if (quality == 100)
      return vips_webpsave_target (image, target, "lossless", TRUE, NULL);
    return vips_webpsave_target (image, target, "Q", quality, NULL);
  case FORMAT_GIF:
    return vips_gifsave_target (image, target, NULL);
  case FORMAT_HDR:
    return vips_radsave_target (image, target, NULL);
  case FORMAT_AVIF:
  case FORMAT_HEIC:
    return vips_heifsave_target (image, target, "Q", quality, "bitdepth",
                                 result->layout.sample == BB_U8 ? 8 : 12, "compression",
                                 result->format->id == FORMAT_AVIF
                                     ? VIPS_FOREIGN_HEIF_COMPRESSION_AV1
                                     : VIPS_FOREIGN_HEIF_COMPRESSION_HEVC,
                                 NULL);
  default:
    return vips_pngsave_target (image, target, NULL);
  }
}

/* A libvips built with libspng writes the horizontal resolution for both axes. */
static bool
mend_png_resolution (OutputFile *file, const VipsImage *image)
{
  uint8_t chunk[21]; /* length, type, x, y, unit, checksum */
  uint32_t word = 0;
  for (off_t at = 8; pread (file->fd, chunk, sizeof chunk, at) == sizeof chunk;
       at += (off_t) GUINT32_FROM_BE (word) + 12) {
    if (memcmp (chunk + 4, "pHYs", 4) == 0) {
      word = GUINT32_TO_BE ((uint32_t) lrint (image->Yres * 1000));
      memcpy (chunk + 12, &word, 4);
      word = GUINT32_TO_BE ((uint32_t) crc32 (0, chunk + 4, 13));
      memcpy (chunk + 17, &word, 4);
      return output_file_write_at (file, chunk, sizeof chunk, at);
    }
    memcpy (&word, chunk, 4);
  }
  return true;
}

bool
libvips_write (Result *result, OutputFile *file)
{
  if ((double) result->height * result->page_count >= VIPS_MAX_COORD ||
      result->width >= VIPS_MAX_COORD)
    return fail (file->name, "the result is too large for %s", result->format->name);
  g_autoptr (VipsImage) image =
      codec_image_in_order (codec_image_new (result->width, result->height * result->page_count,
                                             &result->layout, generate_rows, result),
                            STRIP_ROWS);
  if (!image)
    return fail_vips (file->name, "cannot write");
  copy_metadata (result, image);

  VipsTargetCustom *target = vips_target_custom_new ();
  g_signal_connect (target, "write", G_CALLBACK (write_target), file);
  bool saved =
      save (result, image, VIPS_TARGET (target)) == 0 || fail_vips (file->name, "cannot write");
  g_object_unref (target);
  if (saved && result->format->id == FORMAT_PNG && image->Xres != image->Yres)
    return mend_png_resolution (file, image);
  return saved;
}
