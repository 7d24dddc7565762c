/* The merged picture of a Photoshop document. ImageMagick clips its floats, takes a spot colour for
 * transparency and a truncated file for whole, and Debian's policy stops it at 16000 pixels. */
#include "codecs/psd.h"

#if __has_include(<MagickWand/MagickWand.h>)
#include <MagickWand/MagickWand.h>
#else
#include <wand/MagickWand.h>
#endif

G_DEFINE_AUTOPTR_CLEANUP_FUNC (MagickWand, DestroyMagickWand)

typedef struct {
  const InputFile *file;
  int mode, width, height;
  unsigned bits;
  int colours; /* the channels before the extra ones */
  Layout layout;
  Span palette; /* 256 reds, then the greens, then the blues */
  int64_t transparent_index;
  bool packed;
  uint64_t *starts; /* of each row of each channel, and of what follows the last */
  size_t row_size;
  uint8_t *row, *runs;
  uint8_t *merged; /* all rows in the layout, if they were made from the layers */
  float (*pixels)[5];
} Psd;

static void
psd_free (void *user)
{
  Psd *psd = user;
  g_free (psd->starts);
  g_free (psd->row);
  g_free (psd->runs);
  g_free (psd->merged);
  g_free (psd->pixels);
  g_free (psd);
}

/* ---- Pixels ---- */

/* PackBits. */
static bool
unpack_runs (Span runs, uint8_t *row, size_t size)
{
  for (uint64_t at = 0, done = 0; done < size;) {
    uint64_t code = span_be (runs, at++, 1);
    size_t count = code == 128 ? 0 : MIN (code < 128 ? code + 1 : 257 - code, size - done);
    size_t stored = code > 128 ? 1 : count;
    if (!span_holds (runs, at, stored))
      return false;
    for (size_t i = 0; i < count; i++)
      row[done++] = runs.bytes[at + (code > 128 ? 0 : i)];
    at += stored;
  }
  return true;
}

static bool
read_channel (const Psd *psd, int channel, int y)
{
  const uint64_t *start = psd->starts + (size_t) channel * psd->height + y;
  Span runs = {psd->runs, MIN (start[1] - start[0], 2 * psd->row_size + 2)};
  if (!input_file_read (psd->file, psd->packed ? psd->runs : psd->row, runs.size, *start))
    return false;
  if (psd->packed && !unpack_runs (runs, psd->row, psd->row_size))
    return fail_corrupt (psd->file, "a row is too short");

  for (size_t x = 0; x < (size_t) psd->width; x++) {
    float *sample = &psd->pixels[x][channel];
    uint32_t word = psd->bits == 32 ? span_be ((Span){psd->row, psd->row_size}, 4 * x, 4)
                                    : unpack_bits (psd->row, x, psd->bits);
    if (psd->bits == 32)
      memcpy (sample, &word, sizeof word);
    else
      *sample = word / (float) ((1U << psd->bits) - 1);
  }
  return true;
}

/* Leaves the pixel in the order and with the meaning of the layout. */
static void
interpret (const Psd *psd, float *pixel)
{
  float alpha = psd->layout.alpha && psd->mode != PSD_INDEXED ? pixel[psd->colours] : 1;
  /* The merged picture lies over white. */
  for (int c = 0; c < psd->colours && alpha > 0 && alpha < 1; c++) {
    float white = psd->mode == PSD_LAB && c > 0 ? 128 / 255.0F : 1;
    pixel[c] = white + (pixel[c] - white) / alpha;
  }
  for (int c = 0; c < psd->colours && (psd->mode == PSD_BITMAP || psd->mode == PSD_CMYK); c++)
    pixel[c] = 1 - pixel[c];

  if (psd->mode == PSD_LAB) {
    convert_lab (pixel, psd->bits, false);
  } else if (psd->mode == PSD_INDEXED) {
    long index = lrintf (pixel[0] * 255);
    for (long c = 0; c < 3; c++)
      pixel[c] = span_be (psd->palette, c * 256 + index, 1) / 255.0F;
    pixel[3] = index != psd->transparent_index;
  }
}

static int
count_channels_read (const Psd *psd)
{
  return psd->colours + (psd->layout.alpha && psd->mode != PSD_INDEXED);
}

static bool
read_row (void *user, int y, void *row)
{
  const Psd *psd = user;
  size_t size = psd->width * layout_pixel_size (&psd->layout);
  if (psd->merged)
    return memcpy (row, psd->merged + y * size, size);
  for (int c = 0; c < count_channels_read (psd); c++)
    if (!read_channel (psd, c, y))
      return false;
  size_t channels = layout_channels (&psd->layout);
  for (size_t x = 0; x < (size_t) psd->width; x++) {
    interpret (psd, psd->pixels[x]);
    for (size_t c = 0; c < channels; c++)
      layout_store_sample (&psd->layout, row, x * channels + c, psd->pixels[x][c]);
  }
  return true;
}

/* ---- The sections ---- */

/* Takes the first off `rest`; its size comes before it. */
static Span
next_section (Span *rest, unsigned word)
{
  Span section = span_part (*rest, word, span_be (*rest, 0, word));
  *rest = span_from (*rest, word + section.size);
  return section;
}

/* Deep files have their layers in a tagged block, after the global mask. */
static Span
find_layers (Input *input, Span rest, unsigned word)
{
  Span layers = next_section (&rest, word);
  next_section (&rest, 4);
  while (span_is_listed (rest, 0, "8BIM8B64")) {
    bool holds_layers = SPAN_HAS (rest, 4, "Lr") || SPAN_HAS (rest, 4, "Layr");
    bool is_long = holds_layers || SPAN_HAS (rest, 4, "Mt") || SPAN_HAS (rest, 0, "8B64");
    rest = span_from (rest, 8);
    Span block = next_section (&rest, is_long ? word : 4);
    rest = span_from (rest, -block.size % 4);
    if (holds_layers)
      layers = block;
    else if (block.size >= SMALLEST_PICTURE)
      input->dropped |= DROPPED_UNKNOWN;
  }
  return layers;
}

/* Whether the merged picture holds all of a layer: it fills the canvas, shows as it is, has no
 * mask, and no tagged block but those that name or lock it. Text, for one, is in such a block. */
static bool
is_plain_layer (const Psd *psd, Span record, unsigned word)
{
  uint64_t channels = span_be (record, 16, 2);
  Span blending = span_from (record, 18 + channels * (2 + word));
  Span rest = span_part (blending, 16, span_be (blending, 12, 4));
  bool plain = span_be (record, 0, 8) == 0 && span_be (record, 8, 4) == (uint64_t) psd->height &&
               span_be (record, 12, 4) == (uint64_t) psd->width &&
               channels <= (uint64_t) count_channels_read (psd) &&
               SPAN_HAS (blending, 4, "norm\xff\0") &&
               !(span_be (blending, 10, 1) & 2) /* hidden */ && next_section (&rest, 4).size == 0;
  next_section (&rest, 4); /* blending ranges, followed by the name */
  for (rest = span_from (rest, (span_be (rest, 0, 1) + 4) & ~3U); rest.size >= 12;
       rest = span_from (rest, 12 + span_be (rest, 8, 4)))
    plain &= span_is_listed (rest, 4, "lunilyidlnsrlspflclrlyvrshmdfxrpclblinfxknko");
  return plain;
}

static bool
choose_layout (Input *input, Psd *psd, int channels, Span resources, Span records, unsigned word)
{
  /* Negative if the first extra channel is the merged picture's transparency. */
  int layers = (int16_t) span_be (records, 0, 2);
  int mode = psd->mode;
  unsigned bits = psd->bits;
  bool is_deep = bits == 16 || (bits == 32 && (mode == PSD_GREY || mode == PSD_RGB));
  psd->colours = mode == PSD_CMYK ? 4 : mode == PSD_RGB || mode == PSD_LAB ? 3 : 1;
  if (!(mode <= PSD_CMYK || mode == PSD_DUOTONE || mode == PSD_LAB) || channels < psd->colours ||
      !(mode == PSD_BITMAP ? bits == 1 : bits == 8 || (is_deep && mode != PSD_INDEXED)))
    return fail (input->file->name,
                 "this kind of PSD is not supported: mode %d, %d channels of %u bits", mode,
                 channels, bits);

  /* Photoshop names every extra channel. A flat file that names none is from a program that means
   * transparency. */
  Span names = photoshop_find (resources, RESOURCE_CHANNEL_NAMES);
  bool is_named = names.size > 0 || photoshop_find (resources, RESOURCE_UNICODE_NAMES).size > 0;
  bool has_alpha =
      layers < 0 || (layers == 0 && (!is_named || SPAN_HAS (names, 1, "Transparency")));
  Span transparent = photoshop_find (resources, RESOURCE_TRANSPARENT_INDEX);
  psd->transparent_index = (int64_t) span_be (transparent, 0, 2);
  psd->layout = (Layout){.model = mode == PSD_INDEXED ? MODEL_RGB : psd->colours,
                         .sample = bits == 32   ? BB_F32
                                   : bits == 16 ? BB_U16
                                                : BB_U8,
                         .alpha = mode == PSD_INDEXED ? transparent.size > 0
                                                      : has_alpha && channels > psd->colours};
  if (mode == PSD_DUOTONE)
    input->unread = "inks";
  if (channels > count_channels_read (psd))
    input->unread = "other channels";
  if (ABS (layers) > 1 ||
      (layers && !input->unread && !is_plain_layer (psd, span_from (records, 2), word)))
    input->unread = "layers";
  return true;
}

static bool
find_rows (Psd *psd, Span data, int channels, unsigned count_size)
{
  const InputFile *file = psd->file;
  uint64_t compression = span_be (data, 0, 2);
  uint64_t rows = (uint64_t) channels * psd->height;
  if (compression > 1)
    return fail (file->name, "a PSD with a zipped merged picture is not supported");
  if (rows > data.size)
    return fail_cut_short (file);
  psd->packed = compression == 1;
  psd->row_size = ((size_t) psd->width * psd->bits + 7) / 8;
  psd->starts = allocate (file->name, rows + 1, sizeof *psd->starts);
  psd->row = allocate (file->name, 1, psd->row_size);
  psd->runs = allocate (file->name, 2, psd->row_size + 1);
  psd->pixels = allocate (file->name, psd->width, sizeof *psd->pixels);
  if (!psd->starts || !psd->row || !psd->runs || !psd->pixels)
    return false;

  psd->starts[0] = file->data.size - data.size + 2 + (psd->packed ? rows * count_size : 0);
  for (uint64_t i = 0; i < rows; i++)
    psd->starts[i + 1] =
        psd->starts[i] +
        (psd->packed ? span_be (data, 2 + i * count_size, count_size) : psd->row_size);
  return psd->starts[rows] <= file->data.size || fail_cut_short (file);
}

/* Without Maximize Compatibility only the layers hold the picture. ImageMagick can merge them. */
static bool
merge_layers (Input *input, Psd *psd)
{
  Span data = input->file->data;
  MagickWandGenesis ();
  g_autoptr (MagickWand) wand = NewMagickWand ();
  if (psd->mode == PSD_LAB || psd->bits == 32 || !MagickSetFormat (wand, "PSD") ||
      !MagickReadImageBlob (wand, data.bytes, data.size) || MagickGetNumberImages (wand) < 2)
    return fail_library (input->file->name, "has no merged picture",
                         "save it with 'Maximize Compatibility'");
  MagickSetFirstIterator (wand);
  Layout *layout = &psd->layout;
  layout->alpha = MagickGetImageAlphaChannel (wand);
  g_autofree char *channels =
      g_strdup_printf ("%.*s%s", (int) layout->model, layout->model == MODEL_CMYK ? "CMYK" : "RGB",
                       layout->alpha ? "A" : "");
  input->unread = "layers";
  psd->merged = allocate (input->file->name, psd->height, psd->width * layout_pixel_size (layout));
  return psd->merged &&
         (MagickExportImagePixels (wand, 0, 0, psd->width, psd->height, channels,
                                   layout->sample == BB_U8 ? CharPixel : ShortPixel, psd->merged) ||
          fail_corrupt (input->file, "its layers cannot be merged"));
}

bool
psd_open (Input *input)
{
  Span data = input->file->data;
  bool is_large = span_be (data, 4, 2) == 2;
  int channels = (int) span_be (data, 12, 2);
  Span rest = span_from (data, 26);
  Span palette = next_section (&rest, 4);
  Span resources = next_section (&rest, 4);
  Span layers = find_layers (input, next_section (&rest, is_large ? 8 : 4), is_large ? 8 : 4);
  if (rest.size == 0)
    return fail_cut_short (input->file);
  if (!input_check_size (input, span_be (data, 18, 4), span_be (data, 14, 4)))
    return false;

  Psd *psd = g_new (Psd, 1);
  *psd = (Psd){.file = input->file,
               .height = (int) span_be (data, 14, 4),
               .width = (int) span_be (data, 18, 4),
               .bits = span_be (data, 22, 2),
               .mode = (int) span_be (data, 24, 2),
               .palette = palette};
  if (!choose_layout (input, psd, channels, resources, layers, is_large ? 8 : 4) ||
      !find_rows (psd, rest, channels, is_large ? 4 : 2) ||
      (SPAN_HAS (photoshop_find (resources, RESOURCE_VERSION), 4, "\0") &&
       !merge_layers (input, psd))) {
    psd_free (psd);
    return false;
  }
  input->picture =
      codec_image_new (psd->width, psd->height, &psd->layout, (Rows){read_row, psd, psd_free});
  input->accounted = psd->starts[(size_t) channels * psd->height];
  image_attach_block (input->picture, VIPS_META_PHOTOSHOP_NAME, resources);
  Span profile = photoshop_find (resources, RESOURCE_PROFILE);
  if (psd->bits == 32) /* its values are light, whatever curve its profile has */
    input->tag = color_tag_from_primaries_of (profile.bytes, profile.size);
  else if (psd->mode != PSD_LAB)
    image_attach_block (input->picture, VIPS_META_ICC_NAME, profile);
  return true;
}
