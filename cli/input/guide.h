/* A second picture that steers an effect: its map, or its mask. The core reads the rows of either
 * in any order, so it is held in memory. */
#ifndef CLI_GUIDE_H
#define CLI_GUIDE_H

#include "input/input.h"
#include "options/options.h"

typedef struct {
  Page page;
  BbImage image;
  BbSource source;
} Guide;

/* `subject` is the page that it is for; with NULL the file is only tried, and nothing is noted.
 * `guide` starts from zero, and its page is to be closed. */
void guide_load (Guide *guide, GuideKind kind, const InputFile *file, double max_pixels,
                 const Page *subject);

#endif
