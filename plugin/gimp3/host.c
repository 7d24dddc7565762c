#include "host.h"

#include "effect-info.h"

BbColor
host_background (void)
{
  GeglColor *color = gimp_context_get_background ();
  BbColor srgb = color_from_gegl (color);

  g_object_unref (color);
  return srgb;
}

/* A drawable's format already carries the image's space. */
const Babl *
host_format_in_image_space (G_GNUC_UNUSED HostDrawable drawable, const Babl *format)
{
  return format;
}

/* Items are no longer linked. */
bool
host_is_linked_to_locked (G_GNUC_UNUSED HostItem item)
{
  return false;
}

/* The procedures of GIMP 3.2 are called by name, so that a plug-in built for 3.0 knows its layers.
 * Returns NULL in a GIMP that lacks the procedure. */
static GimpProcedure *
newer_procedure (const char *name)
{
  GimpPDB *pdb = gimp_get_pdb ();

  return gimp_pdb_procedure_exists (pdb, name) ? gimp_pdb_lookup_procedure (pdb, name) : NULL;
}

/* Frees the answer. Returns whether the procedure worked and, if it returns a boolean, said yes. */
static bool
is_yes (GimpValueArray *answer)
{
  bool yes = GIMP_VALUES_GET_ENUM (answer, 0) == GIMP_PDB_SUCCESS &&
             (gimp_value_array_length (answer) == 1 || GIMP_VALUES_GET_BOOLEAN (answer, 1));

  gimp_value_array_unref (answer);
  return yes;
}

static bool
run_on_id (const char *name, HostDrawable drawable)
{
  GimpProcedure *procedure = newer_procedure (name);

  return procedure &&
         is_yes (gimp_procedure_run (procedure, "item-id", host_drawable_id (drawable), NULL));
}

static bool
run_on_item (const char *name, HostDrawable drawable)
{
  GimpProcedure *procedure = newer_procedure (name);

  return procedure && is_yes (gimp_procedure_run (procedure, "item", drawable, NULL));
}

LayerKind
host_layer_kind (HostDrawable drawable)
{
  LayerKind kind;

  if (gimp_item_is_text_layer (GIMP_ITEM (drawable)))
    kind = LAYER_TEXT;
  else if (run_on_id ("gimp-item-id-is-vector-layer", drawable))
    kind = LAYER_VECTOR;
  else if (run_on_id ("gimp-item-id-is-link-layer", drawable))
    kind = LAYER_LINK;
  else
    return LAYER_PLAIN;
  return run_on_item ("gimp-rasterizable-is-rasterized", drawable) ? LAYER_PLAIN : kind;
}

bool
host_rasterize (HostDrawable drawable)
{
  return run_on_item ("gimp-rasterizable-rasterize", drawable);
}

bool
host_insert_layer (HostImage image, HostLayer layer, HostLayer parent, int position)
{
  g_autofree GimpLayer **selected = gimp_image_get_selected_layers (image);

  return gimp_image_insert_layer (image, layer, parent, position) &&
         (!selected || !selected[0] ||
          gimp_image_set_selected_layers (image, (const GimpLayer **) selected));
}
