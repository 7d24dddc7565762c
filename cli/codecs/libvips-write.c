#include "codecs/codecs.h"

const char *const radiance_primaries[8] = {"rad-prims-rx", "rad-prims-ry", "rad-prims-gx",
                                           "rad-prims-gy", "rad-prims-bx", "rad-prims-by",
                                           "rad-prims-wx", "rad-prims-wy"};

/* libvips takes pages as one tall image. */
static bool
read_row (void *user, int y, void *to)
{
  Result *result = user;
  size_t size = result->row_size;
  if (y != result->page_index * result->height + result->rows_read)
    return fail_library (result->input->file->name, "libvips asked for rows out of order", "");
  if (result->rows_read == result->height)
    result_start_page (result, result->page_index + 1);
  if (result->row_size != size)
    return fail (result->input->file->name, "its pages differ in depth");
  const uint8_t *row = result_next_row (result);
  for (size_t i = 3; result->format->id == FORMAT_GIF && result->layout.alpha && i < size; i += 4)
    result->hardened_alpha |= row[i] > 0 && row[i] < 255;
  return memcpy (to, row, size);
}

static void
set_metadata (const Result *result, VipsImage *image)
{
  const Metadata *metadata = &result->metadata;
  const Layout *layout = &result->layout;
  exif_attach (image, span_of (metadata->exif), 0);
  image_attach_block (image, VIPS_META_XMP_NAME, span_of (metadata->xmp));
  if (metadata->iptc) {
    g_autoptr (GByteArray) segment = APPEND_TEXT (g_byte_array_new (), "Photoshop 3.0\0");
    photoshop_append (segment, RESOURCE_IPTC, span_of (metadata->iptc));
    image_attach_block (image, VIPS_META_IPTC_NAME, span_of (segment));
  }
  for (char **name = metadata->fields; *name; name++) {
    g_auto (GValue) value = G_VALUE_INIT;
    if (vips_image_get (result->original.image, *name, &value) == 0)
      vips_image_set (image, *name, &value);
  }
  image_set_resolution (image, metadata->x_resolution, metadata->y_resolution);
  vips_image_set_string (image, VIPS_META_RESOLUTION_UNIT, metadata->metric ? "cm" : "in");

  if (layout->profile && !color_tag_is_hdr (&layout->tag))
    image_attach_block (image, VIPS_META_ICC_NAME, (Span){layout->profile, layout->profile_size});
  for (int i = 0; i < 8 && layout->tag.set; i++)
    vips_image_set_double (image, radiance_primaries[i], layout->tag.xy[i]);
  if (result->recipe->page_count > 1)
    vips_image_set_int (image, VIPS_META_PAGE_HEIGHT, result->height);
}

typedef struct {
  const Result *result;
  OutputFile *file;
  bool started;
} Target;

/* Errors are caught here, as some savers do not look at what a write returns. */
static gint64
write_target (G_GNUC_UNUSED VipsTargetCustom *custom, const void *data, gint64 size, Target *target)
{
  bool is_png_head = !target->started && target->result->format->id == FORMAT_PNG;
  target->started = true;
  if (is_png_head)
    png_write_head (target->result, target->file, (Span){data, size});
  else
    output_file_write (target->file, data, size);
  return size;
}

static int
save (const Result *result, VipsImage *image, VipsTarget *target, OutputFile *file)
{
  g_autofree void *bytes = NULL;
  size_t size = 0;
  g_autoptr (VipsImage) coded = NULL;
  switch (result->format->id) {
  case FORMAT_JPEG:
    return vips_jpegsave_target (image, target, "Q", result->quality, NULL);
  case FORMAT_WEBP:
    if (result->quality == 100
            ? vips_webpsave_buffer (image, &bytes, &size, "lossless", TRUE, NULL)
            : vips_webpsave_buffer (image, &bytes, &size, "Q", result->quality, NULL))
      return -1;
    webp_write_mended (file, (Span){bytes, size},
                       result->layout.alpha && result->recipe->page_count > 1);
    return 0;
  case FORMAT_GIF:
    return vips_gifsave_target (image, target, "interpalette-maxerror", 0.0, NULL);
  case FORMAT_HDR:
    /* Given floats, libvips 8.17 and later would first turn them into 8-bit sRGB. */
    return vips_float2rad (image, &coded, NULL) || vips_radsave_target (coded, target, NULL);
  default:
    return vips_pngsave_target (image, target, NULL);
  }
}

void
libvips_write (Result *result, OutputFile *file)
{
  if ((double) result->height * result->recipe->page_count >= VIPS_MAX_COORD ||
      result->width >= VIPS_MAX_COORD)
    fail (file->name, "the result is too large for %s", result->format->name);
  g_autoptr (VipsImage) image = codec_image_in_order (
      codec_image_new (result->width, result->height * result->recipe->page_count, &result->layout,
                       (Rows){read_row, result, NULL}));
  if (!image)
    fail_library (file->name, "cannot write", vips_error_buffer ());
  set_metadata (result, image);

  Target target = {result, file, false};
  VipsTargetCustom *custom = vips_target_custom_new ();
  g_signal_connect (custom, "write", G_CALLBACK (write_target), &target);
  if (save (result, image, VIPS_TARGET (custom), file) != 0 || result->rows_read < result->height)
    fail_library (file->name, "cannot write", vips_error_buffer ());
  g_object_unref (custom);
  if (result->format->id == FORMAT_PNG)
    png_mend (result, file);
}
