#include "options/flags.h"

#include <string.h>

static const Flag general_flags[] = {
    {.kind = FLAG_OUT_DIR,
     .name = "out-dir",
     .value = "DIR",
     .help = "Treat every file as an input, and write the results into DIR under the same names."},
    {.kind = FLAG_FORMAT,
     .name = "format",
     .value = "EXT",
     .help = "Write this format, whatever the output's name. Needed for standard output."},
    {.kind = FLAG_QUALITY,
     .name = "quality",
     .value = "N",
     .help = "Quality of JPEG, WebP, AVIF, HEIC and JPEG XL output. 100 makes WebP and JPEG XL "
             "lossless. (1 to 100, default " G_STRINGIFY (DEFAULT_QUALITY) ")"},
    {.kind = FLAG_THREADS,
     .name = "threads",
     .value = "N",
     .help = "Blur on at most N threads. (default 0: one for each core)"},
    {.kind = FLAG_MAX_PIXELS,
     .name = "max-pixels",
     .value = "N",
     .help = "Refuse a file of more pixels than this. N may end in K, M or G. "
             "(default " G_STRINGIFY (DEFAULT_MAX_GIGAPIXELS) "G)"},
    {.kind = FLAG_QUIET, .name = "quiet", .help = "Print errors only: no notes, no progress bar."},
    {.kind = FLAG_HELP, .name = "help", .help = "Show the help; after an effect, that effect's."},
    {.kind = FLAG_VERSION,
     .name = "version",
     .help = "Show the version and the instruction set in use."},
};

static const Flag mask_flags[] = {
    {.kind = FLAG_MASK,
     .name = "mask",
     .value = "FILE",
     .help = "Blur only where this picture is white, and only from there, so that what stays sharp "
             "gets no halo. It is scaled to fit."},
    {.kind = FLAG_INVERT_MASK,
     .name = "invert-mask",
     .negation = "no-invert-mask",
     .help = "Blur where the mask is black. (default off)"},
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
