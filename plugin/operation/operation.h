/* The GEGL operation of an effect. There is one class for each entry of the core's table. */
#ifndef BOXBLUR_OPERATION_H
#define BOXBLUR_OPERATION_H

#include <boxblur.h>
#include <gegl-plugin.h>

typedef struct {
  GeglOperationAreaFilter parent;
  BbSettings settings; /* without colours and map, which depend on the input */
  GeglColor **colors;  /* by parameter index */
  gint has_warned;
} Operation;

typedef struct {
  GeglOperationAreaFilterClass parent;
  const BbEffect *effect;
} OperationClass;

#define OPERATION(object) ((Operation *) (object))
#define OPERATION_EFFECT(object) (((OperationClass *) G_OBJECT_GET_CLASS (object))->effect)

/* formats.c */
void formats_prepare (GeglOperation *operation);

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

/* render.c */
gboolean render_process (GeglOperation *operation, GeglOperationContext *context, const char *pad,
                         const GeglRectangle *roi, int level);

#endif
