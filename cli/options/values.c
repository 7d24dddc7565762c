#include "options/values.h"

#include <glib.h>
#include <string.h>

bool
parse_number (const char *text, double *value)
{
  /* strtod would also take leading blanks and hexadecimal. */
  if (!*text || g_ascii_isspace (*text) || strpbrk (text, "xX"))
    return false;
  char *end = NULL;
  *value = g_ascii_strtod (text, &end);
  return *end == '\0';
}

bool
parse_count (const char *text, double *value)
{
  static const char suffixes[] = "KMG";
  static const double factors[] = {1e3, 1e6, 1e9};
  size_t length = strlen (text);
  const char *suffix = length ? strchr (suffixes, g_ascii_toupper (text[length - 1])) : NULL;
  g_autofree char *number = g_strndup (text, suffix ? length - 1 : length);

  if (!parse_number (number, value))
    return false;
  if (suffix)
    *value *= factors[suffix - suffixes];
  return true;
}

static bool
parse_hex_color (const char *text, double rgba[4])
{
  size_t length = strlen (text);
  if (length != 3 && length != 4 && length != 6 && length != 8)
    return false;

  size_t digits = length > 4 ? 2 : 1;
  for (size_t i = 0; i < length / digits; i++) {
    int high = g_ascii_xdigit_value (text[i * digits]);
    int low = g_ascii_xdigit_value (text[i * digits + digits - 1]);
    if (high < 0 || low < 0)
      return false;
    rgba[i] = (high * 16 + low) / 255.0;
  }
  return true;
}

static bool
parse_listed_color (const char *text, double rgba[4])
{
  g_auto (GStrv) parts = g_strsplit (text, ",", 5);
  unsigned count = g_strv_length (parts);
  if (count != 3 && count != 4)
    return false;

  for (unsigned i = 0; i < count; i++)
    if (!parse_number (parts[i], &rgba[i]) || !(rgba[i] >= 0 && rgba[i] <= 1))
      return false;
  return true;
}

bool
parse_color (const char *text, BbColor *color)
{
  static const char *const names[][2] = {
      {"black", "000"},   {"white", "fff"},    {"grey", "808080"},      {"gray", "808080"},
      {"red", "f00"},     {"green", "008000"}, {"blue", "00f"},         {"cyan", "0ff"},
      {"magenta", "f0f"}, {"yellow", "ff0"},   {"transparent", "0000"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    if (g_ascii_strcasecmp (text, names[i][0]) == 0)
      text = names[i][1];

  double rgba[4] = {0, 0, 0, 1};
  if (strchr (text, ',') ? !parse_listed_color (text, rgba)
                         : !parse_hex_color (text + (*text == '#'), rgba))
    return false;
  *color = (BbColor){.set = true, .channel = {rgba[0], rgba[1], rgba[2]}, .alpha = rgba[3]};
  return true;
}
