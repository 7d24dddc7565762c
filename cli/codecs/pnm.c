/* PBM, PGM, PPM and PFM. libvips ignores the file's maximum value, has PFM upside down, and takes
 * a truncated bitmap or text file for whole. */
#include "codecs/codecs.h"

#include "options/values.h"

#include <math.h>
#include <string.h>

typedef struct {
  const InputFile *file;
  uint64_t *accounted; /* the input's */
  char kind;           /* the letter or digit after the P */
  int width, height;
  unsigned maximum;
  bool swaps; /* the file's byte order is not the machine's */
  Layout layout;
  size_t position; /* of the pixels; in a text file, of the next sample */
} Pnm;

static bool
is_text (const Pnm *pnm)
{
  return pnm->kind >= '1' && pnm->kind <= '3';
}

static bool
is_bitmap (const Pnm *pnm)
{
  return pnm->kind == '1' || pnm->kind == '4';
}

static size_t
stored_row_size (const Pnm *pnm)
{
  return is_bitmap (pnm) ? (pnm->width + 7U) / 8 : pnm->width * layout_pixel_size (&pnm->layout);
}

static void
swap_bytes (uint8_t *samples, size_t size, size_t sample_size)
{
  for (uint8_t *sample = samples; sample < samples + size; sample += sample_size)
    for (size_t i = 0; i < sample_size / 2; i++)
      VIPS_SWAP (uint8_t, sample[i], sample[sample_size - 1 - i]);
}

/* ---- Reading ---- */

/* Reads a word of at most `longest` characters: a text bitmap needs no blanks between pixels. */
static bool
read_number (Pnm *pnm, size_t longest, double *number)
{
  const uint8_t *bytes = pnm->file->data.bytes;
  size_t end = pnm->file->data.size;
  size_t at = pnm->position;
  for (bool in_comment = false;
       at < end && (in_comment || bytes[at] == '#' || g_ascii_isspace (bytes[at])); at++)
    in_comment = (in_comment || bytes[at] == '#') && bytes[at] != '\n' && bytes[at] != '\r';

  char word[40] = {0};
  for (size_t i = 0; i < MIN (longest, sizeof word - 1) && at < end && bytes[at] != '#' &&
                     !g_ascii_isspace (bytes[at]);
       i++)
    word[i] = (char) bytes[at++];
  pnm->position = at;
  return parse_number (word, number);
}

static bool
read_whole_number (Pnm *pnm, size_t longest, int lowest, int highest, int *number)
{
  double value = 0;
  if (!read_number (pnm, longest, &value) || !(value >= lowest && value <= highest) ||
      value != floor (value))
    return false;
  *number = (int) value;
  return true;
}

static bool
read_header (Pnm *pnm)
{
  int maximum = 1;
  double scale = 1; /* of floats: its sign is the byte order */
  bool is_float = g_ascii_isalpha (pnm->kind);
  if (!read_whole_number (pnm, SIZE_MAX, 1, G_MAXINT, &pnm->width) ||
      !read_whole_number (pnm, SIZE_MAX, 1, G_MAXINT, &pnm->height) ||
      (is_float ? !read_number (pnm, SIZE_MAX, &scale)
                : !is_bitmap (pnm) && !read_whole_number (pnm, SIZE_MAX, 1, 65535, &maximum)))
    return false;

  pnm->position++;
  pnm->maximum = maximum;
  pnm->swaps = (scale > 0) != (G_BYTE_ORDER == G_BIG_ENDIAN);
  pnm->layout.model = strchr ("36F", pnm->kind) ? MODEL_RGB : MODEL_GREY;
  pnm->layout.sample = is_float ? BB_F32 : maximum > 255 ? BB_U16 : BB_U8;
  return true;
}

static void
store_level (const Pnm *pnm, void *row, size_t index, unsigned level)
{
  level = is_bitmap (pnm) ? !level : level;
  layout_store_sample (&pnm->layout, row, index, (float) level / (float) pnm->maximum);
}

static bool
read_text_row (Pnm *pnm, void *row, size_t count)
{
  for (size_t i = 0; i < count; i++) {
    int level = 0;
    if (!read_whole_number (pnm, is_bitmap (pnm) ? 1 : SIZE_MAX, 0, (int) pnm->maximum, &level))
      return fail_corrupt (pnm->file, "a sample is missing or out of range");
    store_level (pnm, row, i, level);
  }
  *pnm->accounted = pnm->position;
  return true;
}

static bool
read_binary_row (const Pnm *pnm, int y, uint8_t *row, size_t count)
{
  size_t size = stored_row_size (pnm);
  BbSample sample = pnm->layout.sample;
  int stored_y = sample == BB_F32 ? pnm->height - 1 - y : y;
  if (!input_file_read (pnm->file, row, size, pnm->position + (uint64_t) stored_y * size))
    return false;
  if (pnm->swaps && sample != BB_U8)
    swap_bytes (row, size, layout_sample_size (&pnm->layout));
  if (sample == BB_F32 || pnm->maximum == 255 || pnm->maximum == 65535)
    return true;

  /* From the end, so that a bitmap can grow in place. */
  for (size_t i = count; i-- > 0;) {
    if (is_bitmap (pnm))
      store_level (pnm, row, i, unpack_bits (row, i, 1));
    else
      store_level (pnm, row, i, sample == BB_U8 ? row[i] : ((uint16_t *) row)[i]);
  }
  return true;
}

static bool
read_row (void *user, int y, void *row)
{
  Pnm *pnm = user;
  size_t count = (size_t) pnm->width * pnm->layout.model;
  return is_text (pnm) ? read_text_row (pnm, row, count) : read_binary_row (pnm, y, row, count);
}

VipsImage *
pnm_load (Input *input, G_GNUC_UNUSED int page)
{
  const InputFile *file = input->file;
  Pnm header = {.file = file,
                .accounted = &input->accounted,
                .kind = (char) file->data.bytes[1],
                .position = 2};
  if (!read_header (&header)) {
    fail_corrupt (file, "the PNM header is damaged");
    return NULL;
  }
  if (!input_check_size (input, header.width, header.height))
    return NULL;
  if (!is_text (&header))
    input->accounted = header.position + (uint64_t) header.height * stored_row_size (&header);
  if (!is_text (&header) && SPAN_HAS (file->data, input->accounted, "P"))
    input->unread = "other images";

  Rows rows = {read_row, g_memdup2 (&header, sizeof header), g_free};
  return codec_image_in_order (codec_image_new (header.width, header.height, &header.layout, rows));
}

/* ---- Writing ---- */

static void
pack_bits (uint8_t *row, int width)
{
  for (int x = 0; x < width; x += 8) {
    unsigned bits = 0;
    for (int i = 0; i < 8; i++)
      bits = bits << 1 | (x + i < width && row[x + i] < 128);
    row[x / 8] = bits;
  }
}

void
pnm_write (Result *result, OutputFile *file)
{
  Pnm pnm = {.width = result->width, .layout = result->layout};
  BbSample sample = pnm.layout.sample;
  bool little_endian = G_BYTE_ORDER == G_LITTLE_ENDIAN;
  const char *range = sample == BB_U8 ? "255\n" : "65535\n";
  pnm.kind = pnm.layout.model == MODEL_RGB ? '6' : '5';
  if (result->format->id == FORMAT_PBM) {
    pnm.kind = '4';
    range = "";
  } else if (sample == BB_F32) {
    pnm.kind = pnm.layout.model == MODEL_RGB ? 'F' : 'f';
    range = little_endian ? "-1.0\n" : "1.0\n";
  }
  g_autofree char *header =
      g_strdup_printf ("P%c\n%d %d\n%s", pnm.kind, result->width, result->height, range);
  output_file_write (file, header, strlen (header));

  size_t size = stored_row_size (&pnm);
  for (int y = 0; y < result->height; y++) {
    uint8_t *row = result_next_row (result);
    if (is_bitmap (&pnm))
      pack_bits (row, result->width);
    if (sample == BB_U16 && little_endian)
      swap_bytes (row, size, sizeof (uint16_t));
    int stored_y = sample == BB_F32 ? result->height - 1 - y : y;
    output_file_write_at (file, row, size, strlen (header) + (uint64_t) stored_y * size);
  }
}
