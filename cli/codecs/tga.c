/* The header, the extension area and the run-length coding of Truevision's TGA 2.0. */
#include "codecs/raster.h"

enum { HEADER = 18, FOOTER = 26, EXTENSION = 495 };
enum { MAPPED = 1, COLOUR = 2, GREY = 3, RUN_LENGTH = 8 };
enum { RIGHT_FIRST = 0x10, TOP_FIRST = 0x20, INTERLEAVED = 0xc0 };
enum { ALPHA_STRAIGHT = 3, ALPHA_PREMULTIPLIED = 4 };

/* A packet may run on into the next row. */
static uint64_t
expand (const Raster *raster, Span data, uint8_t *rows)
{
  size_t size = raster->bits / 8;
  uint64_t at = 0;
  for (size_t done = 0, total = raster->height * raster->stride; done < total;) {
    uint64_t code = span_le (data, at++, 1);
    size_t count = MIN (((code & 0x7f) + 1) * size, total - done);
    size_t stored = code & 0x80 ? size : count;
    if (!span_holds (data, at, stored))
      return 0;
    for (size_t end = done + count; done < end; done += stored)
      memcpy (rows + done, data.bytes + at, stored);
    at += stored;
  }
  return at;
}

static void
choose_masks (Raster *raster, unsigned bits, unsigned alpha_bits)
{
  static const uint32_t grey[] = {0xff, 0xff00, 0, 0};
  static const uint32_t packed[] = {0x7c00, 0x3e0, 0x1f, 0x8000};
  static const uint32_t bytes[] = {0xff0000, 0xff00, 0xff, 0xff000000};
  const uint32_t *masks = raster->model == MODEL_GREY ? grey : bits <= 16 ? packed : bytes;
  for (int c = 0; c < 4; c++)
    raster->masks[c] = masks[c] & ((1ULL << bits) - 1);
  if (bits == 1)
    raster->masks[0] = 1;
  /* Many programs store alpha and declare none, but not in the spare bit of 16. */
  if (masks == packed && alpha_bits == 0)
    raster->masks[3] = 0;
  raster->doubtful_alpha = alpha_bits != 8;
}

static void
read_extension (Input *input, Raster *raster)
{
  Span data = input->file->data;
  uint64_t at = span_le (data, data.size - FOOTER, 4);
  Span extension = span_part (data, at, EXTENSION);
  if (!SPAN_HAS (data, data.size - FOOTER + 8, "TRUEVISION-XFILE") || at == 0 ||
      extension.size < EXTENSION)
    return;
  input->accounted += EXTENSION + FOOTER;
  if (span_le (extension, 486, 4) != 0)
    input->dropped |= DROPPED_PREVIEW;
  uint64_t alpha = span_le (extension, 494, 1);
  raster->premultiplied = alpha == ALPHA_PREMULTIPLIED;
  raster->doubtful_alpha = alpha < ALPHA_STRAIGHT;
  /* 0 is also what careless programs leave there. */
  if (alpha > 0 && alpha < ALPHA_STRAIGHT)
    raster->masks[raster->model] = 0;
}

bool
tga_open (Input *input)
{
  Span data = input->file->data;
  unsigned kind = data.bytes[2] & ~RUN_LENGTH;
  unsigned entry_bits = data.bytes[7];
  unsigned bits = data.bytes[16];
  unsigned flags = data.bytes[17];
  uint64_t palette_size = data.bytes[1] * span_le (data, 5, 2) * ((entry_bits + 7) / 8);
  Raster raster = {.width = (int64_t) span_le (data, 12, 2),
                   .height = (int64_t) span_le (data, 14, 2),
                   .offset = HEADER + data.bytes[0] + palette_size,
                   .bits = bits == 15 ? 16 : bits,
                   .bottom_up = !(flags & TOP_FIRST),
                   .right_to_left = flags & RIGHT_FIRST,
                   .model =
                       kind == GREY || (kind == MAPPED && entry_bits == 8) ? MODEL_GREY : MODEL_RGB,
                   .entry_size = (entry_bits + 7) / 8,
                   .first_index = span_le (data, 3, 2),
                   .expand = data.bytes[2] & RUN_LENGTH ? expand : NULL};
  raster.stride = (raster.width * raster.bits + 7) / 8;
  if (kind == MAPPED)
    raster.palette = span_part (data, HEADER + data.bytes[0], palette_size);

  bool known = kind == COLOUR ? bits >= 15
               : kind == GREY
                   ? bits == 8 || bits == 16 || (bits == 1 && !raster.expand)
                   : bits >= 8 && palette_size > 0 && entry_bits >= 8 && entry_bits <= 32;
  if (!known || flags & INTERLEAVED)
    return fail (input->file->name, "this kind of TGA is not supported: type %d, %u bits%s",
                 data.bytes[2], bits, flags & INTERLEAVED ? ", interleaved" : "");
  choose_masks (&raster, kind == MAPPED ? entry_bits : bits, flags & 0xf);
  read_extension (input, &raster);
  return raster_open (input, &raster);
}

void
tga_write (Result *result, OutputFile *file)
{
  const Layout *layout = &result->layout;
  g_autoptr (GByteArray) header = g_byte_array_new ();
  APPEND_LE (header, "2118", 0, layout->model == MODEL_GREY ? GREY : COLOUR, 0, 0);
  APPEND_LE (header, "2211", result->width, result->height, 8L * layout_channels (layout),
             TOP_FIRST | (layout->alpha ? 8 : 0));
  output_file_write (file, header->data, header->len);
  raster_write (result, file, HEADER, result->row_size, false);
}
