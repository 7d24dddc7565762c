#include "ini.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define QUOTED_CHARACTERS 40
#define NO_BREAK_SPACE "\xc2\xa0"

/* Editors on Windows add a byte-order mark, and may save as UTF-16 or in a code page. Every key and
 * value is ASCII, so bytes that are not UTF-8 do no harm in a comment and are refused in a value.
 */
static char *
decode (const char *text, gsize length)
{
  g_autofree char *converted = NULL;
  gsize written = 0;

  if (length >= 2 && (memcmp (text, "\xff\xfe", 2) == 0 || memcmp (text, "\xfe\xff", 2) == 0))
    converted = g_convert (text + 2, (gssize) length - 2, "UTF-8",
                           text[0] == '\xff' ? "UTF-16LE" : "UTF-16BE", NULL, &written, NULL);
  if (converted)
    return g_utf8_make_valid (converted, (gssize) written);

  gsize mark = length >= 3 && memcmp (text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;

  return g_utf8_make_valid (text + mark, (gssize) (length - mark));
}

static char **
split_lines (const char *text, gsize length)
{
  g_autofree char *utf8 = decode (text, length);

  /* Text that was copied from a web page has these, of two bytes each. */
  for (char *at = utf8; (at = strstr (at, NO_BREAK_SPACE));)
    at[0] = at[1] = ' ';
  return g_regex_split_simple ("\r\n|\r|\n", utf8, 0, 0);
}

static gboolean
starts_comment (char character)
{
  return character == '#' || character == ';';
}

char *
bb_ini_bare_value (char *value)
{
  for (char *at = value; *at; at++) {
    if (g_ascii_isspace (at[0]) && starts_comment (at[1])) {
      *at = '\0';
      break;
    }
  }

  gsize length = strlen (g_strstrip (value));

  if (length >= 2 && strchr ("\"'", value[0]) && value[length - 1] == value[0])
    value[0] = value[length - 1] = ' ';
  return g_strstrip (value);
}

static char *
plain_name (const char *start, const char *end)
{
  return g_strdelimit (g_strstrip (g_ascii_strdown (start, end - start)), "_ ", '-');
}

static void
clear_entry (gpointer data)
{
  BbIniEntry *entry = data;

  g_free (entry->section);
  g_free (entry->key);
  g_free (entry->value);
}

GArray *
bb_ini_parse (const char *text, gsize length, GError **error)
{
  g_auto (GStrv) lines = split_lines (text, length);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (BbIniEntry));
  g_autofree char *section = NULL;

  g_array_set_clear_func (entries, clear_entry);
  for (int i = 0; lines[i]; i++) {
    char *line = g_strstrip (lines[i]);
    const char *equals = strchr (line, '=');

    if (!*line || starts_comment (*line))
      continue;
    if (*line == '[' && g_str_has_suffix (bb_ini_bare_value (line), "]")) {
      g_free (section);
      section = plain_name (line + 1, line + strlen (line) - 1);
    } else if (*line != '[' && equals && equals != line) {
      BbIniEntry entry = {g_strdup (section), plain_name (line, equals),
                          g_strstrip (g_strdup (equals + 1)), i + 1};

      g_array_append_val (entries, entry);
    } else {
      g_autofree char *start =
          g_utf8_substring (line, 0, MIN (g_utf8_strlen (line, -1), QUOTED_CHARACTERS));

      g_set_error (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE,
                   _ ("Line %d is not of the form key=value: “%s”"), i + 1, start);
      return NULL;
    }
  }
  return g_steal_pointer (&entries);
}
