/* libvips decodes and encodes. The chunks that it passes over are read and written here. */
#include "codecs/codecs.h"

#include <unistd.h>
#include <zlib.h>

enum { SIGNATURE_SIZE = 8, CHUNK_OVERHEAD = 12 };

static const uint8_t ending[] = "\0\0\0\0IEND\xae\x42\x60\x82";

/* ---- Reading ---- */

/* What the chunks have said so far. cICP outranks a profile and sRGB, and those gAMA and cHRM. */
typedef struct {
  Span codes, gamma, chromaticities;
  bool outranked, has_exif;
  uint64_t pixels; /* where they start; 0 before that */
} Seen;

static bool
choose_tag (Input *input, const Seen *seen)
{
  Span codes = seen->codes;
  if (codes.size == 4 && !SPAN_HAS (codes, 2, "\0\1"))
    return fail (input->file->name, "a PNG in narrow range is not supported");
  if (codes.size == 4)
    return input_set_color_codes (input, codes.bytes[0], codes.bytes[1]);
  if (seen->outranked)
    return true;

  /* White comes first in the chunk. */
  double xy[8];
  for (size_t i = 0; i < 8; i++)
    xy[i] = span_be (seen->chromaticities, (i + 2) % 8 * 4, 4) / 1e5;
  /* 1/2.2 is how most programs write sRGB, and how browsers take it. */
  double encoding = span_be (seen->gamma, 0, 4) / 1e5;
  bool is_srgb = encoding < 0.01 || encoding > 10 || fabs (encoding - 1 / 2.2) < 0.005;
  input->tag = color_tag_from_gamma (xy[1] > 0 ? xy : NULL, is_srgb ? 0 : 1 / encoding);
  return true;
}

/* libvips reads metadata only before the pixels, so what follows them is moved there. */
static void
look_at_chunk (Input *input, Seen *seen, const char *type, Span chunk)
{
  Span body = span_part (chunk, 8, chunk.size - CHUNK_OVERHEAD);
  bool is_exif = strcmp (type, "eXIf") == 0;
  bool is_metadata = is_exif || strstr ("tEXt zTXt iTXt", type);
  bool is_sound = crc32 (0, chunk.bytes + 4, body.size + 4) == span_be (chunk, 8 + body.size, 4);
  if (!is_sound)
    g_strlcpy (input->warning, "a chunk's checksum is wrong", sizeof input->warning);
  if (!seen->pixels || (is_metadata && is_sound && !(is_exif && seen->has_exif)))
    g_byte_array_append (input->head, chunk.bytes, chunk.size);
  seen->has_exif |= is_exif;

  if (strcmp (type, "cICP") == 0)
    seen->codes = body;
  else if (strcmp (type, "gAMA") == 0)
    seen->gamma = body;
  else if (strcmp (type, "cHRM") == 0)
    seen->chromaticities = body;
  else if (strstr ("sRGB iCCP", type))
    seen->outranked = true;
  else if (strstr ("acTL fdAT", type))
    input->unread = "animation";
  else if (body.size >= SMALLEST_PICTURE && !is_metadata && !strstr ("PLTE tRNS hIST", type))
    input->dropped |= DROPPED_UNKNOWN;
}

/* Chunk headers are read, not mapped, so that a huge file does not become resident. */
bool
png_open (Input *input)
{
  Span data = input->file->data;
  Seen seen = {0};
  input->head =
      g_byte_array_append (g_byte_array_new (), data.bytes, MIN (data.size, SIGNATURE_SIZE));
  uint64_t at = SIGNATURE_SIZE;
  uint8_t header[9] = {0};
  const char *type = (const char *) header + 4;
  while (span_holds (data, at, CHUNK_OVERHEAD) && input_file_read (input->file, header, 8, at) &&
         strcmp (type, "IEND") != 0) {
    uint64_t size = span_be ((Span){header, 4}, 0, 4) + CHUNK_OVERHEAD;
    bool is_pixels = strcmp (type, "IDAT") == 0;
    if (!span_holds (data, at, size)) {
      seen.pixels *= !is_pixels;
      break;
    }
    if (is_pixels) {
      seen.pixels = seen.pixels ? seen.pixels : at;
      input->body = span_part (data, seen.pixels, at + size - seen.pixels);
    } else {
      look_at_chunk (input, &seen, type, span_part (data, at, size));
    }
    at += size;
  }
  /* Deflate gives at most 1032 bytes for one. The decoder would first make room for many rows. */
  double width = span_be (data, 16, 4);
  double height = span_be (data, 20, 4);
  if (!seen.pixels || (input_check_size (input, width, height) &&
                       width * height * span_be (data, 24, 1) / 8 > 1032.0 * input->body.size))
    return fail_cut_short (input->file);
  input->accounted = at;
  input->ending = (Span){ending, CHUNK_OVERHEAD};
  return !has_failed () && choose_tag (input, &seen);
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

/* `named` is the chunk's type and then its body. */
static void
append_chunk (GByteArray *bytes, const void *named, size_t size)
{
  APPEND_BE (bytes, "4", size - 4);
  APPEND_BE (g_byte_array_append (bytes, named, size), "4", crc32 (0, named, size));
}

/* PNG has no chunk for IPTC, so it is text, as attach_raw_profile reads it. */
static void
append_iptc (GByteArray *bytes, Span iptc)
{
  g_autoptr (GByteArray) block = g_byte_array_new ();
  photoshop_append (block, RESOURCE_IPTC, iptc);
  g_autoptr (GString) text = g_string_new (NULL);
  g_string_printf (text, "tEXtRaw profile type iptc%c\niptc\n%8u\n", 0, block->len);
  for (unsigned i = 1; i <= block->len; i++)
    g_string_append_printf (text, "%02x%s", block->data[i - 1],
                            i % 36 && i < block->len ? "" : "\n");
  append_chunk (bytes, text->str, text->len);
}

void
png_write_head (const Result *result, OutputFile *file, Span head)
{
  enum { HEADER_END = SIGNATURE_SIZE + CHUNK_OVERHEAD + 13 };
  const ColorTag *tag = &result->layout.tag;
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_byte_array_append (bytes, head.bytes, MIN (head.size, HEADER_END));
  if (tag->transfer)
    append_chunk (bytes, (uint8_t[]){'c', 'I', 'C', 'P', tag->primaries, tag->transfer, 0, 1}, 8);
  if (result->metadata.iptc)
    append_iptc (bytes, span_of (result->metadata.iptc));
  Span rest = span_from (head, HEADER_END);
  g_byte_array_append (bytes, rest.bytes, rest.size);
  output_file_write (file, bytes->data, bytes->len);
}

/* A libvips built with libspng writes the horizontal resolution for both axes, and
 * libpng 1.6.39 writes the EXIF again as the last chunk. */
void
png_mend (const Result *result, OutputFile *file)
{
  const Metadata *metadata = &result->metadata;
  g_autoptr (GByteArray) chunk = g_byte_array_new ();
  g_autoptr (GByteArray) named = APPEND_TEXT (g_byte_array_new (), "pHYs");
  APPEND_BE (named, "441", lrint (metadata->x_resolution / 0.0254),
             lrint (metadata->y_resolution / 0.0254), 1);
  append_chunk (chunk, named->data, named->len);

  uint8_t bytes[8];
  Span header = {bytes, sizeof bytes};
  int exif_count = 0;
  for (off_t at = SIGNATURE_SIZE; pread (file->fd, bytes, sizeof bytes, at) == sizeof bytes;
       at += (off_t) span_be (header, 0, 4) + CHUNK_OVERHEAD) {
    if (SPAN_HAS (header, 4, "pHYs"))
      output_file_write_at (file, chunk->data, chunk->len, at);
    if (SPAN_HAS (header, 4, "eXIf") && ++exif_count > 1 && ftruncate (file->fd, at) == 0)
      output_file_write_at (file, ending, CHUNK_OVERHEAD, at);
  }
}
