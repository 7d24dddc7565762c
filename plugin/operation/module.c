/* The GEGL module: registers boxblur:NAME for every effect. */
#include "effect-info.h"
#include "operation.h"
#include "pixel-format.h"

#include <glib/gi18n-lib.h>
#include <gmodule.h>

/* GIMP drops a filter from an XCF file if this differs from the version that saved it. */
#define OPERATION_VERSION "1:0"

static void
attach_with_map (GeglOperation *operation)
{
  const BbParam *map = effect_param_of_type (OPERATION_EFFECT (operation), BB_PARAM_MAP);
  GeglOperationClass *parent = g_type_class_peek (GEGL_TYPE_OPERATION_AREA_FILTER);
  g_autofree char *label = plain_label (map->label);
  GParamSpec *pad = g_param_spec_object ("aux", label, _ (map->help), GEGL_TYPE_BUFFER,
                                         G_PARAM_READWRITE | GEGL_PARAM_PAD_INPUT);

  parent->attach (operation);
  gegl_operation_create_pad (operation, pad);
  g_param_spec_sink (pad);
}

static void
prepare (GeglOperation *operation)
{
  const BbEffect *effect = OPERATION_EFFECT (operation);
  const Babl *format =
      pixel_format_for_core (gegl_operation_get_source_format (operation, "input"), effect->grows);

  gegl_operation_set_format (operation, "input", format);
  gegl_operation_set_format (operation, "output", format);
  if (effect_param_of_type (effect, BB_PARAM_MAP))
    gegl_operation_set_format (
        operation, "aux",
        pixel_format_for_core (gegl_operation_get_source_format (operation, "aux"), false));
}

static const char *
category (const BbEffect *effect)
{
  switch (effect->kind) {
  case BB_KIND_ENHANCE:
    return "enhance:sharpen";
  case BB_KIND_LIGHT_AND_SHADOW:
    return "light";
  default:
    return "blur";
  }
}

/* The labels tell the operation from the procedure beside it in the menu. GIMP cannot keep a filter
 * that has a second input editable. */
static void
set_keys (GeglOperationClass *klass, const BbEffect *effect, bool has_map)
{
  g_autofree char *name = g_strconcat ("boxblur:", effect->name, NULL);
  /* Translators: %s is the name of an effect, such as "Box Blur". */
  g_autofree char *title = g_strdup_printf (_ ("%s (On Canvas)"), _ (effect->label));
  g_autofree char *menu_label =
      has_map ? g_strconcat (title, "...", NULL)
              : g_strdup_printf (_ ("%s (On Canvas, Editable)..."), _ (effect->label));

  gegl_operation_class_set_key (klass, "name", name);
  gegl_operation_class_set_key (klass, "title", title);
  gegl_operation_class_set_key (klass, "description", _ (effect->summary));
  gegl_operation_class_set_key (klass, "categories", category (effect));
  gegl_operation_class_set_key (klass, "op-version", OPERATION_VERSION);
  gegl_operation_class_set_key (klass, "gimp:menu-path", effect_menu_path (effect));
  gegl_operation_class_set_key (klass, "gimp:menu-label", menu_label);
  if (effect->grows)
    gegl_operation_class_set_key (klass, "needs-alpha", "true");
}

static void
class_init (gpointer klass, gpointer data)
{
  const BbEffect *effect = data;
  GeglOperationClass *operation_class = klass;
  bool has_map = effect_param_of_type (effect, BB_PARAM_MAP) != NULL;

  ((OperationClass *) klass)->effect = effect;
  if (has_map)
    operation_class->attach = attach_with_map;
  operation_class->prepare = prepare;
  operation_class->process = render_process;
  /* The core has its own threads, which share a chunk without computing its margin twice. */
  operation_class->threaded = FALSE;
  regions_install (operation_class);
  properties_install (klass, effect);
  set_keys (operation_class, effect, has_map);
}

static void
instance_init (GTypeInstance *instance, gpointer klass)
{
  properties_init (OPERATION (instance), ((OperationClass *) klass)->effect);
}

G_MODULE_EXPORT const char *g_module_check_init (GModule *module);
G_MODULE_EXPORT const GeglModuleInfo *gegl_module_query (GTypeModule *module);
G_MODULE_EXPORT gboolean gegl_module_register (GTypeModule *module);

/* GEGL unloads a module between uses, but the types and the curves' tables must stay. */
const char *
g_module_check_init (GModule *module)
{
  g_module_make_resident (module);
  return NULL;
}

const GeglModuleInfo *
gegl_module_query (G_GNUC_UNUSED GTypeModule *module)
{
  static const GeglModuleInfo info = {GEGL_MODULE_ABI_VERSION};

  return &info;
}

gboolean
gegl_module_register (G_GNUC_UNUSED GTypeModule *module)
{
  const BbEffect *effect;

  bindtextdomain (GETTEXT_PACKAGE, LOCALE_FOLDER);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");

  for (int i = 0; (effect = bb_effect_at (i)); i++) {
    g_autofree char *name = g_strconcat ("BoxblurOperation-", effect->name, NULL);
    GTypeInfo info = {
        .class_size = sizeof (OperationClass),
        .class_init = class_init,
        .class_data = effect,
        .instance_size = sizeof (Operation),
        .instance_init = instance_init,
    };

    /* The module may be installed both for the system and for the user. */
    if (!g_type_from_name (name))
      g_type_register_static (GEGL_TYPE_OPERATION_AREA_FILTER, name, &info, 0);
  }
  return TRUE;
}
