/* Through OpenEXR's C library: libvips cuts 32-bit floats to half precision, adds alpha to every
 * file and leaves colours premultiplied. */
#include "codecs/codecs.h"

#include "report.h"

#include <openexr.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  const InputFile *file;
  exr_context_t context;
  exr_attr_box2i_t window;
  Layout layout;
  int sources[4]; /* the file's channel for each of ours */
  int channel_count;
  bool tiled;
  VipsImage *lossy; /* the pixels, where libvips decodes them */
  int chunk_width, chunk_height;
  float *planes; /* one chunk, a channel after the other */
} Exr;

static void
exr_free (void *user)
{
  Exr *exr = user;
  exr_finish (&exr->context);
  g_clear_object (&exr->lossy);
  g_free (exr->planes);
  g_free (exr);
}

/* Results are reported where they are returned. */
static void
ignore_error (G_GNUC_UNUSED exr_const_context_t context, G_GNUC_UNUSED exr_result_t code,
              G_GNUC_UNUSED const char *message)
{
}

static bool
check (const Exr *exr, exr_result_t code)
{
  return code == EXR_ERR_SUCCESS || fail_corrupt (exr->file, exr_get_default_error_message (code));
}

static int64_t
read_bytes (G_GNUC_UNUSED exr_const_context_t context, void *file, void *data, uint64_t size,
            uint64_t offset, G_GNUC_UNUSED exr_stream_error_func_ptr_t on_error)
{
  return pread (((const InputFile *) file)->fd, data, size, (off_t) offset);
}

static int64_t
count_bytes (G_GNUC_UNUSED exr_const_context_t context, void *file)
{
  return (int64_t) ((const InputFile *) file)->size;
}

/* ---- Pixels ---- */

static void
unpremultiply (float *pixels, int count, const Layout *layout)
{
  int colours = (int) layout->model;
  for (int i = 0; i < count && layout->alpha; i++, pixels += colours + 1)
    for (int c = 0; c < colours && pixels[colours] != 0; c++)
      pixels[c] /= pixels[colours];
}

static bool
decode_chunk (Exr *exr, const exr_chunk_info_t *chunk)
{
  exr_decode_pipeline_t decoder = EXR_DECODE_PIPELINE_INITIALIZER;
  if (!check (exr, exr_decoding_initialize (exr->context, 0, chunk, &decoder)))
    return false;
  for (int c = 0; c < decoder.channel_count; c++) {
    exr_coding_channel_info_t *channel = &decoder.channels[c];
    channel->decode_to_ptr = (uint8_t *) (exr->planes + (size_t) c * chunk->width * chunk->height);
    channel->user_data_type = EXR_PIXEL_FLOAT;
    channel->user_bytes_per_element = channel->user_pixel_stride = sizeof (float);
    channel->user_line_stride = chunk->width * (int) sizeof (float);
  }
  bool decoded = check (exr, exr_decoding_choose_default_routines (exr->context, 0, &decoder)) &&
                 check (exr, exr_decoding_run (exr->context, 0, &decoder));
  exr_decoding_destroy (exr->context, &decoder);
  return decoded;
}

static bool
read_chunk (Exr *exr, VipsRegion *region, int left, int top)
{
  exr_chunk_info_t chunk = {0};
  exr_result_t code =
      exr->tiled ? exr_read_tile_chunk_info (exr->context, 0, left / exr->chunk_width,
                                             top / exr->chunk_height, 0, 0, &chunk)
                 : exr_read_scanline_chunk_info (exr->context, 0, exr->window.min.y + top, &chunk);
  if (!check (exr, code))
    return false;
  if (chunk.width != MIN (exr->chunk_width, region->im->Xsize - left) ||
      chunk.height != region->valid.height)
    return fail_corrupt (exr->file, "a block has the wrong size");
  if (!decode_chunk (exr, &chunk))
    return false;

  int channels = layout_channels (&exr->layout);
  for (int y = 0; y < chunk.height; y++) {
    float *pixels = (float *) VIPS_REGION_ADDR (region, left, top + y);
    for (int c = 0; c < channels; c++) {
      const float *plane =
          exr->planes + ((size_t) exr->sources[c] * chunk.height + y) * chunk.width;
      for (int x = 0; x < chunk.width; x++)
        pixels[x * channels + c] = plane[x];
    }
    unpremultiply (pixels, chunk.width, &exr->layout);
  }
  return true;
}

static int
generate_chunks (VipsRegion *region, G_GNUC_UNUSED void *sequence, void *user,
                 G_GNUC_UNUSED void *unused, G_GNUC_UNUSED gboolean *stop)
{
  Exr *exr = user;
  if (!exr->planes)
    exr->planes = g_try_malloc0_n ((size_t) exr->chunk_width * exr->chunk_height,
                                   exr->channel_count * sizeof (float));
  if (!exr->planes) {
    fail (exr->file->name, "out of memory");
    return -1;
  }
  for (int left = 0; left < region->im->Xsize; left += exr->chunk_width)
    if (!read_chunk (exr, region, left, region->valid.top))
      return -1;
  return 0;
}

/* OpenEXR 3.1's C library cannot decode DWA, and gets B44 wrong. Both hold half floats, which
 * libvips reads in full. It always gives RGBA, before 8.15 with alpha up to 255. */
static int
generate_lossy (VipsRegion *region, G_GNUC_UNUSED void *sequence, void *user,
                G_GNUC_UNUSED void *unused, G_GNUC_UNUSED gboolean *stop)
{
  const Exr *exr = user;
  float opaque = vips_version (1) < 15 ? 255 : 1;
  VipsRegion *rgba = vips_region_new (exr->lossy);
  int status = rgba ? vips_region_prepare (rgba, &region->valid) : -1;

  for (int y = region->valid.top; y < VIPS_RECT_BOTTOM (&region->valid) && status == 0; y++) {
    const float *from = (const float *) VIPS_REGION_ADDR (rgba, 0, y);
    float *row = (float *) VIPS_REGION_ADDR (region, 0, y);
    float *to = row;
    for (int x = 0; x < region->valid.width; x++, from += 4) {
      for (int c = 0; c < (int) exr->layout.model; c++)
        *to++ = from[c];
      if (exr->layout.alpha)
        *to++ = from[3] / opaque;
    }
    unpremultiply (row, region->valid.width, &exr->layout);
  }
  g_clear_object (&rgba);
  return status;
}

static bool
open_if_lossy (Exr *exr)
{
  exr_compression_t compression = EXR_COMPRESSION_NONE;
  g_autofree char *path = g_strdup_printf ("/dev/fd/%d", exr->file->fd);
  return check (exr, exr_get_compression (exr->context, 0, &compression)) &&
         (compression < EXR_COMPRESSION_B44 || vips_openexrload (path, &exr->lossy, NULL) == 0);
}

/* ---- The header ---- */

static int
find_channel (const exr_attr_chlist_t *list, const char *name)
{
  for (int i = 0; i < list->num_channels; i++)
    if (strcmp (list->entries[i].name.str, name) == 0)
      return i;
  return -1;
}

static bool
choose_channels (Exr *exr, Input *input)
{
  const exr_attr_chlist_t *list = NULL;
  if (!check (exr, exr_get_channels (exr->context, 0, &list)))
    return false;
  for (int i = 0; i < list->num_channels; i++)
    if (list->entries[i].x_sampling != 1 || list->entries[i].y_sampling != 1)
      return fail (exr->file->name, "OpenEXR files with subsampled channels are not supported");

  int *sources = exr->sources;
  sources[0] = find_channel (list, "R");
  sources[1] = find_channel (list, "G");
  sources[2] = find_channel (list, "B");
  Model model = sources[0] >= 0 && sources[1] >= 0 && sources[2] >= 0 ? MODEL_RGB : MODEL_GREY;
  if (model == MODEL_GREY)
    sources[0] = list->num_channels == 1 ? 0 : find_channel (list, "Y");
  if (sources[0] < 0)
    return fail (exr->file->name, "has neither R, G and B channels nor a Y channel");
  sources[model] = list->num_channels > 1 ? find_channel (list, "A") : -1;

  exr->layout = (Layout){.model = model, .sample = BB_F32, .alpha = sources[model] >= 0};
  exr->channel_count = list->num_channels;
  input->half = list->entries[sources[0]].pixel_type == EXR_PIXEL_HALF;
  if (list->num_channels > layout_channels (&exr->layout))
    input->unread = "other channels";
  return true;
}

static bool
read_header (Exr *exr, Input *input)
{
  exr_context_initializer_t how = EXR_DEFAULT_CONTEXT_INITIALIZER;
  how.error_handler_fn = ignore_error;
  how.read_fn = read_bytes;
  how.size_fn = count_bytes;
  how.user_data = (void *) exr->file;

  exr_storage_t storage = EXR_STORAGE_SCANLINE;
  int parts = 0;
  if (!check (exr, exr_start_read (&exr->context, "input", &how)) ||
      !check (exr, exr_get_count (exr->context, &parts)) ||
      !check (exr, exr_get_storage (exr->context, 0, &storage)) ||
      !check (exr, exr_get_data_window (exr->context, 0, &exr->window)))
    return false;
  if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
    return fail (exr->file->name, "deep OpenEXR files are not supported");
  if (parts > 1)
    input->unread = "other parts";

  exr->tiled = storage == EXR_STORAGE_TILED;
  exr->chunk_width = exr->window.max.x - exr->window.min.x + 1;
  return choose_channels (exr, input) &&
         check (exr, exr->tiled
                         ? exr_get_tile_sizes (exr->context, 0, 0, 0, &exr->chunk_width,
                                               &exr->chunk_height)
                         : exr_get_scanlines_per_chunk (exr->context, 0, &exr->chunk_height));
}

VipsImage *
exr_load (Input *input, G_GNUC_UNUSED int page)
{
  Exr *exr = g_new0 (Exr, 1);
  exr->file = input->file;
  if (!read_header (exr, input) || !open_if_lossy (exr)) {
    exr_free (exr);
    return NULL;
  }
  int rows = exr->chunk_height;
  VipsImage *image = codec_image_new (exr->window.max.x - exr->window.min.x + 1,
                                      exr->window.max.y - exr->window.min.y + 1, &exr->layout,
                                      exr->lossy ? generate_lossy : generate_chunks, exr);
  return codec_image_in_order (codec_image_own (image, exr, exr_free), rows);
}
