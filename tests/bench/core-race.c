#include "core-race.h"

#include "core-peers.h"
#include "harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LEAST_ROUNDS = 3, MOST_ROUNDS = 200 };
#define LARGEST_IMAGE ((size_t) 6000 * 4000 * 4 * sizeof (float))

double ms_per_race = 3000;

/* Buffers 0 to 2 are inputs of each sample type, and the others take results. */
static void *
buffer (int index)
{
  static void *buffers[5];
  if (buffers[index])
    return buffers[index];
  if (!(buffers[index] = aligned_alloc (64, LARGEST_IMAGE)))
    abort ();
  uint32_t noise = 1, *words = buffers[index];
  for (size_t i = 0; index <= BB_F32 && i < LARGEST_IMAGE / 4 >> (BB_F32 - index); i++) {
    noise = noise * 1664525U + 1013904223U;
    /* As floats, these are from 0.5 to 1. */
    words[i] = index == BB_F32 ? 0x3f000000U | noise >> 9 : noise ^ noise >> 16;
  }
  return buffers[index];
}

static double
adobe_rgb_to_linear (double stored, int channel, void *user)
{
  (void) channel;
  (void) user;
  return copysign (pow (fabs (stored), 563 / 256.0), stored);
}

static BbImage
image_in (const Entry *entry, int index)
{
  static const BbCurve *adobe_rgb;
  if (!adobe_rgb && !(adobe_rgb = bb_curve_new (adobe_rgb_to_linear, NULL)))
    abort ();
  return (BbImage){.pixels = buffer (index),
                   .width = entry->width,
                   .height = entry->height,
                   .stride = (ptrdiff_t) entry->width * entry->channels << entry->sample,
                   .channels = entry->channels,
                   .sample = entry->sample,
                   .alpha = entry->alpha,
                   .curve = entry->has_gamma ? adobe_rgb : NULL};
}

/* A feathered disc of black on white, as a portrait's background has. */
static BbImage
background_mask (int width, int height)
{
  static BbImage mask = {.channels = 1};
  if (mask.width == width && mask.height == height)
    return mask;
  free (mask.pixels);
  uint8_t *pixels = mask.pixels = malloc ((size_t) width * height + 1);
  if (!pixels)
    abort ();
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      *pixels++ =
          fmax (0, fmin (8 * (hypot (x - width / 2.0, y - height / 2.0) - height / 4.0), 255));
  mask.stride = mask.width = width;
  mask.height = height;
  return mask;
}

static void
set_if_there (const BbEffect *effect, BbSettings *settings, const char *name, double value)
{
  const BbParam *param = bb_effect_find_param (effect, name);
  if (param)
    bb_param_set (param, settings, value, NULL);
}

static void
run_ours (const Entry *entry, const BbImage *in, const BbImage *out)
{
  const BbEffect *effect = bb_effect_find (entry->effect ? entry->effect : "blur");
  BbSettings settings = {.blur = {.size_x = entry->size,
                                  .size_y = entry->size,
                                  .passes = entry->passes,
                                  .edge_x = entry->edge,
                                  .edge_y = entry->edge,
                                  .linear_light = entry->linear_light,
                                  .dither = entry->dither}};
  BbSource map;
  BbImage grey = *in; /* a little noise, which scales up to hills and valleys */
  grey.width = grey.height = 8;
  grey.channels = 1;
  grey.alpha = false;
  if (entry->masked)
    grey = background_mask (in->width, in->height);
  bb_source_from_image (&map, &grey);
  if (entry->effect) {
    bb_effect_defaults (effect, &settings);
    set_if_there (effect, &settings, "size", entry->size);
    set_if_there (effect, &settings, "length", entry->size);
    set_if_there (effect, &settings, "sigma", bb_sigma_for_size (entry->size, 3));
    set_if_there (effect, &settings, "angle", entry->angle);
    set_if_there (effect, &settings, "linear-light", entry->linear_light);
    if (bb_effect_find_param (effect, "map"))
      bb_param_set_map (bb_effect_find_param (effect, "map"), &settings, &map);
  }
  const BbMask mask = {.source = &map};
  BbError error;
  if (entry->isa)
    setenv ("BOXBLUR_ISA", entry->isa, 1);
  const BbRun run = {.threads = entry->threads ? entry->threads : 1,
                     .error = &error,
                     .mask = entry->masked ? &mask : NULL};
  if (bb_apply (effect, &settings, in, out, &run) != BB_OK) {
    fprintf (stderr, "bench-core: %s\n", error.message);
    exit (1);
  }
  if (entry->isa)
    unsetenv ("BOXBLUR_ISA");
}

static double
time_once (const Entry *entry)
{
  const BbImage in = image_in (entry, entry->sample), out = image_in (entry, 3),
                spare = image_in (entry, 4);
  const int size = (int) lround (entry->size);
  const double start = now_ms ();
  switch (entry->runner) {
  case OURS:
    run_ours (entry, &in, &out);
    break;
  case OPENCV:
    peer_opencv (&in, &out, &spare, size, entry->passes);
    break;
  case OPENCV_IN_LIGHT:
    peer_opencv_in_light (&in, &out, size, entry->passes);
    break;
  case OPENCV_GAUSSIAN:
    peer_gaussian (&in, &out, bb_sigma_for_size (entry->size, entry->passes));
    break;
  case SEPARABLE:
    peer_separable (&in, &out, size);
    break;
  case DIRECT:
    peer_direct (&in, &out, size);
    break;
  }
  return now_ms () - start;
}

void
race (Entry *entries, int count)
{
  const double start = now_ms ();
  for (int round = 0;
       round < LEAST_ROUNDS || (round < MOST_ROUNDS && now_ms () - start < ms_per_race); round++)
    for (int i = 0; i < count; i++)
      entries[i].ms = fmin (round ? entries[i].ms : INFINITY, time_once (&entries[i]));
}
