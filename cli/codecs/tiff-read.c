/* libvips decodes the pixels where it can. The directories are walked here because it ignores a
 * TIFF's EXIF, counts thumbnails as pages, and takes a broken chain of pages for a short one. */
#include "codecs/codecs.h"

#include "codecs/exif.h"
#include "codecs/tiff-tags.h"
#include "report.h"

#include <tiff.h>

typedef struct {
  const InputFile *file;
  uint64_t entries; /* their offset */
  uint64_t count;
  int number; /* libvips' page */
} Directory;

typedef struct {
  int tag, type;
  uint64_t count, offset, size;
} Entry;

static bool
is_big_endian (const InputFile *file)
{
  return file->bytes[0] == 'M';
}

/* The size of counts and offsets: 8 in a BigTIFF. */
static uint64_t
word_size (const InputFile *file)
{
  return file->bytes[2] == '+' || file->bytes[3] == '+' ? 8 : 4;
}

static uint64_t
entry_size (const InputFile *file)
{
  return 4 + 2 * word_size (file);
}

static bool
is_inside (const InputFile *file, uint64_t offset, uint64_t size)
{
  return offset <= file->size && size <= file->size - offset;
}

/* Zero outside the file. */
static uint64_t
read_number (const InputFile *file, uint64_t offset, uint64_t size)
{
  uint64_t number = 0;
  for (uint64_t i = 0; i < size && is_inside (file, offset, size); i++)
    number = number << 8 | file->bytes[offset + (is_big_endian (file) ? i : size - 1 - i)];
  return number;
}

static bool
read_directory (const InputFile *file, uint64_t offset, Directory *directory)
{
  uint64_t count_size = word_size (file) == 8 ? 8 : 2;
  *directory = (Directory){file, offset + count_size, read_number (file, offset, count_size), 0};
  return offset > 0 && directory->count > 0 && directory->count <= G_MAXUINT16 &&
         is_inside (file, directory->entries,
                    directory->count * entry_size (file) + word_size (file));
}

static uint64_t
type_size (int type)
{
  if (type == TIFF_IFD)
    return 4;
  return type == TIFF_LONG8 || type == TIFF_IFD8 ? 8 : exif_format_get_size (type);
}

static Entry
read_entry (const Directory *directory, uint64_t index)
{
  const InputFile *file = directory->file;
  uint64_t word = word_size (file);
  uint64_t at = directory->entries + index * entry_size (file);
  Entry entry = {.tag = (int) read_number (file, at, 2),
                 .type = (int) read_number (file, at + 2, 2),
                 .count = read_number (file, at + 4, word),
                 .offset = at + 4 + word};
  entry.size = MIN (entry.count, file->size) * type_size (entry.type);
  if (entry.size > word)
    entry.offset = read_number (file, entry.offset, word);
  return entry;
}

static bool
find_entry (const Directory *directory, int tag, Entry *entry)
{
  for (uint64_t i = 0; i < directory->count; i++) {
    *entry = read_entry (directory, i);
    if (entry->tag == tag)
      return true;
  }
  return false;
}

static uint64_t
find_number (const Directory *directory, int tag)
{
  Entry entry;
  if (!find_entry (directory, tag, &entry))
    return 0;
  return read_number (directory->file, entry.offset, type_size (entry.type));
}

static bool
has_floats (const Directory *directory, uint64_t bits)
{
  return find_number (directory, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP &&
         find_number (directory, TIFFTAG_BITSPERSAMPLE) == bits;
}

static bool
is_whole (const Directory *directory)
{
  for (uint64_t i = 0; i < directory->count; i++) {
    Entry entry = read_entry (directory, i);
    if (!is_inside (directory->file, entry.offset, entry.size))
      return false;
  }
  return true;
}

bool
tiff_open (Input *input)
{
  const InputFile *file = input->file;
  uint64_t word = word_size (file);
  input->directories = g_array_new (FALSE, FALSE, sizeof (Directory));

  uint64_t offset = read_number (file, word, word);
  for (int number = 0; number == 0 || offset != 0; number++) {
    Directory directory;
    if (number > G_MAXUINT16 || !read_directory (file, offset, &directory) ||
        !is_whole (&directory))
      return fail_corrupt (file, "a TIFF directory is missing or damaged");
    directory.number = number;
    if (number == 0 ||
        !(find_number (&directory, TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)))
      g_array_append_val (input->directories, directory);
    input->compressed |= find_number (&directory, TIFFTAG_COMPRESSION) > COMPRESSION_NONE;
    offset = read_number (file, directory.entries + directory.count * entry_size (file), word);
  }
  input->page_count = (int) input->directories->len;
  input->half = true;
  for (int i = 0; i < input->page_count; i++)
    input->half &= has_floats (&g_array_index (input->directories, Directory, i), 16);
  return true;
}

/* ---- EXIF ---- */

static bool
add_exif_entry (ExifContent *content, const InputFile *file, const Entry *entry)
{
  if (!tiff_tag_can_move (entry->tag) || entry->type > EXIF_FORMAT_DOUBLE || entry->size == 0 ||
      entry->size > G_MAXINT16 || !is_inside (file, entry->offset, entry->size))
    return false;
  ExifEntry *copy = exif_entry_new ();
  if (!copy)
    return false;
  copy->tag = entry->tag;
  copy->format = entry->type;
  copy->components = entry->size / type_size (entry->type);
  copy->size = entry->size;
  copy->data = g_memdup2 (file->bytes + entry->offset, entry->size);
  exif_content_add_entry (content, copy);
  exif_entry_unref (copy);
  return true;
}

static void
attach_exif (VipsImage *image, const Directory *page)
{
  ExifData *exif = exif_data_new ();
  if (!exif)
    return;
  exif_data_set_byte_order (exif, is_big_endian (page->file) ? EXIF_BYTE_ORDER_MOTOROLA
                                                             : EXIF_BYTE_ORDER_INTEL);
  bool found = false;
  Entry entry;
  for (size_t i = 0; i < G_N_ELEMENTS (tiff_text_tags); i++)
    if (find_entry (page, tiff_text_tags[i], &entry))
      found |= add_exif_entry (exif->ifd[EXIF_IFD_0], page->file, &entry);

  for (size_t i = 0; i < G_N_ELEMENTS (tiff_exif_directories); i++) {
    Directory directory;
    if (!read_directory (page->file, find_number (page, tiff_exif_directories[i].pointer),
                         &directory))
      continue;
    for (uint64_t j = 0; j < directory.count; j++) {
      entry = read_entry (&directory, j);
      found |= add_exif_entry (exif->ifd[tiff_exif_directories[i].directory], page->file, &entry);
    }
  }

  uint8_t *block = NULL;
  unsigned size = 0;
  if (found)
    exif_data_save_data (exif, &block, &size);
  if (block)
    exif_attach (image, block, size);
  free (block);
  exif_data_unref (exif);
}

/* ---- Pages ---- */

/* libvips undoes premultiplied alpha as if opaque were 255, in floats too; from 8.15 on, only in
 * grey ones. Returns what its colours must be multiplied by. */
static double
premultiplied_correction (VipsImage *image, const Directory *directory)
{
  bool is_right = image->Bands > 2 && vips_version (1) >= 15;
  return find_number (directory, TIFFTAG_EXTRASAMPLES) == EXTRASAMPLE_ASSOCALPHA &&
                 image->BandFmt == VIPS_FORMAT_FLOAT && !is_right
             ? 1 / 255.0
             : 1;
}

static VipsImage *
load_with_libvips (Input *input, const Directory *directory)
{
  /* libvips 8.14 would take the values for RGB. */
  if (find_number (directory, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_YCBCR &&
      find_number (directory, TIFFTAG_COMPRESSION) != COMPRESSION_JPEG) {
    fail (input->file->name, "a YCbCr TIFF is supported only with JPEG compression");
    return NULL;
  }
  g_autoptr (VipsImage) loaded = libvips_load_page (input, directory->number);
  if (!loaded)
    return NULL;

  VipsImage *image = NULL;
  double scale = premultiplied_correction (loaded, directory);
  if (scale != 1 && (loaded->Bands == 2 || loaded->Bands == 4)) {
    double scales[] = {scale, scale, scale, 1};
    vips_linear (loaded, &image, scales + 4 - loaded->Bands, (double[4]){0}, loaded->Bands, NULL);
  } else {
    vips_copy (loaded, &image, NULL);
  }
  return image;
}

static bool
libvips_refuses (const Directory *directory)
{
  uint64_t bits = find_number (directory, TIFFTAG_BITSPERSAMPLE);
  bool tiled_planes = find_number (directory, TIFFTAG_TILEWIDTH) > 0 &&
                      find_number (directory, TIFFTAG_SAMPLESPERPIXEL) > 1 &&
                      find_number (directory, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  return tiled_planes || (bits > 8 && bits < 16) || has_floats (directory, 16) ||
         has_floats (directory, 64);
}

VipsImage *
tiff_load (Input *input, int page)
{
  const Directory *directory = &g_array_index (input->directories, Directory, page);
  VipsImage *image = libvips_refuses (directory)
                         ? tiff_load_samples (input->file, directory->number)
                         : load_with_libvips (input, directory);
  if (image)
    attach_exif (image, directory);
  return image;
}
