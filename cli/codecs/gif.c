/* libvips decodes. The blocks are walked here because it makes do with part of an animation, and
 * yet refuses one that lacks only its last byte. */
#include "codecs/codecs.h"

static uint64_t
palette_size (uint64_t flags)
{
  return flags & 0x80 ? 6U << (flags & 7) : 0;
}

bool
gif_open (Input *input)
{
  Span data = input->file->data;
  uint64_t at = 13 + palette_size (span_be (data, 10, 1));
  bool awaits_frame = true;
  for (uint64_t block; (block = span_be (data, at, 1)) == '!' || block == ','; at++) {
    /* A graphic control extension comes before each frame. */
    awaits_frame = block == '!' && (awaits_frame || span_be (data, at + 1, 1) == 0xf9);
    uint64_t start = at;
    at += block == '!' ? 2 : 11 + palette_size (span_be (data, at + 9, 1));
    while (span_be (data, at, 1) != 0)
      at += 1 + span_be (data, at, 1);
    if (at >= data.size)
      return fail_cut_short (input->file);
    if (block == '!' && at - start >= SMALLEST_PICTURE)
      input->dropped |= DROPPED_UNKNOWN;
  }
  if (!SPAN_HAS (data, at, ";")) {
    if (awaits_frame || span_be (data, at, 8) != 0)
      return fail_cut_short (input->file);
    input->end = at;
    input->ending = (Span){(const uint8_t *) ";", 1};
  }
  return libvips_open_animation (input);
}
