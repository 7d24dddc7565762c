/* The lines of an INI file, however an editor or a person has written them. GKeyFile will not do:
 * it is strict about case, and knows neither comments after a semicolon nor CR line ends. */
#ifndef BB_UI_INI_H
#define BB_UI_INI_H

#include <glib.h>

typedef struct {
  char *section; /* in lower case; NULL above the first heading */
  char *key;     /* in lower case, with hyphens for underscores and spaces */
  char *value;   /* trimmed, but with any comment, as only its reader knows where that begins */
  int line;      /* from 1 */
} BbIniEntry;

/* An array of BbIniEntry that frees them, or NULL if a line is no entry, heading or comment. */
GArray *bb_ini_parse (const char *text, gsize length, GError **error);

/* Removes a comment that follows a space, and quotes round the rest. It works in place. */
char *bb_ini_bare_value (char *value);

#endif
