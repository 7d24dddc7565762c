/* JPEG XL, through libjxl: libvips 8.14 knows nothing of its metadata, and takes an animation for a
 * still. */
#include "codecs/codecs.h"

#include <jxl/decode.h>
#include <jxl/encode.h>
#include <jxl/thread_parallel_runner.h>

/* libjxl 0.9 dropped an unused argument. */
#if LIBJXL_TAKES_UNUSED_FORMAT
#define TARGET(which) NULL, which
#else
#define TARGET(which) which
#endif

typedef void Runner;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Runner, JxlThreadParallelRunnerDestroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (JxlDecoder, JxlDecoderDestroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (JxlEncoder, JxlEncoderDestroy)

static JxlPixelFormat
pixel_format (const Layout *layout)
{
  static const JxlDataType types[] = {
      [BB_U8] = JXL_TYPE_UINT8, [BB_U16] = JXL_TYPE_UINT16, [BB_F32] = JXL_TYPE_FLOAT};
  return (JxlPixelFormat){layout_channels (layout), types[layout->sample], JXL_NATIVE_ENDIAN, 0};
}

/* ---- Reading ---- */

enum { BOX_EXIF, BOX_XMP, BOX_KINDS, LARGEST_BOX = 1 << 24 };

typedef struct {
  JxlBasicInfo info;
  Layout layout;          /* of what libjxl gives */
  Converter *to_original; /* or NULL */
  size_t row_size;
  uint8_t *pixels;
  bool was_jpeg;
  uint8_t *boxes[BOX_KINDS];
  size_t box_sizes[BOX_KINDS];
  size_t *open_box; /* the size of the one that is being read */
} Jxl;

static void
jxl_free (void *user)
{
  Jxl *jxl = user;
  g_clear_pointer (&jxl->to_original, converter_free);
  g_free (jxl->pixels);
  g_free (jxl->boxes[BOX_EXIF]);
  g_free (jxl->boxes[BOX_XMP]);
  g_free (jxl);
}

static bool
read_row (void *user, int y, void *row)
{
  const Jxl *jxl = user;
  if (jxl->to_original)
    converter_run (jxl->to_original, jxl->pixels + y * jxl->row_size, row, (int) jxl->info.xsize);
  else
    memcpy (row, jxl->pixels + y * jxl->row_size, jxl->row_size);
  return true;
}

static void
close_box (Jxl *jxl, JxlDecoder *decoder)
{
  if (jxl->open_box)
    *jxl->open_box = LARGEST_BOX - JxlDecoderReleaseBoxBuffer (decoder);
  jxl->open_box = NULL;
}

static void
open_box (Input *input, Jxl *jxl, JxlDecoder *decoder)
{
  JxlBoxType type = {0};
  JxlDecoderGetBoxType (decoder, type, JXL_TRUE);
  int kind = memcmp (type, "Exif", 4) == 0   ? BOX_EXIF
             : memcmp (type, "xml ", 4) == 0 ? BOX_XMP
                                             : -1;
  if (kind >= 0 && !jxl->boxes[kind]) {
    jxl->boxes[kind] = g_malloc (LARGEST_BOX);
    jxl->open_box = &jxl->box_sizes[kind];
    JxlDecoderSetBoxBuffer (decoder, jxl->boxes[kind], LARGEST_BOX);
  } else if (memcmp (type, "jbrd", 4) == 0) {
    jxl->was_jpeg = true;
  } else if (g_ascii_strncasecmp (type, "jxl", 3) != 0 && memcmp (type, "ftyp", 4) != 0) {
    input->dropped |= DROPPED_UNKNOWN;
  }
}

static bool
read_layout (Input *input, Jxl *jxl, JxlDecoder *decoder)
{
  JxlBasicInfo *info = &jxl->info;
  JxlDecoderGetBasicInfo (decoder, info);
  for (size_t i = 0; i < info->num_extra_channels; i++) {
    JxlExtraChannelInfo channel;
    JxlDecoderGetExtraChannelInfo (decoder, i, &channel);
    if (channel.type == JXL_CHANNEL_BLACK)
      return fail (input->file->name, "a JPEG XL in CMYK is not supported");
  }
  if (info->num_extra_channels > (info->alpha_bits > 0))
    input->unread = "other channels";
  if (info->have_animation)
    input->unread = "animation";
  if (info->have_preview)
    input->dropped |= DROPPED_PREVIEW;

  bool floats = info->exponent_bits_per_sample > 0;
  jxl->layout = (Layout){.model = info->num_color_channels == 1 ? MODEL_GREY : MODEL_RGB,
                         .sample = floats                      ? BB_F32
                                   : info->bits_per_sample > 8 ? BB_U16
                                                               : BB_U8,
                         .alpha = info->alpha_bits > 0,
                         .premultiplied = info->alpha_premultiplied};
  return input_check_size (input, info->xsize, info->ysize);
}

static GByteArray *
get_profile (JxlDecoder *decoder, JxlColorProfileTarget target)
{
  size_t size = 0;
  JxlDecoderGetICCProfileSize (decoder, TARGET (target), &size);
  GByteArray *profile = g_byte_array_set_size (g_byte_array_new (), size);
  if (JxlDecoderGetColorAsICCProfile (decoder, TARGET (target), profile->data, size))
    g_byte_array_set_size (profile, 0);
  return profile;
}

/* A lossy file with a profile comes as linear sRGB, in floats that go outside its gamut. Integers
 * are taken back to the profile. */
static void
make_picture (Input *input, Jxl *jxl, JxlDecoder *decoder)
{
  JxlColorEncoding colours;
  Layout shown = jxl->layout;
  g_autoptr (GByteArray) profile = get_profile (decoder, JXL_COLOR_PROFILE_TARGET_ORIGINAL);
  if (!jxl->info.uses_original_profile && shown.sample != BB_F32 &&
      JxlDecoderGetColorAsEncodedProfile (decoder, TARGET (JXL_COLOR_PROFILE_TARGET_ORIGINAL),
                                          &colours)) {
    shown.profile = profile->data;
    shown.profile_size = profile->len;
    jxl->layout.sample = BB_F32;
    jxl->layout.linear = true;
    jxl->to_original = converter_new (&jxl->layout, &shown);
    if (!converter_is_exact (jxl->to_original))
      g_clear_pointer (&jxl->to_original, converter_free);
  }
  jxl->row_size = jxl->info.xsize * layout_pixel_size (&jxl->layout);
  input->picture =
      codec_image_new ((int) jxl->info.xsize, (int) jxl->info.ysize,
                       jxl->to_original ? &shown : &jxl->layout, (Rows){read_row, jxl, NULL});
  if (jxl->to_original)
    image_attach_block (input->picture, VIPS_META_ICC_NAME, span_of (profile));
}

/* libjxl numbers its curves and primaries as H.273 does, but names the white point apart. */
static void
read_colours (Input *input, JxlDecoder *decoder)
{
  JxlColorEncoding colours = {0};
  if (JxlDecoderGetColorAsEncodedProfile (decoder, TARGET (JXL_COLOR_PROFILE_TARGET_DATA),
                                          &colours) == JXL_DEC_SUCCESS &&
      colours.white_point == JXL_WHITE_POINT_D65 &&
      colours.transfer_function != JXL_TRANSFER_FUNCTION_UNKNOWN) {
    int primaries = colours.color_space == JXL_COLOR_SPACE_GRAY ? PRIMARIES_SRGB
                    : colours.primaries == JXL_PRIMARIES_P3     ? PRIMARIES_DISPLAY_P3
                                                                : (int) colours.primaries;
    if (primaries != JXL_PRIMARIES_CUSTOM &&
        color_tag_from_codes (&input->tag, primaries, colours.transfer_function))
      return;
  }
  g_autoptr (GByteArray) profile = get_profile (decoder, JXL_COLOR_PROFILE_TARGET_DATA);
  image_attach_block (input->picture, VIPS_META_ICC_NAME, span_of (profile));
}

static bool
take_frame (const Input *input, Jxl *jxl, JxlDecoder *decoder)
{
  JxlPixelFormat format = pixel_format (&jxl->layout);
  if (jxl->pixels)
    return JxlDecoderSkipCurrentFrame (decoder) == JXL_DEC_SUCCESS;
  jxl->pixels = allocate (input->file->name, jxl->info.ysize, jxl->row_size);
  return jxl->pixels &&
         JxlDecoderSetImageOutBuffer (decoder, &format, jxl->pixels,
                                      jxl->info.ysize * jxl->row_size) == JXL_DEC_SUCCESS;
}

static bool
decode (Input *input, Jxl *jxl, JxlDecoder *decoder)
{
  for (bool has_frame = false;;) {
    switch (JxlDecoderProcessInput (decoder)) {
    case JXL_DEC_BOX:
      close_box (jxl, decoder);
      open_box (input, jxl, decoder);
      break;
    case JXL_DEC_COLOR_ENCODING:
      if (!read_layout (input, jxl, decoder))
        return false;
      make_picture (input, jxl, decoder);
      if (!jxl->to_original)
        read_colours (input, decoder);
      break;
    case JXL_DEC_NEED_IMAGE_OUT_BUFFER:
      if (!take_frame (input, jxl, decoder))
        return false;
      break;
    case JXL_DEC_FULL_IMAGE:
      has_frame = true;
      break;
    case JXL_DEC_BOX_NEED_MORE_OUTPUT:
      return fail (input->file->name, "its metadata is over the limit of %d MB", LARGEST_BOX >> 20);
    case JXL_DEC_NEED_MORE_INPUT: /* as more boxes could always follow */
    case JXL_DEC_SUCCESS:
      close_box (jxl, decoder);
      return has_frame;
    default:
      return false;
    }
  }
}

bool
jxl_open (Input *input)
{
  g_autoptr (Runner) runner = JxlThreadParallelRunnerCreate (NULL, g_get_num_processors ());
  g_autoptr (JxlDecoder) decoder = JxlDecoderCreate (NULL);
  JxlDecoderSetParallelRunner (decoder, JxlThreadParallelRunner, runner);
  JxlDecoderSubscribeEvents (decoder, JXL_DEC_BOX | JXL_DEC_COLOR_ENCODING | JXL_DEC_FULL_IMAGE);
  JxlDecoderSetDecompressBoxes (decoder, JXL_TRUE);
  JxlDecoderSetInput (decoder, input->file->data.bytes, input->file->data.size);

  Jxl *jxl = g_new0 (Jxl, 1);
  bool decoded = decode (input, jxl, decoder);
  if (input->picture)
    g_object_set_data_full (G_OBJECT (input->picture), "jxl", jxl, jxl_free);
  else
    g_clear_pointer (&jxl, jxl_free);
  if (!decoded || !jxl)
    return fail_corrupt (input->file, "the JPEG XL data is damaged or ends early");
  input->accounted = input->file->data.size - JxlDecoderReleaseInput (decoder);
  /* libjxl does not say that a file is lossless, but a lossy one seldom keeps its own colours. */
  if (jxl->info.uses_original_profile && !jxl->was_jpeg)
    input->lossless = "jxl";

  /* EXIF starts with the offset of its header. libjxl has turned the picture upright. */
  Span exif = {jxl->boxes[BOX_EXIF], jxl->box_sizes[BOX_EXIF]};
  exif_attach (input->picture, span_from (exif, 4 + span_be (exif, 0, 4)), 0);
  image_attach_block (input->picture, VIPS_META_XMP_NAME,
                      (Span){jxl->boxes[BOX_XMP], jxl->box_sizes[BOX_XMP]});
  return true;
}

/* ---- Writing ---- */

/* False if only a profile can say it. */
static bool
name_colours (const Layout *layout, JxlColorEncoding *colours)
{
  const ColorTag *tag = &layout->tag;
  JxlColorEncodingSetToSRGB (colours, layout->model == MODEL_GREY);
  if (!layout->profile) {
    colours->transfer_function =
        layout->linear ? JXL_TRANSFER_FUNCTION_LINEAR : JXL_TRANSFER_FUNCTION_SRGB;
    return true;
  }
  if (color_tag_is_xyz (tag) ||
      (!color_tag_is_hdr (tag) && tag->transfer != TRANSFER_SRGB && !color_tag_is_linear (tag)))
    return false;

  colours->transfer_function = tag->transfer ? tag->transfer : TRANSFER_LINEAR;
  if (tag->primaries == PRIMARIES_DISPLAY_P3) {
    colours->primaries = JXL_PRIMARIES_P3;
  } else if (tag->primaries == PRIMARIES_SRGB || tag->primaries == PRIMARIES_BT2020) {
    colours->primaries = tag->primaries;
  } else {
    colours->primaries = JXL_PRIMARIES_CUSTOM;
    colours->white_point = JXL_WHITE_POINT_CUSTOM;
    memcpy (colours->primaries_red_xy, tag->xy, sizeof (double[2]));
    memcpy (colours->primaries_green_xy, tag->xy + 2, sizeof (double[2]));
    memcpy (colours->primaries_blue_xy, tag->xy + 4, sizeof (double[2]));
    memcpy (colours->white_point_xy, tag->xy + 6, sizeof (double[2]));
  }
  return true;
}

static bool
write_header (JxlEncoder *encoder, const Result *result)
{
  const Layout *layout = &result->layout;
  JxlColorEncoding colours;
  bool named = name_colours (layout, &colours);
  JxlBasicInfo info;
  JxlEncoderInitBasicInfo (&info);
  info.xsize = result->width;
  info.ysize = result->height;
  info.num_color_channels = layout->model;
  info.bits_per_sample = 8 * layout_sample_size (layout);
  info.exponent_bits_per_sample = layout->sample == BB_F32 ? 8 : 0;
  info.num_extra_channels = layout->alpha;
  info.alpha_bits = layout->alpha * info.bits_per_sample;
  info.alpha_exponent_bits = layout->alpha * info.exponent_bits_per_sample;
  /* Otherwise a decoder gives linear sRGB instead of the profile's values. */
  info.uses_original_profile = result->quality == 100 || !named;

  Span tiff = exif_without_signature (span_of (result->metadata.exif));
  g_autoptr (GByteArray) exif =
      g_byte_array_append (APPEND_TEXT (g_byte_array_new (), "\0\0\0\0"), tiff.bytes, tiff.size);
  Span xmp = span_of (result->metadata.xmp);
  return !JxlEncoderUseBoxes (encoder) && !JxlEncoderSetBasicInfo (encoder, &info) &&
         !(named ? JxlEncoderSetColorEncoding (encoder, &colours)
                 : JxlEncoderSetICCProfile (encoder, layout->profile, layout->profile_size)) &&
         !JxlEncoderAddBox (encoder, "Exif", exif->data, exif->len, JXL_FALSE) &&
         (!xmp.size || !JxlEncoderAddBox (encoder, "xml ", xmp.bytes, xmp.size, JXL_FALSE));
}

static bool
write_frame (JxlEncoder *encoder, Result *result)
{
  JxlPixelFormat format = pixel_format (&result->layout);
  JxlEncoderFrameSettings *settings = JxlEncoderFrameSettingsCreate (encoder, NULL);
  g_autofree uint8_t *pixels =
      allocate (result->input->file->name, result->height, result->row_size);
  for (int y = 0; y < result->height; y++)
    memcpy (pixels + y * result->row_size, result_next_row (result), result->row_size);
  /* As in cjxl, 90 is a distance of 1, at which no loss is seen. */
  return !(result->quality == 100
               ? JxlEncoderSetFrameLossless (settings, JXL_TRUE)
               : JxlEncoderSetFrameDistance (settings, 0.1F + (100 - result->quality) * 0.09F)) &&
         !JxlEncoderAddImageFrame (settings, &format, pixels, result->height * result->row_size);
}

void
jxl_write (Result *result, OutputFile *file)
{
  int threads = result->recipe->threads;
  g_autoptr (Runner) runner =
      JxlThreadParallelRunnerCreate (NULL, threads ? threads : (int) g_get_num_processors ());
  g_autoptr (JxlEncoder) encoder = JxlEncoderCreate (NULL);
  JxlEncoderSetParallelRunner (encoder, JxlThreadParallelRunner, runner);
  JxlEncoderStatus status = write_header (encoder, result) && write_frame (encoder, result)
                                ? JXL_ENC_NEED_MORE_OUTPUT
                                : JXL_ENC_ERROR;
  JxlEncoderCloseInput (encoder);
  while (status == JXL_ENC_NEED_MORE_OUTPUT) {
    uint8_t buffer[1 << 16];
    uint8_t *end = buffer;
    size_t room = sizeof buffer;
    status = JxlEncoderProcessOutput (encoder, &end, &room);
    output_file_write (file, buffer, end - buffer);
  }
  if (status != JXL_ENC_SUCCESS)

    fail_library (file->name, "cannot write", "libjxl refuses the picture");
}
