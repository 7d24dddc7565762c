/* A drawable, all else that its result depends on, and the layers among which it is seen. */
#ifndef BB_UI_SCENE_H
#define BB_UI_SCENE_H

#include <babl/babl.h>
#include <boxblur.h>
#include <glib.h>

#define BB_MOST_LAYERS 64

typedef enum {
  BB_LAYER_PIXELS,
  BB_LAYER_DRAWABLE,    /* its pixels are the scene's drawable, before or after the effect */
  BB_LAYER_GROUP,       /* its members are mixed over transparency, and that over the backdrop */
  BB_LAYER_PASS_THROUGH /* a group whose members are mixed over the backdrop itself */
} BbLayerKind;

/* A visible layer in Normal mode, or a group of them. */
typedef struct {
  BbLayerKind kind;
  int members;            /* how many of the following layers lie in this group, at any depth */
  const BbSource *pixels; /* for BB_LAYER_PIXELS */
  const BbSource *mask;   /* or NULL */
  gboolean masked_by_drawable; /* the scene's drawable is its mask */
  int x, y;                    /* of its pixels and its mask, in the drawable's coordinates */
  float opacity;
  const char *mixed_as; /* the babl encoding in which it is laid over its backdrop */
} BbLayer;

typedef struct {
  int count;                      /* 0 if the drawable can only be shown alone */
  BbLayer layers[BB_MOST_LAYERS]; /* from the bottom; a group comes before its members */
  const Babl *format;             /* of the layers, give or take alpha */
  char *obstacle;                 /* why it is empty, as a translated sentence; or NULL */
  BbRect canvas;                  /* in the drawable's coordinates */
} BbStack;

typedef struct {
  const BbSource *source;
  const Babl *format;
  gboolean is_coverage; /* a mask or a channel, whose values are shown as they are stored */
  const BbSource *map;  /* for an effect that takes one */

  /* What GIMP takes into account when it merges a result into the drawable. */
  const BbSource *selection; /* one channel, as large as the image; NULL if there is none */
  int offset_x, offset_y;    /* of the drawable in the image */
  gboolean locked[4];        /* red, green, blue and alpha */
  const Babl *mixing_space;  /* whose curve decodes pixels for any mix; NULL means sRGB */

  BbStack stack;
} BbScene;

#endif
