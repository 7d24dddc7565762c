/* Registers the procedures with GIMP 3. Their arguments arrive in a config object, which GIMP also
 * saves after an interactive run and restores for the next. */
#include "arguments.h"
#include "config-values.h"
#include "effect-info.h"
#include "procedure.h"

#include <glib/gi18n-lib.h>

#define KEEP_EDITABLE "keep-editable"

G_DECLARE_FINAL_TYPE (BoxblurPlugIn, boxblur_plug_in, BOXBLUR, PLUG_IN, GimpPlugIn)

struct _BoxblurPlugIn { /* NOLINT(bugprone-reserved-identifier): GObject dictates the name */
  GimpPlugIn parent;
};

G_DEFINE_TYPE (BoxblurPlugIn, boxblur_plug_in, GIMP_TYPE_PLUG_IN)

static GimpChoice *
choice_for (const BbParam *param)
{
  GimpChoice *choice = gimp_choice_new ();
  const BbChoiceInfo *info;

  for (int i = 0; (info = bb_param_choice (param, i)); i++)
    gimp_choice_add (choice, info->name, i, _ (info->label), NULL);
  return choice;
}

static void
add_color_argument (GimpProcedure *procedure, const BbParam *param)
{
  GeglColor *initial;

  procedure_start_gegl ();
  initial = param_initial_color (param);
  gimp_procedure_add_color_argument (procedure, param->name, _ (param->label), _ (param->help),
                                     TRUE, initial, G_PARAM_READWRITE);
  g_object_unref (initial);
}

static void
add_argument (GimpProcedure *procedure, const BbParam *param)
{
  const char *name = param->name, *label = _ (param->label), *help = _ (param->help);

  switch (param->type) {
  case BB_PARAM_REAL:
    gimp_procedure_add_double_argument (procedure, name, label, help, param->minimum,
                                        param->maximum, param->initial, G_PARAM_READWRITE);
    break;
  case BB_PARAM_INT:
    gimp_procedure_add_int_argument (procedure, name, label, help, param->minimum, param->maximum,
                                     param->initial, G_PARAM_READWRITE);
    break;
  case BB_PARAM_SWITCH:
    gimp_procedure_add_boolean_argument (procedure, name, label, help, param->initial != 0,
                                         G_PARAM_READWRITE);
    break;
  case BB_PARAM_EDGE:
  case BB_PARAM_CHOICE:
    gimp_procedure_add_choice_argument (procedure, name, label, help, choice_for (param),
                                        bb_param_choice (param, param->initial)->name,
                                        G_PARAM_READWRITE);
    break;
  case BB_PARAM_MAP:
    gimp_procedure_add_drawable_argument (procedure, name, label, help, TRUE, G_PARAM_READWRITE);
    break;
  default:
    add_color_argument (procedure, param);
  }
}

static GimpValueArray *
run (GimpProcedure *procedure, GimpRunMode run_mode, GimpImage *image, GimpDrawable **drawables,
     GimpProcedureConfig *config, gpointer effect)
{
  Call call = {.effect = effect, .run_mode = run_mode, .image = image, .drawables = drawables};
  GError *error = NULL;
  GimpPDBStatusType status;
  BbError why;

  procedure_start_gegl ();
  gimp_plug_in_set_pdb_error_handler (gimp_get_plug_in (), GIMP_PDB_ERROR_HANDLER_PLUGIN);
  while (drawables && drawables[call.drawable_count])
    call.drawable_count++;

  if (!config_read_choices (G_OBJECT (config), effect, &call.choices, &why))
    return gimp_procedure_new_return_values (procedure, GIMP_PDB_CALLING_ERROR,
                                             g_error_new_literal (PROCEDURE_ERROR, 0, why.message));
  g_object_get (config, KEEP_EDITABLE, &call.choices.keep_editable, NULL);

  status = procedure_run (&call, &error);
  if (status == GIMP_PDB_SUCCESS && run_mode == GIMP_RUN_INTERACTIVE) {
    config_write_choices (G_OBJECT (config), effect, &call.choices);
    g_object_set (config, KEEP_EDITABLE, call.choices.keep_editable, NULL);
  }
  return gimp_procedure_new_return_values (procedure, status, error);
}

static GList *
query_procedures (G_GNUC_UNUSED GimpPlugIn *plug_in)
{
  GList *names = NULL;
  const BbEffect *effect;

  for (int i = 0; (effect = bb_effect_at (i)); i++)
    names = g_list_append (names, procedure_name (effect));
  return names;
}

static GimpProcedure *
create_procedure (GimpPlugIn *plug_in, const char *name)
{
  const BbEffect *effect = procedure_effect (name);
  g_autofree char *label = NULL;
  g_autofree char *help = NULL;
  GimpProcedure *procedure;
  const BbParam *param;

  if (!effect)
    return NULL;
  label = procedure_menu_label (effect);
  help = procedure_help (effect);

  procedure = gimp_image_procedure_new (plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN, run,
                                        (gpointer) effect, NULL);
  gimp_procedure_set_image_types (procedure, PROCEDURE_IMAGE_TYPES);
  gimp_procedure_set_sensitivity_mask (procedure, GIMP_PROCEDURE_SENSITIVE_DRAWABLE |
                                                      GIMP_PROCEDURE_SENSITIVE_DRAWABLES);
  gimp_procedure_set_menu_label (procedure, label);
  gimp_procedure_add_menu_path (procedure, procedure_menu_path (effect));
  gimp_procedure_set_documentation (procedure, _ (effect->summary), help, name);
  gimp_procedure_set_attribution (procedure, PROCEDURE_AUTHORS, PROCEDURE_AUTHORS, PROCEDURE_DATE);
  for (int i = 0; (param = argument_at (effect, i)); i++)
    add_argument (procedure, param);
  /* GIMP remembers an auxiliary argument, but takes none from a script. */
  gimp_procedure_add_boolean_aux_argument (procedure, KEEP_EDITABLE, KEEP_EDITABLE, NULL, FALSE,
                                           G_PARAM_READWRITE);
  return procedure;
}

/* The catalogues are in GIMP's default place, the folder `locale` beside the executable. */
static gboolean
set_i18n (G_GNUC_UNUSED GimpPlugIn *plug_in, G_GNUC_UNUSED const char *name, char **domain,
          G_GNUC_UNUSED char **folder)
{
  *domain = g_strdup (GETTEXT_PACKAGE);
  return TRUE;
}

static void
boxblur_plug_in_class_init (BoxblurPlugInClass *klass)
{
  GIMP_PLUG_IN_CLASS (klass)->query_procedures = query_procedures;
  GIMP_PLUG_IN_CLASS (klass)->create_procedure = create_procedure;
  GIMP_PLUG_IN_CLASS (klass)->set_i18n = set_i18n;
}

static void
boxblur_plug_in_init (G_GNUC_UNUSED BoxblurPlugIn *plug_in)
{
}

int
main (int argc, char **argv)
{
  procedure_prepare_process ();
  return gimp_main (boxblur_plug_in_get_type (), argc, argv);
}
