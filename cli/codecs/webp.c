/* libvips decodes and encodes. What it gets wrong or does not tell is in the RIFF chunks. */
#include "codecs/codecs.h"

enum { RIFF_HEADER = 12, CHUNK_HEADER = 8, FRAME_HEADER = 16, HAS_ALPHA = 0x10 };

/* With its header and its padding; empty past the end. */
static Span
chunk_at (Span file, uint64_t at)
{
  return span_part (file, at, CHUNK_HEADER + VIPS_ROUND_UP (span_le (file, at + 4, 4), 2));
}

bool
webp_open (Input *input)
{
  Span riff = span_part (input->file->data, 0, CHUNK_HEADER + span_le (input->file->data, 4, 4));
  Span chunk;
  for (uint64_t at = RIFF_HEADER; (chunk = chunk_at (riff, at)).size; at += chunk.size) {
    if (span_is_listed (chunk, 0, "VP8 VP8LVP8XALPHANIMANMFICCPEXIFXMP "))
      input->accounted += chunk.size;
    if (SPAN_HAS (chunk, SPAN_HAS (chunk, 0, "ANMF") ? CHUNK_HEADER + FRAME_HEADER : 0, "VP8L"))
      input->lossless = "webp";
  }
  return libvips_open_animation (input);
}

/* libvips leaves JPEG's signature before the EXIF, where WebP has none. And libwebp does not
 * declare the alpha of an animation whose frames are opaque parts of a clear canvas. */
void
webp_write_mended (OutputFile *file, Span webp, bool declares_alpha)
{
  g_autoptr (GByteArray) chunks = g_byte_array_new ();
  Span chunk;
  for (uint64_t at = RIFF_HEADER; (chunk = chunk_at (webp, at)).size; at += chunk.size) {
    size_t cut = SPAN_HAS (chunk, 0, "EXIF") && SPAN_HAS (chunk, CHUNK_HEADER, "Exif") ? 6 : 0;
    APPEND_LE (g_byte_array_append (chunks, chunk.bytes, 4), "4", span_le (chunk, 4, 4) - cut);
    g_byte_array_append (chunks, chunk.bytes + CHUNK_HEADER + cut, chunk.size - CHUNK_HEADER - cut);
  }
  if (declares_alpha && SPAN_HAS (span_of (chunks), 0, "VP8X"))
    chunks->data[CHUNK_HEADER] |= HAS_ALPHA;
  g_autoptr (GByteArray) header = APPEND_TEXT (g_byte_array_new (), "RIFF");
  APPEND_LE (header, "4", chunks->len + 4);
  output_file_write (file, APPEND_TEXT (header, "WEBP")->data, RIFF_HEADER);
  output_file_write (file, chunks->data, chunks->len);
}
