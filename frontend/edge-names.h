/* The edge modes as users write them. */
#ifndef BOXBLUR_EDGE_NAMES_H
#define BOXBLUR_EDGE_NAMES_H

#include <stdbool.h>

/* Takes a name in any case, and gives the value for bb_param_set. */
bool edge_from_name (const char *name, double *edge);

#endif
