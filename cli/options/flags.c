#include "options/flags.h"

#include <string.h>

/* clang-format off */
#define FLAG(KIND, NAME, VALUE, HELP) {.kind = (KIND), .name = {NAME}, .value = (VALUE), .help = (HELP)}
/* clang-format on */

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
    {.kind = FLAG_INVERT_MASK,
     .name = "invert-mask",
     .negation = "no-invert-mask",
     .help = "Blur where the mask is black. (default off)"},
    FLAG (FLAG_MASK_MARGIN, "mask-margin", "N",
          "Blur so wide a rim of the mask but do not count it, as it may hold some of the subject. "
          "(0 to " G_STRINGIFY (BB_MAX_MASK_MARGIN) " pixels, default 0)"),
};

static void
add_param (GArray *flags, const BbParam *param, const BbParam *next)
{
  bool is_colour = param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR;
  Flag single = {.kind = FLAG_PARAM, .param = param};
  g_strlcpy (single.name, param->name, sizeof single.name);
  if (param->type == BB_PARAM_SWITCH)
    g_snprintf (single.negation, sizeof single.negation, "no-%s", param->name);
  else
    single.value = param->choices                ? "NAME"
                   : is_colour                   ? "COLOR"
                   : param->type == BB_PARAM_MAP ? "FILE"
                                                 : "N";

  if (param->axis == BB_AXIS_X) {
    Flag both = {FLAG_BOTH_AXES, .value = param->choices ? "NAME|X,Y" : "N|XxY", .param = param,
                 .param_y = next};
    g_strlcpy (both.name, param->name, strlen (param->name) - strlen ("-x") + 1);
    g_array_append_val (flags, both);
  }
  g_array_append_val (flags, single);
}

GArray *
flags_list (const BbEffect *effect)
{
  GArray *flags = g_array_new (FALSE, FALSE, sizeof (Flag));
  if (!effect)
    return g_array_append_vals (flags, general_flags, G_N_ELEMENTS (general_flags));
  for (int i = 0; i < effect->param_count; i++)
    add_param (flags, bb_effect_param (effect, i), bb_effect_param (effect, i + 1));
  if (effect->grow)
    add_param (flags, effect->grow, NULL);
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

char *
list_choices (const BbParam *param, unsigned values, const char *between)
{
  GString *list = g_string_new (NULL);
  for (int i = 0; bb_param_choice (param, i); i++)
    if (values >> i & 1)
      g_string_append_printf (list, "%s%s", list->len ? between : "",
                              bb_param_choice (param, i)->name);
  return g_string_free (list, FALSE);
}

/* NOLINTBEGIN(misc-no-recursion) */
char *
param_condition (const BbEffect *effect, const BbParam *param, const BbSettings *settings)
{
  if (!param->depends_on)
    return g_strdup ("");
  g_autofree char *x = g_strconcat (param->depends_on, "-x", NULL);
  const BbParam *chooser = bb_effect_find_param (effect, param->depends_on);
  chooser = chooser ? chooser : bb_effect_find_param (effect, x);
  if (settings && !bb_param_applies (effect, chooser, settings))
    return param_condition (effect, chooser, settings);
  if (!chooser->choices)
    return g_strdup_printf (" %s --%s", param->applies_for & 1 ? "without" : "with",
                            param->depends_on);
  g_autofree char *values = list_choices (chooser, param->applies_for, "|");
  return g_strdup_printf (" with --%s %s", param->depends_on, values);
}
/* NOLINTEND(misc-no-recursion) */

static char *
describe_values (const BbParam *param)
{
  g_autofree char *names = list_choices (param, ~0U, ", ");
  if (param->choices)
    return g_strdup_printf ("%s; default %s", names, bb_param_choice (param, 0)->name);
  if (param->type == BB_PARAM_SWITCH)
    return g_strdup (param->initial != 0 ? "default on" : "default off");
  if (param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR)
    return g_strdup (param->initial != 0 ? "default white" : "default black");
  if (param->type == BB_PARAM_MAP)
    return g_strdup ("required");
  return g_strdup_printf ("%g to %g, default %g", param->minimum, param->maximum, param->initial);
}

char *
flag_describe (const BbEffect *effect, const Flag *flag)
{
  if (!flag->param)
    return g_strdup (flag->help);
  if (flag->kind == FLAG_BOTH_AXES)
    return g_strdup_printf ("Sets both --%s and --%s.", flag->param->name, flag->param_y->name);

  const char *help = flag->param->help;
  g_autofree char *values = describe_values (flag->param);
  g_autofree char *condition = param_condition (effect, flag->param, NULL);
  return g_strdup_printf ("%s%s (%s%s%s)", help, g_str_has_suffix (help, ".") ? "" : ".", values,
                          *condition ? "; only" : "", condition);
}

char *
list_effect_names (void)
{
  GString *list = g_string_new (NULL);
  for (int i = 0; bb_effect_at (i); i++)
    g_string_append_printf (list, "%s%s", i ? " " : "", bb_effect_at (i)->name);
  return g_string_free (list, FALSE);
}
