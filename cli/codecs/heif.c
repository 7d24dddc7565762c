/* AVIF and HEIC, through libheif: libvips neither reads nor writes their colour codes, and leaves
 * grey in its limited range. */
#include "codecs/codecs.h"

#include <libheif/heif.h>

typedef struct heif_context Context;
typedef struct heif_image_handle Handle;
typedef struct heif_image Picture;
typedef struct heif_encoder Encoder;
typedef struct heif_encoding_options Encoding;
typedef struct heif_color_profile_nclx Codes;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Context, heif_context_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Handle, heif_image_handle_release)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Picture, heif_image_release)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Encoder, heif_encoder_release)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Encoding, heif_encoding_options_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Codes, heif_nclx_color_profile_free)

static enum heif_chroma
interleaving (const Layout *layout)
{
  if (layout->sample == BB_U8)
    return layout->alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB;
  return layout->alpha ? heif_chroma_interleaved_RRGGBBAA_LE : heif_chroma_interleaved_RRGGBB_LE;
}

/* ---- Reading ---- */

typedef struct {
  Layout layout;
  int width;
  Picture *rgb;
  Picture *grey; /* if it is one in limited range, whose levels then replace the colours */
  bool limited_alpha;
} Heif;

static void
heif_free (void *user)
{
  Heif *heif = user;
  g_clear_pointer (&heif->rgb, heif_image_release);
  g_clear_pointer (&heif->grey, heif_image_release);
  g_free (heif);
}

static bool
check (const Input *input, struct heif_error error)
{
  if (error.subcode == heif_suberror_Security_limit_exceeded ||
      error.code == heif_error_Unsupported_feature || error.code == heif_error_Unsupported_filetype)
    return fail_library (input->file->name, "cannot read", error.message);
  return error.code == heif_error_Ok || fail_corrupt (input->file, error.message);
}

static bool
read_row (void *user, int y, void *row)
{
  const Heif *heif = user;
  const Layout *layout = &heif->layout;
  int stride = 0;
  const uint8_t *from =
      heif_image_get_plane_readonly (heif->rgb, heif_channel_interleaved, &stride);
  memcpy (row, from + (size_t) y * stride, heif->width * layout_pixel_size (layout));

  size_t channels = layout_channels (layout);
  float white =
      (1 << heif_image_get_bits_per_pixel_range (heif->rgb, heif_channel_interleaved)) - 1;
  for (size_t i = 0; layout->sample == BB_U16 && i < heif->width * channels; i++)
    layout_store_sample (layout, row, i, GUINT16_FROM_LE (((uint16_t *) row)[i]) / white);
  /* Limited range is 16 to 235, times 2 for each bit beyond 8. */
  for (size_t i = 3; heif->limited_alpha && i < heif->width * channels; i += 4)
    layout_store_sample (layout, row, i,
                         (layout_load_sample (layout, row, i) * white * 256 / (white + 1) - 16) /
                             219);
  if (!heif->grey)
    return true;

  from = heif_image_get_plane_readonly (heif->grey, heif_channel_Y, &stride) + (size_t) y * stride;
  float step = 1 << (heif_image_get_bits_per_pixel_range (heif->grey, heif_channel_Y) - 8);
  for (size_t x = 0; x < (size_t) heif->width; x++)
    for (size_t c = 0; c < 3; c++)
      layout_store_sample (layout, row, x * channels + c,
                           ((step > 1 ? ((const uint16_t *) from)[x] : from[x]) / step - 16) / 219);
  return true;
}

/* The codes may lie beside the picture or in it. */
static Codes *
find_codes (const Handle *handle, const Picture *picture)
{
  Codes *codes = NULL;
  if (heif_image_handle_get_nclx_color_profile (handle, &codes).code != heif_error_Ok && picture)
    heif_image_get_nclx_color_profile (picture, &codes);
  return codes;
}

/* libheif may leave grey in its limited range. The codec's configuration tells grey: by a bit for
 * AV1, and by a chroma format of 0 for HEVC. It may be alpha's, which decoding then shows. */
static bool
decode_if_limited_grey (const Input *input, const Handle *handle, Heif *heif)
{
  g_autoptr (Picture) stored = NULL;
  Span properties =
      box_find (box_find (span_from (box_find (input->file->data, "meta"), 4), "iprp"), "ipco");
  Span hevc = box_find (properties, "hvcC");
  if (hevc.size ? span_be (hevc, 16, 1) & 3
                : !(span_be (box_find (properties, "av1C"), 2, 1) & 0x10))
    return true;
  if (!check (input, heif_decode_image (handle, &stored, heif_colorspace_undefined,
                                        heif_chroma_undefined, NULL)))
    return false;
  g_autoptr (Codes) codes = find_codes (handle, stored);
  if (heif_image_get_chroma_format (stored) == heif_chroma_monochrome && codes &&
      !codes->full_range_flag && heif_image_get_width (stored, heif_channel_Y) == heif->width &&
      heif_image_get_bits_per_pixel_range (stored, heif_channel_Y) >= 8)
    heif->grey = g_steal_pointer (&stored);
  return true;
}

static void
read_metadata (const Handle *handle, VipsImage *image)
{
  heif_item_id ids[16];
  int count =
      heif_image_handle_get_list_of_metadata_block_IDs (handle, NULL, ids, G_N_ELEMENTS (ids));
  for (int i = 0; i < count; i++) {
    size_t size = heif_image_handle_get_metadata_size (handle, ids[i]);
    g_autofree uint8_t *bytes = g_malloc0 (size);
    Span block = {bytes, size};
    heif_image_handle_get_metadata (handle, ids[i], bytes);
    /* EXIF starts with the offset of its header. libheif has turned the picture upright. */
    if (strcmp (heif_image_handle_get_metadata_type (handle, ids[i]), "Exif") == 0)
      exif_attach (image, span_from (block, 4 + span_be (block, 0, 4)), 0);
    else if (strstr (heif_image_handle_get_metadata_content_type (handle, ids[i]), "rdf+xml"))
      image_attach_block (image, VIPS_META_XMP_NAME, block);
  }
}

static bool
read_colours (Input *input, const Handle *handle, const Picture *picture, Av1Header coded)
{
  size_t size = heif_image_handle_get_raw_color_profile_size (handle);
  g_autofree uint8_t *profile = g_malloc0 (size);
  if (size && heif_image_handle_get_raw_color_profile (handle, profile).code == heif_error_Ok)
    image_attach_block (input->picture, VIPS_META_ICC_NAME, (Span){profile, size});

  g_autoptr (Codes) codes = find_codes (handle, coded.found ? NULL : picture);
  int transfer = codes ? (int) codes->transfer_characteristics : coded.transfer;
  if (codes && codes->matrix_coefficients == heif_matrix_coefficients_RGB_GBR)
    input->lossless = coded.found ? "avif" : "heic";
  return (size && transfer != TRANSFER_PQ && transfer != TRANSFER_HLG) ||
         input_set_color_codes (input, codes ? (int) codes->color_primaries : coded.primaries,
                                transfer);
}

/* Alpha is the first auxiliary image that is missing from their list without it. */
static bool
has_limited_alpha (Span data, const Handle *handle)
{
  enum { MOST = 16 };
  heif_item_id all[MOST] = {0};
  heif_item_id others[MOST] = {0};
  heif_image_handle_get_list_of_auxiliary_image_IDs (handle, 0, all, MOST);
  heif_image_handle_get_list_of_auxiliary_image_IDs (handle, LIBHEIF_AUX_IMAGE_FILTER_OMIT_ALPHA,
                                                     others, MOST);
  for (int i = 0; i < MOST; i++)
    if (all[i] != others[i])
      return av1_find_header (data, all[i]).limited_grey;
  return false;
}

static void
look_beside (Input *input, Context *context, const Handle *handle)
{
  if (heif_image_handle_get_number_of_thumbnails (handle) > 0)
    input->dropped |= DROPPED_PREVIEW;
  if (heif_context_get_number_of_top_level_images (context) > 1 ||
      heif_image_handle_get_number_of_auxiliary_images (handle,
                                                        LIBHEIF_AUX_IMAGE_FILTER_OMIT_ALPHA) > 0)
    input->unread = "other images";
  /* An item of type tmap is a gain map. */
  Span data = input->file->data;
  Span meta = box_find (data, "meta");
  if (SPAN_CONTAINS (box_find (span_from (meta, 4), "iinf"), "tmap"))
    input->unread = "gain map";
  if (box_find (data, "moov").size)
    input->unread = "animation";
  input->accounted = meta.size + box_find (data, "mdat").size + box_find (data, "free").size;
}

bool
heif_open (Input *input)
{
  Span data = input->file->data;
  if (!box_find (data, "meta").size && box_find (data, "moov").size)
    return fail (input->file->name,
                 "a video, or an animation without a still picture, is not supported");
  heif_init (NULL);
  g_autoptr (Context) context = heif_context_alloc ();
  g_autoptr (Handle) handle = NULL;
  heif_item_id primary = 0;
  g_autoptr (Picture) rgb = NULL;
  if (!check (input,
              heif_context_read_from_memory_without_copy (context, data.bytes, data.size, NULL)) ||
      !check (input, heif_context_get_primary_image_ID (context, &primary)) ||
      !check (input, heif_context_get_image_handle (context, primary, &handle)) ||
      !input_check_size (input, heif_image_handle_get_width (handle),
                         heif_image_handle_get_height (handle)))
    return false;
  Layout layout = {.model = MODEL_RGB,
                   .sample =
                       heif_image_handle_get_luma_bits_per_pixel (handle) > 8 ? BB_U16 : BB_U8,
                   .alpha = heif_image_handle_has_alpha_channel (handle),
                   .premultiplied = heif_image_handle_is_premultiplied_alpha (handle)};
  if (!check (input,
              heif_decode_image (handle, &rgb, heif_colorspace_RGB, interleaving (&layout), NULL)))
    return false;

  Heif *heif = g_new (Heif, 1);
  *heif = (Heif){layout, heif_image_get_width (rgb, heif_channel_interleaved), NULL, NULL,
                 layout.alpha && has_limited_alpha (data, handle)};
  heif->rgb = g_steal_pointer (&rgb);
  input->picture =
      codec_image_new (heif->width, heif_image_get_height (heif->rgb, heif_channel_interleaved),
                       &layout, (Rows){read_row, heif, heif_free});
  read_metadata (handle, input->picture);
  look_beside (input, context, handle);
  return decode_if_limited_grey (input, handle, heif) &&
         read_colours (input, handle, heif->rgb, av1_find_header (data, primary));
}

/* ---- Writing ---- */

enum { DEEP_BITS = 12, FULL_CHROMA_QUALITY = 90, SPEED = 5 };

static void
check_written (const OutputFile *file, struct heif_error error)
{
  if (error.code != heif_error_Ok)
    fail_library (file->name, "cannot write", error.message);
}

static struct heif_error
write_bytes (G_GNUC_UNUSED Context *context, const void *data, size_t size, void *file)
{
  output_file_write (file, data, size);
  return (struct heif_error){.message = ""};
}

static void
fill_picture (Picture *picture, Result *result)
{
  int stride = 0;
  uint8_t *to = heif_image_get_plane (picture, heif_channel_interleaved, &stride);
  for (int y = 0; y < result->height; y++, to += stride) {
    uint16_t *row = result_next_row (result);
    for (size_t i = 0; result->layout.sample == BB_U16 && i < result->row_size / 2; i++)
      row[i] = GUINT16_TO_LE ((row[i] * ((1U << DEEP_BITS) - 1) + 32767) / 65535);
    memcpy (to, row, result->row_size);
  }
}

static void
describe_colours (const Layout *layout, Picture *picture, Codes *codes)
{
  bool has_profile = layout->profile && !layout->tag.transfer;
  if (has_profile)
    heif_image_set_raw_color_profile (picture, "prof", layout->profile, layout->profile_size);
  codes->color_primaries = has_profile            ? heif_color_primaries_unspecified
                           : layout->tag.transfer ? layout->tag.primaries
                                                  : PRIMARIES_SRGB;
  codes->transfer_characteristics = has_profile ? heif_transfer_characteristic_unspecified
                                    : layout->tag.transfer ? layout->tag.transfer
                                                           : TRANSFER_SRGB;
  codes->matrix_coefficients = heif_matrix_coefficients_ITU_R_BT_601_6;
  codes->full_range_flag = 1;
  heif_image_set_nclx_color_profile (picture, codes);
}

void
heif_write (Result *result, OutputFile *file)
{
  const Layout *layout = &result->layout;
  heif_init (NULL);
  g_autoptr (Context) context = heif_context_alloc ();
  g_autoptr (Encoding) how = heif_encoding_options_alloc ();
  g_autoptr (Codes) codes = heif_nclx_color_profile_alloc ();
  g_autoptr (Encoder) encoder = NULL;
  g_autoptr (Picture) picture = NULL;
  g_autoptr (Handle) handle = NULL;
  enum heif_compression_format codec =
      result->format->id == FORMAT_AVIF ? heif_compression_AV1 : heif_compression_HEVC;
  if (heif_context_get_encoder_for_format (context, codec, &encoder).code != heif_error_Ok)
    fail_library (file->name, "this libheif lacks the encoder", result->format->name);
  check_written (file, heif_image_create (result->width, result->height, heif_colorspace_RGB,
                                          interleaving (layout), &picture));
  check_written (file,
                 heif_image_add_plane (picture, heif_channel_interleaved, result->width,
                                       result->height, layout->sample == BB_U8 ? 8 : DEEP_BITS));
  fill_picture (picture, result);

  describe_colours (layout, picture, codes);
  how->output_nclx_profile = codes;
  how->macOS_compatibility_workaround_no_nclx_profile = !layout->tag.transfer;
  /* An encoder that lacks one of these goes by its default. */
  heif_encoder_set_lossy_quality (encoder, result->quality);
  heif_encoder_set_parameter_integer (encoder, "speed", SPEED);
  heif_encoder_set_parameter_string (encoder, "chroma",
                                     result->quality >= FULL_CHROMA_QUALITY ? "444" : "420");

  Span exif = span_of (result->metadata.exif);
  Span xmp = span_of (result->metadata.xmp);
  check_written (file, heif_context_encode_image (context, picture, encoder, how, &handle));
  check_written (file,
                 heif_context_add_exif_metadata (context, handle, exif.bytes, (int) exif.size));
  if (xmp.size)
    check_written (file,
                   heif_context_add_XMP_metadata (context, handle, xmp.bytes, (int) xmp.size));
  check_written (file, heif_context_write (context, &(struct heif_writer){1, write_bytes}, file));
}
