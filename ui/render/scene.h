/* A drawable, and all else that its result depends on. */
#ifndef BB_UI_SCENE_H
#define BB_UI_SCENE_H

#include <babl/babl.h>
#include <boxblur.h>
#include <glib.h>

typedef struct {
  const BbSource *source;
  const Babl *format;
  gboolean is_coverage; /* a mask or a channel, whose values are shown as they are stored */
  const BbSource *map;  /* for an effect that takes one */

  /* What GIMP takes into account when it merges a result into the drawable. */
  const BbSource *selection; /* one channel, as large as the image; NULL if there is none */
  int offset_x, offset_y;    /* of the drawable in the image */
  gboolean locked[4];        /* red, green, blue and alpha */
} BbScene;

#endif
