#include "drawable-io.h"

#include "curves.h"
#include "deep-pixels.h"
#include "pixel-format.h"

#include <string.h>

/* Takes over `buffer`, even if it fails. A `format` of NULL means the nearest to its own. */
static bool
tile_row_init (TileRow *row, GeglBuffer *buffer, const Babl *format)
{
  row->buffer = buffer;
  if (!buffer)
    return false;
  row->format = format ? format : pixel_format_for_core (gegl_buffer_get_format (buffer), false);
  row->pixel_size = babl_format_get_bytes_per_pixel (row->format);
  row->stride = (ptrdiff_t) gegl_buffer_get_width (buffer) * row->pixel_size;
  row->pixels = g_try_malloc_n (gimp_tile_height (), row->stride);
  return row->pixels != NULL;
}

static void
tile_row_clear (TileRow *row)
{
  g_clear_object (&row->buffer);
  g_free (row->pixels);
}

static guchar *
tile_row_at (const TileRow *row, int x, int y)
{
  return row->pixels + y % gimp_tile_height () * row->stride + (ptrdiff_t) x * row->pixel_size;
}

static void
fetch_tiles (DrawableReader *reader, const BbRect *rect, int tile_y)
{
  int width = gimp_tile_width ();
  int height = gimp_tile_height ();

  for (int tile_x = rect->x / width; tile_x * width < rect->x + rect->width; tile_x++) {
    GeglRectangle tile = {tile_x * width, tile_y * height, width, height};

    if (reader->held[tile_x] == tile_y)
      continue;
    gegl_rectangle_intersect (&tile, &tile, gegl_buffer_get_extent (reader->row.buffer));
    gegl_buffer_get (reader->row.buffer, &tile, 1, reader->row.format,
                     tile_row_at (&reader->row, tile.x, tile.y), reader->row.stride,
                     GEGL_ABYSS_NONE);
    reader->held[tile_x] = tile_y;
  }
}

/* How many of the rows from `y` to `end` lie in the same row of tiles. */
static int
rows_in_tile (int y, int end)
{
  int height = gimp_tile_height ();

  return MIN (end - y, height - y % height);
}

static void
copy_rows (const TileRow *row, const GeglRectangle *band, guchar *to, ptrdiff_t to_stride,
           const guchar *from, ptrdiff_t from_stride)
{
  for (int i = 0; i < band->height; i++)
    memcpy (to + i * to_stride, from + i * from_stride, (size_t) band->width * row->pixel_size);
}

/* babl could add the alpha, but would first spend a second and 256 MB on trying a lookup table. */
static void
add_opaque_alpha (const DrawableReader *reader, const BbRect *rect, guchar *pixels,
                  ptrdiff_t stride)
{
  static const guint16 opaque_integer = G_MAXUINT16;
  static const float opaque_float = 1;
  const void *opaque =
      reader->source.sample == BB_F32 ? (const void *) &opaque_float : &opaque_integer;
  size_t colors = reader->row.pixel_size;
  size_t alpha = colors / (reader->source.channels - 1);

  for (int y = 0; y < rect->height; y++, pixels += stride) {
    for (size_t x = rect->width; x-- > 0;) {
      guchar *pixel = pixels + x * (colors + alpha);

      memmove (pixel, pixels + x * colors, colors);
      memcpy (pixel + colors, opaque, alpha);
    }
  }
}

static void
multiply_sample (BbSample type, guchar *sample, const guchar *factor)
{
  if (type == BB_U8) {
    *sample = (*sample * *factor + G_MAXUINT8 / 2) / G_MAXUINT8;
  } else if (type == BB_U16) {
    guint16 a, b;

    memcpy (&a, sample, sizeof a);
    memcpy (&b, factor, sizeof b);
    a = ((guint32) a * b + G_MAXUINT16 / 2) / G_MAXUINT16;
    memcpy (sample, &a, sizeof a);
  } else {
    float a, b;

    memcpy (&a, sample, sizeof a);
    memcpy (&b, factor, sizeof b);
    a *= CLAMP (b, 0, 1);
    memcpy (sample, &a, sizeof a);
  }
}

/* A mask has its layer's size and precision. */
static bool
apply_mask (const DrawableReader *reader, const BbRect *rect, guchar *pixels, ptrdiff_t stride)
{
  const BbSource *mask = &reader->mask->source;
  ptrdiff_t sample_size = reader->mask->row.pixel_size;
  ptrdiff_t pixel_size = sample_size * reader->source.channels;
  guchar *factors = g_try_malloc_n (rect->height, rect->width * sample_size);
  const guchar *factor = factors;
  bool ok = factors && mask->read (mask->user, rect, factors, rect->width * sample_size);

  for (int y = 0; ok && y < rect->height; y++, pixels += stride)
    for (int x = 1; x <= rect->width; x++, factor += sample_size)
      multiply_sample (mask->sample, pixels + x * pixel_size - sample_size, factor);
  g_free (factors);
  return ok;
}

static bool
read_rows (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  DrawableReader *reader = user;
  const TileRow *row = &reader->row;
  int end = rect->y + rect->height;
  GeglRectangle band = {rect->x, rect->y, rect->width, 0};

  for (; band.y < end; band.y += band.height) {
    guchar *to = (guchar *) pixels + (band.y - rect->y) * stride;

    band.height = rows_in_tile (band.y, end);
    if (band.height == (int) gimp_tile_height ()) {
      gegl_buffer_get (row->buffer, &band, 1, row->format, to, stride, GEGL_ABYSS_NONE);
    } else {
      fetch_tiles (reader, rect, band.y / gimp_tile_height ());
      copy_rows (row, &band, to, stride, tile_row_at (row, band.x, band.y), row->stride);
    }
  }
  if (reader->source.alpha && !babl_format_has_alpha (row->format))
    add_opaque_alpha (reader, rect, pixels, stride);
  return !reader->mask || apply_mask (reader, rect, pixels, stride);
}

static DrawableReader *
reader_new (HostDrawable drawable, const Babl *format, bool add_alpha)
{
  DrawableReader *reader = g_new0 (DrawableReader, 1);
  BbSource *source = &reader->source;
  int columns;

  if (!tile_row_init (&reader->row, gimp_drawable_get_buffer (drawable), format)) {
    drawable_reader_free (reader);
    return NULL;
  }
  reader->format =
      host_format_in_image_space (drawable, pixel_format_for_core (reader->row.format, add_alpha));

  pixel_format_describe (reader->format, source);
  source->width = gegl_buffer_get_width (reader->row.buffer);
  source->height = gegl_buffer_get_height (reader->row.buffer);
  /* An 8-bit channel has the format of a grey layer, but holds coverage and not light. */
  source->curve = gimp_item_is_layer (HOST_ITEM (drawable)) ? curve_for_format (reader->format)
                                                            : bb_curve_linear ();
  source->read = read_rows;
  source->user = reader;

  columns = (source->width - 1) / gimp_tile_width () + 1;
  reader->held = g_new (int, columns);
  for (int i = 0; i < columns; i++)
    reader->held[i] = -1;
  if (!source->curve)
    g_clear_pointer (&reader, drawable_reader_free);
  return reader;
}

HostDrawable
drawable_applied_mask (HostDrawable drawable)
{
  HostDrawable mask = HOST_NONE;

  if (gimp_item_is_layer (HOST_ITEM (drawable)))
    mask = HOST_DRAWABLE (gimp_layer_get_mask (HOST_LAYER (drawable)));
  return mask != HOST_NONE && gimp_layer_get_apply_mask (HOST_LAYER (drawable)) ? mask : HOST_NONE;
}

DrawableReader *
drawable_reader_new (HostDrawable drawable)
{
  return reader_new (drawable, NULL, false);
}

DrawableReader *
drawable_reader_for_effect (HostDrawable drawable, const BbEffect *effect, bool grows)
{
  DrawableReader *reader = reader_new (drawable, NULL, grows);
  HostDrawable mask = effect->alone ? drawable_applied_mask (drawable) : HOST_NONE;

  if (reader && mask != HOST_NONE) {
    reader->mask = drawable_reader_new (mask);
    if (!reader->mask)
      g_clear_pointer (&reader, drawable_reader_free);
  }
  return reader;
}

/* A selection that came from an 8-bit XCF file has the format of a grey layer, and GIMP then takes
 * it as decoded. */
DrawableReader *
drawable_reader_for_selection (HostImage image)
{
  HostDrawable selection = HOST_DRAWABLE (gimp_image_get_selection (image));
  bool is_linear =
      babl_get_model_flags (gimp_drawable_get_format (selection)) & BABL_MODEL_FLAG_LINEAR;

  return reader_new (selection, is_linear ? NULL : babl_format ("Y float"), false);
}

void
drawable_reader_free (DrawableReader *reader)
{
  while (reader) {
    DrawableReader *mask = reader->mask;

    tile_row_clear (&reader->row);
    g_free (reader->held);
    g_free (reader);
    reader = mask;
  }
}

/* GEGL fetches a tile from GIMP before it changes a part of it, so tiles are written whole. */
static bool
write_rows (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  ShadowWriter *writer = user;
  const TileRow *row = &writer->row;
  int end = rect->y + rect->height;
  GeglRectangle band = {rect->x, rect->y, rect->width, 0};

  for (; band.y < end; band.y += band.height) {
    const guchar *from = (const guchar *) pixels + (band.y - rect->y) * stride;
    GeglRectangle tiles = {band.x, writer->top, band.width,
                           rows_in_tile (writer->top, writer->bottom)};

    band.height = rows_in_tile (band.y, end);
    if (band.height < tiles.height) {
      copy_rows (row, &band, tile_row_at (row, band.x, band.y), row->stride, from, stride);
      if (band.y + band.height < tiles.y + tiles.height)
        continue;
      from = tile_row_at (row, tiles.x, tiles.y);
    }
    if (!deep_pixels_set (row->buffer, writer->original, &tiles, row->format, from,
                          band.height < tiles.height ? row->stride : stride))
      return false;
    writer->top += tiles.height;
  }
  return true;
}

ShadowWriter *
shadow_writer_new (HostDrawable drawable, const BbRect *area)
{
  ShadowWriter *writer = g_new0 (ShadowWriter, 1);

  if (!tile_row_init (&writer->row, gimp_drawable_get_shadow_buffer (drawable), NULL)) {
    shadow_writer_free (writer);
    return NULL;
  }
  writer->sink = (BbSink){.write = write_rows, .user = writer};
  writer->original = gimp_drawable_get_buffer (drawable);
  writer->top = area->y;
  writer->bottom = area->y + area->height;
  return writer;
}

void
shadow_writer_free (ShadowWriter *writer)
{
  if (writer->row.buffer)
    gegl_buffer_flush (writer->row.buffer);
  tile_row_clear (&writer->row);
  g_clear_object (&writer->original);
  g_free (writer);
}
