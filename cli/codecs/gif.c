/* libvips decodes. The blocks are walked here because it makes do with part of an animation, and
 * yet refuses one that lacks only its last byte.
 *
 * It also shows bare canvas as transparent only where a frame with a transparent colour has been
 * cleared away. So where bare canvas shows, it gets a spacer after each frame: an empty frame with
 * a transparent colour, which is cleared away if that frame was. */
#include "codecs/codecs.h"

enum { CONTROL = 0xf9, COMMENT = 0xfe, TRANSPARENT = 1, DISPOSAL = 7 << 2, CLEARED = 2 << 2 };

static uint64_t
palette_size (uint64_t flags)
{
  return flags & 0x80 ? 6U << (flags & 7) : 0;
}

static void
append_spacer (GByteArray *gif, Span frame, unsigned control)
{
  bool cleared = (control & DISPOSAL) == CLEARED;
  APPEND_BE (gif, "111141", '!', CONTROL, 4, TRANSPARENT | (cleared ? CLEARED : 0), 0, ',');
  /* The frame's rectangle, no palette, and LZW codes for one pixel of colour 0. */
  APPEND_TEXT (g_byte_array_append (gif, frame.bytes + 1, 8), "\0\2\2D\1\0");
}

static void
drop_delays_of_spacers (VipsImage *frames)
{
  int *delays = NULL;
  int count = 0;
  vips_image_get_array_int (frames, "delay", &delays, &count);
  for (ptrdiff_t i = 0; 2 * i < count; i++)
    delays[i] = delays[2 * i];
}

bool
gif_open (Input *input)
{
  Span data = input->file->data;
  uint64_t at = 13 + palette_size (span_be (data, 10, 1));
  GByteArray *spaced = input->head =
      g_byte_array_append (g_byte_array_new (), data.bytes, MIN (at, data.size));
  bool awaits_frame = true;
  bool bare = true; /* canvas lies open, which libvips would not show as transparent */
  unsigned control = 0;
  for (uint64_t kind; (kind = span_be (data, at, 1)) == '!' || kind == ','; at++) {
    uint64_t start = at;
    uint64_t label = kind == '!' ? span_be (data, at + 1, 1) : 0;
    /* A graphic control extension comes before each frame. */
    awaits_frame = kind == '!' && (awaits_frame || label == CONTROL);
    at += kind == '!' ? 2 : 11 + palette_size (span_be (data, at + 9, 1));
    while (span_be (data, at, 1) != 0)
      at += 1 + span_be (data, at, 1);
    if (at >= data.size)
      return fail_cut_short (input->file);
    Span block = span_part (data, start, at + 1 - start);
    g_byte_array_append (spaced, block.bytes, block.size);
    if (label == CONTROL)
      control = span_be (block, 3, 1);
    if (kind == '!' && block.size > SMALLEST_PICTURE)
      input->dropped |= label == COMMENT ? DROPPED_COMMENT : DROPPED_UNKNOWN;
    if (kind == ',') {
      bool covers = span_be (block, 1, 4) == 0 && span_be (block, 5, 4) == span_be (data, 6, 4);
      input->spaced |= bare && (!covers || control & TRANSPARENT);
      /* The disposals after CLEARED bring back what was there before the frame. */
      bare =
          (control & DISPOSAL) > CLEARED ? bare : (control & (DISPOSAL | TRANSPARENT)) == CLEARED;
      append_spacer (spaced, block, control);
      control = 0;
    }
  }
  if (!SPAN_HAS (data, at, ";") && (awaits_frame || span_be (data, at, 8) != 0))
    return fail_cut_short (input->file);

  input->accounted = at;
  input->ending = (Span){(const uint8_t *) ";", 1};
  input->body = span_part (data, 0, input->spaced ? 0 : at);
  g_byte_array_set_size (spaced, input->spaced ? spaced->len : 0);
  if (!libvips_open_animation (input))
    return false;
  if (input->frames && input->spaced)
    drop_delays_of_spacers (input->frames);
  return true;
}
