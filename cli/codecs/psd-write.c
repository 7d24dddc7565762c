/* An uncompressed Photoshop document. Transparency needs a layer, beside the merged picture. */
#include "codecs/psd.h"

static void
append_resources (GByteArray *head, const Result *result)
{
  const Metadata *metadata = &result->metadata;
  const Layout *layout = &result->layout;
  int unit = metadata->metric ? 2 : 1;
  g_autoptr (GByteArray) resolution = g_byte_array_new ();
  APPEND_BE (resolution, "422422", lrint (metadata->x_resolution * 65536), unit, unit,
             lrint (metadata->y_resolution * 65536), unit, unit);

  g_autoptr (GByteArray) resources = g_byte_array_new ();
  photoshop_append (resources, RESOURCE_RESOLUTION, span_of (resolution));
  photoshop_append (resources, RESOURCE_IPTC, span_of (metadata->iptc));
  if (layout->profile)
    photoshop_append (resources, RESOURCE_PROFILE, (Span){layout->profile, layout->profile_size});
  photoshop_append (resources, RESOURCE_EXIF, exif_without_signature (span_of (metadata->exif)));
  photoshop_append (resources, RESOURCE_XMP, span_of (metadata->xmp));
  APPEND_BE (head, "4", resources->len);
  g_byte_array_append (head, resources->data, resources->len);
}

/* All but the channels, each of which takes `size` bytes. Returns the size of the section. */
static int64_t
append_layer (GByteArray *head, const Result *result, int64_t size)
{
  int channels = layout_channels (&result->layout);
  g_autoptr (GByteArray) record = g_byte_array_new ();
  APPEND_BE (record, "244442", -1, 0, 0, result->height, result->width, channels);
  for (int c = 0; c < channels; c++)
    APPEND_BE (record, "24", c == channels - 1 ? -1 : c, size);
  APPEND_BE (APPEND_TEXT (record, "8BIMnorm"), "13444", 255, 0, 16, 0, 0);
  APPEND_TEXT (record, "\7Layer 1");

  int64_t layers = VIPS_ROUND_UP (record->len + channels * size, 4);
  APPEND_BE (head, "44", layers + 8, layers);
  g_byte_array_append (head, record->data, record->len);
  return layers + 8;
}

/* Inks are stored inverted, and the merged picture lies over white. */
static void
take_channel (const Result *result, const void *row, int channel, bool merged, void *samples)
{
  const Layout *layout = &result->layout;
  size_t channels = layout_channels (layout);
  bool is_colour = channel < (int) layout->model;
  for (size_t x = 0; x < (size_t) result->width; x++) {
    float value = layout_load_sample (layout, row, x * channels + channel);
    if (is_colour && layout->model == MODEL_CMYK)
      value = 1 - value;
    if (is_colour && merged && layout->alpha)
      value = 1 + (value - 1) * layout_load_sample (layout, row, x * channels + layout->model);
    layout_store_sample (layout, samples, x, value);
    if (layout->sample == BB_U16)
      ((uint16_t *) samples)[x] = GUINT16_TO_BE (((uint16_t *) samples)[x]);
  }
}

void
psd_write (Result *result, OutputFile *file)
{
  const Layout *layout = &result->layout;
  int channels = layout_channels (layout);
  int64_t size = (int64_t) result->row_size / channels;
  int64_t plane = size * result->height;
  g_autoptr (GByteArray) head = APPEND_TEXT (g_byte_array_new (), "8BPS");
  APPEND_BE (head, "26244224", 1, 0, channels, result->height, result->width,
             8 * layout_sample_size (layout), layout->model, 0);
  append_resources (head, result);

  /* What is left unwritten is zero: the empty sections, and "uncompressed" before the pixels. */
  int64_t merged = head->len + 4 + 2;
  merged += layout->alpha ? append_layer (head, result, plane + 2) : 0;
  if (merged > G_MAXUINT32)
    fail (file->name, "the result is too large: a PSD's layer holds at most 4 GB");

  g_autofree void *samples = allocate (file->name, 1, size);
  output_file_write (file, head->data, head->len);
  for (int y = 0; y < result->height; y++) {
    const void *row = result_next_row (result);
    for (int c = 0; c < channels; c++) {
      take_channel (result, row, c, true, samples);
      output_file_write_at (file, samples, size, merged + c * plane + y * size);
      if (layout->alpha) {
        take_channel (result, row, c, false, samples);
        output_file_write_at (file, samples, size, head->len + 2 + c * (plane + 2) + y * size);
      }
    }
  }
}
