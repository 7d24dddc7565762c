/* What only an AVIF's coded data says of its colours and its range. libheif does not pass it on. */
#include "codecs/codecs.h"

Span
box_find (Span boxes, const char *type)
{
  while (boxes.size >= 8) {
    /* A size of 1 stands for a longer one after the type, and 0 for all that is left. */
    uint64_t size = span_be (boxes, 0, 4);
    uint64_t header = size == 1 ? 16 : 8;
    size = size == 0 ? boxes.size : MAX (size == 1 ? span_be (boxes, 8, 8) : size, header);
    if (span_matches (boxes, 4, type, 4))
      return span_part (boxes, header, size - header);
    boxes = span_from (boxes, size);
  }
  return (Span){0};
}

typedef struct {
  Span bytes;
  uint64_t at; /* in bits */
} Bits;

/* Zero past the end. */
static uint64_t
take (Bits *bits, uint64_t count)
{
  uint64_t value = 0;
  for (; count > 0; count--, bits->at++)
    value = value << 1 | (span_be (bits->bytes, bits->at / 8, 1) >> (7 - bits->at % 8) & 1);
  return value;
}

/* Section 5.5 of the AV1 specification. A header with timing information counts as not found. */
static Av1Header
parse_header (Span data)
{
  data = span_from (data, SPAN_HAS (data, 0, "\x12\0") ? 2 : 0); /* a temporal delimiter */
  Bits bits = {span_from (data, 2), 0};
  uint64_t profile = take (&bits, 3);
  bool is_full = !(take (&bits, 2) & 1); /* not the reduced header of a still picture */
  if (!SPAN_HAS (data, 0, "\x0a") || (is_full && take (&bits, 1)))
    return (Av1Header){0};
  bool has_delays = take (&bits, is_full);
  for (uint64_t points = is_full ? take (&bits, 5) + 1 : 0; points > 0; points--) {
    take (&bits, take (&bits, 17) % 32 > 7); /* the level, and for a high one the tier */
    take (&bits, 4 * take (&bits, has_delays));
  }
  take (&bits, is_full ? 0 : 5); /* the level */
  uint64_t size_bits = take (&bits, 8);
  take (&bits, size_bits / 16 + size_bits % 16 + 2);
  take (&bits, 7 * take (&bits, is_full) + 3); /* frame numbers; tools within a frame */
  if (is_full) {                               /* tools between frames, and for screen content */
    uint64_t has_order = take (&bits, 5) & 1;
    take (&bits, 2 * has_order);
    uint64_t chooses_screen = take (&bits, 1);
    if (chooses_screen || take (&bits, 1))
      take (&bits, !take (&bits, 1));
    take (&bits, 3 * has_order);
  }
  take (&bits, take (&bits, 4) & 1 && profile == 2); /* filters, and the depth */
  bool is_grey = take (&bits, profile != 1);
  int codes = (int) take (&bits, 24 * take (&bits, 1));
  return (Av1Header){true, is_grey && !take (&bits, 1), codes >> 16, codes >> 8 & 0xff};
}

/* The item location box of ISO/IEC 14496-12 starts with the sizes of its own fields. */
Av1Header
av1_find_header (Span file, uint32_t item)
{
  Bits bits = {box_find (span_from (box_find (file, "meta"), 4), "iloc"), 0};
  uint64_t version = take (&bits, 32) >> 24;
  uint64_t offset_bits = 8 * take (&bits, 4);
  uint64_t length_bits = 8 * take (&bits, 4);
  uint64_t base_bits = 8 * take (&bits, 4);
  uint64_t index_bits = 8 * take (&bits, 4) * (version > 0);
  Av1Header header = {0};
  bool reached = false;
  for (take (&bits, version < 2 ? 16 : 32); !header.found && bits.at < 8 * bits.bytes.size;) {
    reached |= take (&bits, version < 2 ? 16 : 32) == item;
    bool is_in_file = take (&bits, version > 0 ? 32 : 16) == 0;
    uint64_t base = take (&bits, base_bits);
    uint64_t extents = take (&bits, 16);
    Bits first = {bits.bytes, bits.at + index_bits};
    bits.at += extents * (index_bits + offset_bits + length_bits);
    if (reached && is_in_file)
      header = parse_header (span_from (file, base + take (&first, offset_bits)));
  }
  return header;
}
