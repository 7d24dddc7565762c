#include "codecs/codecs.h"

#define MAGIC(offset, bytes) offset, bytes, sizeof (bytes) - 1

static const struct {
  size_t offset;
  const char *magic;
  size_t size;
  Reader reader;
} signatures[] = {
    {MAGIC (0, "\xff\xd8\xff"), {NULL, jpeg_load, NULL}},
    {MAGIC (0, "\x89PNG"), {png_open, png_load, "pngload_source"}},
    {MAGIC (0, "II*\0"), {tiff_open, tiff_load, "tiffload_source"}},
    {MAGIC (0, "MM\0*"), {tiff_open, tiff_load, "tiffload_source"}},
    {MAGIC (0, "II+\0"), {tiff_open, tiff_load, "tiffload_source"}},
    {MAGIC (0, "MM\0+"), {tiff_open, tiff_load, "tiffload_source"}},
    {MAGIC (8, "WEBP"), {webp_open, libvips_load, "webpload_source"}},
    {MAGIC (0, "GIF8"), {gif_open, libvips_load, "gifload_source"}},
    {MAGIC (0, "#?"), {radiance_open, libvips_load, "radload_source"}},
    {MAGIC (4, "ftyp"), {heif_open, NULL, NULL}},
    {MAGIC (0, "\xff\x0a"), {jxl_open, NULL, NULL}},
    {MAGIC (4, "JXL \r\n\x87\n"), {jxl_open, NULL, NULL}},
    {MAGIC (0, "BM"), {bmp_open, NULL, NULL}},
    {MAGIC (0, "8BPS"), {psd_open, NULL, NULL}},
    {MAGIC (0, "\x76\x2f\x31\x01"), {exr_open, NULL, NULL}},
};

static bool
is_pnm (const InputFile *file)
{
  const uint8_t *head = file->data.bytes;
  return file->data.size > 2 && head[0] == 'P' && head[1] && strchr ("123456fF", head[1]) &&
         (g_ascii_isspace (head[2]) || head[2] == '#');
}

/* TGA has no signature: its header must make sense. */
static bool
is_tga (const InputFile *file)
{
  if (file->data.size < 18)
    return false;
  int has_palette = file->data.bytes[1];
  int kind = file->data.bytes[2] & ~8; /* without the run-length bit */
  int depth = file->data.bytes[16];
  return has_palette <= 1 && kind >= 1 && kind <= 3 && (kind != 1 || has_palette) &&
         (depth == 1 || depth == 8 || depth == 15 || depth == 16 || depth == 24 || depth == 32);
}

const Reader *
reader_for (const InputFile *file)
{
  static const Reader pnm = {NULL, pnm_load, NULL};
  static const Reader tga = {tga_open, NULL, NULL};
  for (size_t i = 0; i < G_N_ELEMENTS (signatures); i++)
    if (span_matches (file->data, signatures[i].offset, signatures[i].magic, signatures[i].size))
      return &signatures[i].reader;
  if (is_pnm (file))
    return &pnm;
  return is_tga (file) ? &tga : NULL;
}

Writer
writer_for (const Format *format)
{
  static const Writer own[FORMAT_COUNT] = {
      [FORMAT_TIFF] = tiff_write, [FORMAT_AVIF] = heif_write, [FORMAT_HEIC] = heif_write,
      [FORMAT_JXL] = jxl_write,   [FORMAT_BMP] = bmp_write,   [FORMAT_TGA] = tga_write,
      [FORMAT_PSD] = psd_write,   [FORMAT_EXR] = exr_write,   [FORMAT_PBM] = pnm_write,
      [FORMAT_PNM] = pnm_write,   [FORMAT_PFM] = pnm_write};
  return own[format->id] ? own[format->id] : libvips_write;
}

/* ---- Rows as a libvips image ---- */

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

typedef struct {
  Rows rows;
  GMutex lock;
} Generator;

static int
generate_rows (VipsRegion *region, G_GNUC_UNUSED void *sequence, void *user,
               G_GNUC_UNUSED void *unused, G_GNUC_UNUSED gboolean *stop)
{
  Generator *generator = user;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&generator->lock);
  for (int y = region->valid.top; y < VIPS_RECT_BOTTOM (&region->valid); y++)
    if (!generator->rows.read (generator->rows.user, y, VIPS_REGION_ADDR (region, 0, y)))
      return -1;
  return 0;
}

static void
generator_free (void *user)
{
  Generator *generator = user;
  if (generator->rows.destroy)
    generator->rows.destroy (generator->rows.user);
  g_mutex_clear (&generator->lock);
  g_free (generator);
}

VipsImage *
codec_image_new (int width, int height, const Layout *layout, Rows rows)
{
  const double pixels_per_mm = 72 / 25.4;
  VipsImage *image = vips_image_new ();
  Generator *generator = g_new (Generator, 1);
  generator->rows = rows;
  g_mutex_init (&generator->lock);
  g_object_set_data_full (G_OBJECT (image), "generator", generator, generator_free);
  vips_image_init_fields (image, width, height, layout_channels (layout),
                          layout_band_format (layout), VIPS_CODING_NONE, interpretation_of (layout),
                          pixels_per_mm, pixels_per_mm);
  /* Neither can fail on a new image. */
  vips_image_pipelinev (image, VIPS_DEMAND_STYLE_THINSTRIP, NULL);
  vips_image_generate (image, NULL, generate_rows, NULL, generator, NULL);
  if (layout->premultiplied)
    vips_image_set_int (image, FIELD_PREMULTIPLIED, 1);
  return image;
}

VipsImage *
codec_image_in_order (VipsImage *image)
{
  VipsImage *ordered = NULL;
  vips_sequential (image, &ordered, "tile_height", 16, NULL);
  g_object_unref (image);
  return ordered;
}
