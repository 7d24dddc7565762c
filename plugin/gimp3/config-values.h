/* An effect's settings in the config objects of GIMP 3, whose properties have the parameters'
 * names. Colours are sRGB. */
#ifndef BOXBLUR_CONFIG_VALUES_H
#define BOXBLUR_CONFIG_VALUES_H

#include <boxblur-settings.h>
#include <libgimp/gimp.h>

/* The arguments of a procedure. Reading starts from the defaults; writing leaves the map out. */
bool config_read_choices (GObject *config, const BbEffect *effect, BbChoices *choices,
                          BbError *why);
void config_write_choices (GObject *config, const BbEffect *effect, const BbChoices *choices);

/* The properties of a filter. A failed read leaves `settings` as they were. */
bool config_read_settings (GObject *config, const BbEffect *effect, BbSettings *settings);
void config_write_settings (GObject *config, const BbEffect *effect, const BbSettings *settings);

#endif
