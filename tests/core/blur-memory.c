/* The memory of plain blurs on flat and on narrow pictures. Their sums must not keep more rows or
 * columns than the picture has. The linker sends the core's calls of malloc here. */
#include "check.h"

#include <malloc.h>
#include <stdlib.h>

enum { MOST_BYTES = 200000000 };

static size_t allocated;

void *real_malloc (size_t size) __asm__("__real_malloc");
void *counted_malloc (size_t size) __asm__("__wrap_malloc");

void *
counted_malloc (size_t size)
{
  allocated += size;
  return real_malloc (size);
}

static bool
refuse_to_read (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  (void) user, (void) rect, (void) pixels, (void) stride;
  return false;
}

static bool
discard (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  (void) user, (void) rect, (void) pixels, (void) stride;
  return true;
}

/* The plain blurs allocate everything before they read a pixel, so the call can end there. */
static size_t
bytes_needed (const BbSource *source, const BbBlur *blur)
{
  allocated = 0;
  g_assert_cmpint (bb_render (bb_effect_find ("blur"), blur, source, NULL,
                              &(BbSink){.write = discard}, &(BbRun){.threads = 2}),
                   ==, BB_ERROR_SOURCE);
  g_assert_cmpuint (allocated, >, 0);
  return allocated;
}

static void
assert_every_size_fits (const BbSource *source, bool linear_light)
{
  static const double sizes[] = {1, 3, 25, 55, 61, 120.5, 255, 1001, 5000};
  static const int passes[] = {1, 2, 3, 10};
  /* A sanitizer marks every byte that is allocated, so it gets only a sample. */
  const int stride = g_test_slow () ? 1 : 29;
  for (int i = 0; i < COUNT (sizes) * COUNT (sizes) * COUNT (passes); i += stride) {
    const BbBlur blur = {.size_x = sizes[i % COUNT (sizes)],
                         .size_y = sizes[i / COUNT (sizes) % COUNT (sizes)],
                         .passes = passes[i / COUNT (sizes) / COUNT (sizes)],
                         .linear_light = linear_light};
    const size_t bytes = bytes_needed (source, &blur);
    if (bytes >= MOST_BYTES) {
      g_test_message ("%dx%d, sample %d, %d channels, size %gx%g, %d passes: %zu MB", source->width,
                      source->height, source->sample, source->channels, blur.size_x, blur.size_y,
                      blur.passes, bytes / 1000000);
      g_test_fail ();
    }
  }
}

static void
test_flat_and_narrow_pictures (void)
{
  static const int shapes[][2] = {{6000, 100}, {6000, 300}, {60000, 40}, {500000, 1},
                                  {100, 6000}, {40, 60000}, {1, 500000}};
  for (int i = 0; i < COUNT (shapes); i++) {
    BbSource source = {
        .width = shapes[i][0], .height = shapes[i][1], .channels = 3, .read = refuse_to_read};
    assert_every_size_fits (&source, false);
    source.channels = 4;
    source.alpha = true;
    assert_every_size_fits (&source, true);
    source.sample = BB_F32;
    assert_every_size_fits (&source, false);
  }
  const BbSource ribbon = {
      .width = 500000, .height = 12, .channels = 4, .alpha = true, .read = refuse_to_read};
  assert_every_size_fits (&ribbon, true);
}

int
main (int argc, char **argv)
{
#ifdef M_PERTURB
  /* Meson has malloc fill each block, which would take minutes over all these calls. */
  mallopt (M_PERTURB, 0);
#endif
  g_test_init (&argc, &argv, NULL);
  add_for_each_isa ("/memory/flat-and-narrow-pictures", test_flat_and_narrow_pictures);
  return g_test_run ();
}
