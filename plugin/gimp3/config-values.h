/* An effect's settings in the config objects of GIMP 3, whose properties have the parameters'
 * names. Colours are sRGB. */
#ifndef BOXBLUR_CONFIG_VALUES_H
#define BOXBLUR_CONFIG_VALUES_H

#include <boxblur-settings.h>
#include <libgimp/gimp.h>

/* Sets the settings and the map of `choices`. */
bool config_read_choices (GimpProcedureConfig *config, const BbEffect *effect, BbChoices *choices,
                          BbError *why);

/* Sets all that the config of a procedure or of a filter has, but a map. */
void config_write_settings (GObject *config, const BbEffect *effect, const BbSettings *settings);

#endif
