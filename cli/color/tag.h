/* Colours that a file names without an ICC profile: by the codes of ITU-T H.273 (CICP), or by
 * chromaticities and a gamma. */
#ifndef CLI_TAG_H
#define CLI_TAG_H

#include <glib.h>
#include <stdbool.h>

enum { PRIMARIES_SRGB = 1, PRIMARIES_BT2020 = 9, PRIMARIES_DISPLAY_P3 = 12 };
enum { TRANSFER_LINEAR = 8, TRANSFER_SRGB = 13, TRANSFER_PQ = 16, TRANSFER_HLG = 18 };

typedef struct {
  bool set;
  int primaries, transfer; /* the codes; both 0 if the file gave none */
  double xy[8];            /* red, green, blue and white */
  double gamma;            /* without codes: light is stored to this power; 0 is sRGB's curve */
} ColorTag;

/* What is unspecified is sRGB. Returns false for a code that is not known. */
bool color_tag_from_codes (ColorTag *tag, int primaries, int transfer);

/* `xy` may be NULL, for those of sRGB. */
ColorTag color_tag_from_gamma (const double *xy, double gamma);

/* Light in the primaries of an RGB profile; not set if it has none. */
ColorTag color_tag_from_primaries_of (const void *bytes, size_t size);

bool color_tag_is_linear (const ColorTag *tag);
bool color_tag_is_xyz (const ColorTag *tag);

/* Whether it says no more than is assumed anyway: sRGB, or for floats linear sRGB. */
bool color_tag_is_default (const ColorTag *tag, bool floats);

/* An ICC profile cannot hold PQ or HLG. Their profile is for what color_tag_decode_hdr returns. */
bool color_tag_is_hdr (const ColorTag *tag);

/* Light is 1 at the reference white of ITU-R BT.2408. */
double color_tag_decode_hdr (const ColorTag *tag, double stored);
double color_tag_encode_hdr (const ColorTag *tag, double light);

/* A like profile, to be freed; NULL if the figures make no sense. */
void *color_tag_make_profile (const ColorTag *tag, bool grey, size_t *size);

#endif
