/* The reference as a program, for reference.py.
 *
 *   reference-tool EFFECT GAMMA [NAME=NUMBER | NAME=CHOICE | NAME=R,G,B,K,ALPHA]...
 *
 * Beside the effect's parameters there are the words premultiplied, mask, inverted and unblended,
 * and margin=N.
 * It reads the image, the map if it applies, and the mask if there is one: width, height, channels,
 * sample and alpha as ints, then packed pixels. It writes the result's width and height as doubles,
 * then the exact values and their tolerances. */
#include "reference.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void
fail (const char *what, const char *detail)
{
  fprintf (stderr, "reference-tool: %s %s\n", what, detail);
  exit (1);
}

static BbImage
read_image (void)
{
  int header[5];
  if (fread (header, sizeof header, 1, stdin) != 1)
    fail ("an image is", "missing");
  BbImage image = {.width = header[0],
                   .height = header[1],
                   .channels = header[2],
                   .sample = header[3],
                   .alpha = header[4]};
  image.stride = (ptrdiff_t) (image.width * pixel_bytes_of (&image));
  image.pixels = zeros (image.height, image.stride);
  if (fread (image.pixels, image.stride * image.height, 1, stdin) != 1)
    fail ("an image is", "cut short");
  return image;
}

static void
set_param (const BbEffect *effect, BbSettings *settings, char *assignment)
{
  char *text = assignment + strcspn (assignment, "=");
  const char *word = text + 1;
  double numbers[5] = {0};
  for (int i = 0; i < 5 && *text; i++)
    numbers[i] = strtod (text + 1, &text);
  assignment[strcspn (assignment, "=")] = '\0';
  const BbParam *param = bb_effect_find_param (effect, assignment);
  BbColor color = {true, {numbers[0], numbers[1], numbers[2], numbers[3]}, numbers[4]};
  BbError error;
  if (!param)
    fail ("no such parameter:", assignment);
  if (param->choices && isalpha ((unsigned char) *word))
    numbers[0] = bb_param_find_choice (param, word);
  if (param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR)
    bb_param_set_color (param, settings, &color);
  else if (bb_param_set (param, settings, numbers[0], &error) != BB_OK)
    fail ("bad value:", error.message);
}

static bool
has_word (char **words, const char *word)
{
  while (*words && strcmp (*words, word) != 0)
    words++;
  return *words != NULL;
}

int
main (int argc, char **argv)
{
  const BbEffect *effect = argc >= 3 ? bb_effect_find (argv[1]) : NULL;
  if (!effect)
    fail ("usage:", "EFFECT GAMMA [NAME=VALUE]...");
  BbSettings settings;
  bb_effect_defaults (effect, &settings);
  int margin = 0;
  for (int i = 3; i < argc; i++)
    if (strncmp (argv[i], "margin=", strlen ("margin=")) == 0)
      margin = (int) strtol (argv[i] + strlen ("margin="), NULL, 10);
    else if (strchr (argv[i], '='))
      set_param (effect, &settings, argv[i]);
  const bool masked = has_word (argv, "mask");
  BbImage image = read_image (), map = {.pixels = NULL}, mask = {.pixels = NULL};
  image.premultiplied = has_word (argv, "premultiplied");
  if (bb_param_applies (effect, bb_effect_find_param (effect, "map"), &settings))
    map = read_image ();
  if (masked)
    mask = read_image ();

  Reference reference =
      reference_new (effect, &settings,
                     (Input){&image, strtod (argv[2], NULL), &map, masked ? &mask : NULL,
                             has_word (argv, "inverted"), has_word (argv, "unblended"), margin});
  const double size[] = {reference.exact.width, reference.exact.height};
  const size_t count = picture_count (reference.exact);
  bool written = fwrite (size, sizeof size, 1, stdout) == 1 &&
                 fwrite (reference.exact.values, sizeof (double), count, stdout) == count &&
                 fwrite (reference.tolerance.values, sizeof (double), count, stdout) == count;
  reference_free (reference);
  free (image.pixels);
  free (map.pixels);
  free (mask.pixels);
  return !written;
}
