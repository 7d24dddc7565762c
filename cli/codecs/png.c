/* libvips decodes and encodes. The chunks that it passes over are read and written here. */
#include "codecs/codecs.h"

#include <unistd.h>
#include <zlib.h>

enum { SIGNATURE_SIZE = 8, CHUNK_OVERHEAD = 12 };

/* ---- Reading ---- */

/* cICP outranks a profile and sRGB, and those outrank gAMA and cHRM. */
typedef struct {
  Span codes, gamma, chromaticities;
  bool outranked;
} Colours;

static bool
choose_tag (Input *input, const Colours *colours)
{
  Span codes = colours->codes;
  if (codes.size == 4 && !SPAN_HAS (codes, 2, "\0\1"))
    return fail (input->file->name, "a PNG in narrow range is not supported");
  if (codes.size == 4)
    return input_set_color_codes (input, codes.bytes[0], codes.bytes[1]);
  if (colours->outranked)
    return true;

  /* White comes first in the chunk. */
  double xy[8];
  for (size_t i = 0; i < 8; i++)
    xy[i] = span_be (colours->chromaticities, (i + 2) % 8 * 4, 4) / 1e5;
  /* 1/2.2 is how most programs write sRGB, and how browsers take it. */
  double encoding = span_be (colours->gamma, 0, 4) / 1e5;
  bool is_srgb = encoding < 0.01 || encoding > 10 || fabs (encoding - 1 / 2.2) < 0.005;
  input->tag = color_tag_from_gamma (xy[1] > 0 ? xy : NULL, is_srgb ? 0 : 1 / encoding);
  return true;
}

static void
look_at_chunk (Input *input, Colours *colours, const char *type, Span body, bool after_pixels)
{
  bool is_metadata = strstr ("tEXt zTXt iTXt eXIf", type) != NULL;
  if (strcmp (type, "cICP") == 0)
    colours->codes = body;
  else if (strcmp (type, "gAMA") == 0)
    colours->gamma = body;
  else if (strcmp (type, "cHRM") == 0)
    colours->chromaticities = body;
  else if (strstr ("sRGB iCCP", type))
    colours->outranked = true;
  else if (strstr ("acTL fdAT", type))
    input->unread = "animation";
  else if (body.size >= SMALLEST_PICTURE && !strstr ("IDAT PLTE tRNS hIST", type) &&
           (after_pixels || !is_metadata))
    input->dropped |= is_metadata ? DROPPED_TEXT : DROPPED_UNKNOWN;
}

/* Chunk headers are read, not mapped, so that a huge file does not become resident. */
bool
png_open (Input *input)
{
  static const uint8_t ending[] = "\0\0\0\0IEND\xae\x42\x60\x82";
  Span data = input->file->data;
  Colours colours = {0};
  bool after_pixels = false;
  uint64_t at = SIGNATURE_SIZE;
  uint8_t header[9] = {0};
  const char *type = (const char *) header + 4;
  while (span_holds (data, at, CHUNK_OVERHEAD) && input_file_read (input->file, header, 8, at) &&
         strcmp (type, "IEND") != 0) {
    uint64_t size = span_be ((Span){header, 4}, 0, 4);
    if (!span_holds (data, at, size + CHUNK_OVERHEAD)) {
      after_pixels &= strcmp (type, "IDAT") != 0;
      break;
    }
    after_pixels |= strcmp (type, "IDAT") == 0;
    look_at_chunk (input, &colours, type, span_part (data, at + 8, size), after_pixels);
    at += size + CHUNK_OVERHEAD;
  }
  if (!after_pixels)
    return fail_cut_short (input->file);
  if (data.size - at >= SMALLEST_PICTURE)
    input->dropped |= DROPPED_UNKNOWN;

  /* Whether the pixels are all there is for the decoder to say. */
  input->end = at;
  input->ending = (Span){ending, CHUNK_OVERHEAD};
  return input_check_size (input, span_be (data, 16, 4), span_be (data, 20, 4)) &&
         choose_tag (input, &colours);
}

/* ImageMagick, GIMP and Exiv2 store a block as text: lines with its name, its size, and then its
 * bytes in hexadecimal. */
static void
attach_raw_profile (VipsImage *image, const char *name, const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text + (*text == '\n'), "\n", 3);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  for (const char *digit = g_strv_length (lines) == 3 ? lines[2] : ""; *digit; digit++)
    if (g_ascii_isxdigit (digit[0]) && g_ascii_isxdigit (digit[1])) {
      APPEND_BE (bytes, "1",
                 g_ascii_xdigit_value (digit[0]) * 16 + g_ascii_xdigit_value (digit[1]));
      digit++;
    }

  Span block = span_of (bytes);
  if (SPAN_HAS (block, 0, "Photoshop 3.0\0"))
    block = span_from (block, 14);
  if (SPAN_HAS (block, 0, "8BIM"))
    image_attach_block (image, VIPS_META_PHOTOSHOP_NAME, block);
  else if (g_str_has_suffix (name, " iptc"))
    image_attach_block (image, VIPS_META_IPTC_NAME, block);
  else if (g_str_has_suffix (name, " xmp"))
    image_attach_block (image, VIPS_META_XMP_NAME, block);
  else if (g_str_has_suffix (name, " exif") || SPAN_HAS (block, 0, "Exif"))
    exif_attach (image, block, EXIF_GIVES_ORIENTATION);
  else
    return;
  vips_image_remove (image, name);
}

VipsImage *
png_load (Input *input, int page)
{
  g_autoptr (VipsImage) loaded = libvips_load (input, page);
  VipsImage *image = NULL;
  if (!loaded || vips_copy (loaded, &image, NULL) != 0)
    return NULL;

  g_auto (GStrv) names = vips_image_get_fields (loaded);
  const char *text = NULL;
  for (char **name = names; *name; name++)
    if (strstr (*name, "-Raw profile type ") && vips_image_get_string (loaded, *name, &text) == 0)
      attach_raw_profile (image, *name, text);
  return image;
}

/* ---- Writing ---- */

static void
append_checksum (GByteArray *bytes, unsigned body_size)
{
  APPEND_BE (bytes, "4", crc32 (0, bytes->data + bytes->len - body_size - 4, body_size + 4));
}

bool
png_write_head (const Result *result, OutputFile *file, Span head)
{
  enum { HEADER_END = SIGNATURE_SIZE + CHUNK_OVERHEAD + 13 };
  const ColorTag *tag = &result->layout.tag;
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_byte_array_append (bytes, head.bytes, MIN (head.size, HEADER_END));
  if (tag->transfer) {
    APPEND_BE (APPEND_TEXT (bytes, "\0\0\0\4cICP"), "1111", tag->primaries, tag->transfer, 0, 1);
    append_checksum (bytes, 4);
  }
  Span rest = span_from (head, HEADER_END);
  g_byte_array_append (bytes, rest.bytes, rest.size);
  return output_file_write (file, bytes->data, bytes->len);
}

/* A libvips built with libspng writes the horizontal resolution for both axes. */
bool
png_mend_resolution (const Result *result, OutputFile *file)
{
  const Metadata *metadata = &result->metadata;
  g_autoptr (GByteArray) chunk = APPEND_TEXT (g_byte_array_new (), "pHYs");
  APPEND_BE (chunk, "441", lrint (metadata->x_resolution / 0.0254),
             lrint (metadata->y_resolution / 0.0254), 1);
  append_checksum (chunk, 9);

  uint8_t bytes[8];
  Span header = {bytes, sizeof bytes};
  for (off_t at = SIGNATURE_SIZE;
       pread (file->fd, bytes, sizeof bytes, at) == sizeof bytes && !SPAN_HAS (header, 4, "IDAT");
       at += (off_t) span_be (header, 0, 4) + CHUNK_OVERHEAD)
    if (SPAN_HAS (header, 4, "pHYs"))
      return output_file_write_at (file, chunk->data, chunk->len, at + 4);
  return true;
}
