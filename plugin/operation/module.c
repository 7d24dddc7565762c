/* The GEGL module: registers boxblur:NAME for every effect. */
#include "effect-info.h"
#include "operation.h"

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

/* The title tells the operation from the procedure wherever GIMP lists both. */
static void
set_keys (GeglOperationClass *klass, const BbEffect *effect)
{
  g_autofree char *name = effect_operation_name (effect);
  /* Translators: %s is the name of an effect, such as "Box Blur". */
  g_autofree char *title = g_strdup_printf (_ ("%s (On Canvas)"), _ (effect->label));
  /* Translators: a submenu of Filters. It must hold no slash. */
  g_autofree char *menu = g_strconcat ("<Image>/Filters/", _ ("Boxblur on Canvas"), NULL);
  g_autofree char *menu_label = g_strconcat (_ (effect->label), "...", NULL);

  gegl_operation_class_set_key (klass, "name", name);
  gegl_operation_class_set_key (klass, "title", title);
  gegl_operation_class_set_key (klass, "description", _ (effect->summary));
  gegl_operation_class_set_key (klass, "categories", category (effect));
  gegl_operation_class_set_key (klass, "op-version", OPERATION_VERSION);
  gegl_operation_class_set_key (klass, "gimp:menu-path", menu);
  gegl_operation_class_set_key (klass, "gimp:menu-label", menu_label);
  if (effect->grows)
    gegl_operation_class_set_key (klass, "needs-alpha", "true");
}

static void
class_init (gpointer klass, gpointer data)
{
  const BbEffect *effect = data;
  GeglOperationClass *operation_class = klass;

  ((OperationClass *) klass)->effect = effect;
  if (operation_has_aux_pad (effect))
    operation_class->attach = attach_with_map;
  operation_class->prepare = formats_prepare;
  operation_class->process = render_process;
  /* The core has its own threads, which share a chunk without computing its margin twice. */
  operation_class->threaded = FALSE;
  regions_install (operation_class);
  properties_install (klass, effect);
  set_keys (operation_class, effect);
}

static void
instance_init (GTypeInstance *instance, gpointer klass)
{
  properties_init (OPERATION (instance), ((OperationClass *) klass)->effect);
}

G_MODULE_EXPORT const char *g_module_check_init (GModule *module);
G_MODULE_EXPORT const GeglModuleInfo *gegl_module_query (GTypeModule *module);
G_MODULE_EXPORT gboolean gegl_module_register (GTypeModule *module);

/* A ready-made module cannot know where it will lie, so it brings its catalogues along. */
static void
bind_translations (const char *module_file)
{
  g_autofree char *folder = g_path_get_dirname (module_file);
  g_autofree char *beside = g_build_filename (folder, "boxblur-locale", NULL);

  bindtextdomain (GETTEXT_PACKAGE,
                  g_file_test (beside, G_FILE_TEST_IS_DIR) ? beside : LOCALE_FOLDER);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
}

/* GEGL unloads a module between uses, but the types and the curves' tables must stay. */
const char *
g_module_check_init (GModule *module)
{
  g_module_make_resident (module);
  bind_translations (g_module_name (module));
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
