/* What a user chose for an effect, and the text in which it is remembered. Needs GLib alone. */
#ifndef BOXBLUR_SETTINGS_H
#define BOXBLUR_SETTINGS_H

#include <boxblur.h>
#include <glib.h>

#define BB_NO_DRAWABLE (-1)

/* Settings in a form that does not depend on an image. */
typedef struct {
  /* A BB_PARAM_COLOR is sRGB in channels 0 to 2, with alpha. The map and the edge colour are not
   * used. */
  BbSettings settings;
  gint32 map_id;           /* GIMP's id of the drawable for a BB_PARAM_MAP, or BB_NO_DRAWABLE */
  gboolean selection_only; /* the selection is the effect's mask */
  int selection_margin;    /* that mask's margin in pixels; ignored where there is no mask */
  gboolean keep_editable;  /* leave a filter on the layer instead of changing its pixels */
  /* Give the settings to the layer's top filter, which is this effect, instead of applying them
   * anew. Only the dialog sets it, and it is never remembered. */
  gboolean replace_filter;
} BbChoices;

void bb_choices_defaults (const BbEffect *effect, BbChoices *choices);

/* Whether the parameter counts pixels. */
gboolean bb_param_is_length (const BbParam *param);

/* The picture for which suggestions are written. */
#define BB_SUITED_WIDTH 3000
#define BB_SUITED_HEIGHT 2000

/* Sets a value that suits that picture. A length is scaled to suit one of this size. */
void bb_param_set_for_size (const BbParam *param, BbSettings *settings, double value, int width,
                            int height);

/* Sets the parameters that have a suggestion, for a picture of this size. */
void bb_choices_suggest (const BbEffect *effect, int width, int height, BbChoices *choices);

/* The text leaves the map out, as an id means nothing after a restart, and `keep_editable`, which
 * GIMP 2.10 lacks. Free it with g_free. */
char *bb_choices_to_text (const BbEffect *effect, const BbChoices *choices);

/* A missing key keeps its default. Damage gives an error and the defaults. Unknown keys, which a
 * later release may have written, give an error that names them, but all else is read. */
gboolean bb_choices_from_text (const BbEffect *effect, const char *text, gsize length,
                               BbChoices *choices, GError **error);
gboolean bb_is_unknown_key_error (const GError *error);

/* Both use PROFILE/boxblur/EFFECT.ini, where `profile` is gimp_directory (). Loading always leaves
 * usable choices, and a missing file is no error. Saving replaces the file whole or not at all. */
gboolean bb_choices_load (const BbEffect *effect, const char *profile, BbChoices *choices,
                          GError **error);
gboolean bb_choices_save (const BbEffect *effect, const char *profile, const BbChoices *choices,
                          GError **error);

#endif
