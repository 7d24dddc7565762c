/* settings-tool EFFECT PROFILE [TO-PROFILE]: prints the remembered settings as they are understood,
 * and saves them in the second profile. Exits with 1 if either step reports an error. */
#include <boxblur-settings.h>
#include <locale.h>

int
main (int argc, char **argv)
{
  const BbEffect *effect = argc >= 3 ? bb_effect_find (argv[1]) : NULL;
  g_autoptr (GError) error = NULL;
  BbChoices choices;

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
