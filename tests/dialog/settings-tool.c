/* settings-tool EFFECT PROFILE [TO-PROFILE]: prints the remembered settings as they are understood,
 * and saves them in the second profile.
 * settings-tool --supplied WIDTH HEIGHT: prints every supplied preset for a picture of that size.
 * Exits with 1 if a step reports an error. */
#include "settings/supplied.h"

#include <locale.h>

static int
print_supplied (const char *width, const char *height)
{
  BbRect picture = {0, 0, (int) g_ascii_strtoll (width, NULL, 10),
                    (int) g_ascii_strtoll (height, NULL, 10)};

  for (const BbSuppliedPreset *preset = bb_supplied_presets; preset->effect; preset++) {
    const BbEffect *effect = bb_effect_find (preset->effect);
    g_autoptr (GError) error = NULL;
    BbChoices choices;

    if (!effect || !bb_supplied_preset_read (preset, &picture, &picture, &choices, &error)) {
      g_printerr ("%s: %s\n", preset->name, error ? error->message : "no such effect");
      return 1;
    }

    g_autofree char *text = bb_choices_to_text (effect, &choices);

    g_print ("%s", text);
  }
  return 0;
}

int
main (int argc, char **argv)
{
  const BbEffect *effect = argc >= 3 ? bb_effect_find (argv[1]) : NULL;
  g_autoptr (GError) error = NULL;
  BbChoices choices;

  if (argc == 4 && g_str_equal (argv[1], "--supplied"))
    return print_supplied (argv[2], argv[3]);
  if (!effect) {
    g_printerr ("usage: settings-tool EFFECT PROFILE [TO-PROFILE]\n");
    return 2;
  }
  (void) setlocale (LC_ALL, "");
  if (bb_choices_load (effect, argv[2], &choices, &error) && argc > 3)
    bb_choices_save (effect, argv[3], &choices, &error);

  g_autofree char *text = bb_choices_to_text (effect, &choices);

  g_print ("%s", text);
  if (error)
    g_printerr ("%s\n", error->message);
  return error != NULL;
}
