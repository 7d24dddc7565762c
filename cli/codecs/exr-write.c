/* Through OpenEXR's C library, as libvips writes no OpenEXR. */
#include "codecs/codecs.h"

#include "report.h"

#include <openexr.h>
#include <string.h>

static int64_t
write_bytes (G_GNUC_UNUSED exr_const_context_t context, void *file, const void *data, uint64_t size,
             uint64_t offset, G_GNUC_UNUSED exr_stream_error_func_ptr_t on_error)
{
  return output_file_write_at (file, data, size, offset) ? (int64_t) size : -1;
}

static void
report_error (G_GNUC_UNUSED exr_const_context_t context, G_GNUC_UNUSED exr_result_t code,
              const char *message)
{
  fail (NULL, "cannot write OpenEXR: %s", message);
}

/* A letter for each of the result's channels. */
static const char *
channel_names (const Layout *layout)
{
  return layout->model == MODEL_RGB ? "RGBA" : "YA";
}

static bool
write_header (exr_context_t context, const Result *result)
{
  int part = 0;
  if (exr_add_part (context, NULL, EXR_STORAGE_SCANLINE, &part) ||
      exr_initialize_required_attr_simple (context, part, result->width, result->height,
                                           EXR_COMPRESSION_ZIPS))
    return false;
  for (int c = 0; c < layout_channels (&result->layout); c++) {
    char name[] = {channel_names (&result->layout)[c], '\0'};
    if (exr_add_channel (context, part, name,
                         result->input->half ? EXR_PIXEL_HALF : EXR_PIXEL_FLOAT,
                         EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1))
      return false;
  }
  return exr_write_header (context) == EXR_ERR_SUCCESS;
}

static void
premultiply (float *pixels, int count, const Layout *layout)
{
  int colours = (int) layout->model;
  for (int i = 0; i < count && layout->alpha; i++, pixels += colours + 1)
    for (int c = 0; c < colours; c++)
      pixels[c] *= pixels[colours];
}

static bool
write_row (exr_context_t context, const Result *result, int y, const float *row)
{
  exr_chunk_info_t chunk = {0};
  exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
  if (exr_write_scanline_chunk_info (context, 0, y, &chunk) ||
      exr_encoding_initialize (context, 0, &chunk, &encoder))
    return false;

  const char *names = channel_names (&result->layout);
  for (int c = 0; c < encoder.channel_count; c++) {
    exr_coding_channel_info_t *channel = &encoder.channels[c];
    channel->encode_from_ptr = (const uint8_t *) (row + strcspn (names, channel->channel_name));
    channel->user_data_type = EXR_PIXEL_FLOAT;
    channel->user_bytes_per_element = sizeof (float);
    channel->user_pixel_stride = (int) layout_pixel_size (&result->layout);
    channel->user_line_stride = (int) result->row_size;
  }
  bool written = !exr_encoding_choose_default_routines (context, 0, &encoder) &&
                 !exr_encoding_run (context, 0, &encoder);
  exr_encoding_destroy (context, &encoder);
  return written;
}

bool
exr_write (Result *result, OutputFile *file)
{
  exr_context_initializer_t how = EXR_DEFAULT_CONTEXT_INITIALIZER;
  how.error_handler_fn = report_error;
  how.write_fn = write_bytes;
  how.user_data = file;

  exr_context_t context = NULL;
  bool written = !exr_start_write (&context, "output", EXR_WRITE_FILE_DIRECTLY, &how) &&
                 write_header (context, result);
  for (int y = 0; y < result->height && written; y++) {
    float *row = result_next_row (result);
    if (row)
      premultiply (row, result->width, &result->layout);
    written = row && write_row (context, result, y, row);
  }
  return (!exr_finish (&context) && written) || fail (file->name, "cannot write");
}
