#include "color/curve.h"

#include <extended-curve.h>
#include <lcms2.h>
#include <math.h>

enum { PROBES = 1024 };

/* Profiles hold sRGB's curve as a 16-bit table or in fixed point, so never exactly. */
static const double same_curve_tolerance = 5e-5;

struct Curve {
  const BbCurve *chosen;
  BbCurve *own;
  cmsToneCurve *tones[3];
  ColorTag tag;
};

double
srgb_to_linear (double stored)
{
  return stored <= 0.04045 ? stored / 12.92 : pow ((stored + 0.055) / 1.055, 2.4);
}

double
linear_to_srgb (double light)
{
  return light <= 0.04045 / 12.92 ? light * 12.92 : 1.055 * pow (light, 1 / 2.4) - 0.055;
}

bool
profile_fits (const void *profile, size_t size, Model model)
{
  static const cmsColorSpaceSignature spaces[] = {
      [MODEL_GREY] = cmsSigGrayData, [MODEL_RGB] = cmsSigRgbData, [MODEL_CMYK] = cmsSigCmykData};
  cmsHPROFILE opened = cmsOpenProfileFromMem (profile, size);
  if (!opened)
    return false;
  bool fits = cmsGetColorSpace (opened) == spaces[model];
  cmsCloseProfile (opened);
  return fits;
}

/* Little CMS evaluates a table in 16 bits, which would merge neighbouring dark levels. */
static double
evaluate (const cmsToneCurve *tone, double stored)
{
  if (cmsGetToneCurveParametricType (tone) != 0)
    return cmsEvalToneCurveFloat (tone, (float) stored);

  const cmsUInt16Number *table = cmsGetToneCurveEstimatedTable (tone);
  int last = (int) cmsGetToneCurveEstimatedTableEntries (tone) - 1;
  if (last < 1)
    return stored;
  int below = MIN ((int) (stored * last), last - 1);
  return (table[below] + (stored * last - below) * (table[below + 1] - table[below])) / 65535;
}

static double
tone_to_linear (double stored, G_GNUC_UNUSED int channel, void *tone)
{
  return evaluate (tone, stored);
}

static double
to_linear (double stored, int channel, void *user)
{
  cmsToneCurve *tone = ((const Curve *) user)->tones[MIN (channel, 2)];
  return extended_curve (tone_to_linear, cmsGetToneCurveParametricType (tone) == 0, stored, channel,
                         tone);
}

/* The core's white is the greatest stored value, which here is far brighter than paper. */
static double
hdr_to_fraction (double stored, G_GNUC_UNUSED int channel, void *tag)
{
  return color_tag_decode_hdr (tag, stored) / color_tag_decode_hdr (tag, 1);
}

static double
hdr_to_linear (double stored, int channel, void *tag)
{
  return extended_curve (hdr_to_fraction, true, stored, channel, tag);
}

/* A profile made of lookup tables has no curves: the luminance of its greys stands in. */
static cmsToneCurve *
measure_grey_axis (cmsHPROFILE profile, Model model)
{
  cmsHPROFILE xyz = cmsCreateXYZProfile ();
  cmsHTRANSFORM transform =
      cmsCreateTransform (profile, model == MODEL_GREY ? TYPE_GRAY_FLT : TYPE_RGB_FLT, xyz,
                          TYPE_XYZ_FLT, INTENT_RELATIVE_COLORIMETRIC, 0);
  cmsCloseProfile (xyz);
  if (!transform)
    return NULL;

  cmsUInt16Number table[PROBES];
  for (int i = 0; i < PROBES; i++) {
    float grey = (float) i / (PROBES - 1);
    float colour[3];
    cmsDoTransform (transform, (float[]){grey, grey, grey}, colour, 1);
    table[i] = MAX (i ? table[i - 1] : 0, lrintf (fminf (fmaxf (colour[1], 0), 1) * 65535));
  }
  cmsDeleteTransform (transform);
  return cmsBuildTabulatedToneCurve16 (NULL, PROBES, table);
}

static bool
read_tones (Curve *curve, const Layout *layout)
{
  static const cmsTagSignature tags[] = {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};
  cmsHPROFILE profile = cmsOpenProfileFromMem (layout->profile, layout->profile_size);
  if (!profile)
    return false;

  bool usable = true;
  for (int i = 0; i < 3 && usable; i++) {
    const cmsToneCurve *tone =
        cmsReadTag (profile, layout->model == MODEL_GREY ? cmsSigGrayTRCTag : tags[i]);
    curve->tones[i] = tone ? cmsDupToneCurve (tone) : measure_grey_axis (profile, layout->model);
    usable = curve->tones[i] && cmsIsToneCurveMonotonic (curve->tones[i]) &&
             evaluate (curve->tones[i], 0) < evaluate (curve->tones[i], 1);
  }
  cmsCloseProfile (profile);
  return usable;
}

static double
identity (double stored)
{
  return stored;
}

static bool
is_same_curve (const Curve *curve, double (*known) (double))
{
  for (int channel = 0; channel < 3; channel++)
    for (int i = 0; i <= PROBES; i++) {
      double stored = (double) i / PROBES;
      if (fabs (evaluate (curve->tones[channel], stored) - known (stored)) > same_curve_tolerance)
        return false;
    }
  return true;
}

Curve *
curve_new (const Layout *layout)
{
  Curve *curve = g_new0 (Curve, 1);
  curve->tag = layout->tag;
  if (color_tag_is_hdr (&curve->tag))
    curve->chosen = curve->own = bb_curve_new (hdr_to_linear, &curve->tag);
  else if (layout->model == MODEL_CMYK || !layout->profile || !read_tones (curve, layout))
    curve->chosen =
        layout->linear || layout->model == MODEL_CMYK ? bb_curve_linear () : bb_curve_srgb ();
  else if (is_same_curve (curve, srgb_to_linear))
    curve->chosen = bb_curve_srgb ();
  else if (is_same_curve (curve, identity))
    curve->chosen = bb_curve_linear ();
  else
    curve->chosen = curve->own = bb_curve_new (to_linear, curve);

  if (!curve->chosen)
    g_clear_pointer (&curve, curve_free);
  return curve;
}

const BbCurve *
curve_get (const Curve *curve)
{
  return curve->chosen;
}

void
curve_free (Curve *curve)
{
  g_clear_pointer (&curve->own, bb_curve_free);
  for (int i = 0; i < 3; i++)
    g_clear_pointer (&curve->tones[i], cmsFreeToneCurve);
  g_free (curve);
}
