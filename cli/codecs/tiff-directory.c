#include "codecs/tiff-directory.h"

#include <tiff.h>

static uint64_t
read_number (Span file, Span part, uint64_t offset, uint64_t size)
{
  return span_number (part, offset, size, SPAN_HAS (file, 0, "M"));
}

/* The size of counts and offsets: 8 in a BigTIFF. */
static uint64_t
word_size (Span file)
{
  return read_number (file, file, 2, 2) == TIFF_VERSION_BIG ? 8 : 4;
}

uint64_t
entry_offset (const Directory *directory, uint64_t index)
{
  return directory->entries + index * (4 + 2 * word_size (directory->file));
}

static uint64_t
type_size (int type)
{
  if (type == TIFF_IFD)
    return 4;
  return type == TIFF_LONG8 || type == TIFF_IFD8 ? 8 : exif_format_get_size (type);
}

uint64_t
directory_first (Span file)
{
  return read_number (file, file, word_size (file), word_size (file));
}

uint64_t
directory_next (const Directory *directory)
{
  Span file = directory->file;
  return read_number (file, file, entry_offset (directory, directory->count), word_size (file));
}

bool
directory_read (Span file, uint64_t offset, Directory *directory)
{
  uint64_t count_size = word_size (file) == 8 ? 8 : 2;
  *directory =
      (Directory){file, offset + count_size, read_number (file, file, offset, count_size), 0};
  return offset > 0 && directory->count > 0 && directory->count <= G_MAXUINT16 &&
         span_holds (file, entry_offset (directory, directory->count), word_size (file));
}

Entry
directory_entry (const Directory *directory, uint64_t index)
{
  Span file = directory->file;
  uint64_t word = word_size (file);
  uint64_t at = entry_offset (directory, index);
  Entry entry = {.tag = (int) read_number (file, file, at, 2),
                 .type = (int) read_number (file, file, at + 2, 2),
                 .count = read_number (file, file, at + 4, word)};
  uint64_t size = MIN (entry.count, file.size + 1) * type_size (entry.type);
  at = size > word ? read_number (file, file, at + 4 + word, word) : at + 4 + word;
  if (span_holds (file, at, size))
    entry.value = span_part (file, at, size);
  return entry;
}

bool
directory_is_whole (const Directory *directory)
{
  for (uint64_t i = 0; i < directory->count; i++) {
    Entry entry = directory_entry (directory, i);
    if (entry.value.size == 0 && entry.count > 0 && type_size (entry.type) > 0)
      return false;
  }
  return true;
}

bool
directory_find (const Directory *directory, int tag, Entry *entry)
{
  for (uint64_t i = 0; i < directory->count; i++) {
    *entry = directory_entry (directory, i);
    if (entry->tag == tag)
      return true;
  }
  return false;
}

uint64_t
entry_number (const Directory *directory, const Entry *entry, uint64_t index)
{
  uint64_t size = type_size (entry->type);
  return read_number (directory->file, entry->value, index * size, size);
}

uint64_t
directory_number (const Directory *directory, int tag)
{
  Entry entry;
  return directory_find (directory, tag, &entry) ? entry_number (directory, &entry, 0) : 0;
}
