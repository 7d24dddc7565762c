#include "text.h"

#include "ini.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define COLOR_FIELDS 4
#define UNKNOWN_KEY G_KEY_FILE_ERROR_KEY_NOT_FOUND

static gboolean G_GNUC_PRINTF (2, 3) refuse (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_INVALID_VALUE,
                                                format, arguments));
  va_end (arguments);
  return FALSE;
}

static gboolean
refuse_value (GError **error, const BbIniEntry *entry)
{
  return refuse (error, _ ("%s cannot be “%s”"), entry->key, entry->value);
}

static gboolean
refuse_choice (GError **error, const BbParam *param, const BbIniEntry *entry)
{
  g_autoptr (GString) names = g_string_new (NULL);
  const BbChoiceInfo *choice;

  for (int value = 0; (choice = bb_param_choice (param, value)); value++)
    g_string_append_printf (names, "%s%s", value > 0 ? ", " : "", choice->name);
  return refuse (error, _ ("%s cannot be “%s”; it is one of %s"), entry->key, entry->value,
                 names->str);
}

/* ---- Values ---- */

static gboolean
parse_number (const char *text, double *value)
{
  char *end = NULL;

  *value = g_ascii_strtod (text, &end);
  return end != text && *end == '\0' && isfinite (*value);
}

static gboolean
parse_switch (const char *text, double *value)
{
  static const char *const words[][2] = {
      {"false", "true"}, {"no", "yes"}, {"off", "on"}, {"0", "1"}};

  for (gsize i = 0; i < G_N_ELEMENTS (words); i++) {
    for (int on = 0; on < 2; on++) {
      *value = on;
      if (g_ascii_strcasecmp (text, words[i][on]) == 0)
        return TRUE;
    }
  }
  return FALSE;
}

/* Semicolons part the fields, so only one after the last field can begin a comment. */
static gboolean
parse_color (const char *text, BbColor *color)
{
  g_auto (GStrv) fields = g_strsplit_set (text, ";#", COLOR_FIELDS + 1);
  double *parts[COLOR_FIELDS] = {&color->channel[0], &color->channel[1], &color->channel[2],
                                 &color->alpha};
  double fifth = 0;

  *color = (BbColor){.set = true};
  for (int i = 0; i < COLOR_FIELDS; i++)
    if (!fields[i] || !parse_number (g_strstrip (g_strdelimit (fields[i], "\"'", ' ')), parts[i]))
      return FALSE;
  return !fields[COLOR_FIELDS] || !parse_number (fields[COLOR_FIELDS], &fifth);
}

/* GIMP 3 can choose a colour outside sRGB, so a channel may exceed 1. A whole number there is an
 * 8-bit level, though. */
static gboolean
is_in_levels (const BbColor *color)
{
  for (int c = 0; c < 3; c++)
    if (color->channel[c] > 1 && color->channel[c] == floor (color->channel[c]))
      return TRUE;
  return FALSE;
}

static gboolean
read_color (const BbParam *param, const BbIniEntry *entry, BbSettings *settings, GError **error)
{
  BbColor color;

  if (!parse_color (entry->value, &color) || is_in_levels (&color))
    return refuse (error, _ ("%s must be red;green;blue;alpha, each from 0 to 1, not “%s”"),
                   entry->key, entry->value);
  bb_param_set_color (param, settings, &color);
  return TRUE;
}

static gboolean
read_param (const BbParam *param, const BbIniEntry *entry, BbSettings *settings, GError **error)
{
  if (param->type == BB_PARAM_COLOR)
    return read_color (param, entry, settings, error);

  const char *text = bb_ini_bare_value (entry->value);
  BbError reason;
  double value = 0;

  if (param->choices) {
    value = bb_param_find_choice (param, text);
    if (value < 0)
      return refuse_choice (error, param, entry);
  } else if (!(param->type == BB_PARAM_SWITCH ? parse_switch : parse_number) (text, &value)) {
    return refuse_value (error, entry);
  }
  return bb_param_set (param, settings, value, &reason) == BB_OK ||
         refuse (error, "%s", reason.message);
}

static gboolean
read_selection_only (const BbIniEntry *entry, BbChoices *choices, GError **error)
{
  double value = 0;

  if (!parse_switch (bb_ini_bare_value (entry->value), &value))
    return refuse_value (error, entry);
  choices->selection_only = value != 0;
  return TRUE;
}

static gboolean
read_margin (const BbIniEntry *entry, BbChoices *choices, GError **error)
{
  double value = 0;

  if (!parse_number (bb_ini_bare_value (entry->value), &value) || value != floor (value) ||
      value < 0 || value > BB_MAX_MASK_MARGIN)
    return refuse (error, _ ("%s must be a whole number from 0 to %d, not “%s”"), entry->key,
                   BB_MAX_MASK_MARGIN, entry->value);
  choices->selection_margin = (int) value;
  return TRUE;
}

/* ---- Entries ---- */

static gboolean
is_ours (const BbIniEntry *entry)
{
  return !entry->section || strcmp (entry->section, BB_SECTION) == 0;
}

static BbIniEntry *
find_first (const GArray *entries, const char *key)
{
  for (guint i = 0; i < entries->len; i++) {
    BbIniEntry *entry = &g_array_index (entries, BbIniEntry, i);

    if (is_ours (entry) && strcmp (entry->key, key) == 0)
      return entry;
  }
  return NULL;
}

static gboolean
require (const GArray *entries, const char *key, const char *wanted, GError **error)
{
  const BbIniEntry *entry = find_first (entries, key);

  if (!entry)
    return refuse (error, _ ("The line %s=%s is missing"), key, wanted);
  return g_ascii_strcasecmp (g_strdelimit (bb_ini_bare_value (entry->value), "_", '-'), wanted) ==
             0 ||
         refuse (error, _ ("%s must be %s, not “%s”"), key, wanted, entry->value);
}

static void
list_unknown (GString *unknown, const BbIniEntry *entry)
{
  if (unknown->len > 0)
    g_string_append (unknown, ", ");
  if (!is_ours (entry))
    g_string_append_printf (unknown, "[%s] ", entry->section);
  g_string_append (unknown, entry->key);
}

static gboolean
read_entry (const BbEffect *effect, const BbIniEntry *entry, BbChoices *choices, GString *unknown,
            GError **error)
{
  const char *key = is_ours (entry) ? entry->key : "";
  const BbParam *param = bb_effect_find_param (effect, key);

  if (param && param != effect->alone && bb_param_is_remembered (param))
    return read_param (param, entry, &choices->settings, error);
  if (strcmp (key, BB_KEY_SELECTION_ONLY) == 0)
    return read_selection_only (entry, choices, error);
  if (strcmp (key, BB_KEY_SELECTION_MARGIN) == 0)
    return read_margin (entry, choices, error);
  if (strcmp (key, "version") != 0 && strcmp (key, "effect") != 0)
    list_unknown (unknown, entry);
  return TRUE;
}

static gboolean
check_repeats (const GArray *entries, GError **error)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < entries->len; i++) {
    BbIniEntry *entry = &g_array_index (entries, BbIniEntry, i);
    const BbIniEntry *earlier = g_hash_table_lookup (seen, entry->key);

    if (!is_ours (entry))
      continue;
    if (earlier && strcmp (earlier->value, entry->value) != 0)
      return refuse (error, _ ("Lines %d and %d give %s different values"), earlier->line,
                     entry->line, entry->key);
    g_hash_table_insert (seen, entry->key, entry);
  }
  return TRUE;
}

static gboolean
read_entries (const BbEffect *effect, const GArray *entries, BbChoices *choices, GError **error)
{
  g_autoptr (GString) unknown = g_string_new (NULL);
  BbError reason;

  for (guint i = 0; i < entries->len; i++)
    if (!read_entry (effect, &g_array_index (entries, BbIniEntry, i), choices, unknown, error))
      return FALSE;
  if (bb_effect_check (effect, &choices->settings, &reason) != BB_OK)
    return refuse (error, "%s", reason.message);
  if (unknown->len > 0)
    g_set_error (error, G_KEY_FILE_ERROR, UNKNOWN_KEY, _ ("Not known, and left out: %s"),
                 unknown->str);
  return unknown->len == 0;
}

gboolean
bb_is_unknown_key_error (const GError *error)
{
  return g_error_matches (error, G_KEY_FILE_ERROR, UNKNOWN_KEY);
}

gboolean
bb_choices_amend (const BbEffect *effect, const char *lines, BbChoices *choices, GError **error)
{
  g_autoptr (GArray) entries = bb_ini_parse (lines, strlen (lines), error);

  return entries && read_entries (effect, entries, choices, error);
}

gboolean
bb_choices_from_text (const BbEffect *effect, const char *text, gsize length, BbChoices *choices,
                      GError **error)
{
  GError *fault = NULL;
  g_autoptr (GArray) entries = bb_ini_parse (text, length, &fault);

  bb_choices_defaults (effect, choices);
  if (entries && check_repeats (entries, &fault) &&
      require (entries, "version", BB_FORMAT_VERSION, &fault) &&
      require (entries, "effect", effect->name, &fault) &&
      read_entries (effect, entries, choices, &fault))
    return TRUE;
  if (!bb_is_unknown_key_error (fault))
    bb_choices_defaults (effect, choices);
  g_propagate_error (error, fault);
  return FALSE;
}
