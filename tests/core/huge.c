/* Sizes and offsets past 2^31, from sources that need no memory. */
#include "check.h"

#include <string.h>
#include <sys/mman.h>

/* The images repeat one tile. With wrapped edges their blur then repeats the tile's own. */
typedef struct {
  BbImage tile;
  BbImage result; /* of the tile, which the reference has confirmed */
  int64_t samples_written;
} Tiling;

/* The part of `rect` from x, y that one row of one tile covers. */
static size_t
run_bytes (const BbImage *tile, const BbRect *rect, int x)
{
  return MIN (rect->width - x, tile->width - (rect->x + x) % tile->width) * pixel_bytes_of (tile);
}

static const uint8_t *
tiled_at (const BbImage *tile, const BbRect *rect, int x, int y)
{
  return pixel_address (tile, (rect->x + x) % tile->width, (rect->y + y) % tile->height);
}

static bool
read_tiles (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  const BbImage *tile = &((Tiling *) user)->tile;
  const size_t pixel = pixel_bytes_of (tile);
  for (int y = 0; y < rect->height; y++)
    for (int x = 0; x < rect->width; x += (int) (run_bytes (tile, rect, x) / pixel))
      memcpy ((uint8_t *) pixels + y * stride + x * pixel, tiled_at (tile, rect, x, y),
              run_bytes (tile, rect, x));
  return true;
}

static bool
check_tiles (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  Tiling *tiling = user;
  const BbImage *tile = &tiling->result;
  const size_t pixel = pixel_bytes_of (tile);
  for (int y = 0; y < rect->height; y++)
    for (int x = 0; x < rect->width; x += (int) (run_bytes (tile, rect, x) / pixel))
      if (memcmp ((const uint8_t *) pixels + y * stride + x * pixel, tiled_at (tile, rect, x, y),
                  run_bytes (tile, rect, x)) != 0)
        g_error ("the row from %d,%d is wrong", rect->x + x, rect->y + y);
  tiling->samples_written += (int64_t) rect->width * rect->height * tile->channels;
  return true;
}

static void
assert_tiles_blur (BbSample sample, int width, int height, BbRect region)
{
  /* At size 8 the blocks of float sums are 8 long, so they too repeat with the tile. */
  const BbSettings settings = {
      .blur = {
          .size_x = 8, .size_y = 8, .passes = 2, .edge_x = BB_EDGE_WRAP, .edge_y = BB_EDGE_WRAP}};
  const BbEffect *blur = bb_effect_find ("blur");
  Tiling tiling = {.tile = new_image (128, 32, 4, sample, false)};
  fill_with_noise (tiling.tile, 1);
  tiling.result = applied ("blur", &settings, tiling.tile);
  assert_is_blur (tiling.result, tiling.tile, &settings, 1);

  const BbSource source = {.width = width,
                           .height = height,
                           .channels = 4,
                           .sample = sample,
                           .read = read_tiles,
                           .user = &tiling};
  g_assert_cmpint (bb_render (blur, &settings, &source, &region,
                              &(BbSink){.write = check_tiles, .user = &tiling}, NULL),
                   ==, BB_OK);
  g_assert_cmpint (tiling.samples_written, ==, (int64_t) region.width * region.height * 4);
}

static void
test_far_corners (void)
{
  const int side = BB_MAX_DIMENSION;
  for (BbSample sample = BB_U8; sample <= BB_F32; sample++) {
    assert_tiles_blur (sample, side, side, (BbRect){side - 300, side - 200, 300, 200});
    assert_tiles_blur (sample, side, side, (BbRect){0, 0, 300, 200});
  }
}

static void
test_every_sample (void)
{
  const int width = 128 * 100, height = 32 * 1320;
  g_assert_cmpint ((int64_t) width * height * 4, >, G_MAXINT32);
  assert_tiles_blur (BB_U8, width, height, (BbRect){0, 0, width, height});
  assert_tiles_blur (BB_U16, width, height, (BbRect){0, 0, width, height});
}

static void
test_strides (void)
{
  const ptrdiff_t stride = ((ptrdiff_t) 1 << 31) + 12;
  const size_t bytes = 5 * stride;
  uint8_t *memory = mmap (NULL, bytes, PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  g_assert_true (memory != MAP_FAILED);
  for (int variant = 0; variant < 6; variant++) {
    BbImage compact = new_image (70, 5, 3, variant / 2, false), in = compact;
    in.stride = variant % 2 ? -stride : stride;
    in.pixels = memory + (variant % 2 ? 4 * stride : 0);
    fill_with_noise (compact, 2);
    fill_with_noise (in, 2);
    const BbBlur blur = {.size_x = 5, .size_y = 3, .passes = 2};
    g_assert_cmpint (bb_blur (&in, &in, &blur, NULL), ==, BB_OK);
    assert_same (in, applied ("blur", &blur, compact));
  }
  munmap (memory, bytes);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/huge/far-corners", test_far_corners);
  add_for_each_isa ("/huge/strides", test_strides);
  if (g_test_slow ())
    g_test_add_func ("/huge/every-sample", test_every_sample);
  return g_test_run ();
}
