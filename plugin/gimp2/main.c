/* Registers the procedures with GIMP 2.10 and unpacks their arguments. */
#include "arguments.h"
#include "effect-info.h"
#include "procedure.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const GimpParamDef leading_arguments[] = {
    {GIMP_PDB_INT32, "run-mode",
     "The run mode { RUN-INTERACTIVE (0), RUN-NONINTERACTIVE (1), RUN-WITH-LAST-VALS (2) }"},
    {GIMP_PDB_IMAGE, "image", "The image"},
    {GIMP_PDB_DRAWABLE, "drawable", "The layer, mask or channel to change"},
};

/* A procedure cannot gain an argument here, so these end where they did when they were released.
 * The dialog and the last values give them the rest. */
static const struct {
  const char *name, *last_argument;
} released[] = {
    {"plug-in-boxblur", "dither"},
    {"plug-in-boxblur2", "selection-only"},
    {"plug-in-boxblur-gaussian", "dither"},
    {"plug-in-boxblur-gaussian2", "selection-only"},
    {"plug-in-boxblur-motion", "selection-only"},
    {"plug-in-boxblur-bloom", "dither"},
};
/* Marks a second procedure of the same effect, with more arguments. */
#define SUCCESSOR_SUFFIX "2"

static char *locale_folder;

/* NULL for a procedure that has all the effect's arguments. */
static const char *
last_argument_of (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (released); i++)
    if (strcmp (name, released[i].name) == 0)
      return released[i].last_argument;
  return NULL;
}

static int
argument_count (const BbEffect *effect, const char *name)
{
  const BbParam *argument;
  int count = 0;

  while ((argument = argument_at (effect, count))) {
    count++;
    if (g_strcmp0 (argument->name, last_argument_of (name)) == 0)
      break;
  }
  return count;
}

static const BbEffect *
effect_of (const char *name)
{
  g_autofree char *predecessor = g_strndup (name, strlen (name) - strlen (SUCCESSOR_SUFFIX));

  return procedure_effect (g_str_has_suffix (name, SUCCESSOR_SUFFIX) ? predecessor : name);
}

static GimpPDBArgType
argument_type (const BbParam *param)
{
  switch (param->type) {
  case BB_PARAM_REAL:
    return GIMP_PDB_FLOAT;
  case BB_PARAM_COLOR:
    return GIMP_PDB_COLOR;
  case BB_PARAM_MAP:
    return GIMP_PDB_DRAWABLE;
  default:
    return GIMP_PDB_INT32;
  }
}

/* Arguments have no ranges or defaults here, so the Procedure Browser gets them as text. */
static char *
describe_argument (const BbParam *param)
{
  GString *text = g_string_new (param->help);
  const BbChoiceInfo *choice;

  if (param->type == BB_PARAM_REAL || param->type == BB_PARAM_INT) {
    g_string_append_printf (text, " (%g <= %s <= %g, usually %g)", param->minimum, param->name,
                            param->maximum, param->initial);
  } else if (param->type == BB_PARAM_SWITCH) {
    g_string_append_printf (text, " (TRUE or FALSE, usually %s)",
                            param->initial != 0 ? "TRUE" : "FALSE");
  } else if (param->choices) {
    for (int i = 0; (choice = bb_param_choice (param, i)); i++)
      g_string_append_printf (text, "%s %s (%d)", i == 0 ? " {" : ",", choice->name, i);
    g_string_append (text, " }");
  }
  return g_string_free (text, FALSE);
}

static void
add_argument (GArray *arguments, GPtrArray *descriptions, const BbParam *param)
{
  GimpParamDef argument = {argument_type (param), (char *) param->name, describe_argument (param)};

  g_ptr_array_add (descriptions, argument.description);
  g_array_append_val (arguments, argument);
}

static void
install (const BbEffect *effect, const char *name, bool in_menu)
{
  g_autoptr (GArray) arguments = g_array_new (FALSE, FALSE, sizeof (GimpParamDef));
  g_autoptr (GPtrArray) descriptions = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *label = in_menu ? procedure_menu_label (effect) : NULL;
  g_autofree char *help = procedure_help (effect);

  g_array_append_vals (arguments, leading_arguments, G_N_ELEMENTS (leading_arguments));
  for (int i = 0; i < argument_count (effect, name); i++)
    add_argument (arguments, descriptions, argument_at (effect, i));
  gimp_install_procedure (name, _ (effect->summary), help, PROCEDURE_AUTHORS, PROCEDURE_AUTHORS,
                          PROCEDURE_DATE, label, PROCEDURE_IMAGE_TYPES, GIMP_PLUGIN, arguments->len,
                          0, &g_array_index (arguments, GimpParamDef, 0), NULL);
  if (in_menu)
    gimp_plugin_menu_register (name, procedure_menu_path (effect));
}

static void
bind_translations (void)
{
  bindtextdomain (GETTEXT_PACKAGE, locale_folder);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
}

/* Runs at every start of GIMP. What a query registers is cached, and would keep its language. */
static void
install_all (void)
{
  const BbEffect *effect;

  bind_translations ();
  for (int i = 0; (effect = bb_effect_at (i)); i++) {
    g_autofree char *name = procedure_name (effect);
    g_autofree char *successor = g_strconcat (name, SUCCESSOR_SUFFIX, NULL);

    /* Users' keyboard shortcuts hold the first name. */
    install (effect, name, true);
    if (last_argument_of (successor))
      install (effect, successor, false);
  }
}

static bool
fail_for_argument (const char *name, GError **error)
{
  g_set_error (error, PROCEDURE_ERROR, 0, _ ("The argument %s is missing."), name);
  return false;
}

static bool
read_argument (const GimpParamData *data, const BbParam *param, BbChoices *choices, GError **error)
{
  BbError why;

  if (param->type == BB_PARAM_MAP) {
    choices->map_id = data->d_drawable;
  } else if (param->type == BB_PARAM_COLOR) {
    BbColor color = color_from_gimp_rgb (&data->d_color);

    bb_param_set_color (param, &choices->settings, &color);
  } else if (!argument_set (param, choices,
                            param->type == BB_PARAM_REAL ? data->d_float : data->d_int32, &why)) {
    g_set_error_literal (error, PROCEDURE_ERROR, 0, why.message);
    return false;
  }
  return true;
}

static bool
read_arguments (Call *call, const char *name, const GimpParam *given, int count, GError **error)
{
  bb_choices_defaults (call->effect, &call->choices);
  for (int i = 0; i < argument_count (call->effect, name); i++) {
    const BbParam *param = argument_at (call->effect, i);

    if (i == count)
      return fail_for_argument (param->name, error);
    if (!read_argument (&given[i].data, param, &call->choices, error))
      return false;
  }
  return true;
}

static GimpPDBStatusType
run_remembering (Call *call, GError **error)
{
  g_autoptr (GError) not_loaded = NULL;
  g_autoptr (GError) not_saved = NULL;
  GimpPDBStatusType status;

  if (!bb_choices_load (call->effect, gimp_directory (), &call->choices, &not_loaded))
    g_printerr ("boxblur: %s\n", not_loaded->message);
  status = procedure_run (call, error);
  if (status == GIMP_PDB_SUCCESS && call->run_mode == GIMP_RUN_INTERACTIVE &&
      !bb_choices_save (call->effect, gimp_directory (), &call->choices, &not_saved))
    g_printerr ("boxblur: %s\n", not_saved->message);
  return status;
}

static GimpPDBStatusType
run_effect (const char *name, const GimpParam *arguments, int count, GError **error)
{
  Call call = {.effect = effect_of (name), .drawable_count = 1};
  int leading = G_N_ELEMENTS (leading_arguments);

  if (!call.effect || count < leading) {
    fail_for_argument ("drawable", error);
    return GIMP_PDB_CALLING_ERROR;
  }
  call.run_mode = arguments[0].data.d_int32;
  call.image = arguments[1].data.d_image;
  call.drawables = &arguments[2].data.d_drawable;

  if (call.run_mode == GIMP_RUN_INTERACTIVE || call.run_mode == GIMP_RUN_WITH_LAST_VALS)
    return run_remembering (&call, error);
  if (call.run_mode != GIMP_RUN_NONINTERACTIVE) {
    g_set_error (error, PROCEDURE_ERROR, 0, _ ("run-mode must be from 0 to 2, not %d"),
                 (int) call.run_mode);
    return GIMP_PDB_CALLING_ERROR;
  }
  if (!read_arguments (&call, name, arguments + leading, count - leading, error))
    return GIMP_PDB_CALLING_ERROR;
  return procedure_run (&call, error);
}

static void
run (const char *name, int count, const GimpParam *arguments, int *result_count,
     GimpParam **results)
{
  /* GIMP reads these after the return, and then ends the process. */
  static GimpParam values[2] = {{.type = GIMP_PDB_STATUS}, {.type = GIMP_PDB_STRING}};
  static GError *error;

  bind_translations ();
  procedure_start_gegl ();
  gimp_plugin_enable_precision ();
  gimp_plugin_set_pdb_error_handler (GIMP_PDB_ERROR_HANDLER_PLUGIN);

  values[0].data.d_status = run_effect (name, arguments, count, &error);
  values[1].data.d_string = error ? error->message : NULL;
  *result_count = error ? 2 : 1;
  *results = values;
}

int
main (int argc, char **argv)
{
  static const GimpPlugInInfo plug_in = {.init_proc = install_all, .run_proc = run};
  g_autofree char *folder = g_path_get_dirname (argv[0]);

  locale_folder = g_build_filename (folder, "locale", NULL);
  procedure_prepare_process ();
  return gimp_main (&plug_in, argc, argv);
}
