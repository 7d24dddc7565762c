/* The core's transfer curves for babl's formats. */
#ifndef BOXBLUR_CURVES_H
#define BOXBLUR_CURVES_H

#include <babl/babl.h>
#include <boxblur.h>

/* Safe on any thread. Like babl's spaces, a curve lasts as long as the process, so its tables are
 * built once. Returns NULL when memory runs out. */
const BbCurve *curve_for_format (const Babl *format);

#endif
