/* A drawable as the core's source and sink. Every tile is a round trip to GIMP, so bands that
 * cut through a row of tiles are gathered in a TileRow, and each tile moves once. */
#ifndef BOXBLUR_DRAWABLE_IO_H
#define BOXBLUR_DRAWABLE_IO_H

#include "host.h"

#include <boxblur.h>

typedef struct {
  GeglBuffer *buffer;
  const Babl *format; /* as the buffer is asked for it */
  int pixel_size;
  ptrdiff_t stride;
  guchar *pixels; /* as wide as the drawable and one tile high */
} TileRow;

typedef struct DrawableReader {
  BbSource source;    /* first, so that it leads back to its reader */
  const Babl *format; /* of the source's pixels, in the image's colour space */
  TileRow row;
  int *held;                   /* for each column of tiles, the tile row that `row` holds, or -1 */
  struct DrawableReader *mask; /* multiplies the alpha; may be NULL */
} DrawableReader;

typedef struct {
  BbSink sink;
  TileRow row;
  GeglBuffer *original; /* the drawable's present pixels */
  int bottom;           /* of the area being written */
  int top;              /* of the rows that wait in `row` */
} ShadowWriter;

/* HOST_NONE unless the drawable is a layer with a mask that is switched on. */
HostDrawable drawable_applied_mask (HostDrawable drawable);

/* These return NULL when memory runs out. */
DrawableReader *drawable_reader_new (HostDrawable drawable);
/* With alpha if the call `grows`. An effect that casts something beneath a layer gets that layer as
 * it shows, through its mask. */
DrawableReader *drawable_reader_for_effect (HostDrawable drawable, const BbEffect *effect,
                                            bool grows);
/* How much each pixel of the canvas is selected. */
DrawableReader *drawable_reader_for_selection (HostImage image);
/* Takes `area` of the drawable's shadow buffer from top to bottom. GIMP has it all once the writer
 * is freed. */
ShadowWriter *shadow_writer_new (HostDrawable drawable, const BbRect *area);

void drawable_reader_free (DrawableReader *reader);
void shadow_writer_free (ShadowWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (DrawableReader, drawable_reader_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ShadowWriter, shadow_writer_free)

#endif
