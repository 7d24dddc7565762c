/* The text of an effect's choices. */
#include "boxblur-settings.h"

#include "edge-names.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Raise this only when an old reader would misread the new text: it ignores keys it lacks. */
#define FORMAT_VERSION 1
#define GROUP "boxblur"
#define SELECTION_ONLY "selection-only"
#define COLOR_FIELDS 4
#define SUGGESTION_PIXELS 6e6

void
bb_choices_defaults (const BbEffect *effect, BbChoices *choices)
{
  *choices = (BbChoices){.map_id = BB_NO_DRAWABLE};
  bb_effect_defaults (effect, &choices->settings);
}

gboolean
bb_param_is_length (const BbParam *param)
{
  return param->unit == BB_UNIT_SIZE || param->unit == BB_UNIT_SIGMA ||
         param->unit == BB_UNIT_OFFSET;
}

void
bb_choices_suggest (const BbEffect *effect, int width, int height, BbChoices *choices)
{
  double scale = sqrt ((double) width * height / SUGGESTION_PIXELS);

  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);
    double value =
        bb_param_is_length (param) ? round (param->suggestion * scale) : param->suggestion;

    if (param->has_suggestion)
      bb_param_set (param, &choices->settings, CLAMP (value, param->minimum, param->maximum), NULL);
  }
}

/* ---- Writing ---- */

/* The fewest digits that give the same number back, so that 0.1 stays readable. */
static void
append_number (GString *text, double value)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (digits, sizeof digits, "%.15g", value);
  if (g_ascii_strtod (digits, NULL) != value)
    g_ascii_dtostr (digits, sizeof digits, value);
  g_string_append (text, digits);
}

static gboolean
is_remembered (const BbParam *param)
{
  return param->type != BB_PARAM_MAP && param->type != BB_PARAM_EDGE_COLOR;
}

static void
append_value (GString *text, const BbParam *param, const BbSettings *settings)
{
  if (param->type == BB_PARAM_COLOR) {
    BbColor color = bb_param_get_color (param, settings);

    for (int i = 0; i < 3; i++) {
      append_number (text, color.channel[i]);
      g_string_append_c (text, ';');
    }
    append_number (text, color.alpha);
  } else if (param->type == BB_PARAM_SWITCH) {
    g_string_append (text, bb_param_get (param, settings) != 0 ? "true" : "false");
  } else if (param->type == BB_PARAM_EDGE) {
    g_string_append (text, bb_edge_info ((int) bb_param_get (param, settings))->name);
  } else {
    append_number (text, bb_param_get (param, settings));
  }
}

char *
bb_choices_to_text (const BbEffect *effect, const BbChoices *choices)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "[" GROUP "]\nversion=%d\neffect=%s\n", FORMAT_VERSION, effect->name);
  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (!is_remembered (param))
      continue;
    g_string_append_printf (text, "%s=", param->name);
    append_value (text, param, &choices->settings);
    g_string_append_c (text, '\n');
  }
  if (choices->selection_only)
    g_string_append (text, SELECTION_ONLY "=true\n");
  return g_string_free (text, FALSE);
}

/* ---- Reading ---- */

static gboolean
parse_number (char *text, double *value)
{
  char *end = NULL;

  *value = g_ascii_strtod (g_strstrip (text), &end);
  return end != text && *end == '\0' && isfinite (*value);
}

static gboolean
parse_switch (const char *text, double *value)
{
  *value = g_ascii_strcasecmp (text, "true") == 0;
  return *value != 0 || g_ascii_strcasecmp (text, "false") == 0;
}

static gboolean
parse_color (const char *text, BbColor *color)
{
  g_auto (GStrv) fields = g_strsplit (text, ";", COLOR_FIELDS + 1);

  *color = (BbColor){.set = true};
  return g_strv_length (fields) == COLOR_FIELDS && parse_number (fields[0], &color->channel[0]) &&
         parse_number (fields[1], &color->channel[1]) &&
         parse_number (fields[2], &color->channel[2]) && parse_number (fields[3], &color->alpha);
}

static gboolean
refuse (GError **error, const char *message)
{
  g_set_error_literal (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_INVALID_VALUE, message);
  return FALSE;
}

static gboolean
refuse_value (GError **error, const char *key, const char *text)
{
  g_set_error (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_INVALID_VALUE, _ ("%s cannot be “%s”"),
               key, text);
  return FALSE;
}

static gboolean
parse_value (const BbParam *param, char *text, BbSettings *settings, GError **error)
{
  BbError reason;
  BbColor color;
  double value = 0;
  gboolean understood = param->type == BB_PARAM_COLOR    ? parse_color (text, &color)
                        : param->type == BB_PARAM_SWITCH ? parse_switch (text, &value)
                        : param->type == BB_PARAM_EDGE   ? edge_from_name (text, &value)
                                                         : parse_number (text, &value);

  if (!understood)
    return refuse_value (error, param->name, text);
  if (param->type == BB_PARAM_COLOR)
    bb_param_set_color (param, settings, &color);
  else if (bb_param_set (param, settings, value, &reason) != BB_OK)
    return refuse (error, reason.message);
  return TRUE;
}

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

static char *
get_trimmed (GKeyFile *file, const char *key)
{
  char *value = g_key_file_get_value (file, GROUP, key, NULL);

  return value ? g_strstrip (value) : NULL;
}

static gboolean
require (GKeyFile *file, const char *key, const char *wanted, GError **error)
{
  g_autofree char *value = get_trimmed (file, key);

  if (!value)
    g_set_error (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_KEY_NOT_FOUND,
                 _ ("The line %s=%s is missing"), key, wanted);
  else if (strcmp (value, wanted) != 0)
    g_set_error (error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_INVALID_VALUE,
                 _ ("%s must be %s, not “%s”"), key, wanted, value);
  return g_strcmp0 (value, wanted) == 0;
}

static gboolean
parse (const BbEffect *effect, const char *text, gsize length, BbChoices *choices, GError **error)
{
  BbSettings *settings = &choices->settings;
  g_autofree char *utf8 = decode (text, length);
  g_autoptr (GKeyFile) file = g_key_file_new ();
  BbError reason;

  if (!g_key_file_load_from_data (file, utf8, strlen (utf8), G_KEY_FILE_NONE, error) ||
      !require (file, "version", G_STRINGIFY (FORMAT_VERSION), error) ||
      !require (file, "effect", effect->name, error))
    return FALSE;

  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);
    g_autofree char *value = is_remembered (param) ? get_trimmed (file, param->name) : NULL;

    if (value && !parse_value (param, value, settings, error))
      return FALSE;
  }

  g_autofree char *selection_only = get_trimmed (file, SELECTION_ONLY);
  double ticked = 0;

  if (selection_only && !parse_switch (selection_only, &ticked))
    return refuse_value (error, SELECTION_ONLY, selection_only);
  choices->selection_only = ticked != 0;
  return bb_effect_check (effect, settings, &reason) == BB_OK || refuse (error, reason.message);
}

gboolean
bb_choices_from_text (const BbEffect *effect, const char *text, gsize length, BbChoices *choices,
                      GError **error)
{
  bb_choices_defaults (effect, choices);
  if (parse (effect, text, length, choices, error))
    return TRUE;
  bb_choices_defaults (effect, choices);
  return FALSE;
}
