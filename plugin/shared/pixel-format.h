/* How pixels of a babl format are handed to the core. */
#ifndef BOXBLUR_PIXEL_FORMAT_H
#define BOXBLUR_PIXEL_FORMAT_H

#include <babl/babl.h>
#include <boxblur.h>

/* The format in which to exchange pixels stored as `stored`: `stored` itself where the core takes
 * it, and otherwise the nearest that it does, in the same space. NULL gives linear RGBA float. */
const Babl *pixel_format_for_core (const Babl *stored, bool add_alpha);

/* Below, `format` comes from pixel_format_for_core. */

/* `format` itself if it has the transfer curve and the space of `other`, and otherwise its channels
 * as floats that do. */
const Babl *pixel_format_with_curve_of (const Babl *format, const Babl *other);

/* Sets the channels, sample type and alpha of `source`. */
void pixel_format_describe (const Babl *format, BbSource *source);

BbColor pixel_format_store_color (const Babl *format, const BbColor *srgb);
/* The same for the colours in an effect's settings. */
void pixel_format_bind_colors (const Babl *format, const BbEffect *effect, BbSettings *settings);

#endif
