#include "options/flags.h"

#include <string.h>

#define FLAG(kind, name, value, help)                                                              \
  {                                                                                                \
    kind, name, "", value, help, NULL, NULL                                                        \
  }

static const Flag general_flags[] = {
    FLAG (FLAG_OUT_DIR, "out-dir", "DIR",
          "Treat every file as an input, and write the results into DIR under the same names."),
    FLAG (FLAG_FORMAT, "format", "EXT",
          "Write this format, whatever the output's name. Needed for standard output."),
    FLAG (FLAG_QUALITY, "quality", "N",
          "Quality of JPEG, WebP, AVIF, HEIC and JPEG XL output. 100 makes WebP and JPEG XL "
          "lossless. (1 to 100, default " G_STRINGIFY (DEFAULT_QUALITY) ")"),
    FLAG (FLAG_THREADS, "threads", "N",
          "Blur on at most N threads. (default 0: one for each core)"),
    FLAG (FLAG_MAX_PIXELS, "max-pixels", "N",
          "Refuse a file of more pixels than this. N may end in K, M or G. "
          "(default " G_STRINGIFY (DEFAULT_MAX_GIGAPIXELS) "G)"),
    FLAG (FLAG_QUIET, "quiet", NULL, "Print errors only: no notes, no progress bar."),
    FLAG (FLAG_HELP, "help", NULL, "Show the help; after an effect, that effect's."),
    FLAG (FLAG_VERSION, "version", NULL, "Show the version and the instruction set in use."),
};

static const Flag mask_flags[] = {
    FLAG (FLAG_MASK, "mask", "FILE",
          "Blur only where this picture is white, and only from there, so that what stays sharp "
          "gets no halo. It is scaled to fit."),
    {FLAG_INVERT_MASK, "invert-mask", "no-invert-mask", NULL,
     "Blur where the mask is black. (default off)", NULL, NULL},
};

static const char *
value_name (const BbParam *param)
{
  switch (param->type) {
  case BB_PARAM_SWITCH:
    return NULL;
  case BB_PARAM_EDGE:
    return "MODE";
  case BB_PARAM_COLOR:
  case BB_PARAM_EDGE_COLOR:
    return "COLOR";
  case BB_PARAM_MAP:
    return "FILE";
  default:
    return "N";
  }
}

GArray *
flags_list (const BbEffect *effect)
{
  GArray *flags = g_array_new (FALSE, FALSE, sizeof (Flag));
  if (!effect)
    return g_array_append_vals (flags, general_flags, G_N_ELEMENTS (general_flags));

  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);
    Flag single = {.kind = FLAG_PARAM, .value = value_name (param), .param = param};
    g_strlcpy (single.name, param->name, sizeof single.name);
    if (param->type == BB_PARAM_SWITCH)
      g_snprintf (single.negation, sizeof single.negation, "no-%s", param->name);

    if (param->axis == BB_AXIS_X) {
      Flag both = single;
      both.kind = FLAG_BOTH_AXES;
      both.name[strlen (both.name) - strlen ("-x")] = '\0';
      both.value = param->type == BB_PARAM_EDGE ? "MODE|X,Y" : "N|XxY";
      both.param_y = bb_effect_param (effect, i + 1);
      g_array_append_val (flags, both);
    }
    g_array_append_val (flags, single);
  }
  if (effect->takes_mask)
    g_array_append_vals (flags, mask_flags, G_N_ELEMENTS (mask_flags));
  return flags;
}

const Flag *
flags_find (const GArray *flags, const char *dashed)
{
  for (unsigned i = 0; i < flags->len && strspn (dashed, "-") == 2 && dashed[2]; i++) {
    const Flag *flag = &g_array_index (flags, Flag, i);
    if (strcmp (dashed + 2, flag->name) == 0 || strcmp (dashed + 2, flag->negation) == 0)
      return flag;
  }
  return NULL;
}

char *
flag_synopsis (const Flag *flag)
{
  if (*flag->negation)
    return g_strdup_printf ("--%s, --%s", flag->name, flag->negation);
  if (flag->value)
    return g_strdup_printf ("--%s %s", flag->name, flag->value);
  return g_strdup_printf ("--%s", flag->name);
}

static char *
describe_values (const BbParam *param)
{
  switch (param->type) {
  case BB_PARAM_SWITCH:
    return g_strdup (param->initial != 0 ? "default on" : "default off");
  case BB_PARAM_EDGE:
    return g_strdup_printf ("default %s", bb_edge_info ((int) param->initial)->name);
  case BB_PARAM_COLOR:
  case BB_PARAM_EDGE_COLOR:
    return g_strdup (param->initial != 0 ? "default white" : "default black");
  case BB_PARAM_MAP:
    return g_strdup ("required");
  default:
    return g_strdup_printf ("%g to %g, default %g", param->minimum, param->maximum, param->initial);
  }
}

char *
flag_describe (const Flag *flag)
{
  if (!flag->param)
    return g_strdup (flag->help);
  if (flag->kind == FLAG_BOTH_AXES)
    return g_strdup_printf ("Sets both --%s and --%s.", flag->param->name, flag->param_y->name);

  const char *help = flag->param->help;
  g_autofree char *values = describe_values (flag->param);
  return g_strdup_printf ("%s%s (%s)", help, g_str_has_suffix (help, ".") ? "" : ".", values);
}

char *
list_edge_names (void)
{
  GString *list = g_string_new (NULL);
  for (int i = 0; bb_edge_info (i); i++)
    g_string_append_printf (list, "%s%s", i ? " " : "", bb_edge_info (i)->name);
  return g_string_free (list, FALSE);
}

char *
list_effect_names (void)
{
  GString *list = g_string_new (NULL);
  for (int i = 0; bb_effect_at (i); i++)
    g_string_append_printf (list, "%s%s", i ? " " : "", bb_effect_at (i)->name);
  return g_string_free (list, FALSE);
}
