/* libFuzzer target: any text, as last values or a preset, gives valid choices, which survive being
 * written and read again. Any name of a preset gives a file in the presets' folder. */
#include "settings/presets.h"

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
  require (accepted || bb_is_unknown_key_error (error) || strcmp (text, default_text) == 0,
           "refused, but not the defaults", effect);
  require (bb_choices_from_text (effect, text, strlen (text), &again, NULL),
           "its own text is refused", effect);

  g_autofree char *text_again = bb_choices_to_text (effect, &again);

  require (strcmp (text, text_again) == 0, "a value drifts", effect);
}

static void
try_preset_name (const BbEffect *effect, const char *data, size_t size)
{
  g_autofree char *name = g_utf8_make_valid (data, (gssize) size);
  g_autofree char *path = bb_preset_path (effect, "profile", name);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *right_folder = g_strconcat ("profile/boxblur/presets/", effect->name, NULL);
  g_autofree char *name_again = bb_preset_name (path);

  require (strcmp (folder, right_folder) == 0, "a preset leaves its folder", effect);
  require (strcmp (name, name_again) == 0, "a preset's name changes", effect);

  /* A user may give the file any name. */
  g_autofree char *stem = g_strndup (data, size);
  g_autofree char *renamed = g_strconcat (stem, BB_FILE_SUFFIX, NULL);
  g_autofree char *shown = bb_preset_name (renamed);

  require (g_utf8_validate (shown, -1, NULL), "a garbled name", effect);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  try_preset_name (bb_effect_at (0), (const char *) data, size);
  try_effect (bb_effect_at (0), (const char *) data, size);

  /* The fuzzer would seldom get past the heading by itself. */
  for (int i = 0; bb_effect_at (i); i++) {
    g_autoptr (GString) text = g_string_new (NULL);

    g_string_printf (text, "[boxblur]\nversion=1\neffect=%s\n", bb_effect_at (i)->name);
    g_string_append_len (text, (const char *) data, (gssize) size);
    try_effect (bb_effect_at (i), text->str, text->len);
  }
  return 0;
}
