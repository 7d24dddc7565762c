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

/* What GIMP draws a layer from. Changing its pixels rasterises it, and it is then plain. */
typedef enum { LAYER_PLAIN, LAYER_TEXT, LAYER_VECTOR, LAYER_LINK } LayerKind;

/* Masks and channels are plain too. */
LayerKind host_layer_kind (HostDrawable drawable);
/* For a vector or link layer, so that GIMP offers to revert it. Writing to a link layer without
 * this would cut its link for good. */
bool host_rasterize (HostDrawable drawable);

/* Unlike GIMP's own call, this leaves the user's choice of layers as it is. */
bool host_insert_layer (HostImage image, HostLayer layer, HostLayer parent, int position);

/* A translated sentence, or NULL if GIMP can keep the effect on the drawable as a filter. */
const char *host_why_no_filter (const BbEffect *effect, HostDrawable drawable);

/* Below, the colours in `settings` are sRGB. */

bool host_append_filter (const BbEffect *effect, const BbSettings *settings, HostDrawable drawable);
/* Returns false unless the drawable's top filter is this effect and is switched on. */
bool host_read_top_filter (const BbEffect *effect, HostDrawable drawable, BbSettings *settings);
/* Whether that filter may be limited to the selection in which it was made. GIMP does not tell a
 * plug-in, and replacing the filter loses the limit. */
bool host_top_filter_may_be_masked (const BbEffect *effect, HostDrawable drawable);
/* Takes several undo steps. The filter keeps its name, opacity and blend mode. */
bool host_replace_top_filter (const BbEffect *effect, const BbSettings *settings,
                              HostDrawable drawable);

#endif
