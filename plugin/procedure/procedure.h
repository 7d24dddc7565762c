/* A call of an effect's procedure, the same in GIMP 2.10 and 3. */
#ifndef BOXBLUR_PROCEDURE_H
#define BOXBLUR_PROCEDURE_H

#include "host.h"

#include <boxblur-settings.h>

#define PROCEDURE_IMAGE_TYPES "RGB*, GRAY*"
#define PROCEDURE_AUTHORS "The Boxblur authors"
#define PROCEDURE_DATE "2026"

#define PROCEDURE_ERROR g_quark_from_static_string ("boxblur-procedure-error")

typedef struct {
  const BbEffect *effect;
  GimpRunMode run_mode;
  HostImage image;
  const HostDrawable *drawables;
  int drawable_count;
  BbChoices choices;  /* the arguments, or the remembered values; the dialog updates them */
  BbColor edge_color; /* in sRGB; procedure_run sets it */
} Call;

static inline bool
call_grows (const Call *call)
{
  return bb_effect_grows (call->effect, &call->choices.settings);
}

/* These strings are to be freed with g_free. */
char *procedure_name (const BbEffect *effect);
char *procedure_menu_label (const BbEffect *effect);
char *procedure_help (const BbEffect *effect);

const char *procedure_menu_path (const BbEffect *effect);

/* NULL for a name that is not one of ours. */
const BbEffect *procedure_effect (const char *name);

/* Must come before gimp_main, which in GIMP 3 starts babl. */
void procedure_prepare_process (void);
void procedure_start_gegl (void);

GimpPDBStatusType procedure_run (Call *call, GError **error);

#endif
