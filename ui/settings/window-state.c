#include "window-state.h"

#include "files.h"

#define FILE_NAME "window"
#define SIZE_GROUP "size"
#define ZOOM_GROUP "zoom"
#define LARGEST_NUMBER 16384

/* A file that cannot be read is as good as an empty one. */
static GKeyFile *
open_file (const char *path)
{
  GKeyFile *file = g_key_file_new ();

  g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL);
  return file;
}

static double
get_number (GKeyFile *file, const char *group, const char *key, double least, double fallback)
{
  g_autoptr (GError) error = NULL;
  double number = g_key_file_get_double (file, group, key, &error);

  return !error && number >= least && number <= LARGEST_NUMBER ? number : fallback;
}

void
bb_window_state_load (const BbEffect *effect, const char *profile, BbWindowState *state)
{
  g_autofree char *path = bb_settings_path (profile, FILE_NAME);
  g_autoptr (GKeyFile) file = open_file (path);

  state->width = (int) get_number (file, SIZE_GROUP, "width", 1, state->width);
  state->height = (int) get_number (file, SIZE_GROUP, "height", 1, state->height);
  state->zoom = get_number (file, ZOOM_GROUP, effect->name, 0, state->zoom);
}

gboolean
bb_window_state_save (const BbEffect *effect, const char *profile, const BbWindowState *state,
                      GError **error)
{
  g_autofree char *path = bb_settings_path (profile, FILE_NAME);
  g_autoptr (GKeyFile) file = open_file (path);

  g_key_file_set_integer (file, SIZE_GROUP, "width", state->width);
  g_key_file_set_integer (file, SIZE_GROUP, "height", state->height);
  g_key_file_set_double (file, ZOOM_GROUP, effect->name, state->zoom);

  g_autofree char *text = g_key_file_to_data (file, NULL, NULL);

  return bb_settings_write (path, text, error);
}
