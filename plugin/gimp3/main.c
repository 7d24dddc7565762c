/* Registers the procedures with GIMP 3. Their arguments arrive in a config object, which GIMP also
 * saves after an interactive run and restores for the next. */
#include "effect-info.h"
#include "procedure.h"

#include <glib/gi18n-lib.h>

G_DECLARE_FINAL_TYPE (BoxblurPlugIn, boxblur_plug_in, BOXBLUR, PLUG_IN, GimpPlugIn)

struct _BoxblurPlugIn { /* NOLINT(bugprone-reserved-identifier): GObject dictates the name */
  GimpPlugIn parent;
};

G_DEFINE_TYPE (BoxblurPlugIn, boxblur_plug_in, GIMP_TYPE_PLUG_IN)

static GimpChoice *
edge_choice (void)
{
  GimpChoice *choice = gimp_choice_new ();
  const BbEdgeInfo *edge;

  for (int i = 0; (edge = bb_edge_info (i)); i++)
    gimp_choice_add (choice, edge->name, i, _ (edge->label), NULL);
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
    gimp_procedure_add_choice_argument (procedure, name, label, help, edge_choice (),
                                        bb_edge_info (param->initial)->name, G_PARAM_READWRITE);
    break;
  case BB_PARAM_MAP:
    gimp_procedure_add_drawable_argument (procedure, name, label, help, TRUE, G_PARAM_READWRITE);
    break;
  default:
    add_color_argument (procedure, param);
  }
}

static bool
read_argument (GimpProcedureConfig *config, const BbParam *param, BbChoices *choices, BbError *why)
{
  g_auto (GValue) value = G_VALUE_INIT;
  bool is_object = param->type == BB_PARAM_MAP || param->type == BB_PARAM_COLOR;
  gpointer object;

  if (param->type == BB_PARAM_EDGE)
    return bb_param_set (param, &choices->settings,
                         gimp_procedure_config_get_choice_id (config, param->name), why) == BB_OK;

  g_object_get_property (G_OBJECT (config), param->name, &value);
  if (!is_object)
    return bb_param_set (param, &choices->settings, value_to_number (&value), why) == BB_OK;

  object = g_value_get_object (&value);
  if (object && param->type == BB_PARAM_MAP) {
    choices->map_id = gimp_item_get_id (object);
  } else if (object) {
    BbColor color = color_from_gegl (object);

    bb_param_set_color (param, &choices->settings, &color);
  }
  return true;
}

static void
write_argument (GimpProcedureConfig *config, const BbParam *param, const BbSettings *settings)
{
  g_auto (GValue) value = G_VALUE_INIT;
  BbColor color;

  switch (param->type) {
  case BB_PARAM_MAP:
  case BB_PARAM_EDGE_COLOR:
    return;
  case BB_PARAM_EDGE:
    g_object_set (config, param->name, bb_edge_info (bb_param_get (param, settings))->name, NULL);
    return;
  case BB_PARAM_COLOR:
    color = bb_param_get_color (param, settings);
    g_value_take_object (g_value_init (&value, GEGL_TYPE_COLOR), color_to_gegl (&color));
    break;
  default:
    g_value_init (
        &value,
        g_object_class_find_property (G_OBJECT_GET_CLASS (config), param->name)->value_type);
    value_set_number (&value, bb_param_get (param, settings));
  }
  g_object_set_property (G_OBJECT (config), param->name, &value);
}

static GimpValueArray *
run (GimpProcedure *procedure, GimpRunMode run_mode, GimpImage *image, GimpDrawable **drawables,
     GimpProcedureConfig *config, gpointer effect)
{
  Call call = {.effect = effect, .run_mode = run_mode, .image = image, .drawables = drawables};
  GError *error = NULL;
  GimpPDBStatusType status;
  const BbParam *param;
  BbError why;

  procedure_start_gegl ();
  gimp_plug_in_set_pdb_error_handler (gimp_get_plug_in (), GIMP_PDB_ERROR_HANDLER_PLUGIN);
  while (drawables && drawables[call.drawable_count])
    call.drawable_count++;

  bb_choices_defaults (effect, &call.choices);
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (procedure_takes (param) && !read_argument (config, param, &call.choices, &why))
      return gimp_procedure_new_return_values (
          procedure, GIMP_PDB_CALLING_ERROR, g_error_new_literal (PROCEDURE_ERROR, 0, why.message));

  status = procedure_run (&call, &error);
  if (status == GIMP_PDB_SUCCESS && run_mode == GIMP_RUN_INTERACTIVE)
    for (int i = 0; (param = bb_effect_param (effect, i)); i++)
      write_argument (config, param, &call.choices.settings);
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
  gimp_procedure_add_menu_path (procedure, effect_menu_path (effect));
  gimp_procedure_set_documentation (procedure, _ (effect->summary), help, name);
  gimp_procedure_set_attribution (procedure, PROCEDURE_AUTHORS, PROCEDURE_AUTHORS, PROCEDURE_DATE);
  for (int i = 0; (param = bb_effect_param (effect, i)); i++)
    if (procedure_takes (param))
      add_argument (procedure, param);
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
