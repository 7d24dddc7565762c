/* Checks that a file runs to its end, for the formats whose decoders make do with a part. */
#include "codecs/codecs.h"

#include <string.h>

/* Big-endian; zero outside the file. */
static uint64_t
number_at (const InputFile *file, uint64_t offset, unsigned size)
{
  uint64_t number = 0;
  for (unsigned i = 0; i < size && offset < file->size && size <= file->size - offset; i++)
    number = number << 8 | file->bytes[offset + i];
  return number;
}

static bool
fail_cut_short (const Input *input)
{
  return fail_corrupt (input->file, "the data ends early");
}

/* Chunk headers are read, not mapped, so that a huge file does not become resident. */
bool
png_open (Input *input)
{
  uint32_t header[2];
  for (uint64_t at = 8; input_file_read (input->file, header, sizeof header, at);
       at += (uint64_t) GUINT32_FROM_BE (header[0]) + 12) {
    /* libvips takes an animated PNG for a still one. */
    if (memcmp (&header[1], "acTL", 4) == 0)
      input->unread = "animation";
    if (memcmp (&header[1], "IEND", 4) == 0)
      return true;
  }
  return false;
}

static uint64_t
gif_palette_size (uint64_t flags)
{
  return flags & 0x80 ? 6U << (flags & 7) : 0;
}

bool
gif_open (Input *input)
{
  const InputFile *file = input->file;
  uint64_t at = 13 + gif_palette_size (number_at (file, 10, 1));
  for (uint64_t block; (block = number_at (file, at, 1)) != ';'; at++) {
    if (block != '!' && block != ',')
      return fail_cut_short (input);
    at += block == '!' ? 2 : 11 + gif_palette_size (number_at (file, at + 9, 1));
    while (number_at (file, at, 1) != 0)
      at += 1 + number_at (file, at, 1);
  }
  return libvips_open_animation (input);
}

/* The merged picture comes last, after the palette, the resources and the layers. */
bool
psd_open (Input *input)
{
  const InputFile *file = input->file;
  bool is_large = number_at (file, 4, 2) == 2;
  uint64_t at = 26;
  for (int section = 0; section < 3; section++) {
    unsigned size = section == 2 && is_large ? 8 : 4;
    at += size + MIN (number_at (file, at, size), file->size);
  }

  uint64_t rows = number_at (file, 12, 2) * number_at (file, 14, 4);
  uint64_t compression = number_at (file, at, 2);
  uint64_t end = at + 2;
  if (compression == 0)
    end += MIN (rows, file->size) *
           MIN ((number_at (file, 18, 4) * number_at (file, 22, 2) + 7) / 8, G_MAXUINT32);
  unsigned count_size = is_large ? 4 : 2;
  for (uint64_t row = 0; compression == 1 && row < rows && end <= file->size; row++)
    end += count_size + number_at (file, at + 2 + row * count_size, count_size);
  return end <= file->size ? magick_open (input) : fail_cut_short (input);
}
