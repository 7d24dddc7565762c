/* libvips decodes the pixels where it can. The directories are walked here because it ignores a
 * TIFF's EXIF, counts thumbnails as pages, and takes a broken chain of pages for a short one. */
#include "codecs/codecs.h"

#include "codecs/tiff-directory.h"

#include <tiff.h>

static bool
has_floats (const Directory *directory, uint64_t bits)
{
  return directory_number (directory, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP &&
         directory_number (directory, TIFFTAG_BITSPERSAMPLE) == bits;
}

static bool
is_reduced (const Directory *directory)
{
  return directory_number (directory, TIFFTAG_SUBFILETYPE) &
         (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK);
}

/* The parts of a file that are known. Values that pages share count twice in `total`. */
typedef struct {
  uint64_t total, end;
} Known;

static void
claim (Known *known, uint64_t at, uint64_t size)
{
  *known = (Known){known->total + size, MAX (known->end, at + size)};
}

/* A directory, its pixels and the directories below it, less long values of private tags. */
static void /* NOLINTNEXTLINE(misc-no-recursion): one level */
claim_directory (Known *known, const Directory *directory, bool is_page)
{
  enum { PADDING = 32, MEMORY_PAGE = 4096, FIRST_PRIVATE_TAG = 32768 };
  claim (known, directory->entries,
         entry_offset (directory, directory->count) - directory->entries + PADDING);
  Entry offsets = {0};
  for (uint64_t i = 0; i < directory->count; i++) {
    Entry entry = directory_entry (directory, i);
    int tag = entry.tag;
    if (entry.value.size > 4 &&
        (tag < FIRST_PRIVATE_TAG || !is_page || entry.value.size < SMALLEST_PICTURE ||
         exif_keeps_main_tag (tag) || tag == TIFFTAG_ICCPROFILE || tag == TIFFTAG_RICHTIFFIPTC ||
         tag == TIFFTAG_PHOTOSHOP))
      claim (known, entry.value.bytes - directory->file.bytes, entry.value.size);
    offsets = tag == TIFFTAG_STRIPOFFSETS || tag == TIFFTAG_TILEOFFSETS ? entry : offsets;
    bool has_sizes = tag == TIFFTAG_STRIPBYTECOUNTS || tag == TIFFTAG_TILEBYTECOUNTS;
    for (uint64_t j = 0; has_sizes && j < MIN (entry.count, entry.value.size); j++)
      claim (known, entry_number (directory, &offsets, j), entry_number (directory, &entry, j));
    Directory below;
    if (is_page && (tag == TIFFTAG_SUBIFD || tag == TIFFTAG_EXIFIFD || tag == TIFFTAG_GPSIFD) &&
        directory_read (directory->file, entry_number (directory, &entry, 0), &below))
      claim_directory (known, &below, false);
  }
  /* Some writers put zeros before the first pixels, to align them for mapping into memory. */
  uint64_t at = is_page && directory->number == 0 ? entry_number (directory, &offsets, 0) : 0;
  for (int i = 0; i < MEMORY_PAGE && --at < directory->file.size && !directory->file.bytes[at]; i++)
    known->total++;
}

/* Beside its pages, a TIFF can hold previews, pictures that hang off a page, and Photoshop's
 * layers. */
static void
look_beside (Input *input, const Directory *page)
{
  enum { TAG_GEO_KEYS = 34735 };
  Entry entry;
  Directory below;
  /* ImageJ can store a stack as one page, and says so only in its description. */
  Span text = directory_find (page, TIFFTAG_IMAGEDESCRIPTION, &entry) ? entry.value : (Span){0};
  bool is_stack = SPAN_CONTAINS (text, "\nimages=") && !SPAN_CONTAINS (text, "\nimages=1\n");
  if ((is_stack && page->number == 0 && !directory_next (page)) ||
      directory_number (page, TIFFTAG_IMAGEDEPTH) > 1)
    input->unread = "other planes";
  if (directory_find (page, TAG_GEO_KEYS, &entry))
    input->unread = "georeferencing";
  if (directory_find (page, TIFFTAG_IMAGESOURCEDATA, &entry))
    input->unread = "layers";
  if (!directory_read (page->file, directory_number (page, TIFFTAG_SUBIFD), &below))
    return;
  if (is_reduced (&below))
    input->dropped |= DROPPED_PREVIEW;
  else
    input->unread = "other images";
}

/* A row of tiles is decoded at once, however far it overhangs the picture. */
static bool
check_size (const Input *input, const Directory *page)
{
  enum { ALWAYS_ALLOWED = 1 << 24 };
  double width = directory_number (page, TIFFTAG_IMAGEWIDTH);
  double tile_width = directory_number (page, TIFFTAG_TILEWIDTH);
  double tile_height = directory_number (page, TIFFTAG_TILELENGTH);
  double tiles_width = MAX (width, tile_width);
  return input_check_size (input, width, directory_number (page, TIFFTAG_IMAGELENGTH)) &&
         (tiles_width * tile_height <= ALWAYS_ALLOWED ||
          input_check_size (input, tiles_width, tile_height));
}

bool
tiff_open (Input *input)
{
  const InputFile *file = input->file;
  input->directories = g_array_new (FALSE, FALSE, sizeof (Directory));
  input->half = true;

  Known known = {0};
  uint64_t offset = directory_first (file->data);
  for (int number = 0; number == 0 || offset != 0; number++) {
    Directory directory;
    if (number > G_MAXUINT16 || !directory_read (file->data, offset, &directory) ||
        !directory_is_whole (&directory))
      return fail_corrupt (file, "a TIFF directory is missing or damaged");
    directory.number = number;
    offset = directory_next (&directory);
    claim_directory (&known, &directory, true);
    input->compressed |= directory_number (&directory, TIFFTAG_COMPRESSION) > COMPRESSION_NONE;
    if (number > 0 && is_reduced (&directory)) {
      input->dropped |= DROPPED_PREVIEW;
      continue;
    }
    if (!check_size (input, &directory))
      return false;
    g_array_append_val (input->directories, directory);
    input->half &= has_floats (&directory, 16);
    look_beside (input, &directory);
  }
  input->accounted = MIN (known.total, known.end);
  input->page_count = (int) input->directories->len;
  return true;
}

/* ---- Metadata ---- */

static void
add_exif_entry (ExifContent *content, const Entry *entry)
{
  /* The others hold offsets, which mean nothing outside the file. */
  if (entry->tag == EXIF_TAG_INTEROPERABILITY_IFD_POINTER || entry->type > EXIF_FORMAT_DOUBLE ||
      entry->value.size == 0 || entry->value.size > G_MAXINT16)
    return;
  ExifEntry *copy = exif_entry_new ();
  g_assert_nonnull (copy);
  copy->tag = entry->tag;
  copy->format = entry->type;
  copy->components = entry->value.size / exif_format_get_size (entry->type);
  copy->size = entry->value.size;
  copy->data = g_memdup2 (entry->value.bytes, entry->value.size);
  exif_content_add_entry (content, copy);
  exif_entry_unref (copy);
}

static void
attach_exif (Input *input, VipsImage *image, const Directory *page)
{
  ExifData *exif = exif_parse ((Span){0});
  exif_data_set_byte_order (exif, SPAN_HAS (page->file, 0, "M") ? EXIF_BYTE_ORDER_MOTOROLA
                                                                : EXIF_BYTE_ORDER_INTEL);
  for (uint64_t i = 0; i < page->count; i++) {
    Entry entry = directory_entry (page, i);
    if (exif_keeps_main_tag (entry.tag) || entry.tag == TIFFTAG_ORIENTATION ||
        entry.tag == TIFFTAG_XRESOLUTION || entry.tag == TIFFTAG_YRESOLUTION ||
        entry.tag == TIFFTAG_RESOLUTIONUNIT)
      add_exif_entry (exif->ifd[EXIF_IFD_0], &entry);
  }
  for (size_t i = 0; i < G_N_ELEMENTS (exif_directories); i++) {
    Directory directory;
    if (!directory_read (page->file, directory_number (page, exif_directories[i].pointer),
                         &directory))
      continue;
    for (uint64_t j = 0; j < directory.count; j++) {
      Entry entry = directory_entry (&directory, j);
      if (entry.tag == EXIF_TAG_MAKER_NOTE)
        input->dropped |= DROPPED_MAKER_NOTE;
      else
        add_exif_entry (exif->ifd[exif_directories[i].directory], &entry);
    }
  }
  g_autoptr (GByteArray) block = exif_finish (exif);
  exif_attach (image, span_of (block), EXIF_GIVES_ORIENTATION);
}

static void
attach_blocks (VipsImage *image, const Directory *page)
{
  static const struct {
    int tag;
    const char *name;
  } blocks[] = {{TIFFTAG_ICCPROFILE, VIPS_META_ICC_NAME},
                {TIFFTAG_XMLPACKET, VIPS_META_XMP_NAME},
                {TIFFTAG_RICHTIFFIPTC, VIPS_META_IPTC_NAME},
                {TIFFTAG_PHOTOSHOP, VIPS_META_PHOTOSHOP_NAME}};
  Entry entry;
  for (size_t i = 0; i < G_N_ELEMENTS (blocks); i++) {
    vips_image_remove (image, blocks[i].name);
    if (directory_find (page, blocks[i].tag, &entry))
      image_attach_block (image, blocks[i].name, entry.value);
  }
}

/* ---- Pages ---- */

/* libvips refuses some of these, and misreads the others: it takes the planes of grey and alpha for
 * pairs, loses light at alpha 0, and takes CIELAB as relative to D65. */
static bool
needs_own_unpacking (const Directory *directory)
{
  uint64_t bits = directory_number (directory, TIFFTAG_BITSPERSAMPLE);
  uint64_t channels = directory_number (directory, TIFFTAG_SAMPLESPERPIXEL);
  uint64_t photometric = directory_number (directory, TIFFTAG_PHOTOMETRIC);
  bool is_tiled = directory_number (directory, TIFFTAG_TILEWIDTH) > 0;
  bool in_planes =
      channels > 1 && directory_number (directory, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  bool premultiplied = directory_number (directory, TIFFTAG_EXTRASAMPLES) == EXTRASAMPLE_ASSOCALPHA;
  Entry entry;
  return !directory_find (directory, TIFFTAG_PHOTOMETRIC, &entry) ||
         photometric == PHOTOMETRIC_CIELAB || (in_planes && (is_tiled || channels == 2)) ||
         (bits > 8 && bits < 16) ||
         (bits < 8 && channels > 1 && photometric != PHOTOMETRIC_PALETTE) ||
         has_floats (directory, 16) || has_floats (directory, 64) ||
         (premultiplied && has_floats (directory, 32));
}

/* Photoshop marks transparency as such, so a channel that it leaves unmarked is a spot colour or a
 * saved selection. */
static bool
has_photoshop_channel (const Directory *directory)
{
  Entry entry;
  return directory_find (directory, TIFFTAG_PHOTOSHOP, &entry) &&
         photoshop_find (entry.value, RESOURCE_CHANNEL_NAMES).size > 0 &&
         directory_find (directory, TIFFTAG_EXTRASAMPLES, &entry) && entry.count == 1 &&
         directory_number (directory, TIFFTAG_EXTRASAMPLES) == EXTRASAMPLE_UNSPECIFIED;
}

VipsImage *
tiff_load (Input *input, int page)
{
  const Directory *directory = &g_array_index (input->directories, Directory, page);
  uint64_t compression = directory_number (directory, TIFFTAG_COMPRESSION);
  /* libvips 8.14 would take the values for RGB. */
  if (directory_number (directory, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_YCBCR &&
      compression != COMPRESSION_JPEG) {
    fail (input->file->name,
          compression == COMPRESSION_OJPEG
              ? "the old style of JPEG in a TIFF, compression 6, is not supported"
              : "a YCbCr TIFF is supported only with JPEG compression");
    return NULL;
  }
  g_autoptr (VipsImage) loaded = needs_own_unpacking (directory)
                                     ? tiff_load_samples (input->file, directory->number)
                                     : libvips_load_with (input, "page", directory->number);
  VipsImage *image = NULL;
  if (loaded && has_photoshop_channel (directory)) {
    input->unread = "other channels";
    vips_extract_band (loaded, &image, 0, "n", loaded->Bands - 1, NULL);
  } else if (loaded) {
    vips_copy (loaded, &image, NULL);
  }
  if (image) {
    attach_blocks (image, directory);
    attach_exif (input, image, directory);
  }
  return image;
}
