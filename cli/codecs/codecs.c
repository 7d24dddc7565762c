#include "codecs/codecs.h"

#include "report.h"

#include <string.h>

#define MAGIC(offset, bytes) offset, bytes, sizeof (bytes) - 1

static const struct {
  size_t offset;
  const char *magic;
  size_t size;
  Reader reader;
} signatures[] = {
    {MAGIC (0, "\xff\xd8\xff"), {NULL, libvips_load, "jpegload_source"}},
    {MAGIC (0, "\x89PNG"), {png_open, libvips_load, "pngload_source"}},
    {MAGIC (0, "II*\0"), {tiff_open, tiff_load, "tiffload_source"}},
    {MAGIC (0, "MM\0*"), {tiff_open, tiff_load, "tiffload_source"}},
    {MAGIC (0, "II+\0"), {tiff_open, tiff_load, "tiffload_source"}},
    {MAGIC (0, "MM\0+"), {tiff_open, tiff_load, "tiffload_source"}},
    {MAGIC (8, "WEBP"), {libvips_open_animation, libvips_load, "webpload_source"}},
    {MAGIC (0, "GIF8"), {gif_open, libvips_load, "gifload_source"}},
    {MAGIC (4, "ftyp"), {libvips_open_collection, libvips_load, "heifload_source"}},
    {MAGIC (0, "#?"), {NULL, libvips_load, "radload_source"}},
    {MAGIC (0, "BM"), {magick_open, NULL, "BMP"}},
    {MAGIC (0, "8BPS"), {psd_open, NULL, "PSD"}},
    {MAGIC (0, "\x76\x2f\x31\x01"), {NULL, exr_load, NULL}},
};

static bool
is_pnm (const InputFile *file)
{
  const uint8_t *head = file->bytes;
  return file->size > 2 && head[0] == 'P' && head[1] && strchr ("123456fF", head[1]) &&
         (g_ascii_isspace (head[2]) || head[2] == '#');
}

/* TGA has no signature: its header must make sense. */
static bool
is_tga (const InputFile *file)
{
  if (file->size < 18)
    return false;
  int has_palette = file->bytes[1];
  int kind = file->bytes[2] & ~8; /* without the run-length bit */
  int depth = file->bytes[16];
  return has_palette <= 1 && kind >= 1 && kind <= 3 && (kind != 1 || has_palette) &&
         (depth == 1 || depth == 8 || depth == 15 || depth == 16 || depth == 24 || depth == 32);
}

const Reader *
reader_for (const InputFile *file)
{
  static const Reader pnm = {NULL, pnm_load, NULL};
  static const Reader tga = {magick_open, NULL, "TGA"};
  for (size_t i = 0; i < G_N_ELEMENTS (signatures); i++)
    if (input_file_has (file, signatures[i].offset, signatures[i].magic, signatures[i].size))
      return &signatures[i].reader;
  if (is_pnm (file))
    return &pnm;
  return is_tga (file) ? &tga : NULL;
}

Writer
writer_for (const Format *format)
{
  switch (format->id) {
  case FORMAT_TIFF:
    return tiff_write;
  case FORMAT_BMP:
  case FORMAT_TGA:
  case FORMAT_PSD:
    return magick_write;
  case FORMAT_EXR:
    return exr_write;
  case FORMAT_PBM:
  case FORMAT_PNM:
  case FORMAT_PFM:
    return pnm_write;
  default:
    return libvips_write;
  }
}

static VipsInterpretation
interpretation_of (const Layout *layout)
{
  if (layout->model == MODEL_CMYK)
    return VIPS_INTERPRETATION_CMYK;
  if (layout->model == MODEL_GREY)
    return layout->sample == BB_U16 ? VIPS_INTERPRETATION_GREY16 : VIPS_INTERPRETATION_B_W;
  if (layout->sample == BB_F32)
    return VIPS_INTERPRETATION_scRGB;
  return layout->sample == BB_U16 ? VIPS_INTERPRETATION_RGB16 : VIPS_INTERPRETATION_sRGB;
}

VipsImage *
codec_image_new (int width, int height, const Layout *layout, VipsGenerateFn generate, void *user)
{
  const double pixels_per_mm = 72 / 25.4;
  VipsImage *image = vips_image_new ();
  vips_image_init_fields (image, width, height, layout_channels (layout),
                          layout_band_format (layout), VIPS_CODING_NONE, interpretation_of (layout),
                          pixels_per_mm, pixels_per_mm);
  if (vips_image_pipelinev (image, VIPS_DEMAND_STYLE_THINSTRIP, NULL) ||
      vips_image_generate (image, NULL, generate, NULL, user, NULL))
    g_clear_object (&image);
  return image;
}

VipsImage *
codec_image_own (VipsImage *image, void *user, GDestroyNotify destroy)
{
  if (image)
    g_object_set_data_full (G_OBJECT (image), "codec", user, destroy);
  else
    destroy (user);
  return image;
}

VipsImage *
codec_image_in_order (VipsImage *image, int rows_at_once)
{
  VipsImage *ordered = NULL;
  if (image)
    vips_sequential (image, &ordered, "tile_height", rows_at_once, NULL);
  g_clear_object (&image);
  return ordered;
}
