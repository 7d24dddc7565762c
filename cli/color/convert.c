#include "color/convert.h"

#include "color/curve.h"

#include <lcms2.h>
#include <math.h>

enum { BATCH = 256 };

typedef float Colour[4];

/* Colours that change their meaning go by way of linear sRGB. */
struct Converter {
  Layout from, to;
  bool recolours;
  cmsHTRANSFORM from_profile, to_profile;
};

/* ---- Colours ---- */

static cmsUInt32Number
pixel_type (Model model)
{
  int space = model == MODEL_CMYK ? PT_CMYK : model == MODEL_RGB ? PT_RGB : PT_GRAY;
  return FLOAT_SH (1) | COLORSPACE_SH (space) | CHANNELS_SH (model) | EXTRA_SH (4 - model) |
         BYTES_SH (4);
}

static cmsHPROFILE
create_linear_srgb (void)
{
  cmsHPROFILE profile = cmsCreate_sRGBProfile ();
  cmsToneCurve *line = cmsBuildGamma (NULL, 1);
  cmsWriteTag (profile, cmsSigRedTRCTag, line);
  cmsWriteTag (profile, cmsSigGreenTRCTag, line);
  cmsWriteTag (profile, cmsSigBlueTRCTag, line);
  cmsFreeToneCurve (line);
  return profile;
}

/* NULL if there is no profile, or none that works in this direction. */
static cmsHTRANSFORM
create_transform (const Layout *layout, bool into_profile)
{
  cmsHPROFILE profile =
      layout->profile ? cmsOpenProfileFromMem (layout->profile, layout->profile_size) : NULL;
  if (!profile)
    return NULL;

  cmsHPROFILE ends[] = {profile, create_linear_srgb ()};
  cmsUInt32Number types[] = {pixel_type (layout->model), pixel_type (MODEL_RGB)};
  cmsHTRANSFORM transform = cmsCreateTransform (
      ends[into_profile], types[into_profile], ends[!into_profile], types[!into_profile],
      INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_BLACKPOINTCOMPENSATION);
  cmsCloseProfile (ends[0]);
  cmsCloseProfile (ends[1]);
  return transform;
}

/* Little CMS counts float inks in percent. */
static void
scale_inks (Colour *colours, int count, const Layout *layout, float factor)
{
  for (int i = 0; i < count && layout->model == MODEL_CMYK; i++)
    for (int c = 0; c < 4; c++)
      colours[i][c] *= factor;
}

static void
apply_hdr_curve (Colour *colours, int count, const Layout *layout,
                 double (*curve) (const ColorTag *, double))
{
  for (int i = 0; i < count && color_tag_is_hdr (&layout->tag); i++)
    for (int c = 0; c < (int) layout->model; c++)
      colours[i][c] = curve (&layout->tag, colours[i][c]);
}

static void
decode_plain (float *colour, const Layout *from)
{
  for (int c = 0; c < MIN ((int) from->model, 3); c++) {
    if (from->model == MODEL_CMYK)
      colour[c] = srgb_to_linear ((1 - colour[c]) * (1 - colour[3]));
    else if (!from->linear)
      colour[c] = srgb_to_linear (colour[c]);
  }
  if (from->model == MODEL_GREY)
    colour[1] = colour[2] = colour[0];
}

static void
encode_plain (float *colour, const Layout *to)
{
  if (to->model == MODEL_GREY)
    colour[0] = 0.2126 * colour[0] + 0.7152 * colour[1] + 0.0722 * colour[2];
  if (!to->linear || to->model == MODEL_CMYK)
    for (int c = 0; c < MIN ((int) to->model, 3); c++)
      colour[c] = linear_to_srgb (colour[c]);
  if (to->model == MODEL_CMYK) {
    float brightest = fmaxf (colour[0], fmaxf (colour[1], colour[2]));
    for (int c = 0; c < 3; c++)
      colour[c] = brightest > 0 ? 1 - colour[c] / brightest : 0;
    colour[3] = 1 - brightest;
  }
}

static void
recolour (const Converter *converter, Colour *colours, int count)
{
  if (converter->from_profile) {
    scale_inks (colours, count, &converter->from, 100);
    apply_hdr_curve (colours, count, &converter->from, color_tag_decode_hdr);
    cmsDoTransform (converter->from_profile, colours, colours, count);
  } else {
    for (int i = 0; i < count; i++)
      decode_plain (colours[i], &converter->from);
  }

  if (converter->to_profile) {
    cmsDoTransform (converter->to_profile, colours, colours, count);
    scale_inks (colours, count, &converter->to, 0.01F);
    apply_hdr_curve (colours, count, &converter->to, color_tag_encode_hdr);
  } else {
    for (int i = 0; i < count; i++)
      encode_plain (colours[i], &converter->to);
  }
}

/* ---- Samples ---- */

static void
convert_batch (const Converter *converter, const void *in, void *out, size_t first, int count)
{
  const Layout *from = &converter->from;
  const Layout *to = &converter->to;
  Colour colours[BATCH] = {{0}};
  float alphas[BATCH];
  float weights[BATCH];

  size_t index = first * layout_channels (from);
  for (int i = 0; i < count; i++) {
    alphas[i] = from->alpha ? layout_load_sample (from, in, index + from->model) : 1;
    /* Light at alpha 0 is neither divided nor multiplied. */
    weights[i] = from->premultiplied && alphas[i] == 0 ? 1 : alphas[i];
    for (int c = 0; c < (int) from->model; c++)
      colours[i][c] =
          layout_load_sample (from, in, index++) / (from->premultiplied ? weights[i] : 1);
    index += from->alpha;
  }
  if (converter->recolours)
    recolour (converter, colours, count);

  float white = to->model == MODEL_CMYK ? 0 : 1;
  index = first * layout_channels (to);
  for (int i = 0; i < count; i++) {
    float weight = to->alpha && !to->premultiplied ? 1 : weights[i];
    float ground = to->alpha ? 0 : white * (1 - alphas[i]);
    for (int c = 0; c < (int) to->model; c++)
      layout_store_sample (to, out, index++, colours[i][c] * weight + ground);
    if (to->alpha)
      layout_store_sample (to, out, index++, alphas[i]);
  }
}

/* ---- Interface ---- */

Converter *
converter_new (const Layout *from, const Layout *to)
{
  bool recolours = from->model != to->model || from->profile != to->profile ||
                   (!from->profile && from->linear != to->linear && to->model != MODEL_CMYK);
  if (!recolours && from->sample == to->sample && from->alpha == to->alpha &&
      from->premultiplied == to->premultiplied)
    return NULL;

  Converter *converter = g_new (Converter, 1);
  *converter = (Converter){*from, *to, recolours, recolours ? create_transform (from, false) : NULL,
                           recolours ? create_transform (to, true) : NULL};
  return converter;
}

void
converter_run (const Converter *converter, const void *in, void *out, int count)
{
  for (int first = 0; first < count; first += BATCH)
    convert_batch (converter, in, out, first, MIN (BATCH, count - first));
}

void
converter_free (Converter *converter)
{
  g_clear_pointer (&converter->from_profile, cmsDeleteTransform);
  g_clear_pointer (&converter->to_profile, cmsDeleteTransform);
  g_free (converter);
}

bool
converter_is_exact (const Converter *converter)
{
  return !converter->to.profile || converter->to_profile;
}

void
convert_lab (float *colour, unsigned bits, bool is_signed)
{
  /* From XYZ to linear sRGB, with Bradford's adaptation from D50 to D65. */
  static const double matrix[3][3] = {{3.133856, -1.616867, -0.490615},
                                      {-0.978768, 1.916142, 0.033454},
                                      {0.071945, -0.228991, 1.405243}};
  for (int c = 1; c < 3; c++) {
    float steps = roundf (colour[c] * (bits == 8 ? 255 : 65535)) / (bits == 8 ? 1 : 256);
    colour[c] = steps - (!is_signed ? 128 : steps >= 128 ? 256 : 0);
  }
  cmsCIEXYZ xyz;
  cmsLab2XYZ (cmsD50_XYZ (), &xyz, &(cmsCIELab){colour[0] * 100, colour[1], colour[2]});
  for (int c = 0; c < 3; c++)
    colour[c] = linear_to_srgb (matrix[c][0] * xyz.X + matrix[c][1] * xyz.Y + matrix[c][2] * xyz.Z);
}

BbColor
convert_color (const BbColor *srgb, const Layout *layout)
{
  Layout from = {.model = MODEL_RGB,
                 .sample = layout->sample,
                 .alpha = layout->alpha,
                 .premultiplied = layout->premultiplied};
  Converter *converter = converter_new (&from, layout);
  if (!converter)
    return *srgb;

  Colour colour = {srgb->channel[0], srgb->channel[1], srgb->channel[2]};
  recolour (converter, &colour, 1);
  converter_free (converter);

  BbColor stored = {.set = true, .alpha = srgb->alpha};
  for (int c = 0; c < (int) layout->model; c++)
    stored.channel[c] = fminf (fmaxf (colour[c], 0), 1);
  return stored;
}
