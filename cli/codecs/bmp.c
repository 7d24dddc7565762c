/* The headers of Windows and OS/2 bitmaps. Each version adds fields to the one before. */
#include "codecs/raster.h"

enum { FILE_HEADER = 14, CORE_HEADER = 12, INFO_HEADER = 40, OS2_HEADER = 64, V5_HEADER = 124 };
enum { PLAIN = 0, RLE8 = 1, RLE4 = 2, BIT_FIELDS = 3, ALPHA_BIT_FIELDS = 6 };

static const double inches_per_metre = 1 / 0.0254;

/* Each index becomes a byte. Pixels that are skipped keep index 0. */
static uint64_t
expand (const Raster *raster, Span data, uint8_t *rows)
{
  unsigned bits = raster->coded_bits;
  enum { END_OF_ROW, END_OF_PICTURE, SKIP };
  int64_t x = 0;
  int64_t y = 0;
  uint64_t at = 0;
  while (y < raster->height) {
    if (!span_holds (data, at, 2))
      return y == raster->height - 1 && x >= raster->width ? at : 0;
    unsigned repeats = data.bytes[at];
    unsigned code = data.bytes[at + 1];
    at += 2;
    if (repeats == 0 && code == END_OF_PICTURE)
      break;
    if (repeats == 0 && code <= SKIP) {
      x = code == SKIP ? x + (int64_t) span_le (data, at, 1) : 0;
      y += code == SKIP ? (int64_t) span_le (data, at + 1, 1) : 1;
      at += code;
      continue;
    }
    unsigned literal_size = repeats ? 0 : (code * bits + 7) / 8;
    if (!span_holds (data, at, literal_size))
      return 0;
    for (unsigned i = 0; i < (repeats ? repeats : code) && x < raster->width; i++)
      rows[y * raster->stride + x++] = repeats
                                           ? unpack_bits (data.bytes + at - 1, i % (8 / bits), bits)
                                           : unpack_bits (data.bytes + at, i, bits);
    at += literal_size + literal_size % 2;
  }
  return at;
}

static bool
choose_coding (const Input *input, Raster *raster, Span header, uint64_t compression)
{
  unsigned bits = raster->bits;
  bool has_masks = (compression == BIT_FIELDS || compression == ALPHA_BIT_FIELDS) &&
                   header.size != OS2_HEADER && bits >= 16;
  bool has_runs = (compression == RLE8 && bits == 8) || (compression == RLE4 && bits == 4);
  if (bits == 0 || (32 % bits != 0 && bits != 24) ||
      !(compression == PLAIN || has_masks || has_runs))
    return fail (input->file->name, "this kind of BMP is not supported: %u bits, compression %u",
                 bits, (unsigned) compression);

  /* Where the header is too short for the masks, they follow it. */
  Span masks =
      span_part (input->file->data, FILE_HEADER + INFO_HEADER,
                 header.size >= INFO_HEADER + 16 || compression == ALPHA_BIT_FIELDS ? 16 : 12);
  for (uint64_t c = 0; c < 4; c++)
    raster->masks[c] = has_masks    ? span_le (masks, 4 * c, 4)
                       : c == 3     ? (bits == 32 ? 0xff000000 : 0)
                       : bits == 16 ? 0x7c00U >> 5 * c
                                    : 0xff0000U >> 8 * c;
  if (bits < 32)
    raster->masks[3] &= (1U << bits) - 1;
  raster->doubtful_alpha = !has_masks;
  if (has_runs) {
    raster->expand = expand;
    raster->coded_bits = bits;
    raster->bits = 8;
  }
  raster->stride = (raster->width * raster->bits + 31) / 32 * 4;
  return true;
}

bool
bmp_open (Input *input)
{
  Span data = input->file->data;
  uint64_t size = span_le (data, FILE_HEADER, 4);
  if (size < CORE_HEADER || !span_holds (data, FILE_HEADER, size))
    return fail_corrupt (input->file, "the BMP header is damaged");
  Span header = span_part (data, FILE_HEADER, size);
  bool is_core = size == CORE_HEADER;
  int64_t height = is_core ? (int64_t) span_le (header, 6, 2) : (int32_t) span_le (header, 8, 4);
  Raster raster = {.width = is_core ? (int64_t) span_le (header, 4, 2)
                                    : (int32_t) span_le (header, 4, 4),
                   .height = ABS (height),
                   .bottom_up = height > 0,
                   .offset = span_le (data, 10, 4),
                   .bits = span_le (header, is_core ? 10 : 14, 2),
                   .model = MODEL_RGB,
                   .entry_size = is_core ? 3 : 4};
  if (raster.offset < FILE_HEADER + size)
    return fail_corrupt (input->file, "the BMP header is damaged");
  if (raster.bits <= 8)
    raster.palette = span_part (data, FILE_HEADER + size, raster.offset - FILE_HEADER - size);
  if (!choose_coding (input, &raster, header, span_le (header, 16, 4)))
    return false;
  if (raster.bits <= 8 && raster.palette.size == 0)
    return fail_corrupt (input->file, "the palette is missing");
  if (!raster_open (input, &raster))
    return false;
  Span profile = span_part (data, FILE_HEADER + span_le (header, 112, 4),
                            SPAN_HAS (header, 56, "DEBM") ? span_le (header, 116, 4) : 0);
  image_attach_block (input->picture, VIPS_META_ICC_NAME, profile);
  input->accounted += profile.size;
  image_set_resolution (input->picture, span_le (header, 24, 4) / inches_per_metre,
                        span_le (header, 28, 4) / inches_per_metre);
  return true;
}

void
bmp_write (Result *result, OutputFile *file)
{
  enum { START = FILE_HEADER + V5_HEADER, INTENT_PICTURE = 4 };
  const Layout *layout = &result->layout;
  int64_t stride = VIPS_ROUND_UP (result->row_size, 4);
  int64_t size = stride * result->height;
  int64_t profile_size = layout->profile ? (int64_t) layout->profile_size : 0;
  if (START + size + profile_size > G_MAXUINT32)
    fail (file->name, "the result is too large: BMP holds at most 4 GB");

  g_autoptr (GByteArray) header = APPEND_TEXT (g_byte_array_new (), "BM");
  APPEND_LE (header, "444", START + size + profile_size, 0, START);
  APPEND_LE (header, "4442244", V5_HEADER, result->width, result->height, 1,
             8L * layout_channels (layout), layout->alpha ? BIT_FIELDS : PLAIN, size);
  APPEND_LE (header, "448", lrint (result->metadata.x_resolution * inches_per_metre),
             lrint (result->metadata.y_resolution * inches_per_metre), 0);
  APPEND_LE (header, "4444", 0xff0000, 0xff00, 0xff, layout->alpha ? 0xff000000 : 0);
  g_byte_array_append (header, (const uint8_t *) (profile_size ? "DEBM" : "BGRs"), 4);
  APPEND_LE (header, "888888", 0);
  APPEND_LE (header, "4444", INTENT_PICTURE, profile_size ? V5_HEADER + size : 0, profile_size, 0);
  output_file_write (file, header->data, header->len);
  raster_write (result, file, START, stride, true);
  output_file_write_at (file, layout->profile, profile_size, START + size);
}
