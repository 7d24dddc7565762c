/* Depth, tilt-shift and a slanted motion on flat and on narrow pictures. The linker sends the
 * core's calls of malloc here, and they fail once a call has asked for 200 MB in all. */
#include "check.h"

#include <stdatomic.h>
#include <string.h>

enum { MOST_BYTES = 200000000 };

static atomic_size_t requested;

void *real_malloc (size_t size) __asm__("__real_malloc");
void *limited_malloc (size_t size) __asm__("__wrap_malloc");

void *
limited_malloc (size_t size)
{
  return atomic_fetch_add (&requested, size) + size < MOST_BYTES ? real_malloc (size) : NULL;
}

static bool
read_grey (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  (void) user;
  for (int y = 0; y < rect->height; y++)
    memset ((char *) pixels + y * stride, 200, (size_t) rect->width * 4);
  return true;
}

/* The engines have all their memory by the first slab's end, so the call can stop there. */
static bool
refuse (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  (void) user, (void) rect, (void) pixels, (void) stride;
  return false;
}

static void
assert_fits (const char *effect, const void *settings, int width, int height)
{
  const BbSource source = {
      .width = width, .height = height, .channels = 4, .alpha = true, .read = read_grey};
  requested = 0;
  g_assert_cmpint (bb_render (bb_effect_find (effect), settings, &source, NULL,
                              &(BbSink){.write = refuse}, &(BbRun){.threads = 2}),
                   ==, BB_ERROR_SINK);
  g_assert_cmpuint (requested, >, 0);
}

static void
test_variable_sizes (void)
{
  const BbSource map = {.width = 9, .height = 9, .channels = 4, .read = read_grey};
  const BbTiltShift tilt = {.size = 55, .position = 0.5, .falloff = 0.4, .passes = 2};
  const BbDepth depth = {.map = &map, .size = 55, .passes = 2};
  assert_fits ("tilt-shift", &tilt, 500000, 12);
  assert_fits ("depth", &depth, 40000, 100);
  assert_fits ("depth", &depth, 12, 500000);
}

static void
test_slanted_lines (void)
{
  for (int angle = 30; angle <= 60; angle += 30) {
    const BbMotion motion = {.length = 55, .angle = angle, .passes = 1};
    assert_fits ("motion", &motion, 500000, 12);
    assert_fits ("motion", &motion, 12, 500000);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/memory/variable-sizes", test_variable_sizes);
  g_test_add_func ("/memory/slanted-lines", test_slanted_lines);
  return g_test_run ();
}
