#include "options/options.h"

#include "options/values.h"

#include <binding.h>
#include <math.h>
#include <string.h>

enum { MAX_THREADS = 1024 };

static bool refuse (Options *options, const char *format, ...) G_GNUC_PRINTF (2, 3);

static bool
refuse (Options *options, const char *format, ...)
{
  va_list args;
  va_start (args, format);
  options->error = g_strdup_vprintf (format, args);
  va_end (args);
  return false;
}

/* ---- Flags ---- */

static bool
set_param (Options *options, const BbParam *param, const char *text)
{
  double value = 0;
  BbColor color;
  BbError error;

  switch (param->type) {
  case BB_PARAM_MAP:
    options->guides[GUIDE_MAP] = text;
    return true;
  case BB_PARAM_COLOR:
  case BB_PARAM_EDGE_COLOR:
    if (!parse_color (text, &color))
      return refuse (options, "%s must be a colour such as #ff8000, 1,0.5,0 or white, not '%s'",
                     param->name, text);
    bb_param_set_color (param, &options->settings, &color);
    return true;
  default:
    if (param->choices && (value = bb_param_find_choice (param, text)) < 0) {
      g_autofree char *names = list_choices (param, ~0U, " ");
      return refuse (options, "%s must be one of: %s; not '%s'", param->name, names, text);
    }
    if (!param->choices && !parse_number (text, &value))
      return refuse (options, "%s must be a number from %g to %g, not '%s'", param->name,
                     param->minimum, param->maximum, text);
  }
  return bb_param_set (param, &options->settings, value, &error) == BB_OK ||
         refuse (options, "%s", error.message);
}

/* Numbers are never split at a comma, which may be meant as a decimal mark. */
static bool
set_both_axes (Options *options, const BbParam *param_x, const BbParam *param_y, const char *text)
{
  const char *split = strpbrk (text, param_x->choices ? "," : "xX");
  g_autofree char *x = split ? g_strndup (text, split - text) : g_strdup (text);
  return set_param (options, param_x, x) && set_param (options, param_y, split ? split + 1 : text);
}

static bool
set_whole_number (Options *options, const Flag *flag, const char *text, int low, int high, int *out)
{
  double value = 0;
  if (!parse_number (text, &value) || !(value >= low && value <= high) || value != floor (value))
    return refuse (options, "%s must be a whole number from %d to %d, not '%s'", flag->name, low,
                   high, text);
  *out = (int) value;
  return true;
}

static bool
refuse_format (Options *options, const char *problem, const char *subject)
{
  g_autofree char *known = format_list_extensions ();
  return refuse (options, "%s '%s'; the formats are: %s", problem, subject, known);
}

static bool
set_flag_value (Options *options, const Flag *flag, const char *text)
{
  switch (flag->kind) {
  case FLAG_BOTH_AXES:
    return set_both_axes (options, flag->param, flag->param_y, text);
  case FLAG_MASK:
    options->guides[GUIDE_MASK] = text;
    return true;
  case FLAG_MASK_MARGIN:
    return set_whole_number (options, flag, text, 0, BB_MAX_MASK_MARGIN, &options->mask.margin);
  case FLAG_OUT_DIR:
    options->out_dir = text;
    return true;
  case FLAG_FORMAT:
    options->extension = text + (*text == '.');
    return format_for_extension (options->extension) ||
           refuse_format (options, "unknown format", text);
  case FLAG_QUALITY:
    return set_whole_number (options, flag, text, 1, 100, &options->quality);
  case FLAG_THREADS:
    return set_whole_number (options, flag, text, 0, MAX_THREADS, &options->threads);
  case FLAG_MAX_PIXELS:
    return (parse_count (text, &options->max_pixels) && options->max_pixels >= 1) ||
           refuse (options, "max-pixels must be a count such as 500M or 20G, not '%s'", text);
  default:
    return set_param (options, flag->param, text);
  }
}

static void
set_bare_flag (Options *options, const Flag *flag, bool negated)
{
  if (flag->kind == FLAG_QUIET)
    options->quiet = true;
  else if (flag->kind == FLAG_INVERT_MASK)
    options->mask.inverted = !negated;
  else if (flag->kind == FLAG_PARAM)
    bb_param_set (flag->param, &options->settings, !negated, NULL);
  else
    options->action = flag->kind == FLAG_HELP ? ACTION_HELP : ACTION_VERSION;
}

/* Takes the effect's flags and their values out of `words`, or for NULL those of every effect. */
static bool
parse_flags (Options *options, const BbEffect *effect, GPtrArray *words)
{
  g_autoptr (GArray) flags = flags_list (effect);
  for (unsigned i = 0; i < words->len; i++) {
    const char *word = strcmp (words->pdata[i], "-h") == 0 ? "--help" : words->pdata[i];
    g_autofree char *dashed = g_strndup (word, strcspn (word, "="));
    const Flag *flag = flags_find (flags, dashed);
    if (!flag)
      continue;
    g_array_append_val (options->given, *flag);
    g_ptr_array_remove_index (words, i--);
    const char *value = strchr (word, '=');
    value = value                               ? value + 1
            : flag->value && i + 1 < words->len ? g_ptr_array_remove_index (words, i + 1)
                                                : NULL;
    if (!flag->value && value)
      return refuse (options, "%s takes no value", dashed);
    if (!flag->value)
      set_bare_flag (options, flag, strcmp (dashed + 2, flag->negation) == 0);
    else if (!value || !*value)
      return refuse (options, "%s needs a value: %s", dashed, flag->value);
    else if (!set_flag_value (options, flag, value))
      return false;
  }
  return true;
}

/* ---- Files ---- */

static void
add_task (Options *options, const char *input, char *output)
{
  Task task = {input, output};
  g_array_append_val (options->tasks, task);
}

static char *
name_in_out_dir (const Options *options, const char *input)
{
  g_autofree char *name = g_path_get_basename (input);
  char *dot = strrchr (name, '.');
  if (options->extension && dot && dot != name)
    *dot = '\0';
  g_autofree char *renamed = g_strjoin (".", name, options->extension, NULL);
  return g_build_filename (options->out_dir, renamed, NULL);
}

static bool
plan_batch (Options *options, const char *const *words, unsigned count)
{
  if (count == 0)
    return refuse (options, "no input files");

  g_autoptr (GHashTable) inputs_by_output = g_hash_table_new (g_str_hash, g_str_equal);
  for (unsigned i = 0; i < count; i++) {
    if (strcmp (words[i], "-") == 0)
      return refuse (options, "standard input has no name to use with --out-dir");
    char *output = name_in_out_dir (options, words[i]);
    add_task (options, words[i], output);

    const char *rival = g_hash_table_lookup (inputs_by_output, output);
    if (rival)
      return refuse (options, "'%s' and '%s' would both be written to '%s'", rival, words[i],
                     output);
    g_hash_table_insert (inputs_by_output, output, (void *) words[i]);
  }
  return true;
}

static bool
plan_one_file (Options *options, const char *input, const char *output)
{
  if (!*input || !*output)
    return refuse (options, "a file name is empty");
  if (!options->extension && strcmp (output, "-") == 0)
    return refuse (options, "writing to standard output needs --format");
  if (!options->extension && !format_for_path (output))
    return refuse_format (options, "give --format or a known extension for", output);
  for (GuideKind kind = 0; kind < GUIDE_KINDS; kind++)
    if (strcmp (input, "-") == 0 && g_strcmp0 (options->guides[kind], "-") == 0)
      return refuse (options, "standard input cannot be both the image and the %s",
                     guide_name (kind));
  add_task (options, input, g_strdup (output));
  return true;
}

/* IN OUT SIZE [PASSES] */
static bool
plan_short_form (Options *options, const char *const *words, unsigned count)
{
  if (options->out_dir || count < 3 || count > 4 ||
      (g_ascii_isalpha (*words[2]) && strchr (words[2], '.'))) {
    g_autofree char *effects = list_effect_names ();
    return refuse (options, "expected IN OUT SIZE [PASSES], or an effect first: %s", effects);
  }
  const BbEffect *blur = options->effect;
  return set_both_axes (options, bb_effect_find_param (blur, "size-x"),
                        bb_effect_find_param (blur, "size-y"), words[2]) &&
         (count == 3 || set_param (options, bb_effect_find_param (blur, "passes"), words[3])) &&
         plan_one_file (options, words[0], words[1]);
}

static bool
plan_tasks (Options *options, const char *const *words, unsigned count)
{
  const BbEffect *effect = options->effect;
  const char **guides = options->guides;
  const BbParam *map = effect_param_of_type (effect, BB_PARAM_MAP);
  if (!map || !bb_param_applies (effect, map, &options->settings)) {
    guides[GUIDE_MAP] = NULL;
  } else if (!guides[GUIDE_MAP]) {
    g_autofree char *condition = param_condition (effect, map, NULL);
    return refuse (options, "%s%s needs --%s FILE", effect->name, condition, map->name);
  }
  if ((options->mask.inverted || options->mask.margin) && !guides[GUIDE_MASK])
    return refuse (options, "--%s needs --mask FILE",
                   options->mask.margin ? "mask-margin" : "invert-mask");
  if (effect->grow && bb_param_get (effect->grow, &options->settings) &&
      (guides[GUIDE_MAP] || guides[GUIDE_MASK]))
    return refuse (options, "--grow cannot be used with a mask or a map");
  if (!g_strcmp0 (guides[GUIDE_MAP], "-") && !g_strcmp0 (guides[GUIDE_MASK], "-"))
    return refuse (options, "standard input cannot be both the map and the mask");
  if (!options->effect_named)
    return plan_short_form (options, words, count);
  if (options->out_dir)
    return plan_batch (options, words, count);
  if (count != 2)
    return refuse (options, "expected IN OUT, or --out-dir DIR and input files");
  return plan_one_file (options, words[0], words[1]);
}

/* ---- The whole line ---- */

/* A negative number is a word, so that a bad SIZE is told its range. */
static bool
looks_like_flag (const char *word)
{
  return word[0] == '-' && word[1] && !g_ascii_isdigit (word[1]) && word[1] != '.';
}

bool
options_parse (Options *options, const char *const *args)
{
  *options = (Options){.quality = DEFAULT_QUALITY,
                       .max_pixels = DEFAULT_MAX_GIGAPIXELS * 1e9,
                       .tasks = g_array_new (FALSE, FALSE, sizeof (Task)),
                       .given = g_array_new (FALSE, FALSE, sizeof (Flag))};
  g_autoptr (GPtrArray) words = g_ptr_array_new ();
  for (; *args && strcmp (*args, "--") != 0; args++)
    g_ptr_array_add (words, (void *) *args);
  bool parsed = parse_flags (options, NULL, words);
  options->effect_named = words->len && bb_effect_find (words->pdata[0]);
  options->effect =
      bb_effect_find (options->effect_named ? g_ptr_array_remove_index (words, 0) : "blur");
  bb_effect_defaults (options->effect, &options->settings);
  if (!parsed || !parse_flags (options, options->effect, words))
    return false;

  for (unsigned i = 0; i < words->len; i++)
    if (looks_like_flag (words->pdata[i]))
      return refuse (options, "%s has no option '%.*s'", options->effect->name,
                     (int) strcspn (words->pdata[i], "="), (char *) words->pdata[i]);
  if (!options->effect_named && words->len && bb_effect_find (words->pdata[0]))
    return refuse (options, "the effect '%s' must come before its options",
                   (char *) words->pdata[0]);
  for (args += *args != NULL; *args; args++)
    g_ptr_array_add (words, (void *) *args);
  return options->action != ACTION_RUN ||
         plan_tasks (options, (const char *const *) words->pdata, words->len);
}

void
options_clear (Options *options)
{
  for (unsigned i = 0; i < options->tasks->len; i++)
    g_free (g_array_index (options->tasks, Task, i).output);
  g_array_unref (options->tasks);
  g_array_unref (options->given);
  g_free (options->error);
}

const Format *
options_format_for (const Options *options, const Task *task)
{
  return options->extension ? format_for_extension (options->extension)
                            : format_for_path (task->output);
}
