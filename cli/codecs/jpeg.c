/* Read through libjpeg: libvips cannot tell its harmless warnings from those that mean damage, and
 * does not see a second picture. */
#include "codecs/codecs.h"

#include "codecs/tiff-directory.h"

#include <jpeglib.h>
#include <setjmp.h>

/* It numbers the messages by what jpeglib.h has defined. */
#include <jerror.h>

#define XMP_SIGNATURE "http://ns.adobe.com/xap/1.0/\0"
#define PHOTOSHOP_SIGNATURE "Photoshop 3.0\0"

typedef struct {
  struct jpeg_decompress_struct info;
  struct jpeg_error_mgr errors;
  struct jpeg_source_mgr source;
  jmp_buf escape;
  Input *input;
  Cursor cursor;
  bool lacks_end;
  uint64_t previews; /* how many bytes after the end they take */
  JOCTET buffer[1 << 16];
} Jpeg;

static void
jpeg_free (void *user)
{
  jpeg_destroy_decompress (&((Jpeg *) user)->info);
  g_free (user);
}

/* ---- Errors ---- */

static void
give_up (j_common_ptr info)
{
  Jpeg *jpeg = (Jpeg *) info;
  char cause[JMSG_LENGTH_MAX];
  int code = info->err->msg_code;
  info->err->format_message (info, cause);
  if (jpeg->lacks_end)
    fail_cut_short (jpeg->input->file);
  else if (code == JERR_IMAGE_TOO_BIG || code == JERR_BAD_PRECISION || code == JERR_SOF_UNSUPPORTED)
    fail (jpeg->input->file->name, "%s", cause);
  else
    fail_corrupt (jpeg->input->file, cause);
  longjmp (jpeg->escape, 1);
}

/* After these, every pixel may well be right. But damage that ends a scan early looks like stray
 * bytes, too. */
static void
judge_warning (j_common_ptr info, int level)
{
  Input *input = ((Jpeg *) info)->input;
  int code = info->err->msg_code;
  if (level >= 0 || code == JWRN_JFIF_MAJOR)
    return;
  if (code == JWRN_BOGUS_ICC)
    input->bad_profile = true;
  else if (code == JWRN_EXTRANEOUS_DATA || code == JWRN_NOT_SEQUENTIAL || code == JWRN_ADOBE_XFORM)
    info->err->format_message (info, input->warning);
  else
    give_up (info);
}

/* Where Huffman data is cut off, libjpeg warns. It cannot see that whole scans are missing, nor the
 * end of arithmetic data. */
static bool
is_whole_without_end (Jpeg *jpeg)
{
  struct jpeg_decompress_struct *info = &jpeg->info;
  for (int c = 0; c < info->num_components && info->progressive_mode; c++)
    for (int i = 0; i < DCTSIZE2; i++)
      if (info->coef_bits[c][i] != 0)
        return false;
  return !info->arith_code &&
         (info->progressive_mode ||
          info->input_scan_number * info->comps_in_scan >= info->num_components);
}

/* ---- The source ---- */

static boolean
fill_buffer (j_decompress_ptr info)
{
  static const JOCTET end[] = {0xff, JPEG_EOI};
  Jpeg *jpeg = (Jpeg *) info;
  int64_t size = cursor_read (&jpeg->cursor, jpeg->buffer, sizeof jpeg->buffer);
  jpeg->lacks_end = size <= 0;
  info->src->next_input_byte = size > 0 ? jpeg->buffer : end;
  info->src->bytes_in_buffer = size > 0 ? (size_t) size : sizeof end;
  return TRUE;
}

static void
skip_bytes (j_decompress_ptr info, long count)
{
  ((Jpeg *) info)->cursor.position += MAX (count, 0) - (long) info->src->bytes_in_buffer;
  info->src->bytes_in_buffer = 0;
}

static void
do_nothing (G_GNUC_UNUSED j_decompress_ptr info)
{
}

/* Phones put a motion photo's video after the picture, and other things of their own. */
static void
look_past_end (j_decompress_ptr info)
{
  Jpeg *jpeg = (Jpeg *) info;
  Span rest =
      span_from (jpeg->input->file->data,
                 jpeg->cursor.position - (jpeg->lacks_end ? 0 : info->src->bytes_in_buffer));
  jpeg->input->accounted = jpeg->input->file->data.size - rest.size + jpeg->previews;
  for (size_t at = 0; at < rest.size; at++) {
    jpeg->input->accounted += rest.bytes[at] == 0 || rest.bytes[at] == 0xff; /* padding */
    if (SPAN_HAS (rest, at + 4, "ftyp") && span_be (rest, at, 3) == 0)
      jpeg->input->unread = "video";
  }
}

/* ---- Pixels ---- */

static bool
read_row (void *user, int y, void *pixels)
{
  Jpeg *jpeg = user;
  struct jpeg_decompress_struct *info = &jpeg->info;
  if (setjmp (jpeg->escape))
    return false;
  if (y == 0)
    jpeg_start_decompress (info);
  JSAMPROW row = pixels;
  jpeg_read_scanlines (info, &row, 1);
  /* Adobe stores inks inverted. */
  for (size_t i = 0;
       info->num_components == 4 && info->saw_Adobe_marker && i < info->output_width * 4UL; i++)
    row[i] = ~row[i];
  if (info->output_scanline < info->output_height)
    return true;

  if (jpeg->lacks_end && !is_whole_without_end (jpeg))
    return fail_cut_short (jpeg->input->file);
  jpeg_finish_decompress (info);
  return true;
}

/* ---- The header ---- */

/* The Multi-Picture Format lists each picture in 16 bytes. Its class 1 is previews. */
static void
look_at_pictures (Jpeg *jpeg, Span index)
{
  enum { TAG_ENTRIES = 0xb002, ENTRY_SIZE = 16 };
  Directory directory;
  Entry entry;
  if (!directory_read (index, directory_first (index), &directory) ||
      !directory_find (&directory, TAG_ENTRIES, &entry))
    return;
  bool big_endian = SPAN_HAS (index, 0, "M");
  for (size_t at = ENTRY_SIZE; at < entry.value.size; at += ENTRY_SIZE)
    if ((span_number (entry.value, at, 4, big_endian) >> 16 & 0xff) == 1) {
      jpeg->input->dropped |= DROPPED_PREVIEW;
      jpeg->previews += span_number (entry.value, at + 4, 4, big_endian);
    } else {
      jpeg->input->unread = "other pictures";
    }
}

static void
read_segments (Jpeg *jpeg, VipsImage *image)
{
  /* Photoshop's resources may go on in further segments. */
  g_autoptr (GByteArray) resources = g_byte_array_new ();
  for (jpeg_saved_marker_ptr marker = jpeg->info.marker_list; marker; marker = marker->next) {
    Span body = {marker->data, marker->data_length};
    if (SPAN_HAS (body, 0, "Exif\0"))
      exif_attach (image, span_from (body, 6), EXIF_GIVES_RESOLUTION | EXIF_GIVES_ORIENTATION);
    else if (SPAN_HAS (body, 0, XMP_SIGNATURE))
      image_attach_block (image, VIPS_META_XMP_NAME, span_from (body, sizeof XMP_SIGNATURE - 1));
    else if (SPAN_HAS (body, 0, PHOTOSHOP_SIGNATURE))
      g_byte_array_append (resources, body.bytes + sizeof PHOTOSHOP_SIGNATURE - 1,
                           body.size - (sizeof PHOTOSHOP_SIGNATURE - 1));
    else if (SPAN_HAS (body, 0, "MPF\0"))
      look_at_pictures (jpeg, span_from (body, 4));
    else if (body.size >= SMALLEST_PICTURE && !SPAN_HAS (body, 0, "ICC_PROFILE"))
      jpeg->input->dropped |= marker->marker == JPEG_APP0  ? DROPPED_PREVIEW
                              : marker->marker == JPEG_COM ? DROPPED_COMMENT
                                                           : DROPPED_UNKNOWN;
  }
  image_attach_block (image, VIPS_META_PHOTOSHOP_NAME, span_of (resources));
}

static bool
read_header (Jpeg *jpeg, JOCTET **profile, unsigned *profile_size)
{
  struct jpeg_decompress_struct *info = &jpeg->info;
  info->err = jpeg_std_error (&jpeg->errors);
  jpeg->errors.error_exit = give_up;
  jpeg->errors.emit_message = judge_warning;
  if (setjmp (jpeg->escape))
    return false;
  jpeg_create_decompress (info);
  jpeg->source = (struct jpeg_source_mgr){.init_source = do_nothing,
                                          .fill_input_buffer = fill_buffer,
                                          .skip_input_data = skip_bytes,
                                          .resync_to_restart = jpeg_resync_to_restart,
                                          .term_source = look_past_end};
  info->src = &jpeg->source;
  jpeg_save_markers (info, JPEG_COM, 0xffff);
  for (int i = 0; i < 16; i++)
    jpeg_save_markers (info, JPEG_APP0 + i, 0xffff);
  jpeg_read_header (info, TRUE);
  if (info->out_color_space == JCS_UNKNOWN)
    return fail (jpeg->input->file->name, "a JPEG of %d channels is not supported",
                 info->num_components);
  jpeg_read_icc_profile (info, profile, profile_size);
  return true;
}

VipsImage *
jpeg_load (Input *input, G_GNUC_UNUSED int page)
{
  Jpeg *jpeg = g_new0 (Jpeg, 1);
  jpeg->input = input;
  jpeg->cursor.file = input->file;
  g_autofree JOCTET *profile = NULL;
  unsigned profile_size = 0;
  if (!read_header (jpeg, &profile, &profile_size)) {
    jpeg_free (jpeg);
    return NULL;
  }

  const struct jpeg_decompress_struct *info = &jpeg->info;
  VipsImage *image = codec_image_new ((int) info->image_width, (int) info->image_height,
                                      &(Layout){.model = info->num_components, .sample = BB_U8},
                                      (Rows){read_row, jpeg, jpeg_free});
  /* Without a unit, the densities give only the shape of a pixel. */
  double per_inch = info->density_unit == 2 ? 2.54
                    : info->density_unit    ? 1
                                            : 72.0 / MAX (info->X_density, 1);
  image_set_resolution (image, info->X_density * per_inch, info->Y_density * per_inch);
  vips_image_set_string (image, VIPS_META_RESOLUTION_UNIT, info->density_unit == 2 ? "cm" : "in");
  image_attach_block (image, VIPS_META_ICC_NAME, (Span){profile, profile_size});
  read_segments (jpeg, image);
  return codec_image_in_order (image);
}
