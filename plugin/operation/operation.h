/* The GEGL operation of an effect. There is one class for each entry of the core's table. */
#ifndef BOXBLUR_OPERATION_H
#define BOXBLUR_OPERATION_H

#include "binding.h"

#include <gegl-plugin.h>

typedef struct {
  GeglOperationAreaFilter parent;
  BbSettings settings; /* without colours and map, which depend on the input */
  GeglColor **colors;  /* by parameter index */
  /* Of an effect that is global: what changes to the input have spoilt and is not yet recomputed.
   */
  GeglRectangle spoilt;
  gint has_warned;
} Operation;

typedef struct {
  GeglOperationAreaFilterClass parent;
  const BbEffect *effect;
} OperationClass;

#define OPERATION(object) ((Operation *) (object))
#define OPERATION_EFFECT(object) (((OperationClass *) G_OBJECT_GET_CLASS (object))->effect)

/* GIMP keeps no filter that has an aux pad, so an effect that can do without a map takes none. */
static inline bool
operation_has_aux_pad (const BbEffect *effect)
{
  const BbParam *map = effect_param_of_type (effect, BB_PARAM_MAP);

  return map && !map->depends_on;
}

/* formats.c */
void formats_prepare (GeglOperation *operation);

/* hints.c */
/* Sets the keys from which GIMP builds the property's row in its dialog. */
void hints_set (GParamSpec *spec, const BbEffect *effect, const BbParam *param);

/* properties.c */
void properties_install (GObjectClass *klass, const BbEffect *effect);
void properties_init (Operation *self, const BbEffect *effect);

/* regions.c */
void regions_install (GeglOperationClass *klass);
/* The image that a pad supplies; an endless one is cut to the largest that the core takes. */
GeglRectangle regions_pad_extent (GeglOperation *operation, const char *pad);
/* An endless map cannot be scaled to fit, so the part that lies under the input is used. */
GeglRectangle regions_map_extent (GeglOperation *operation);
/* On an endless input nothing limits the margin, and the largest would take gigabytes a chunk. */
bool regions_is_too_costly (GeglOperation *operation);
/* To be called with each part of the result that is computed. */
void regions_computed (GeglOperation *operation, const GeglRectangle *area);

/* render.c */
gboolean render_process (GeglOperation *operation, GeglOperationContext *context, const char *pad,
                         const GeglRectangle *roi, int level);

#endif
