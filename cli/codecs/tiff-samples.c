/* Through libtiff, the TIFFs that libvips refuses: half and double floats, which GIMP exports,
 * 9 to 15 bits, and separate planes in tiles. */
#include "codecs/codecs.h"

#include "codecs/half.h"
#include "report.h"

#include <tiffio.h>
#include <unistd.h>

typedef struct {
  const InputFile *file;
  toff_t position;
  TIFF *tiff;
  Layout layout;
  uint16_t bits;
  bool premultiplied;
  int planes;
  uint32_t block_width, block_height; /* of a tile or strip */
  tmsize_t block_size, row_size;      /* in one plane */
  uint8_t *blocks;                    /* one for each plane */
} Tiff;

static void
tiff_free (void *user)
{
  Tiff *tiff = user;
  g_clear_pointer (&tiff->tiff, TIFFCleanup);
  g_free (tiff->blocks);
  g_free (tiff);
}

/* ---- A file with a position of its own, as decoders share the descriptor ---- */

static tmsize_t
read_bytes (thandle_t user, void *data, tmsize_t size)
{
  Tiff *tiff = user;
  ssize_t got = pread (tiff->file->fd, data, size, (off_t) tiff->position);
  tiff->position += MAX (got, 0);
  return got;
}

static toff_t
count_bytes (thandle_t user)
{
  return ((const Tiff *) user)->file->size;
}

static toff_t
seek_bytes (thandle_t user, toff_t offset, int whence)
{
  Tiff *tiff = user;
  toff_t base = whence == SEEK_END ? tiff->file->size : whence == SEEK_CUR ? tiff->position : 0;
  return tiff->position = base + offset;
}

static int
keep_open (G_GNUC_UNUSED thandle_t user)
{
  return 0;
}

/* ---- Pixels ---- */

/* Integers run from 0 to 1. Those that fill no whole bytes are packed, high bit first. */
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

  size_t end = (index + 1) * bits;
  unsigned maximum = (1U << bits) - 1;
  unsigned word = 0;
  for (size_t byte = index * bits / 8; byte * 8 < end; byte++)
    word = word << 8 | ((const uint8_t *) row)[byte];
  return (double) (word >> (-end % 8) & maximum) / maximum;
}

static void
unpack_row (const Tiff *tiff, int y, int width, void *pixels)
{
  const Layout *layout = &tiff->layout;
  size_t channels = layout_channels (layout);
  const uint8_t *row = tiff->blocks + y * tiff->row_size;
  for (size_t x = 0; x < (size_t) width; x++) {
    double alpha = 1;
    for (size_t c = channels; c-- > 0;) {
      double value = tiff->planes == 1 ? load_sample (tiff, row, x * channels + c)
                                       : load_sample (tiff, row + c * tiff->block_size, x);
      layout_store_sample (layout, pixels, x * channels + c, (float) (value / alpha));
      if (tiff->premultiplied && c == layout->model && value != 0)
        alpha = value;
    }
  }
}

static bool
decode_blocks (Tiff *tiff, int left, int top, int rows)
{
  TIFF *file = tiff->tiff;
  for (int plane = 0; plane < tiff->planes; plane++) {
    uint8_t *block = tiff->blocks + plane * tiff->block_size;
    tmsize_t size =
        TIFFIsTiled (file)
            ? TIFFReadTile (file, block, left, top, 0, plane)
            : TIFFReadEncodedStrip (file, TIFFComputeStrip (file, top, plane), block, -1);
    if (size < rows * tiff->row_size)
      return false;
  }
  return true;
}

static int
generate_blocks (VipsRegion *region, G_GNUC_UNUSED void *sequence, void *user,
                 G_GNUC_UNUSED void *unused, G_GNUC_UNUSED gboolean *stop)
{
  Tiff *tiff = user;
  const VipsRect *rect = &region->valid;
  if (!tiff->blocks)
    tiff->blocks = g_try_malloc_n (tiff->planes, tiff->block_size);
  if (!tiff->blocks) {
    fail (tiff->file->name, "out of memory");
    return -1;
  }
  for (int left = 0; left < rect->width; left += (int) tiff->block_width) {
    if (!decode_blocks (tiff, left, rect->top, rect->height))
      return -1;
    for (int y = 0; y < rect->height; y++)
      unpack_row (tiff, y, MIN ((int) tiff->block_width, rect->width - left),
                  VIPS_REGION_ADDR (region, left, rect->top + y));
  }
  return 0;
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
  int photometric = get_short (file, TIFFTAG_PHOTOMETRIC);
  int format = get_short (file, TIFFTAG_SAMPLEFORMAT);
  int channels = get_short (file, TIFFTAG_SAMPLESPERPIXEL);
  int bits = tiff->bits = get_short (file, TIFFTAG_BITSPERSAMPLE);
  bool is_float = format == SAMPLEFORMAT_IEEEFP && (bits == 16 || bits == 32 || bits == 64);
  bool is_integer = format == SAMPLEFORMAT_UINT && bits >= 1 && bits <= 16;

  Layout *layout = &tiff->layout;
  layout->model = photometric == PHOTOMETRIC_SEPARATED ? MODEL_CMYK
                  : photometric == PHOTOMETRIC_RGB     ? MODEL_RGB
                                                       : MODEL_GREY;
  layout->sample = is_float ? BB_F32 : bits > 8 ? BB_U16 : BB_U8;
  layout->alpha = channels > (int) layout->model;
  if (!(is_float || is_integer) || channels != layout_channels (layout) ||
      (layout->model == MODEL_GREY && photometric != PHOTOMETRIC_MINISBLACK))
    return fail (tiff->file->name,
                 "this kind of TIFF is not supported: %d channels of %d bits, photometric %d",
                 channels, bits, photometric);

  uint16_t count = 0;
  const uint16_t *extras = NULL;
  tiff->premultiplied = TIFFGetField (file, TIFFTAG_EXTRASAMPLES, &count, &extras) && count > 0 &&
                        extras[0] == EXTRASAMPLE_ASSOCALPHA;
  tiff->planes = get_short (file, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? channels : 1;
  return true;
}

static bool
measure (Tiff *tiff, uint32_t *width, uint32_t *height)
{
  TIFF *file = tiff->tiff;
  TIFFGetField (file, TIFFTAG_IMAGEWIDTH, width);
  TIFFGetField (file, TIFFTAG_IMAGELENGTH, height);
  if (TIFFIsTiled (file)) {
    TIFFGetField (file, TIFFTAG_TILEWIDTH, &tiff->block_width);
    TIFFGetField (file, TIFFTAG_TILELENGTH, &tiff->block_height);
    tiff->block_size = TIFFTileSize (file);
    tiff->row_size = TIFFTileRowSize (file);
  } else {
    tiff->block_width = *width;
    TIFFGetFieldDefaulted (file, TIFFTAG_ROWSPERSTRIP, &tiff->block_height);
    tiff->block_size = TIFFStripSize (file);
    tiff->row_size = TIFFScanlineSize (file);
  }
  tiff->block_height = MIN (tiff->block_height, *height);
  return (tiff->block_size > 0 && tiff->block_width > 0 && tiff->block_height > 0 &&
          MAX (MAX (*width, *height), tiff->block_width) < (uint32_t) VIPS_MAX_COORD) ||
         fail_corrupt (tiff->file, "its sizes make no sense");
}

static void
copy_blob (TIFF *file, ttag_t tag, VipsImage *image, const char *name)
{
  uint32_t size = 0;
  const void *blob = NULL;
  if (TIFFGetField (file, tag, &size, &blob) && size > 0)
    vips_image_set_blob_copy (image, name, blob, size);
}

static void
read_metadata (TIFF *file, VipsImage *image)
{
  copy_blob (file, TIFFTAG_ICCPROFILE, image, VIPS_META_ICC_NAME);
  copy_blob (file, TIFFTAG_XMLPACKET, image, VIPS_META_XMP_NAME);
  vips_image_set_int (image, VIPS_META_ORIENTATION, get_short (file, TIFFTAG_ORIENTATION));

  float x = 0;
  float y = 0;
  if (TIFFGetField (file, TIFFTAG_XRESOLUTION, &x) &&
      TIFFGetField (file, TIFFTAG_YRESOLUTION, &y)) {
    bool metric = get_short (file, TIFFTAG_RESOLUTIONUNIT) == RESUNIT_CENTIMETER;
    vips_image_set_string (image, VIPS_META_RESOLUTION_UNIT, metric ? "cm" : "in");
    image->Xres = x / (metric ? 10 : 25.4);
    image->Yres = y / (metric ? 10 : 25.4);
  }
}

VipsImage *
tiff_load_samples (const InputFile *file, int directory)
{
  Tiff *tiff = g_new0 (Tiff, 1);
  tiff->file = file;
  /* It is never written to, but libtiff insists on a function for that. */
  tiff->tiff = TIFFClientOpen ("TIFF", "rm", tiff, read_bytes, read_bytes, seek_bytes, keep_open,
                               count_bytes, NULL, NULL);
  uint32_t width = 0;
  uint32_t height = 0;
  if (!tiff->tiff || !TIFFSetDirectory (tiff->tiff, directory) || !choose_layout (tiff) ||
      !measure (tiff, &width, &height)) {
    tiff_free (tiff);
    return NULL;
  }

  int rows = (int) tiff->block_height;
  bool is_double = tiff->bits == 64;
  VipsImage *image =
      codec_image_new ((int) width, (int) height, &tiff->layout, generate_blocks, tiff);
  if (image)
    read_metadata (tiff->tiff, image);
  g_autoptr (VipsImage) ordered =
      codec_image_in_order (codec_image_own (image, tiff, tiff_free), rows);
  if (!ordered || !is_double)
    return g_steal_pointer (&ordered);
  /* The page's format is what the result is written in. */
  return vips_cast_double (ordered, &image, NULL) == 0 ? image : NULL;
}
