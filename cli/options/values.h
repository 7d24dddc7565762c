/* The values that flags take, parsed alike in every locale. Each returns false for other text. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include <boxblur.h>

/* A decimal number. "nan" and "inf" count, so that the caller's range check names the range. */
bool parse_number (const char *text, double *value);

/* A number that may end in K, M or G, for powers of 1000. */
bool parse_count (const char *text, double *value);

/* #rgb, #rgba, #rrggbb or #rrggbbaa with or without the #, R,G,B[,A] from 0 to 1, or a name. */
bool parse_color (const char *text, BbColor *color);

#endif
