/* Reads a map of any size and format as values from 0 to 1 at the image's size. */
#ifndef BB_MAP_H
#define BB_MAP_H

#include "base/common.h"

typedef void (*BbMapRow) (void *user, const double *values, int count);

/* Hands over each row of `rect` of the map, scaled bilinearly to `width` by `height`. */
BbStatus bb_map_read (const BbSource *map, int width, int height, const BbRect *rect,
                      BbMapRow take_row, void *user);

#endif
