/* What differs between the two GIMPs. Each has a folder with its host.c and libgimp-names.h. */
#ifndef BOXBLUR_HOST_H
#define BOXBLUR_HOST_H

#include "libgimp-names.h"

#include <boxblur.h>

/* In sRGB. */
BbColor host_background (void);

/* `format` with the colour space in which the drawable's values are meant. */
const Babl *host_format_in_image_space (HostDrawable drawable, const Babl *format);

/* Whether GIMP refuses to resize the item because of a lock on another that is linked to it. */
bool host_is_linked_to_locked (HostItem item);

/* Whether GIMP draws the layer from a path or a file, and so decides its size. */
bool host_is_generated_layer (HostDrawable drawable);

/* Unlike GIMP's own call, this leaves the user's choice of layers as it is. */
bool host_insert_layer (HostImage image, HostLayer layer, HostLayer parent, int position);

/* A translated sentence, or NULL if GIMP can keep the effect on the drawable as a filter. */
const char *host_why_no_filter (const BbEffect *effect, HostDrawable drawable);
/* The colours in `settings` are sRGB. */
bool host_append_filter (const BbEffect *effect, const BbSettings *settings, HostDrawable drawable);

#endif
