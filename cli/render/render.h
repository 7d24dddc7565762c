/* Runs bb_render over one page on a thread of its own. The core pushes rows and encoders pull
 * them, so a short queue lies between, which also lets decoding and encoding overlap. */
#ifndef CLI_RENDER_H
#define CLI_RENDER_H

#include "input/input.h"

typedef struct {
  const BbEffect *effect;
  BbSettings settings; /* with colours in sRGB */
  const BbMask *mask;  /* or NULL */
  int threads;
  int page_count; /* how many of the input's pages are done */
} Recipe;

typedef struct Render Render;

/* Works on `count` of the page's colour channels from `first` on, and on its alpha: the core takes
 * four channels at most. */
Render *render_start (const Recipe *recipe, Input *input, int page_index, int first, int count);

/* The next row of the result, valid until the next call. */
void *render_next_row (Render *render);

/* After its last row. */
void render_free (Render *render);

/* Copies a render's rows into their channels of whole pixels. */
void render_merge_row (const Render *render, const void *row, void *pixels);

#endif
