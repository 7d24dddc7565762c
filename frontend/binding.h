/* Binds an effect's settings to one image: gives them their map, and their colours as that image
 * stores them. Each step does nothing for an effect without such a parameter. */
#ifndef BOXBLUR_BINDING_H
#define BOXBLUR_BINDING_H

#include <boxblur.h>

/* The first parameter of that type, or NULL. */
const BbParam *effect_param_of_type (const BbEffect *effect, BbParamType type);

/* The effect's parameters and after them its switch `grow`, if it has one; NULL past the end. */
const BbParam *effect_param_or_grow (const BbEffect *effect, int index);

/* The parameter for the map that these settings need, or NULL. */
const BbParam *effect_needed_map (const BbEffect *effect, const BbSettings *settings);

void bind_map (const BbEffect *effect, BbSettings *settings, const BbSource *map);

/* For a host that supplies the edge colour itself. */
void bind_edge_color (const BbEffect *effect, BbSettings *settings, const BbColor *color);

/* Turns an sRGB colour into what an image would store. */
typedef BbColor (*StoreColor) (void *user, const BbColor *srgb);

/* Passes every colour that the result depends on through `store`. An edge colour that no edge
 * uses is left out, as setting up a conversion can take longer than a blur. */
void bind_colors (const BbEffect *effect, BbSettings *settings, StoreColor store, void *user);

#endif
