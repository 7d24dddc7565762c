#include "formulas.h"

#include "mask.h"
#include "motion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double
unit (double value)
{
  return fmax (0, fmin (value, 1));
}

static int
colors_of (const Input *input)
{
  return input->image->channels - input->image->alpha;
}

static double
alpha_of (const Input *input, const double *pixel)
{
  return input->image->alpha ? pixel[colors_of (input)] : 1;
}

static void
decode_color (const Input *input, BbColor color, double unset, double *pixel)
{
  if (!color.set)
    color = (BbColor){true, {unset, unset, unset, unset}, 1};
  double alpha = input->image->alpha ? color.alpha : 1;
  for (int c = 0; c < input->image->channels; c++)
    pixel[c] = alpha * (c < colors_of (input) ? to_linear (color.channel[c], input->gamma) : 1);
}

static double
size_for (double sigma, int passes)
{
  return size_for_variance (sigma * sigma / passes);
}

static Outcome
blur_both (Picture picture, const BbBlur *blur, const double *color)
{
  Picture magnitude = picture_abs (picture);
  Outcome outcome = {picture_blur (picture, blur, color), picture_blur (magnitude, blur, color), 0};
  free (magnitude.values);
  return outcome;
}

static BbBlur
soft_blur (double sigma, BbEdge edge)
{
  double size = size_for (sigma, 3);
  return (BbBlur){.size_x = size, .size_y = size, .passes = 3, .edge_x = edge, .edge_y = edge};
}

Picture
mask_of (const Input *input)
{
  const int width = input->image->width, height = input->image->height;
  Picture mask =
      input->mask ? map_scaled (input->mask, width, height) : picture_new (width, height, 1);
  for (size_t i = 0; (!input->mask || input->inverted) && i < picture_count (mask); i++)
    mask.values[i] = 1 - mask.values[i];
  return mask;
}

/* The mean under the mask, of a box or of a line, blended into the picture. */
static Picture
blend_masked (Picture picture, const BbBlur *box, const BbMotion *line, const double *color,
              const Input *input)
{
  Picture mask = mask_of (input);
  Picture out =
      box ? masked_blur (picture, mask, box, color) : motion_blur (picture, mask, line, color);
  for (size_t i = 0; i < picture_count (out); i++) {
    const double m = mask.values[i / out.channels];
    if (m == 0)
      out.values[i] = picture.values[i];
    else if (m < 1 && !input->unblended)
      out.values[i] = (1 - m) * picture.values[i] + m * out.values[i];
  }
  free (mask.values);
  return out;
}

static Outcome
blur_or_motion (Picture source, const BbBlur *box, const BbMotion *line, BbColor edge_color,
                const Input *input)
{
  double color[4] = {0};
  decode_color (input, edge_color, 1, color);
  if (!line && !input->mask)
    return blur_both (source, box, color);
  Picture magnitude = picture_abs (source);
  Outcome outcome = {blend_masked (source, box, line, color, input),
                     blend_masked (magnitude, box, line, color, input), 0};
  free (magnitude.values);
  return outcome;
}

static Outcome
gaussian (Picture source, const BbGaussian *settings, const Input *input)
{
  BbBlur box = {.size_x = size_for (settings->sigma_x, settings->passes),
                .size_y = size_for (settings->sigma_y, settings->passes),
                .passes = settings->passes,
                .edge_x = settings->edge_x,
                .edge_y = settings->edge_y,
                .edge_color = settings->edge_color};
  return blur_or_motion (source, &box, NULL, box.edge_color, input);
}

static Outcome
sharpen (Picture source, const BbSharpen *settings, const Input *input)
{
  BbBlur soft = soft_blur (settings->sigma, BB_EDGE_CLAMP);
  Outcome out = blur_both (source, &soft, NULL);
  for (size_t i = 0; i < picture_count (source); i += source.channels) {
    double *own = source.values + i, *light = out.light.values + i,
           *size = out.magnitude.values + i;
    double alpha = alpha_of (input, own), to_own = alpha > 0 ? alpha / alpha_of (input, light) : 0;
    for (int c = 0; c < colors_of (input); c++) {
      double detail = alpha > 0 ? own[c] - light[c] * to_own : 0;
      double ignored = fmax (settings->threshold * alpha, 2e-6 * fabs (own[c]));
      detail = copysign (fmax (fabs (detail) - ignored, 0), detail);
      light[c] = fmax (own[c] + settings->amount * detail, fmin (own[c], 0));
      size[c] = fabs (own[c]) + settings->amount * (fabs (own[c]) + size[c] * to_own);
    }
    if (input->image->alpha)
      light[colors_of (input)] = size[colors_of (input)] = alpha;
  }
  out.cancellation = 5e-7;
  return out;
}

static double
brightest (const Input *input, const double *pixel)
{
  double most = 0;
  for (int c = 0; c < colors_of (input); c++)
    most = fmax (most, pixel[c]);
  return most;
}

static Outcome
bloom (Picture source, const BbBloom *settings, const Input *input)
{
  const int colors = colors_of (input);
  Picture bright = picture_copy (source), all = picture_abs (source);
  for (size_t i = 0; i < picture_count (source); i += source.channels) {
    double *pixel = bright.values + i, alpha = alpha_of (input, pixel);
    double brightness = brightest (input, pixel) / (alpha > 0 ? alpha : 1);
    double t = unit ((brightness - settings->threshold) / fmax (settings->softness, 0.001));
    for (int c = 0; c < colors; c++)
      pixel[c] = fmax (pixel[c], 0) * t * t * (3 - 2 * t) * settings->strength;
  }
  BbBlur soft = soft_blur (settings->sigma, BB_EDGE_MIRROR);
  Outcome out = {picture_blur (bright, &soft, NULL), picture_blur (all, &soft, NULL), 0};
  for (size_t i = 0; i < picture_count (source); i += source.channels) {
    double *own = source.values + i, *light = out.light.values + i,
           *size = out.magnitude.values + i;
    if (input->image->alpha) {
      light[colors] = own[colors] + (1 - own[colors]) * unit (brightest (input, light));
      size[colors] = own[colors] + settings->strength * brightest (input, size);
    }
    for (int c = 0; c < colors; c++) {
      light[c] += own[c];
      size[c] = fabs (own[c]) + settings->strength * size[c];
    }
  }
  free (bright.values);
  free (all.values);
  return out;
}

static Picture
placed (Picture source, int width, int height, int left, int top)
{
  Picture canvas = picture_new (width, height, source.channels);
  for (int y = 0; y < source.height; y++)
    memcpy (picture_at (canvas, left, top + y), picture_at (source, 0, y),
            sizeof (double) * source.width * source.channels);
  return canvas;
}

static Outcome
shadow (Picture source, const BbShadow *settings, const Input *input)
{
  BbBlur soft = soft_blur (settings->sigma, BB_EDGE_ZERO);
  const int reach = 3 * half_of (soft.size_x), dx = settings->offset_x, dy = settings->offset_y;
  const int left = (int) fmax (reach - dx, 0), top = (int) fmax (reach - dy, 0);
  const int width = left + source.width + (int) fmax (reach + dx, 0);
  const int height = top + source.height + (int) fmax (reach + dy, 0);
  Picture canvas = placed (source, width, height, left, top);
  Picture moved = placed (source, width, height, left + dx, top + dy);
  Picture cast = picture_blur (moved, &soft, NULL);
  Outcome out = {canvas, picture_abs (canvas), 0};
  double color[4] = {0};
  decode_color (input, settings->color, 0, color);
  for (size_t i = 0; i < picture_count (canvas); i += canvas.channels) {
    double visible = settings->opacity * alpha_of (input, cast.values + i) *
                     (1 - alpha_of (input, canvas.values + i));
    for (int c = 0; c < canvas.channels; c++) {
      out.light.values[i + c] += visible * color[c];
      out.magnitude.values[i + c] += visible * color[c];
    }
  }
  free (moved.values);
  free (cast.values);
  return out;
}

static int
inside (int position, int length)
{
  return position < 0 ? 0 : position < length ? position : length - 1;
}

/* One pass over a picture that has `margin` pixels beyond each edge, and loses some of them. */
static Picture
variable_pass (Picture in, Picture amounts, double largest, int margin)
{
  const int half = half_of (largest);
  Picture out = picture_new (in.width - 2 * half, in.height - 2 * half, in.channels);
  for (int y = 0; y < out.height; y++) {
    for (int x = 0; x < out.width; x++) {
      const int image_x = x + half - margin, image_y = y + half - margin;
      double own =
          *picture_at (amounts, inside (image_x, amounts.width), inside (image_y, amounts.height));
      double size = 1 + own * (largest - 1), total = 0, *sum = picture_at (out, x, y);
      for (int dy = -half_of (size); dy <= half_of (size); dy++) {
        for (int dx = -half_of (size); dx <= half_of (size); dx++) {
          double weight = tap_weight (size, dx) * tap_weight (size, dy);
          if (own > 0)
            weight *= *picture_at (amounts, inside (image_x + dx, amounts.width),
                                   inside (image_y + dy, amounts.height));
          total += weight;
          for (int c = 0; c < in.channels && weight > 0; c++)
            sum[c] += weight * picture_at (in, x + half + dx, y + half + dy)[c];
        }
      }
      for (int c = 0; c < in.channels; c++)
        sum[c] /= total;
    }
  }
  return out;
}

static Picture
variable_passes (Picture source, Picture amounts, double largest, int passes)
{
  int margin = passes * half_of (largest);
  Picture picture =
      picture_new (source.width + 2 * margin, source.height + 2 * margin, source.channels);
  for (int y = 0; y < picture.height; y++)
    for (int x = 0; x < picture.width; x++)
      memcpy (picture_at (picture, x, y),
              picture_at (source, inside (x - margin, source.width),
                          inside (y - margin, source.height)),
              sizeof (double) * source.channels);
  for (int pass = 0; pass < passes; pass++, margin -= half_of (largest)) {
    Picture next = variable_pass (picture, amounts, largest, margin);
    free (picture.values);
    picture = next;
  }
  return picture;
}

/* Takes over `amounts`. */
static Outcome
variable_blur (Picture source, Picture amounts, double largest, int passes)
{
  /* An amount is defined as a 32-bit float. */
  for (size_t i = 0; i < picture_count (amounts); i++)
    amounts.values[i] = amounts.values[i] < 1.0 / 65536 ? 0 : (float) unit (amounts.values[i]);
  Picture magnitude = picture_abs (source);
  Outcome out = {variable_passes (source, amounts, largest, passes),
                 variable_passes (magnitude, amounts, largest, passes), 0};
  free (magnitude.values);
  free (amounts.values);
  return out;
}

static Outcome
depth (Picture source, const BbDepth *settings, const BbImage *map)
{
  Picture amounts = map_scaled (map, source.width, source.height);
  const double span = fmax (settings->focus, 1 - settings->focus) - settings->focus_range;
  for (size_t i = 0; i < picture_count (amounts); i++) {
    const double beyond = fabs (amounts.values[i] - settings->focus) - settings->focus_range;
    amounts.values[i] = span > 0 ? beyond / span : 0;
  }
  return variable_blur (source, amounts, settings->size, settings->passes);
}

static Outcome
tilt_shift (Picture source, const BbTiltShift *settings)
{
  Picture amounts = picture_new (source.width, source.height, 1);
  const double angle = settings->angle * acos (-1) / 180;
  const double extent = fabs (source.width * sin (angle)) + fabs (source.height * cos (angle));
  for (int y = 0; y < source.height; y++) {
    for (int x = 0; x < source.width; x++) {
      double across = (x + 0.5 - source.width / 2.0) * sin (angle) +
                      (y + 0.5 - source.height / 2.0) * cos (angle);
      double outside = fabs (0.5 + across / extent - settings->position) - settings->width / 2;
      *picture_at (amounts, x, y) =
          settings->falloff > 0 ? outside / settings->falloff : outside > 0;
    }
  }
  return variable_blur (source, amounts, settings->size, settings->passes);
}

Outcome
formula (const char *effect, const BbSettings *settings, const Input *input)
{
  Picture source = picture_decode (input->image, input->gamma);
  Outcome outcome;
  if (strcmp (effect, "blur") == 0)
    outcome = blur_or_motion (source, &settings->blur, NULL, settings->blur.edge_color, input);
  else if (strcmp (effect, "motion") == 0)
    outcome = blur_or_motion (source, NULL, &settings->motion, settings->motion.edge_color, input);
  else if (strcmp (effect, "gaussian") == 0)
    outcome = gaussian (source, &settings->gaussian, input);
  else if (strcmp (effect, "sharpen") == 0)
    outcome = sharpen (source, &settings->sharpen, input);
  else if (strcmp (effect, "bloom") == 0)
    outcome = bloom (source, &settings->bloom, input);
  else if (strcmp (effect, "shadow") == 0)
    outcome = shadow (source, &settings->shadow, input);
  else if (strcmp (effect, "depth") == 0 && input->map)
    outcome = depth (source, &settings->depth, input->map);
  else if (strcmp (effect, "tilt-shift") == 0)
    outcome = tilt_shift (source, &settings->tilt_shift);
  else
    abort ();
  free (source.values);
  return outcome;
}
