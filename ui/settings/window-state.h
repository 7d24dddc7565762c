/* How the dialog was left, in PROFILE/boxblur/window.ini. */
#ifndef BB_UI_WINDOW_STATE_H
#define BB_UI_WINDOW_STATE_H

#include <boxblur.h>
#include <glib.h>

typedef struct {
  int width, height; /* the same for all effects */
  double zoom;       /* each effect's own; 0 is to fit */
} BbWindowState;

/* Leaves alone what is missing or makes no sense. */
void bb_window_state_load (const BbEffect *effect, const char *profile, BbWindowState *state);
gboolean bb_window_state_save (const BbEffect *effect, const char *profile,
                               const BbWindowState *state, GError **error);

#endif
