#include "formulas.h"

#include "depth.h"
#include "lens.h"
#include "mask.h"
#include "motion.h"
#include "radial.h"
#include "smooth.h"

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
  Outcome outcome = {.light = picture_blur (picture, blur, color),
                     .magnitude = picture_blur (magnitude, blur, color)};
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

static Picture
placed (Picture source, int width, int height, int left, int top)
{
  Picture canvas = picture_new (width, height, source.channels);
  for (int y = 0; y < source.height; y++)
    memcpy (picture_at (canvas, left, top + y), picture_at (source, 0, y),
            sizeof (double) * source.width * source.channels);
  return canvas;
}

/* Frees the source. */
static Picture
grown (Picture source, int x, int y)
{
  const Picture canvas = placed (source, source.width + 2 * x, source.height + 2 * y, x, y);
  free (source.values);
  return canvas;
}

/* How much each pixel counts, for an effect with these edges. */
static Picture
weights_of (const Input *input, BbEdge edge_x, BbEdge edge_y)
{
  const Picture mask = mask_of (input);
  const Picture weights = mask_weights (mask, input->mask ? input->margin : 0, edge_x, edge_y);
  free (mask.values);
  return weights;
}

/* Blends an effect's result into its source by the mask, if there is one. */
static Picture
blended (Picture out, Picture source, const Input *input)
{
  Picture mask = mask_of (input);
  for (size_t i = 0; input->mask && i < picture_count (out); i++) {
    const double m = mask.values[i / out.channels];
    if (m == 0)
      out.values[i] = source.values[i];
    else if (m < 1 && !input->unblended)
      out.values[i] = (1 - m) * source.values[i] + m * out.values[i];
  }
  free (mask.values);
  return out;
}

static Outcome
box_blur (Picture source, BbBlur box, const Input *input)
{
  double color[4] = {0};
  decode_color (input, box.edge_color, 1, color);
  Picture canvas = picture_copy (source);
  if (box.grow) {
    canvas = grown (canvas, box.passes * half_of (box.size_x), box.passes * half_of (box.size_y));
    box.edge_x = box.edge_y = BB_EDGE_ZERO;
  }
  Outcome out;
  if (input->mask) {
    Picture weights = weights_of (input, box.edge_x, box.edge_y), magnitude = picture_abs (source);
    out = (Outcome){.light = blended (masked_blur (source, weights, &box, color), source, input),
                    .magnitude =
                        blended (masked_blur (magnitude, weights, &box, color), magnitude, input)};
    free (weights.values);
    free (magnitude.values);
  } else {
    out = blur_both (canvas, &box, color);
  }
  free (canvas.values);
  return out;
}

static Outcome
motion (Picture source, BbMotion line, const Input *input)
{
  double color[4] = {0};
  decode_color (input, line.edge_color, 1, color);
  Picture canvas = picture_copy (source), weights = weights_of (input, line.edge_x, line.edge_y);
  if (line.grow) {
    int reach[2];
    motion_reach (&line, reach);
    canvas = grown (canvas, reach[0], reach[1]);
    weights = grown (weights, reach[0], reach[1]);
    for (size_t i = 0; i < picture_count (weights); i++)
      weights.values[i] = 1;
    line.edge_x = line.edge_y = BB_EDGE_ZERO;
  }
  Picture magnitude = picture_abs (canvas);
  Outcome out = {.light = blended (motion_blur (canvas, weights, &line, color), canvas, input),
                 .magnitude =
                     blended (motion_blur (magnitude, weights, &line, color), magnitude, input)};
  free (canvas.values);
  free (weights.values);
  free (magnitude.values);
  return out;
}

static Outcome
smooth (Picture source, const BbSmooth *settings, const Input *input)
{
  Picture weights = weights_of (input, BB_EDGE_SHRINK, BB_EDGE_SHRINK);
  Picture light =
      blended (guided_filter (source, input->image->alpha, weights, settings), source, input);
  free (weights.values);
  /* Only more detail subtracts. */
  return (Outcome){.light = light,
                   .magnitude = picture_abs (source),
                   .cancellation = settings->detail > 1 ? 5e-7 * settings->detail : 0,
                   .coarseness = fmax (1, settings->detail - 1)};
}

static Outcome
lens (Picture source, const BbLens *settings, const Input *input)
{
  Picture masked = weights_of (input, BB_EDGE_SHRINK, BB_EDGE_SHRINK),
          magnitude = picture_abs (source);
  Picture weights = lens_weights (source, colors_of (input), masked, settings);
  Picture amounts = lens_amounts (settings, source.width, source.height, input->map);
  Outcome out = {.light = blended (lens_blur (source, weights, amounts, settings), source, input)};
  out.magnitude =
      input->image->sample == BB_F32
          ? blended (lens_blur (magnitude, weights, amounts, settings), magnitude, input)
          : picture_copy (out.light);
  free (masked.values);
  free (magnitude.values);
  free (weights.values);
  free (amounts.values);
  return out;
}

static Outcome
radial (Picture source, const BbRadial *settings, const Input *input)
{
  Picture weights = weights_of (input, BB_EDGE_SHRINK, BB_EDGE_SHRINK),
          magnitude = picture_abs (source);
  Outcome out = {.light = blended (radial_blur (source, weights, settings), source, input)};
  out.magnitude = input->image->sample == BB_F32
                      ? blended (radial_blur (magnitude, weights, settings), magnitude, input)
                      : picture_copy (out.light);
  free (magnitude.values);
  free (weights.values);
  return out;
}

static Outcome
gaussian (Picture source, const BbGaussian *settings, const Input *input)
{
  BbBlur box = {.size_x = size_for (settings->sigma_x, settings->passes),
                .size_y = size_for (settings->sigma_y, settings->passes),
                .passes = settings->passes,
                .edge_x = settings->edge_x,
                .edge_y = settings->edge_y,
                .edge_color = settings->edge_color,
                .grow = settings->grow};
  return box_blur (source, box, input);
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
bloom (Picture image, const BbBloom *settings, const Input *input)
{
  const int colors = colors_of (input);
  const BbBlur soft = soft_blur (settings->sigma, settings->grow ? BB_EDGE_ZERO : BB_EDGE_MIRROR);
  const int growth = settings->grow ? 3 * half_of (soft.size_x) : 0;
  const Picture source = grown (picture_copy (image), growth, growth);
  Picture bright = picture_copy (source), all = picture_abs (source);
  for (size_t i = 0; i < picture_count (source); i += source.channels) {
    double *pixel = bright.values + i, alpha = alpha_of (input, pixel);
    double brightness = brightest (input, pixel) / (alpha > 0 ? alpha : 1);
    double t = unit ((brightness - settings->threshold) / fmax (settings->softness, 0.001));
    for (int c = 0; c < colors; c++)
      pixel[c] = fmax (pixel[c], 0) * t * t * (3 - 2 * t) * settings->strength;
  }
  Outcome out = {.light = picture_blur (bright, &soft, NULL),
                 .magnitude = picture_blur (all, &soft, NULL)};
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
  free (source.values);
  free (bright.values);
  free (all.values);
  return out;
}

static Outcome
shadow (Picture source, const BbShadow *settings, const Input *input)
{
  BbBlur soft = soft_blur (settings->sigma, BB_EDGE_ZERO);
  /* Alone, the shadow's offset only moves its bounds. */
  const int dx = settings->alone ? 0 : settings->offset_x,
            dy = settings->alone ? 0 : settings->offset_y;
  const int reach = 3 * half_of (soft.size_x);
  const int left = (int) fmax (reach - dx, 0), top = (int) fmax (reach - dy, 0);
  const int width = left + source.width + (int) fmax (reach + dx, 0);
  const int height = top + source.height + (int) fmax (reach + dy, 0);
  Picture canvas = settings->alone ? picture_new (width, height, source.channels)
                                   : placed (source, width, height, left, top);
  Picture moved = placed (source, width, height, left + dx, top + dy);
  Picture cast = picture_blur (moved, &soft, NULL);
  Outcome out = {.light = canvas, .magnitude = picture_abs (canvas)};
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

Outcome
formula (const char *effect, const BbSettings *settings, const Input *input)
{
  Picture source = picture_decode (input->image, input->gamma);
  Outcome outcome;
  if (strcmp (effect, "blur") == 0)
    outcome = box_blur (source, settings->blur, input);
  else if (strcmp (effect, "motion") == 0)
    outcome = motion (source, settings->motion, input);
  else if (strcmp (effect, "gaussian") == 0)
    outcome = gaussian (source, &settings->gaussian, input);
  else if (strcmp (effect, "sharpen") == 0)
    outcome = sharpen (source, &settings->sharpen, input);
  else if (strcmp (effect, "bloom") == 0)
    outcome = bloom (source, &settings->bloom, input);
  else if (strcmp (effect, "shadow") == 0)
    outcome = shadow (source, &settings->shadow, input);
  else if (strcmp (effect, "depth") == 0 && input->map)
    outcome = depth_blur (source, &settings->depth, input->map);
  else if (strcmp (effect, "tilt-shift") == 0)
    outcome = tilt_shift_blur (source, &settings->tilt_shift);
  else if (strcmp (effect, "smooth") == 0)
    outcome = smooth (source, &settings->smooth, input);
  else if (strcmp (effect, "lens") == 0)
    outcome = lens (source, &settings->lens, input);
  else if (strcmp (effect, "radial") == 0)
    outcome = radial (source, &settings->radial, input);
  else
    abort ();
  free (source.values);
  return outcome;
}
