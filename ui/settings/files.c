#include "files.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

char *
bb_settings_path (const char *profile, const char *name)
{
  g_autofree char *file = g_strconcat (name, BB_FILE_SUFFIX, NULL);

  return g_build_filename (profile, "boxblur", file, NULL);
}

gboolean
bb_settings_write (const char *path, const char *text, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *shown_folder = g_filename_display_name (folder);

  if (g_mkdir_with_parents (folder, 0755) != 0) {
    int cause = errno;

    g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (cause),
                 _ ("Could not create the folder %s: %s"), shown_folder, g_strerror (cause));
    return FALSE;
  }
  return g_file_set_contents (path, text, -1, error);
}

gboolean
bb_settings_read (const BbEffect *effect, const char *path, BbChoices *choices, GError **error)
{
  g_autofree char *shown_path = g_filename_display_name (path);
  g_autofree char *text = NULL;
  gsize length = 0;

  bb_choices_defaults (effect, choices);
  if (!g_file_get_contents (path, &text, &length, error))
    return FALSE;
  if (bb_choices_from_text (effect, text, length, choices, error))
    return TRUE;
  g_prefix_error (error, "%s: ", shown_path);
  return FALSE;
}

gboolean
bb_choices_load (const BbEffect *effect, const char *profile, BbChoices *choices, GError **error)
{
  g_autofree char *path = bb_settings_path (profile, effect->name);

  bb_choices_defaults (effect, choices);
  return !g_file_test (path, G_FILE_TEST_EXISTS) || bb_settings_read (effect, path, choices, error);
}

gboolean
bb_choices_save (const BbEffect *effect, const char *profile, const BbChoices *choices,
                 GError **error)
{
  g_autofree char *path = bb_settings_path (profile, effect->name);
  g_autofree char *text = bb_choices_to_text (effect, choices);

  return bb_settings_write (path, text, error);
}
