/* libFuzzer target: any text gives valid choices, which survive being written and read again. */
#include <boxblur-settings.h>
#include <stdlib.h>
#include <string.h>

static void
require (gboolean holds, const char *what, const BbEffect *effect)
{
  if (!holds) {
    g_printerr ("%s: %s\n", effect->name, what);
    abort ();
  }
}

static void
try_effect (const BbEffect *effect, const char *data, size_t size)
{
  g_autoptr (GError) error = NULL;
  BbChoices read, again, defaults;
  gboolean accepted = bb_choices_from_text (effect, data, size, &read, &error);

  bb_choices_defaults (effect, &defaults);

  g_autofree char *text = bb_choices_to_text (effect, &read);
  g_autofree char *default_text = bb_choices_to_text (effect, &defaults);

  require (bb_effect_check (effect, &read.settings, NULL) == BB_OK, "invalid settings", effect);
  require (accepted == (error == NULL), "the result and the error disagree", effect);
  require (accepted || g_utf8_validate (error->message, -1, NULL), "a garbled message", effect);
  require (accepted || strcmp (text, default_text) == 0, "refused, but not the defaults", effect);
  require (bb_choices_from_text (effect, text, strlen (text), &again, NULL),
           "its own text is refused", effect);

  g_autofree char *text_again = bb_choices_to_text (effect, &again);

  require (strcmp (text, text_again) == 0, "a value drifts", effect);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  try_effect (bb_effect_at (0), (const char *) data, size);

  /* GLib is not instrumented, so the fuzzer would seldom get past the heading by itself. */
  for (int i = 0; bb_effect_at (i); i++) {
    g_autoptr (GString) text = g_string_new (NULL);

    g_string_printf (text, "[boxblur]\nversion=1\neffect=%s\n", bb_effect_at (i)->name);
    g_string_append_len (text, (const char *) data, (gssize) size);
    try_effect (bb_effect_at (i), text->str, text->len);
  }
  return 0;
}
