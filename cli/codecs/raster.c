#include "codecs/raster.h"

typedef struct {
  Raster raster;
  const InputFile *file;
  Layout layout;
  uint8_t *rows; /* all of them if they were expanded; otherwise room for one */
} Decoder;

static void
decoder_free (void *user)
{
  g_free (((Decoder *) user)->rows);
  g_free (user);
}

/* NULL after fail(). */
static const uint8_t *
fetch_row (const Decoder *decoder, int64_t y)
{
  const Raster *raster = &decoder->raster;
  uint64_t at = (raster->bottom_up ? raster->height - 1 - y : y) * raster->stride;
  if (raster->expand)
    return decoder->rows + at;
  size_t size = (raster->width * raster->bits + 7) / 8;
  return input_file_read (decoder->file, decoder->rows, size, raster->offset + at) ? decoder->rows
                                                                                   : NULL;
}

/* An index beyond the palette is black. */
static inline uint32_t
word_at (const Raster *raster, const uint8_t *row, size_t x)
{
  uint32_t word = raster->bits < 8 ? unpack_bits (row, x, raster->bits) : 0;
  for (unsigned size = raster->bits / 8, i = 0; i < size; i++)
    word |= (uint32_t) row[x * size + i] << 8 * i;
  if (raster->palette.size == 0)
    return word;
  return span_le (raster->palette, (uint64_t) (word - raster->first_index) * raster->entry_size,
                  raster->entry_size);
}

static bool
read_row (void *user, int y, void *pixels)
{
  const Decoder *decoder = user;
  const Raster *raster = &decoder->raster;
  const uint8_t *row = fetch_row (decoder, y);
  size_t channels = layout_channels (&decoder->layout);
  for (size_t c = 0; c < channels && row; c++) {
    uint32_t mask = raster->masks[c];
    int shift = MAX (g_bit_nth_lsf (mask, -1), 0);
    bool is_byte = mask >> shift == 0xff && decoder->layout.sample == BB_U8;
    for (size_t x = 0; x < (size_t) raster->width; x++) {
      uint32_t level =
          word_at (raster, row, raster->right_to_left ? raster->width - 1 - x : x) & mask;
      if (is_byte)
        ((uint8_t *) pixels)[x * channels + c] = level >> shift;
      else
        layout_store_sample (&decoder->layout, pixels, x * channels + c,
                             (double) level / MAX (mask, 1));
    }
  }
  return row != NULL;
}

static bool
has_any_alpha (const Decoder *decoder)
{
  const Raster *raster = &decoder->raster;
  const uint8_t *row = NULL;
  for (int64_t y = 0; y < raster->height && (row = fetch_row (decoder, y)); y++)
    for (int64_t x = 0; x < raster->width; x++)
      if (word_at (raster, row, x) & raster->masks[raster->model])
        return true;
  return false;
}

static bool
load_rows (Input *input, Decoder *decoder)
{
  const Raster *raster = &decoder->raster;
  Span data = span_from (decoder->file->data, raster->offset);
  /* The last row may lack its padding. */
  if (!raster->expand && data.size <= (raster->height - 1) * raster->stride)
    return fail_cut_short (decoder->file);
  decoder->rows =
      allocate (decoder->file->name, raster->expand ? raster->height : 1, raster->stride);
  uint64_t size = raster->expand && decoder->rows ? raster->expand (raster, data, decoder->rows)
                                                  : raster->height * raster->stride;
  input->accounted += raster->offset + size;
  return decoder->rows && (size > 0 || fail_cut_short (decoder->file));
}

bool
raster_open (Input *input, const Raster *raster)
{
  Decoder *decoder = g_new (Decoder, 1);
  *decoder = (Decoder){.raster = *raster, .file = input->file};
  if (!input_check_size (input, raster->width, raster->height) || !load_rows (input, decoder)) {
    decoder_free (decoder);
    return false;
  }

  Layout *layout = &decoder->layout;
  layout->model = raster->model;
  layout->alpha =
      raster->masks[raster->model] && (!raster->doubtful_alpha || has_any_alpha (decoder));
  layout->premultiplied = raster->premultiplied;
  for (int c = 0; c < layout_channels (layout); c++)
    if (raster->masks[c] && raster->masks[c] >> g_bit_nth_lsf (raster->masks[c], -1) > 0xff)
      layout->sample = BB_U16;
  input->picture = codec_image_new ((int) raster->width, (int) raster->height, layout,
                                    (Rows){read_row, decoder, decoder_free});
  return true;
}

void
raster_write (Result *result, OutputFile *file, uint64_t offset, size_t stride, bool bottom_up)
{
  size_t channels = layout_channels (&result->layout);
  g_autofree uint8_t *padded = allocate (file->name, 1, stride);
  for (int y = 0; y < result->height; y++) {
    memcpy (padded, result_next_row (result), result->row_size);
    for (size_t at = 0; at < result->row_size && channels >= 3; at += channels)
      VIPS_SWAP (uint8_t, padded[at], padded[at + 2]);
    output_file_write_at (file, padded, stride,
                          offset + (bottom_up ? result->height - 1 - y : y) * stride);
  }
}
