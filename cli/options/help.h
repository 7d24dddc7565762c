/* --help, and the text that the manual page shares with it. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <boxblur.h>

/* Each list ends in NULL. */
extern const char *const help_usages[];
extern const char *const help_examples[];

/* A paragraph on COLOR and EXT, to be freed. */
char *help_values (void);

/* Prints one effect's help, or for NULL the whole command's. */
void help_print (const BbEffect *effect);

#endif
