/* The dialog of any effect, with its preview. The same interface serves GIMP 2.10 and 3. */
#ifndef BOXBLUR_DIALOG_H
#define BOXBLUR_DIALOG_H

#include "boxblur-settings.h"

#include <babl/babl.h>

/* A drawable that is open for reading. */
typedef struct {
  const BbSource *source; /* NULL if it could not be opened */
  const Babl *format;     /* of the source's pixels, with their space */
} BbDialogPixels;

/* What OK would do with some choices, to the image as it is now. Each text is NULL, or a translated
 * sentence that the dialog shows and does not free. */
typedef struct {
  const char *not_editable;  /* why no editable filter that is like the preview can be left */
  const char *only_editable; /* why nothing else can be done */
  const char *not_growing;   /* why the layer cannot grow, whether or not that is asked for */
  const char *cost;          /* what OK destroys, such as a layer's text; shown as a warning */
  const char *remark;        /* anything else that a user would not expect */
  gboolean own_layer;        /* the result goes onto a new layer below, made with `alone` */
} BbDialogOutlook;

/* What the dialog needs from the plug-in. Every callback runs on the calling thread, but for the
 * function of a curve. The dialog reads any rectangle of a source, in any order, and keeps what it
 * has read. It opens everything anew when the image may have changed, and uses no drawable that
 * has gone. */
typedef struct {
  const char *procedure; /* "plug-in-boxblur": the help id */
  gint32 drawable_id;    /* the drawable to preview */

  /* The drawable just as the effect will get it: with alpha added if the call `grows`. If it can
   * no longer be worked on, the dialog shows the error and closes. */
  BbDialogPixels (*open_drawable) (void *user, gboolean grows, GError **error);
  BbDialogPixels (*open_map) (void *user, gint32 drawable_id);
  void (*close) (void *user, const BbSource *source);

  BbColor background; /* sRGB: the colour of BB_EDGE_COLOR */
  /* Turns an sRGB colour into what `format` would store. */
  BbColor (*store_color) (const Babl *format, const BbColor *srgb);

  gboolean offers_editable; /* this GIMP has editable filters */
  /* Changing the pixels would cost the layer its text, path or link, so `keep_editable` starts on
   * whatever the choices say. */
  gboolean prefers_editable;
  /* May be NULL. If the layer's top filter is this effect and can be replaced, this writes its
   * values over `settings`, with sRGB colours, and returns TRUE. Asked when the dialog opens and
   * whenever the image may have changed. */
  gboolean (*read_top_filter) (void *user, BbSettings *settings);
  /* May be NULL. Asked at each change of a control or of the image. */
  BbDialogOutlook (*foresee) (void *user, const BbChoices *choices);

  void *user;
} BbDialogHost;

/* Shows `choices`, and on OK updates them and returns TRUE; they are then valid, and name a map
 * if the effect needs one. `selection_only` and `keep_editable` stay the user's wishes, to be
 * remembered, even where there is no selection or the outlook overrules them. The switch `grow` is
 * on only where the layer can grow, and `replace_filter` only where `read_top_filter` has just
 * found a filter. It changes no image.
 * Call gegl_init first; it calls gimp_ui_init itself. */
gboolean bb_dialog_run (const BbEffect *effect, const BbDialogHost *host, BbChoices *choices);

#endif
