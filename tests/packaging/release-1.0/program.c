/* A program as it was written for release 1.0, and built against that header.
 *
 * Usage: program EFFECT whole|streamed < PIXELS > PIXELS, both 40x30 RGBA. */
#include <stdio.h>
#include <string.h>

#include "boxblur.h"

enum { WIDTH = 40, HEIGHT = 30, CHANNELS = 4 };

static unsigned char input[HEIGHT][WIDTH][CHANNELS], output[HEIGHT][WIDTH][CHANNELS];

/* C leaves padding undefined, so no later release may read a new field from it. */
#define START(value)                                                                               \
  (memset (&(value), 0xff, sizeof (value)), memset ((value).reserved, 0, sizeof (value).reserved))

#define DESCRIBE(image)                                                                            \
  (START (image), (image).width = WIDTH, (image).height = HEIGHT, (image).channels = CHANNELS,     \
   (image).sample = BB_U8, (image).alpha = true, (image).curve = NULL)

static bool
read_rect (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  (void) user;
  for (int y = 0; y < rect->height; y++)
    memcpy ((char *) pixels + y * stride, input[rect->y + y][rect->x],
            (size_t) rect->width * CHANNELS);
  return true;
}

static bool
write_rect (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  (void) user;
  for (int y = 0; y < rect->height; y++)
    memcpy (output[rect->y + y][rect->x], (const char *) pixels + y * stride,
            (size_t) rect->width * CHANNELS);
  return true;
}

static BbStatus
call_by_name (const char *name, const BbImage *in, const BbImage *out, const BbSource *map,
              const BbRun *run)
{
  if (strcmp (name, "blur") == 0) {
    BbBlur blur;
    START (blur);
    blur.size_x = 7, blur.size_y = 2.5, blur.passes = 2;
    blur.edge_x = BB_EDGE_WRAP, blur.edge_y = BB_EDGE_COLOR;
    blur.linear_light = true, blur.dither = false;
    blur.edge_color = (BbColor){.set = true, .channel = {1, 0, 0}, .alpha = 1};
    return bb_blur (in, out, &blur, run);
  }
  if (strcmp (name, "gaussian") == 0)
    return bb_gaussian (in, out, &(BbGaussian){.sigma_x = 3, .sigma_y = 1, .passes = 3}, run);
  if (strcmp (name, "sharpen") == 0)
    return bb_sharpen (in, out, &(BbSharpen){.sigma = 2, .amount = 0.5}, run);
  if (strcmp (name, "bloom") == 0)
    return bb_bloom (
        in, out, &(BbBloom){.sigma = 2, .threshold = 0.5, .softness = 0.25, .strength = 1}, run);
  if (strcmp (name, "shadow") == 0)
    return bb_shadow (in, out, &(BbShadow){.offset_x = 2, .offset_y = 3, .opacity = 0.5}, run);
  if (strcmp (name, "depth") == 0)
    return bb_depth (in, out, &(BbDepth){.map = map, .size = 9, .focus = 0.25, .passes = 2}, run);
  return bb_tilt_shift (
      in, out, &(BbTiltShift){.size = 9, .position = 0.5, .angle = 20, .falloff = 0.5, .passes = 1},
      run);
}

/* With the effect's defaults, and the map if it takes one. */
static BbStatus
stream (const BbEffect *effect, const BbSource *source, const BbRun *run)
{
  BbSettings settings;
  BbSink sink = {.write = write_rect};

  bb_effect_defaults (effect, &settings);
  for (int i = 0; i < effect->param_count; i++)
    if (bb_effect_param (effect, i)->type == BB_PARAM_MAP)
      bb_param_set_map (bb_effect_param (effect, i), &settings, source);
  return bb_render (effect, &settings, source, &(BbRect){0, 0, WIDTH, HEIGHT}, &sink, run);
}

int
main (int argc, char **argv)
{
  BbImage in, out;
  BbSource source;
  BbRun run;
  BbError error;
  BbStatus status;

  if (argc != 3 || fread (input, sizeof input, 1, stdin) != 1)
    return 2;

  DESCRIBE (in), in.pixels = input, in.stride = sizeof input[0];
  DESCRIBE (out), out.pixels = output, out.stride = sizeof output[0];
  DESCRIBE (source), source.read = read_rect, source.user = NULL;
  START (run), run.threads = 2, run.progress = NULL, run.user = NULL, run.error = &error;

  status = strcmp (argv[2], "whole") == 0 ? call_by_name (argv[1], &in, &out, &source, &run)
                                          : stream (bb_effect_find (argv[1]), &source, &run);
  if (status != BB_OK) {
    fprintf (stderr, "%s\n", error.message);
    return 1;
  }
  return fwrite (output, sizeof output, 1, stdout) != 1;
}
