/* BMP, TGA and PSD, through ImageMagick. libvips' own bridge to it decodes a file before its size
 * can be checked, takes a truncated PSD for whole, turns a bottom-up TGA over, and with
 * ImageMagick 6 loses CMYK's black. */
#include "codecs/codecs.h"

#include "codecs/exif.h"
#include "report.h"

#if __has_include(<MagickWand/MagickWand.h>)
#include <MagickWand/MagickWand.h>
#else
#include <wand/MagickWand.h>
#define TrueColorAlphaType TrueColorMatteType
#endif

#include <string.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (MagickWand, DestroyMagickWand)

static MagickWand *
wand_new (const char *format)
{
  MagickWandGenesis ();
  MagickWand *wand = NewMagickWand ();
  MagickSetFormat (wand, format);
  return wand;
}

/* A call that hits the end of a file may still return success, and leave an exception. */
static bool
check (MagickWand *wand, MagickBooleanType succeeded, const char *subject, const char *what)
{
  ExceptionType severity = MagickGetExceptionType (wand);
  if (succeeded && severity < ErrorException && severity != CorruptImageWarning)
    return true;
  char *cause = MagickGetException (wand, &severity);
  /* After the cause come an empty file name and a place in ImageMagick's source. */
  fail (subject, "%s: %.*s", what, (int) strcspn (cause, "`'@"), cause);
  MagickRelinquishMemory (cause);
  return false;
}

static const char *
channel_order (const Layout *layout)
{
  if (layout->model == MODEL_CMYK)
    return layout->alpha ? "CMYKA" : "CMYK";
  if (layout->model == MODEL_RGB)
    return layout->alpha ? "RGBA" : "RGB";
  return layout->alpha ? "IA" : "I";
}

static StorageType
storage_type (const Layout *layout)
{
  return layout->sample == BB_U8 ? CharPixel : ShortPixel;
}

/* ---- Reading ---- */

static Layout
layout_of (MagickWand *wand)
{
  ColorspaceType space = MagickGetImageColorspace (wand);
  return (Layout){.model = space == CMYKColorspace   ? MODEL_CMYK
                           : space == GRAYColorspace ? MODEL_GREY
                                                     : MODEL_RGB,
                  .sample = MagickGetImageDepth (wand) > 8 ? BB_U16 : BB_U8,
                  .alpha = MagickGetImageAlphaChannel (wand)};
}

static int
generate_pixels (VipsRegion *region, G_GNUC_UNUSED void *sequence, void *wand,
                 G_GNUC_UNUSED void *unused, G_GNUC_UNUSED gboolean *stop)
{
  static GMutex lock;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);
  const VipsRect *rect = &region->valid;
  Layout layout = layout_of (wand);
  /* A grey image's red is its value, where its intensity would be computed and rounded. */
  const char *order = layout.model != MODEL_GREY ? channel_order (&layout)
                      : layout.alpha             ? "RA"
                                                 : "R";
  for (int y = rect->top; y < VIPS_RECT_BOTTOM (rect); y++)
    if (!MagickExportImagePixels (wand, rect->left, y, rect->width, 1, order,
                                  storage_type (&layout), VIPS_REGION_ADDR (region, rect->left, y)))
      return -1;
  return 0;
}

static void
read_metadata (MagickWand *wand, VipsImage *image)
{
  size_t size = 0;
  uint8_t *block = MagickGetImageProfile (wand, "icc", &size);
  if (block && size)
    vips_image_set_blob_copy (image, VIPS_META_ICC_NAME, block, size);
  MagickRelinquishMemory (block);

  block = MagickGetImageProfile (wand, "exif", &size);
  if (block && size)
    exif_attach (image, block, size);
  MagickRelinquishMemory (block);

  double x = 0;
  double y = 0;
  if (MagickGetImageResolution (wand, &x, &y) && x > 0 && y > 0) {
    double mm_per_unit = MagickGetImageUnits (wand) == PixelsPerCentimeterResolution ? 10 : 25.4;
    image->Xres = x / mm_per_unit;
    image->Yres = y / mm_per_unit;
  }
}

static bool
check_size (const Input *input)
{
  const InputFile *file = input->file;
  g_autoptr (MagickWand) wand = wand_new (input->reader->codec);
  if (!check (wand, MagickPingImageBlob (wand, file->bytes, file->size), file->name,
              "truncated, corrupt or unsupported"))
    return false;
  MagickSetFirstIterator (wand);
  return input_check_pixel_count (input, (double) MagickGetImageWidth (wand) *
                                             MagickGetImageHeight (wand));
}

static void
destroy_wand (void *wand)
{
  DestroyMagickWand (wand);
}

bool
magick_open (Input *input)
{
  const InputFile *file = input->file;
  if (!check_size (input))
    return false;
  g_autoptr (MagickWand) wand = wand_new (input->reader->codec);
  if (!check (wand, MagickReadImageBlob (wand, file->bytes, file->size), file->name,
              "truncated, corrupt or unsupported"))
    return false;

  /* A PSD gives its merged picture first and then each layer, even a lone one. */
  if (MagickGetNumberImages (wand) > 2)
    input->unread = "layers";
  MagickSetFirstIterator (wand);
  if (MagickGetImageColorspace (wand) == LabColorspace)
    MagickTransformImageColorspace (wand, sRGBColorspace);
  /* Some releases leave a bottom-up TGA as it is stored, with an orientation. */
  MagickAutoOrientImage (wand);

  Layout layout = layout_of (wand);
  input->frames =
      codec_image_new ((int) MagickGetImageWidth (wand), (int) MagickGetImageHeight (wand), &layout,
                       generate_pixels, wand);
  if (!input->frames)
    return fail_decoding (input);
  read_metadata (wand, input->frames);
  codec_image_own (input->frames, g_steal_pointer (&wand), destroy_wand);
  return true;
}

/* ---- Writing ---- */

static void
write_metadata (MagickWand *wand, const Result *result)
{
  VipsImage *original = result->original.image;
  MagickSetImageUnits (wand, PixelsPerInchResolution);
  MagickSetImageResolution (wand, original->Xres * 25.4, original->Yres * 25.4);
  if (result->layout.profile)
    MagickSetImageProfile (wand, "icc", result->layout.profile, result->layout.profile_size);
}

static bool
fill_wand (MagickWand *wand, Result *result, const OutputFile *file)
{
  const Layout *layout = &result->layout;
  g_autofree uint8_t *pixels = g_try_malloc_n (result->height, result->row_size);
  if (!pixels)
    return fail (file->name, "out of memory");
  for (int y = 0; y < result->height; y++) {
    const void *row = result_next_row (result);
    if (!row)
      return false; /* NOLINT(clang-analyzer-unix.Malloc): it does not know g_autofree */
    memcpy (pixels + y * result->row_size, row, result->row_size);
  }
  return check (wand,
                MagickConstituteImage (wand, result->width, result->height, channel_order (layout),
                                       storage_type (layout), pixels),
                file->name, "cannot write");
}

bool
magick_write (Result *result, OutputFile *file)
{
  const char *format = result->format->name;
  g_autoptr (MagickWand) wand = wand_new (format);
  if (!fill_wand (wand, result, file))
    return false;
  MagickSetImageFormat (wand, format);
  MagickSetImageDepth (wand, 8 * layout_sample_size (&result->layout));
  MagickSetImageOrientation (wand, TopLeftOrientation);
  /* Left to choose, it would write colours that happen to be grey as a grey image. */
  if (result->layout.model == MODEL_RGB)
    MagickSetType (wand, result->layout.alpha ? TrueColorAlphaType : TrueColorType);
  write_metadata (wand, result);

  size_t size = 0;
  uint8_t *bytes = MagickGetImageBlob (wand, &size);
  bool written = check (wand, bytes != NULL, file->name, "cannot write") &&
                 output_file_write (file, bytes, size);
  MagickRelinquishMemory (bytes);
  return written;
}
