#include "color/tag.h"

#include <lcms2.h>
#include <math.h>
#include <string.h>

#define D65 0.3127, 0.3290
#define ILLUMINANT_C 0.310, 0.316
/* The figures of an ICC parametric curve with a straight toe. */
#define TOED(gamma, offset, slope, knee)                                                           \
  gamma, 1 / (1 + (offset)), (offset) / (1 + (offset)), 1 / (slope), knee
#define POWER(gamma) gamma, 1, 0, 0, 0
#define BT709 TOED (1 / 0.45, 0.099, 4.5, 0.081)

enum { UNSPECIFIED = 2, CODES = 23 };

/* They hold a profile's primaries, adapted to D50. */
static const cmsTagSignature colorant_tags[] = {cmsSigRedColorantTag, cmsSigGreenColorantTag,
                                                cmsSigBlueColorantTag};
static const cmsCIEXYZ d65 = {0.95046, 1, 1.08906};

static const double known_primaries[CODES][8] = {
    [PRIMARIES_SRGB] = {0.64, 0.33, 0.3, 0.6, 0.15, 0.06, D65},
    [4] = {0.67, 0.33, 0.21, 0.71, 0.14, 0.08, ILLUMINANT_C},
    [5] = {0.64, 0.33, 0.29, 0.6, 0.15, 0.06, D65},
    [6] = {0.63, 0.34, 0.31, 0.595, 0.155, 0.07, D65},
    [7] = {0.63, 0.34, 0.31, 0.595, 0.155, 0.07, D65},
    [8] = {0.681, 0.319, 0.243, 0.692, 0.145, 0.049, ILLUMINANT_C},
    [PRIMARIES_BT2020] = {0.708, 0.292, 0.17, 0.797, 0.131, 0.046, D65},
    [11] = {0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.314, 0.351},
    [PRIMARIES_DISPLAY_P3] = {0.68, 0.32, 0.265, 0.69, 0.15, 0.06, D65},
    [22] = {0.63, 0.34, 0.295, 0.605, 0.155, 0.077, D65},
};

static const double known_curves[CODES][5] = {
    [1] = {BT709},
    [4] = {POWER (2.2)},
    [5] = {POWER (2.8)},
    [6] = {BT709},
    [7] = {TOED (1 / 0.45, 0.1115, 4.0, 0.0913)},
    [TRANSFER_LINEAR] = {POWER (1)},
    [11] = {BT709},
    [12] = {BT709},
    [TRANSFER_SRGB] = {TOED (2.4, 0.055, 12.92, 0.04045)},
    [14] = {BT709},
    [15] = {BT709},
    [TRANSFER_PQ] = {POWER (1)},
    [TRANSFER_HLG] = {POWER (1)},
};

bool
color_tag_from_codes (ColorTag *tag, int primaries, int transfer)
{
  primaries = primaries == 0 || primaries == UNSPECIFIED ? PRIMARIES_SRGB : primaries;
  transfer = transfer == 0 || transfer == UNSPECIFIED ? TRANSFER_SRGB : transfer;
  if (primaries >= CODES || transfer >= CODES || known_primaries[primaries][0] == 0 ||
      known_curves[transfer][0] == 0)
    return false;
  *tag = color_tag_from_gamma (known_primaries[primaries], 0);
  tag->primaries = primaries;
  tag->transfer = transfer;
  return true;
}

ColorTag
color_tag_from_gamma (const double *xy, double gamma)
{
  ColorTag tag = {.set = true, .gamma = gamma};
  memcpy (tag.xy, xy ? xy : known_primaries[PRIMARIES_SRGB], sizeof tag.xy);
  return tag;
}

ColorTag
color_tag_from_primaries_of (const void *bytes, size_t size)
{
  cmsHPROFILE profile = size ? cmsOpenProfileFromMem (bytes, size) : NULL;
  if (!profile)
    return (ColorTag){0};
  ColorTag tag = color_tag_from_gamma (NULL, 1);
  for (size_t i = 0; i < 3; i++) {
    const cmsCIEXYZ *stored = cmsReadTag (profile, colorant_tags[i]);
    cmsCIEXYZ colour = {0};
    tag.set &= stored && cmsAdaptToIlluminant (&colour, cmsD50_XYZ (), &d65, stored);
    tag.xy[2 * i] = colour.X / (colour.X + colour.Y + colour.Z);
    tag.xy[2 * i + 1] = colour.Y / (colour.X + colour.Y + colour.Z);
  }
  cmsCloseProfile (profile);
  return tag;
}

bool
color_tag_is_linear (const ColorTag *tag)
{
  return tag->transfer == TRANSFER_LINEAR || tag->gamma == 1;
}

static bool
has_chromaticities (const ColorTag *tag, const double *xy)
{
  for (int i = 0; i < 8; i++)
    if (fabs (tag->xy[i] - xy[i]) > 1e-3)
      return false;
  return true;
}

bool
color_tag_is_default (const ColorTag *tag, bool floats)
{
  if (!has_chromaticities (tag, known_primaries[PRIMARIES_SRGB]))
    return false;
  if (floats)
    return color_tag_is_linear (tag);
  return tag->transfer ? tag->transfer == TRANSFER_SRGB : tag->gamma == 0;
}

bool
color_tag_is_xyz (const ColorTag *tag)
{
  static const double xyz[] = {1, 0, 0, 1, 0, 0, 1 / 3.0, 1 / 3.0};
  return has_chromaticities (tag, xyz);
}

void *
color_tag_make_profile (const ColorTag *tag, bool grey, size_t *size)
{
  const double *xy = tag->xy;
  cmsCIExyY white = {xy[6], xy[7], 1};
  cmsCIExyYTRIPLE primaries = {{xy[0], xy[1], 1}, {xy[2], xy[3], 1}, {xy[4], xy[5], 1}};
  const double *figures = known_curves[tag->transfer ? tag->transfer : TRANSFER_SRGB];
  cmsToneCurve *tone = tag->gamma > 0    ? cmsBuildGamma (NULL, tag->gamma)
                       : figures[4] == 0 ? cmsBuildGamma (NULL, figures[0])
                                         : cmsBuildParametricToneCurve (NULL, 4, figures);
  cmsHPROFILE profile =
      grey ? cmsCreateGrayProfile (cmsD50_xyY (), tone)
           : cmsCreateRGBProfile (&white, &primaries, (cmsToneCurve *[]){tone, tone, tone});
  cmsFreeToneCurve (tone);

  cmsUInt32Number length = 0;
  if (!profile)
    return NULL;
  /* The white of 1/3, 1/3 only says that the values are CIE XYZ; it is D65 that looks neutral. */
  for (int i = 0; i < 3 && !grey && color_tag_is_xyz (tag); i++) {
    cmsCIEXYZ colorant;
    cmsAdaptToIlluminant (&colorant, &d65, cmsD50_XYZ (), &(cmsCIEXYZ){i == 0, i == 1, i == 2});
    cmsWriteTag (profile, colorant_tags[i], &colorant);
  }
  cmsSaveProfileToMem (profile, NULL, &length);
  guint8 *bytes = g_malloc0 (length);
  /* The header's date is fixed, so that a run can be repeated byte for byte. */
  static const guint8 date[12] = {2000 >> 8, 2000 & 0xff, 0, 1, 0, 1};
  if (bytes && cmsSaveProfileToMem (profile, bytes, &length))
    memcpy (bytes + 24, date, sizeof date);
  cmsCloseProfile (profile);
  *size = length;
  return bytes;
}

/* ---- PQ and HLG, with the constants of ITU-R BT.2100 ---- */

static const double pq_m1 = 2610 / 16384.0, pq_m2 = 2523 / 32.0, pq_white = 203 / 10000.0;
static const double pq_c1 = 107 / 128.0, pq_c2 = 2413 / 128.0, pq_c3 = 2392 / 128.0;
static const double hlg_a = 0.17883277, hlg_b = 0.28466892, hlg_c = 0.55991073;
static const double hlg_white = 0.26496256; /* the scene's light at a signal of 75% */

bool
color_tag_is_hdr (const ColorTag *tag)
{
  return tag->transfer == TRANSFER_PQ || tag->transfer == TRANSFER_HLG;
}

double
color_tag_decode_hdr (const ColorTag *tag, double stored)
{
  stored = CLAMP (stored, 0, 1);
  if (tag->transfer == TRANSFER_HLG)
    return (stored <= 0.5 ? stored * stored / 3 : (exp ((stored - hlg_c) / hlg_a) + hlg_b) / 12) /
           hlg_white;
  double root = pow (stored, 1 / pq_m2);
  return pow (fmax (root - pq_c1, 0) / (pq_c2 - pq_c3 * root), 1 / pq_m1) / pq_white;
}

double
color_tag_encode_hdr (const ColorTag *tag, double light)
{
  if (tag->transfer == TRANSFER_HLG) {
    double scene = fmax (light, 0) * hlg_white;
    return scene <= 1 / 12.0 ? sqrt (3 * scene) : hlg_a * log (12 * scene - hlg_b) + hlg_c;
  }
  double power = pow (fmax (light, 0) * pq_white, pq_m1);
  return pow ((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
}
