/* The files that the dialog keeps in PROFILE/boxblur, where PROFILE is gimp_directory (). */
#ifndef BB_UI_FILES_H
#define BB_UI_FILES_H

#include "boxblur-settings.h"

#define BB_FILE_SUFFIX ".ini"

/* PROFILE/boxblur/NAME.ini. Free it with g_free. */
char *bb_settings_path (const char *profile, const char *name);

/* Makes the folder if need be, and replaces the file whole or not at all. */
gboolean bb_settings_write (const char *path, const char *text, GError **error);

/* As bb_choices_from_text, with errors that name the file. */
gboolean bb_settings_read (const BbEffect *effect, const char *path, BbChoices *choices,
                           GError **error);

#endif
