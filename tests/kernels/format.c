#include "format.h"

#include <float.h>
#include <stdlib.h>

static double
power_to_linear (double stored, int channel, void *gamma)
{
  (void) channel;
  return to_linear (stored, *(const double *) gamma);
}

/* None, sRGB, a power that 8 bits have a formula for, and one that needs tables. */
static double gammas[] = {1, GAMMA_SRGB, 1.8, 1.3};

static Format
format_of (BbImage shape, int curve, bool magnifies, bool fixed)
{
  static const BbCurve *curves[BB_COUNT (gammas)];
  if (!curves[curve])
    curves[curve] = curve == 0   ? bb_curve_linear ()
                    : curve == 1 ? bb_curve_srgb ()
                                 : bb_curve_new (power_to_linear, &gammas[curve]);
  Format format = {.shape = shape, .gamma = gammas[curve]};
  BbSource source;
  bb_source_from_image (&source, &shape);
  if (!curves[curve] || !bb_codec_init (&format.codec, &source, curves[curve], magnifies))
    abort ();
  if (fixed) {
    format.codec.bias = BB_BIAS;
    format.codec.span = 8000000;
  }
  return format;
}

Format
any_format (Case *test)
{
  BbImage shape = {.sample = choose (test, "sample", BB_U8, BB_F32, BB_U8)};
  shape.channels = choose (test, "channels", 1, 4, 4);
  shape.alpha = choose (test, "alpha", 0, 1, 1);
  shape.premultiplied = choose (test, "premultiplied", 0, 1, 0);
  const int curve = choose (test, "curve", 0, BB_COUNT (gammas) - 1, 1);
  const bool magnifies = choose (test, "magnifies", 0, 1, 0);
  /* Fixed-point values are too coarse for 16 bits under a curve or alpha. */
  return format_of (shape, curve, magnifies, choose (test, "fixed", 0, shape.sample == BB_U8, 1));
}

Format
row_format (Case *test)
{
  BbImage shape = {.sample = choose (test, "sample", BB_U8, BB_U16, BB_U8)};
  const bool is_8_bit = shape.sample == BB_U8;
  shape.channels = choose (test, "channels", 1, 4, 4);
  shape.alpha = choose (test, "alpha", 0, is_8_bit && shape.channels == 4, 1);
  return format_of (shape, choose (test, "curve", 0, is_8_bit, 1), false, true);
}

BbImage
new_pixels (Case *test, const Format *format, int width, int height)
{
  BbImage image = format->shape;
  image.width = width;
  image.height = height;
  image.stride = (ptrdiff_t) (width * pixel_bytes_of (&image));
  image.pixels = new_block (test, height, image.stride);
  roll_pixels (&test->dice, &image, format->gamma == 1);
  return image;
}

Picture
values_of (Case *test, const Format *format, const BbImage *image)
{
  Picture values = picture_decode (image, format->gamma);
  double *light = values.values;
  values.values = new_block (test, picture_count (values), sizeof *light);
  for (size_t i = 0; i < picture_count (values); i++)
    values.values[i] = format->codec.bias + format->codec.span * light[i];
  free (light);
  return values;
}

double
decoding_tolerance (const Format *format, double exact)
{
  const BbCodec *codec = &format->codec;
  if (codec->sample == BB_F32)
    return (format->gamma == 1 ? 2e-7 : 1e-5) * fabs (exact) + FLT_MIN;
  /* A level is worth up to 2.3 times the mean in light. */
  return 2.3 * codec->error / white_of (codec->sample) * codec->span + 2e-7 * exact;
}

void
expect_encoded (Case *test, const Format *format, const BbImage *image, int x, int y,
                const double *values)
{
  const BbCodec *codec = &format->codec;
  const int colors = image->channels - image->alpha;
  const double white = white_of (image->sample);
  const double alpha = image->alpha ? (values[colors] - codec->bias) / codec->span : 1;
  for (int c = 0; c < image->channels; c++) {
    const double light = (values[c] - codec->bias) / codec->span;
    const bool is_divided = c < colors && image->alpha && !image->premultiplied;
    double exact = light;
    if (c < colors)
      exact = is_divided ? from_linear (light / alpha, format->gamma)
                         : through_cover (from_linear, light, alpha, format->gamma);
    double tolerance = (image->sample == BB_U8 ? 0.55 : 0.7) + 0.5 * codec->dither;
    /* Light below the least normal float has too few digits to come back. */
    if (image->sample == BB_F32)
      tolerance = 2e-5 * fabs (exact) + from_linear (FLT_MIN, format->gamma);
    else
      exact = white * fmax (0, fmin (exact, 1));
    if (!is_divided || alpha > 0)
      expect (test, sample_get (image, x, y, c), exact,
              tolerance * (is_divided ? fmax (1, 1 / (8 * alpha)) : 1));
  }
}
