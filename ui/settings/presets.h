/* Named choices: one file each in PROFILE/boxblur/presets/EFFECT, which bb_settings_read reads. */
#ifndef BB_UI_PRESETS_H
#define BB_UI_PRESETS_H

#include "files.h"

/* A name of this many characters fits a file name however it is escaped. */
#define BB_LONGEST_PRESET_NAME 60

/* The paths of the effect's presets, in the order of their names. The array frees them. */
GPtrArray *bb_presets_list (const BbEffect *effect, const char *profile);

/* Free both with g_free. */
char *bb_preset_path (const BbEffect *effect, const char *profile, const char *name);
char *bb_preset_name (const char *path);

gboolean bb_preset_delete (const char *path, GError **error);

#endif
