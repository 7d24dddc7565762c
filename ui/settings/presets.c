#include "presets.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>

/* With letters and digits, what every system allows in a file's name. */
#define UNESCAPED " !#$&'()+,;=@[]^{}"

static char *
folder_of (const BbEffect *effect, const char *profile)
{
  return g_build_filename (profile, "boxblur", "presets", effect->name, NULL);
}

char *
bb_preset_path (const BbEffect *effect, const char *profile, const char *name)
{
  g_autofree char *folder = folder_of (effect, profile);
  g_autofree char *escaped = g_uri_escape_string (name, UNESCAPED, TRUE);
  g_autofree char *file = g_strconcat (escaped, BB_FILE_SUFFIX, NULL);

  return g_build_filename (folder, file, NULL);
}

char *
bb_preset_name (const char *path)
{
  g_autofree char *file = g_filename_display_basename (path);

  file[strlen (file) - strlen (BB_FILE_SUFFIX)] = '\0';

  /* A file that someone has named by hand may hold a bare percent sign. */
  g_autofree char *name = g_uri_unescape_string (file, NULL);

  return g_strdup (name && g_utf8_validate (name, -1, NULL) ? name : file);
}

static char *
sort_key (const char *path)
{
  g_autofree char *name = bb_preset_name (path);
  g_autofree char *folded = g_utf8_casefold (name, -1);

  return g_utf8_collate_key_for_filename (folded, -1);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  g_autofree char *first = sort_key (*(char *const *) a);
  g_autofree char *second = sort_key (*(char *const *) b);

  return strcmp (first, second);
}

static gboolean
is_preset (const char *file)
{
  g_autofree char *lower = g_ascii_strdown (file, -1);

  return g_str_has_suffix (lower, BB_FILE_SUFFIX);
}

GPtrArray *
bb_presets_list (const BbEffect *effect, const char *profile)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *folder = folder_of (effect, profile);
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);
  const char *file;

  while (entries && (file = g_dir_read_name (entries)))
    if (is_preset (file))
      g_ptr_array_add (paths, g_build_filename (folder, file, NULL));
  g_ptr_array_sort (paths, compare_names);
  return paths;
}

gboolean
bb_preset_delete (const char *path, GError **error)
{
  g_autofree char *shown_path = g_filename_display_name (path);
  int cause = g_unlink (path) == 0 ? 0 : errno;

  if (cause == 0 || cause == ENOENT)
    return TRUE;
  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (cause), _ ("Could not delete %s: %s"),
               shown_path, g_strerror (cause));
  return FALSE;
}
