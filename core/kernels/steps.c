#include "steps.h"

static const float zeros[BB_MAX_CHANNELS];

/* Effects see each channel of a whole tile as one array. */
typedef struct {
  Floats planes[BB_MAX_CHANNELS][LANES];
  BbPixels pixels;
} Planar;

/* `tile` holds the last `count` channels. */
static void
to_planar (const BbFormat *format, const Floats *tile, int count, int height, Planar *planar)
{
  for (int c = 0; c < count; c++)
    for (int y = 0; y < height; y++)
      planar->planes[format->channels - count + c][y] = tile[y * count + c];
  planar->pixels = (BbPixels){.colors = format->colors, .quads = height * LANES / 4};
  for (int c = 0; c < format->colors; c++)
    planar->pixels.color[c] = (BbQuad *) planar->planes[c];
  if (format->alpha)
    planar->pixels.alpha = (BbQuad *) planar->planes[format->colors];
}

static void
from_planar (const Planar *planar, int channels, int height, Floats *tile)
{
  for (int c = 0; c < channels; c++)
    for (int y = 0; y < height; y++)
      tile[y * channels + c] = planar->planes[c][y];
}

void
bb_prepare_tile (const BbJob *job, const StoredTile *stored, Floats *tile)
{
  const BbPlan *plan = &job->plan;
  const int channels = job->format.channels;
  const float *beyond = plan->edge[BB_Y] == BB_EDGE_COLOR ? job->color : zeros;
  if (plan->alpha_only) {
    BbFormat undecoded = job->format;
    memset (undecoded.tables, 0, sizeof undecoded.tables);
    bb_decode_tile (&undecoded, stored, beyond, tile);
    for (int y = 0; y < stored->height; y++)
      tile[y] = tile[y * channels + channels - 1];
    return;
  }
  bb_decode_tile (&job->format, stored, beyond, tile);
  if (plan->prepare) {
    Planar planar;
    to_planar (&job->format, tile, channels, stored->height, &planar);
    plan->prepare (plan, &planar.pixels);
    from_planar (&planar, channels, stored->height, tile);
  }
}

static uint8_t *
result_at (const BbJob *job, int x, int y)
{
  return job->slab.pixels + (y - job->slab.y) * job->slab.stride +
         (x - job->region.x) * job->format.pixel_bytes;
}

/* The source's `count` pixels from x, y. Those beyond the image are zeros, made up in `spare`. */
static const uint8_t *
source_at (const BbJob *job, int x, int y, int count, uint8_t *spare)
{
  const size_t pixel = job->format.pixel_bytes;
  const int first = bb_max (x, 0), end = bb_min (x + count, job->length[BB_X]);
  const uint8_t *row = bb_rows_at (&job->rows, y);
  if (row && end - first == count)
    return row + bb_rows_offset (&job->rows, x);
  memset (spare, 0, count * pixel);
  if (row && first < end)
    memcpy (spare + (first - x) * pixel, row + bb_rows_offset (&job->rows, first),
            (end - first) * pixel);
  return spare;
}

static void
copy_chosen (uint8_t *to, const uint8_t *from, size_t pixel, unsigned chosen)
{
  while (chosen) {
    int first = __builtin_ctz (chosen), count = __builtin_ctz (~(chosen >> first));
    memcpy (to + first * pixel, from + first * pixel, count * pixel);
    chosen &= ~0U << (first + count);
  }
}

void
bb_keep_source (const BbJob *job, int x, int y, unsigned pixels)
{
  copy_chosen (result_at (job, x, y), bb_rows_at (&job->rows, y) + bb_rows_offset (&job->rows, x),
               job->format.pixel_bytes, pixels);
}

/* A float comes back from a curve slightly off, which could turn a tiny gain into a loss. Results
 * that lie between a source value and its own round trip become the source value. */
static void
undo_round_trip (const BbJob *job, const Floats *source, const uint8_t *const *rows, BbRect place)
{
  Floats trips[LANES][BB_MAX_CHANNELS] = {{{0}}};
  const int bytes = (int) (place.width * job->format.pixel_bytes);
  bb_encode_tile (&job->format, source, place, (uint8_t *) trips, sizeof trips[0]);
  for (int y = 0; y < place.height; y++) {
    uint8_t *results = result_at (job, place.x, place.y + y);
    for (int at = 0; at < bytes; at += VECTOR_BYTES) {
      const int count = bb_min (VECTOR_BYTES, bytes - at);
      const Floats trip = trips[y][at / VECTOR_BYTES];
      const Floats stored = (Floats) load_part (rows[y] + at, count);
      const Floats result = (Floats) load_part (results + at, count);
      Ints between =
          ((result >= trip) & (result < stored)) | ((result <= trip) & (result > stored));
      /* Colour under zero alpha does not come back at all. */
      Ints came_back = magnitude (trip - stored) < 2e-5F * magnitude (stored);
      store_part (results + at, (Words) choose (between & came_back, stored, result), count);
    }
  }
}

static void
combine_tile (const BbJob *job, Floats *tile, BbRect place)
{
  const BbFormat *format = &job->format;
  uint8_t spare[LANES][LANES * MOST_PIXEL_BYTES];
  const uint8_t *rows[LANES];
  for (int y = 0; y < place.height; y++)
    rows[y] = source_at (job, place.x, place.y + y, place.width, spare[y]);

  Planar blurred, source;
  to_planar (format, tile, blurred_planes (job), place.height, &blurred);
  bb_decode_tile (format, &(StoredTile){rows, 0, place.width, place.height}, zeros, tile);
  to_planar (format, tile, format->channels, place.height, &source);
  job->plan.combine (&job->plan, job->color, &blurred.pixels, &source.pixels);

  const unsigned whole_row = (1U << place.width) - 1;
  unsigned unchanged[LANES], unchanged_in_all = whole_row;
  for (int y = 0; y < place.height; y++) {
    unchanged[y] = whole_row;
    for (int c = 0; c < format->channels; c++)
      unchanged[y] &= mask_bits (blurred.planes[c][y] == source.planes[c][y]);
    unchanged_in_all &= unchanged[y];
  }
  if (unchanged_in_all != whole_row) {
    Floats result[TILE_VECTORS];
    from_planar (&blurred, format->channels, place.height, result);
    bb_encode_tile (format, result, place, result_at (job, place.x, place.y), job->slab.stride);
    if (format->sample == BB_F32 && format->curved)
      undo_round_trip (job, tile, rows, place);
  }
  for (int y = 0; y < place.height; y++)
    copy_chosen (result_at (job, place.x, place.y + y), rows[y], format->pixel_bytes, unchanged[y]);
}

void
bb_finish_tile (const BbJob *job, Floats *tile, BbRect place)
{
  if (job->plan.combine)
    combine_tile (job, tile, place);
  else
    bb_encode_tile (&job->format, tile, place, result_at (job, place.x, place.y), job->slab.stride);
}
