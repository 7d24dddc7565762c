/* The dialog of any effect, with its preview. The same interface serves GIMP 2.10 and 3. */
#ifndef BOXBLUR_DIALOG_H
#define BOXBLUR_DIALOG_H

#include "boxblur-settings.h"

#include <babl/babl.h>

/* What the dialog needs from the plug-in. Every callback runs on the calling thread, but for the
 * function of a curve. The dialog reads any rectangle of a source, in any order, and keeps what it
 * has read. */
typedef struct {
  const char *procedure; /* "plug-in-boxblur": the help id */
  gint32 drawable_id;    /* the drawable to preview */

  /* The drawable just as the effect will get it: with alpha added if the effect grows. */
  const BbSource *source;
  const Babl *format; /* of the source's pixels, with their space */

  BbColor edge_color; /* as the source stores it */
  /* Turns an sRGB colour into what the source would store. */
  BbColor (*store_color) (void *user, const BbColor *srgb);

  /* Returns NULL if the drawable cannot be read. One map is open at a time. */
  const BbSource *(*open_map) (void *user, gint32 drawable_id);
  void (*close_map) (void *user, const BbSource *map);

  void *user;
} BbDialogHost;

/* Shows `choices`, and on OK updates them and returns TRUE; they are then valid, and name a map
 * if the effect needs one. It changes no image and remembers nothing. Call gegl_init first; it
 * calls gimp_ui_init itself. */
gboolean bb_dialog_run (const BbEffect *effect, const BbDialogHost *host, BbChoices *choices);

#endif
