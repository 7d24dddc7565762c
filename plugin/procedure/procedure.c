#include "procedure.h"

#include "apply.h"
#include "ask.h"
#include "checks.h"
#include "effect-info.h"
#include "route.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The readers and writers keep the tiles that are in use; GEGL's cache only passes them on. Both
 * a smaller and a larger one measured slower. */
#define TILE_CACHE_BYTES ((guint64) 1 << 20)

char *
procedure_name (const BbEffect *effect)
{
  if (strcmp (effect->name, "blur") == 0)
    return g_strdup ("plug-in-boxblur");
  return g_strconcat ("plug-in-boxblur-", effect->name, NULL);
}

const char *
procedure_menu_path (const BbEffect *effect)
{
  switch (effect->kind) {
  case BB_KIND_ENHANCE:
    return "<Image>/Filters/Enhance";
  case BB_KIND_LIGHT_AND_SHADOW:
    return "<Image>/Filters/Light and Shadow";
  default:
    return "<Image>/Filters/Blur";
  }
}

char *
procedure_menu_label (const BbEffect *effect)
{
  return g_strconcat (_ (effect->label), "...", NULL);
}

char *
procedure_help (const BbEffect *effect)
{
  GString *help = g_string_new (_ (effect->help));

  if (effect_param_of_type (effect, BB_PARAM_EDGE_COLOR))
    g_string_append_printf (help, " %s", _ ("The edge mode \"color\" uses the background color."));
  if (effect->grows)
    g_string_append_printf (help, " %s",
                            _ ("The layer gains an alpha channel and grows to hold the result. "
                               "If it has a mask, the shadow goes onto a new layer below it."));
  return g_string_free (help, FALSE);
}

const BbEffect *
procedure_effect (const char *name)
{
  const BbEffect *effect;

  for (int i = 0; (effect = bb_effect_at (i)); i++) {
    g_autofree char *candidate = procedure_name (effect);

    if (strcmp (name, candidate) == 0)
      return effect;
  }
  return NULL;
}

/* babl and GEGL are tuned for a long life, and their start can take longer than a whole blur. They
 * have no setting for any of this but the environment. */
void
procedure_prepare_process (void)
{
  /* gegl_exit is never called: it would overwrite this cache with our few conversions. */
  g_setenv ("BABL_INHIBIT_CACHE", "1", TRUE);
  /* Take the first short conversion that is exact, without racing longer ones or lookup tables. */
  g_setenv ("BABL_PATH_LENGTH", "1", TRUE);
  g_setenv ("BABL_LUT", "0", TRUE);
  /* Load no operations. On Windows an empty value would unset the variable. */
  g_setenv ("GEGL_PATH", G_SEARCHPATH_SEPARATOR_S, TRUE);
}

void
procedure_start_gegl (void)
{
  g_object_set (gegl_config (), "use-opencl", FALSE, NULL);
  gegl_init (NULL, NULL);
  g_object_set (gegl_config (), "tile-cache-size", TILE_CACHE_BYTES, NULL);
}

/* A drawable's id means nothing after a restart, so the map is remembered apart from the other
 * values, in a parasite that ends with GIMP. */
static char *
map_parasite_name (const BbEffect *effect)
{
  return g_strconcat ("boxblur-", effect->name, "-map", NULL);
}

static void
remember_map (const Call *call)
{
  g_autofree char *name = map_parasite_name (call->effect);
  const gint32 *id = &call->choices.map_id;
  GimpParasite *parasite = gimp_parasite_new (name, 0, sizeof *id, id);

  gimp_attach_parasite (parasite);
  gimp_parasite_free (parasite);
}

static void
recall_map (Call *call)
{
  g_autofree char *name = map_parasite_name (call->effect);
  GimpParasite *parasite = gimp_get_parasite (name);
  gint32 *id = &call->choices.map_id;

  if (!parasite)
    return;
  if (parasite->size == sizeof *id)
    memcpy (id, parasite->data, sizeof *id);
  if (!host_is_drawable_id (*id))
    *id = BB_NO_DRAWABLE;
  gimp_parasite_free (parasite);
}

static GimpPDBStatusType
ask_and_apply (Call *call, GError **error)
{
  if (call->run_mode == GIMP_RUN_INTERACTIVE) {
    if (!check_drawables (call, error))
      return GIMP_PDB_CALLING_ERROR;
    if (!ask_user (call))
      return GIMP_PDB_CANCEL;
    if (effect_param_of_type (call->effect, BB_PARAM_MAP))
      remember_map (call);
  }

  /* The image can be edited while the dialog is open, so this check is not a repetition. */
  if (!check_drawables (call, error) || !check_choices (call, error))
    return GIMP_PDB_CALLING_ERROR;
  return apply_effect (call, error) ? GIMP_PDB_SUCCESS : GIMP_PDB_EXECUTION_ERROR;
}

GimpPDBStatusType
procedure_run (Call *call, GError **error)
{
  gboolean wish = call->choices.keep_editable;
  GimpPDBStatusType status;
  bool prefers_filter;

  call->edge_color = host_background ();
  if (call->run_mode == GIMP_RUN_NONINTERACTIVE)
    return ask_and_apply (call, error);

  if (effect_param_of_type (call->effect, BB_PARAM_MAP))
    recall_map (call);
  prefers_filter = route_prefers_filter (call);
  call->choices.keep_editable = wish || prefers_filter;
  status = ask_and_apply (call, error);
  /* What was right for a text is not remembered for other layers. */
  if (prefers_filter)
    call->choices.keep_editable = wish;
  if (status == GIMP_PDB_SUCCESS)
    gimp_displays_flush ();
  return status;
}
