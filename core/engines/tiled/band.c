#include "engines/tiled/band.h"

#include <limits.h>

/* Near an edge, each column is copied from a palette of elements. It holds a column beside the
 * image, then one for a band that lies wholly above or below the image, then the decoded columns.
 */
enum { BESIDE_IMAGE, IN_CONSTANT_ROWS, DECODED };

/* With `levels_only`, neither the curve nor alpha is applied. */
static void
aim_rows (const BbJob *job, const BbInput *input, bool levels_only, int y, int height,
          BbBandRows *band)
{
  const BbRowWindow *rows = &input->rows;
  const BbCodec *codec = &input->codec;
  band->codec = levels_only
                    ? (BbCodec){.sample = codec->sample, .channels = codec->channels, .span = 1}
                    : *codec;
  band->codec.dither = false;
  band->samples = bb_codec_flatten (&band->codec);

  const int lanes = job->kernels.lanes;
  const uint8_t *any = NULL;
  band->constant = 0;
  band->ahead = lanes * rows->stride;
  for (int i = 0; i < lanes; i++) {
    band->rows[i] = bb_window_at (rows, y + bb_min (i, height - 1));
    band->constant |= (unsigned) !band->rows[i] << i;
    any = band->rows[i] ? band->rows[i] : any;
  }
  for (int i = 0; band->constant && i < lanes; i++)
    band->rows[i] = band->rows[i] ? band->rows[i] : any;
}

void
bb_band_aim (const BbJob *job, int y, int height, BbBand *band)
{
  const bool alpha_only = job->plan.kind == BB_PLAN_COMBINED && job->plan.combined.alpha_only;
  aim_rows (job, &job->image, alpha_only, y, height, &band->image);
  if (job->masked)
    aim_rows (job, &job->mask, false, y, height, &band->mask);
}

typedef struct {
  const BbKernels *kernels;
  const BbInput *input;
  const BbBandRows *band;
  const BbScratch *scratch;
} Reader;

/* Transposes and decodes `count` neighbouring pixels of each row, from the window's `column`. */
static void
decode_run (const Reader *reader, int column, int count, float *columns)
{
  const size_t pixel = reader->input->rows.pixel_bytes;
  const BbCodec *codec = &reader->band->codec;
  const bool are_values =
      codec->sample == BB_F32 && codec->channels == 1 && codec->decoding == BB_TRANSFER_NONE;
  uint32_t *words = are_values ? (uint32_t *) columns : reader->scratch->words;
  reader->kernels->transpose_stored (reader->band->rows, column * pixel, (int) (count * pixel),
                                     reader->band->ahead, words);
  if (!are_values)
    reader->kernels->decode_columns (codec, words, count * reader->band->samples, columns);
}

/* Sets the lanes whose bits are in `chosen` to `constant`, in `count` elements, unless it is NULL.
 */
static void
set_lanes (const Reader *reader, unsigned chosen, const float *constant, float *elements, int count)
{
  const int lanes = reader->kernels->lanes, channels = reader->input->codec.channels;
  for (int lane = 0; constant && lane < lanes; lane++)
    for (ptrdiff_t i = 0; chosen >> lane & 1 && i < count; i++)
      for (int c = 0; c < channels; c++)
        elements[(i * channels + c) * lanes + lane] = constant[c];
}

/* Reads columns that may lie beyond the edges. It stops when the source columns that they repeat
 * would be more than a tile's width apart, and returns how many it has read. */
static int
read_near_edge (const Reader *reader, int x, int count, float *columns)
{
  const BbInput *input = reader->input;
  const unsigned constant_rows = reader->band->constant;
  const ptrdiff_t element = (ptrdiff_t) input->codec.channels * reader->kernels->lanes;
  int origins[BB_TILE_WIDTH], low = INT_MAX, high = -1, taken = 0;
  for (; taken < count; taken++) {
    const int pixel = bb_edge_pixel (input->edge[BB_X], x + taken, input->rows.source->width);
    const int column = origins[taken] = pixel < 0 ? -1 : bb_window_column (&input->rows, pixel);
    if (column < 0)
      continue;
    if (bb_max (high, column) - bb_min (low, column) >= BB_TILE_WIDTH)
      break;
    low = bb_min (low, column);
    high = bb_max (high, column);
  }

  float *palette = reader->scratch->result;
  const float *above = bb_input_constant (input, false, true);
  const bool decodes = high >= 0 && reader->band->rows[0];
  set_lanes (reader, ~constant_rows, bb_input_constant (input, true, false), palette, 1);
  set_lanes (reader, constant_rows, bb_input_constant (input, true, true), palette, 1);
  set_lanes (reader, constant_rows, above, palette + IN_CONSTANT_ROWS * element, 1);
  if (decodes) {
    decode_run (reader, low, high + 1 - low, palette + DECODED * element);
    set_lanes (reader, constant_rows, above, palette + DECODED * element, high + 1 - low);
  }
  for (int i = 0; i < taken; i++) {
    if (origins[i] < 0)
      origins[i] = BESIDE_IMAGE;
    else
      origins[i] = decodes ? DECODED + origins[i] - low : IN_CONSTANT_ROWS;
  }
  reader->kernels->pick_elements (palette, origins, taken, input->codec.channels, columns);
  return taken;
}

static void
read_columns (const Reader *reader, int x, int count, float *columns)
{
  const BbRowWindow *rows = &reader->input->rows;
  if (!reader->band->constant && bb_window_hold_run (rows, x, count)) {
    decode_run (reader, bb_window_column (rows, x), count, columns);
    return;
  }
  const ptrdiff_t element = (ptrdiff_t) reader->input->codec.channels * reader->kernels->lanes;
  for (int done = 0; done < count;)
    done += read_near_edge (reader, x + done, count - done, columns + done * element);
}

/* Returns NULL where every weight is 1, as in most of a usual mask. */
static const float *
read_mask (const BbJob *job, const BbBandRows *band, int x, int count, const BbScratch *scratch)
{
  const BbRowWindow *rows = &job->mask.rows;
  const size_t offset = bb_window_column (rows, x) * rows->pixel_bytes;
  if (!band->constant && bb_window_hold_run (rows, x, count) &&
      bb_mask_is_full (job, band->rows, offset, count, job->kernels.lanes)) {
    bb_prefetch_rows (band->rows[job->kernels.lanes - 1] + offset, rows->stride, 1,
                      job->kernels.lanes + 1);
    return NULL;
  }
  read_columns (&(Reader){&job->kernels, &job->mask, band, scratch}, x, count, scratch->mask);
  return scratch->mask;
}

void
bb_band_read (const BbJob *job, const BbBand *band, int x, int count, const BbScratch *scratch)
{
  const BbKernels *kernels = &job->kernels;
  const BbCombinedPlan *combined = job->plan.kind == BB_PLAN_COMBINED ? &job->plan.combined : NULL;
  const bool alpha_only = combined && combined->alpha_only;
  const int channels = job->image.codec.channels;
  read_columns (&(Reader){kernels, &job->image, &band->image, scratch}, x, count,
                job->masked || alpha_only ? scratch->source : scratch->columns);
  if (job->masked) {
    kernels->weigh (&job->masking, scratch->source, read_mask (job, &band->mask, x, count, scratch),
                    channels, count, scratch->columns);
  } else if (alpha_only) {
    kernels->copy_plane (scratch->source + (ptrdiff_t) (channels - 1) * kernels->lanes, channels,
                         count, scratch->columns);
  } else if (combined && combined->prepare != BB_PREPARE_NONE) {
    kernels->prepare[combined->prepare](&combined->args, scratch->columns, count);
  }
}
